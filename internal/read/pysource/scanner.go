package pysource

import (
	"errors"
	"strings"
)

// scanner cuts tokens off the front of a text whose lines end in "\n".
type scanner struct {
	rest string
	line int
}

func (s *scanner) take(n int) string {
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	s.line += strings.Count(taken, "\n")
	return taken
}

// logicalLine reads up to and including the next line break outside brackets.
func (s *scanner) logicalLine() ([]Token, error) {
	var tokens []Token
	open := 0
	for s.rest != "" {
		switch c := s.rest[0]; {
		case c == '\n' && open == 0:
			s.take(1)
			return tokens, nil
		case c == '\n' || c == ' ' || c == '\t' || c == '\f':
			s.take(1)
		case strings.HasPrefix(s.rest, "\\\n"):
			s.take(2)
		case c == '#':
			comment, _, _ := strings.Cut(s.rest, "\n")
			s.take(len(comment))
		case c == '(' || c == '[' || c == '{':
			open++
			tokens = append(tokens, Token{Kind: Mark, Text: s.take(1)})
		case c == ')' || c == ']' || c == '}':
			if open--; open < 0 {
				return nil, errors.New("a bracket closes that was never opened")
			}
			if last := len(tokens) - 1; tokens[last] == (Token{Kind: Mark, Text: ","}) {
				tokens = tokens[:last]
			}
			tokens = append(tokens, Token{Kind: Mark, Text: s.take(1)})
		case isWordByte(c):
			tokens = append(tokens, Token{Kind: Word, Text: s.word()})
		case c == '"' || c == '\'':
			var err error
			if tokens, err = s.appendStrings(tokens); err != nil {
				return nil, err
			}
		default:
			tokens = append(tokens, Token{Kind: Mark, Text: s.take(1)})
		}
	}
	if open > 0 {
		return nil, errors.New("a bracket is never closed")
	}
	return tokens, nil
}

func isWordByte(c byte) bool {
	return c == '_' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

func (s *scanner) word() string {
	n := 0
	for n < len(s.rest) && isWordByte(s.rest[n]) {
		n++
	}
	return s.take(n)
}

// appendStrings adds the literal at the front to tokens, whose last may be its
// prefix, and joins it to a literal just before it.
func (s *scanner) appendStrings(tokens []Token) ([]Token, error) {
	text, err := s.quoted()
	if err != nil {
		return nil, err
	}
	literal := Token{Kind: String, Text: text}
	if last := len(tokens) - 1; last >= 0 && tokens[last].Kind == Word {
		switch prefix := strings.ToLower(tokens[last].Text); prefix {
		case "r", "b", "f", "u", "rb", "br", "rf", "fr":
			literal.Prefix = prefix
			tokens = tokens[:last]
		}
	}
	if last := len(tokens) - 1; last >= 0 && tokens[last].Kind == String && tokens[last].Prefix == literal.Prefix {
		tokens[last].Text += text
		return tokens, nil
	}
	return append(tokens, literal), nil
}

// quoted reads a string from its opening quote and returns what is inside.
func (s *scanner) quoted() (string, error) {
	quote := s.rest[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(s.rest, triple) {
		quote = triple
	}
	s.take(len(quote))
	for n := 0; n < len(s.rest) && (s.rest[n] != '\n' || len(quote) == 3); n++ {
		if strings.HasPrefix(s.rest[n:], quote) {
			text := s.take(n)
			s.take(len(quote))
			return text, nil
		}
		if s.rest[n] == '\\' {
			n++
		}
	}
	return "", errors.New("a string is never closed")
}
