package steps

import (
	"regexp"
	"strings"
)

// everyLine is for a file that must be equal to the byte, line ends aside.
func everyLine(text string) []string { return strings.Split(text, "\n") }

// sourceLines is for C source and for gperf's input: the lines, less comments,
// empty lines and white space that does not part two words.
func sourceLines(text string) []string {
	text = regexp.MustCompile(`(?s)/\*.*?(\*/|$)`).ReplaceAllString(text, " ")
	text = regexp.MustCompile(`[^\S\n]+`).ReplaceAllString(text, " ")
	text = regexp.MustCompile(`\B | \B`).ReplaceAllString(text, "")
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}
