package steps

import "strings"

// everyLine is for a file that must be equal to the byte, line ends aside.
func everyLine(text string) []string { return strings.Split(text, "\n") }

// sourceLines is for C source and for gperf's input: the lines, less
// comments, empty lines and white space that does not part two words.
func sourceLines(text string) []string {
	var lines []string
	for line := range strings.Lines(withoutComments(text)) {
		var squeezed strings.Builder
		previous := ""
		for word := range strings.FieldsSeq(line) {
			if previous != "" && isWordByte(previous[len(previous)-1]) && isWordByte(word[0]) {
				squeezed.WriteByte(' ')
			}
			squeezed.WriteString(word)
			previous = word
		}
		if squeezed.Len() > 0 {
			lines = append(lines, squeezed.String())
		}
	}
	return lines
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

// withoutComments turns each /* */ comment into a space.
func withoutComments(text string) string {
	var code strings.Builder
	for text != "" {
		before, comment, _ := strings.Cut(text, "/*")
		code.WriteString(before + " ")
		_, text, _ = strings.Cut(comment, "*/")
	}
	return code.String()
}
