package escape

import "strings"

// RST makes s safe as a one-line paragraph of reStructuredText.
func RST(s string) string {
	s = strings.TrimSpace(Terminal(s))
	var out strings.Builder
	// "1.", "a)", "- ", ".. " and their like would start a list or a directive.
	if word, _, _ := strings.Cut(s, " "); s != "" && (!isAlphanumeric(s[0]) || strings.ContainsAny(word, ".)")) {
		out.WriteString(`\ `)
	}
	for i, b := range []byte(s) {
		inWord := i > 0 && i+1 < len(s) && isAlphanumeric(s[i-1]) && isAlphanumeric(s[i+1])
		// A colon can end a link's scheme or announce a literal block; "@" makes an email address.
		if b == '_' && !inWord || strings.IndexByte("\\`*|:@", b) >= 0 {
			out.WriteByte('\\')
		}
		out.WriteByte(b)
	}
	return out.String()
}
