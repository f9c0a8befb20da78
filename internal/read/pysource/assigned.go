package pysource

import (
	"regexp"
	"strings"
)

// AssignedStrings lists the strings in the top-level assignments to a name.
// Source that cannot be parsed has none.
func AssignedStrings(source, name string) (texts []string) {
	statements, _ := Parse([]byte(source))
	for _, statement := range statements {
		if statement.Depth > 0 || statement.Tokens[0].Text != name {
			continue
		}
		for _, token := range statement.Tokens {
			if token.Kind == String && token.Text != "" {
				texts = append(texts, token.Text)
			}
		}
	}
	return texts
}

// Assignment finds the first top-level "name = value". Without one, value is nil.
func Assignment(statements []Statement, name string) (index int, value []Token) {
	for i, s := range statements {
		if s.Depth == 0 && len(s.Tokens) > 2 && s.Tokens[0] == (Token{Kind: Word, Text: name}) && s.Tokens[1].Text == "=" {
			return i, s.Tokens[2:]
		}
	}
	return 0, nil
}

// HasShape reports whether a regular expression matches all of the tokens, with
// a space between each two. S stands for a string that means just what it shows.
func HasShape(tokens []Token, pattern string) bool {
	words := make([]string, len(tokens))
	for i, t := range tokens {
		switch {
		case t.Kind == String && t.Prefix == "" && !strings.Contains(t.Text, `\`):
			words[i] = "S"
		case t.Kind == String || t.Text == "S":
			return false
		default:
			words[i] = t.Prefix + t.Text
		}
	}
	return regexp.MustCompile("^(" + pattern + ")$").MatchString(strings.Join(words, " "))
}
