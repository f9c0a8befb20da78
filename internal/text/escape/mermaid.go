package escape

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Mermaid makes s safe between the quotes of a Mermaid label, which is read as
// Markdown and as HTML. All that could mean something becomes an entity code.
func Mermaid(s string) string {
	s = Terminal(s)
	var out strings.Builder
	for i, r := range s {
		inWord := i > 0 && i+1 < len(s) && isAlphanumeric(s[i-1]) && isAlphanumeric(s[i+1])
		switch {
		case r < utf8.RuneSelf && isAlphanumeric(byte(r)), r == '/', inWord && strings.ContainsRune(" @,_-", r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "#%d;", r)
		}
	}
	return out.String()
}
