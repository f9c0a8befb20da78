// Package pysource reads Python source as data, so that zpost can tell what a
// Zephyr tree's scripts do without running them. It knows tokens and
// indentation, not the grammar.
package pysource

import (
	"fmt"
	"strings"
)

// Kind is the class of a token.
type Kind int

// The kinds of token.
const (
	Word   Kind = iota // a name, a keyword or a number
	String             // one literal, or several that Python would join
	Mark               // one character of an operator, a bracket or a separator
)

// Token is one token, less what is only style.
type Token struct {
	Kind Kind
	Text string // of a string: what stands between the quotes, escapes as written
	// Prefix is "f", "rb" and so on for a string, in lower case. For a closing
	// bracket it is "," if that makes a tuple of the one value inside.
	Prefix string
}

// Statement is one logical line.
type Statement struct {
	Line   int // counted from 1
	Depth  int // the number of blocks around it
	Tokens []Token
}

// String gives the tokens on one line, separated by spaces, with strings quoted.
func (s Statement) String() string {
	parts := make([]string, len(s.Tokens))
	for i, token := range s.Tokens {
		parts[i] = token.Text
		if token.Kind == String {
			parts[i] = fmt.Sprintf("%s%q", token.Prefix, token.Text)
		}
	}
	return strings.Join(parts, " ")
}

// Parse splits source into statements. It drops what a formatter may change:
// comments, docstrings, line breaks, the kind of quote and optional commas.
func Parse(source []byte) ([]Statement, error) {
	text := strings.TrimPrefix(string(source), "\ufeff")
	s := scanner{rest: strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), line: 1}

	var statements []Statement
	var indents []int // of the open blocks
	for s.rest != "" {
		indent := len(s.rest) - len(strings.TrimLeft(s.rest, " \t"))
		line := s.line
		tokens, err := s.logicalLine()
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		if len(tokens) == 0 || isDocstring(tokens) {
			continue
		}
		for len(indents) > 0 && indents[len(indents)-1] >= indent {
			indents = indents[:len(indents)-1]
		}
		statements = append(statements, Statement{Line: line, Depth: len(indents), Tokens: tokens})
		indents = append(indents, indent)
	}
	return statements, nil
}

func isDocstring(tokens []Token) bool {
	return len(tokens) == 1 && tokens[0].Kind == String && !strings.Contains(tokens[0].Prefix, "f")
}

// Text gives each of the statements on a line of its own, as String does.
func Text(statements []Statement) string {
	var text strings.Builder
	for _, statement := range statements {
		fmt.Fprintln(&text, statement)
	}
	return text.String()
}
