package kconfig

import "strings"

// lines hands out a Kconfig file's lines.
type lines struct {
	rest   string
	number int
}

func (l *lines) physical() string {
	line, rest, _ := strings.Cut(l.rest, "\n")
	l.rest = rest
	l.number++
	return strings.TrimSuffix(line, "\r")
}

// logical joins lines that end in a backslash.
func (l *lines) logical() string {
	line := l.physical()
	if !strings.HasSuffix(line, `\`) || strings.HasPrefix(strings.TrimSpace(line), "#") {
		return line
	}
	var joined strings.Builder
	for ; strings.HasSuffix(line, `\`); line = l.physical() {
		joined.WriteString(line[:len(line)-1])
	}
	return joined.String() + line
}

// skipHelp passes over help text, which ends at the first line that is
// indented less than its own first line.
func (l *lines) skipHelp() {
	for depth := -1; l.rest != ""; {
		before := *l
		line := l.physical()
		if strings.TrimSpace(line) == "" {
			continue
		}
		indent := indentation(line)
		if depth < 0 {
			depth = indent
		}
		if indent < depth || indent == 0 {
			*l = before
			return
		}
	}
}

func indentation(line string) int {
	width := 0
	for _, c := range line {
		switch c {
		case ' ':
			width++
		case '\t':
			width += 8 - width%8
		default:
			return width
		}
	}
	return width
}

// tokenize splits a line into words, quoted strings and operators. A $(...)
// stays inside its word.
func tokenize(line string) []string {
	var tokens []string
	for {
		line = strings.TrimLeft(line, " \t")
		if line == "" || line[0] == '#' {
			return tokens
		}
		size := tokenSize(line)
		tokens, line = append(tokens, line[:size]), line[size:]
	}
}

func tokenSize(s string) int {
	const operators = "()!=<>&|"
	if len(s) > 1 {
		switch s[:2] {
		case "&&", "||", "!=", "<=", ">=", ":=", "+=":
			return 2
		}
	}
	if strings.IndexByte(operators, s[0]) >= 0 {
		return 1
	}
	quoted := s[0] == '"' || s[0] == '\''
	for i := 0; i < len(s); i++ {
		switch {
		case strings.HasPrefix(s[i:], "$("):
			i += closingParenthesis(s[i:])
		case quoted && s[i] == '\\':
			i++
		case quoted && i > 0 && s[i] == s[0]:
			return i + 1
		case !quoted && i > 0 && strings.IndexByte(operators+" \t#:+\"", s[i]) >= 0:
			return i
		}
	}
	return len(s)
}

// closingParenthesis finds the end of the first group in s, or returns len(s).
func closingParenthesis(s string) int {
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return len(s)
}

func unquote(token string) string { return strings.Trim(token, `"'`) }
