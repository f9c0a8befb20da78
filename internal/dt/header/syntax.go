package header

import (
	"iter"
	"strings"
)

// Defines yields the name and the value of each macro that text defines. The
// name includes any parameters; the value keeps its comments and continuations.
func Defines(text string) iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for rest := text; ; {
			_, after, found := strings.Cut(rest, "\n#define ")
			if !found {
				return
			}
			end := logicalLineEnd(after)
			line := after[:end]
			rest = after[end:]
			nameEnd := strings.IndexAny(line, " (")
			if nameEnd < 0 {
				nameEnd = len(line)
			} else if line[nameEnd] == '(' {
				nameEnd = strings.IndexByte(line, ')') + 1
			}
			if !yield(strings.TrimSpace(line[:nameEnd]), strings.TrimSpace(line[nameEnd:])) {
				return
			}
		}
	}
}

// logicalLineEnd returns the offset of the first line end that no backslash continues.
func logicalLineEnd(text string) int {
	for start := 0; ; {
		n := strings.IndexByte(text[start:], '\n')
		if n < 0 {
			return len(text)
		}
		line, next := text[start:start+n], text[start+n+1:]
		// Zephyr writes some strings unquoted, and those may end in a backslash.
		if !strings.HasSuffix(strings.TrimSuffix(line, "\r"), `\`) || strings.HasPrefix(next, "#define ") {
			return start + n
		}
		start += n + 1
	}
}

// callArguments yields a and b from "fn(a) fn(b)".
func callArguments(value string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for call := range strings.FieldsSeq(value) {
			if argument, ok := strings.CutPrefix(call, "fn("); ok && !yield(strings.TrimSuffix(argument, ")")) {
				return
			}
		}
	}
}

// listItems yields 1 and 2 from "{1 /* 0x1 */, 2}", with or without the braces.
func listItems(value string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := value; rest != ""; {
			var code string
			code, rest, _ = strings.Cut(rest, "/*")
			_, rest, _ = strings.Cut(rest, "*/")
			for item := range strings.FieldsFuncSeq(code, isListPunctuation) {
				if !yield(item) {
					return
				}
			}
		}
	}
}

func isListPunctuation(r rune) bool { return strings.ContainsRune("{},\\ \t\r\n", r) }

// stringLiterals returns the content of the C string literals in value.
func stringLiterals(value string) []string {
	var literals []string
	var literal []byte
	inside := false
	for i := 0; i < len(value); i++ {
		switch c := value[i]; {
		case c == '"':
			if inside {
				literals = append(literals, string(literal))
			}
			inside, literal = !inside, literal[:0]
		case c == '\\' && inside && i+1 < len(value):
			i++
			literal = append(literal, unescape(value[i]))
		default:
			literal = append(literal, c)
		}
	}
	return literals
}

func joinedLiterals(value string) string { return strings.Join(stringLiterals(value), "") }

func unescape(c byte) byte {
	switch c {
	case 'n':
		return '\n'
	case 'r':
		return '\r'
	}
	return c
}
