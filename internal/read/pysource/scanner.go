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
	var open []bracket
	for s.rest != "" {
		switch c := s.rest[0]; {
		case c == '\n' && len(open) == 0:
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
			open = append(open, bracket{commaMakesTuple: c != '{' && endsInValue(tokens) == (c == '[')})
			tokens = append(tokens, Token{Kind: Mark, Text: s.take(1)})
		case c == ',' && len(open) > 0:
			open[len(open)-1].commas++
			tokens = append(tokens, Token{Kind: Mark, Text: s.take(1)})
		case c == ')' || c == ']' || c == '}':
			if len(open) == 0 {
				return nil, errors.New("a bracket closes that was never opened")
			}
			tokens = open[len(open)-1].close(tokens, s.take(1))
			open = open[:len(open)-1]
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
	if len(open) > 0 {
		return nil, errors.New("a bracket is never closed")
	}
	return tokens, nil
}

// A bracket is one that is open.
type bracket struct {
	commas          int
	commaMakesTuple bool // as in (x,) and a[x,], unlike f(x,) and [x,]
}

// endsInValue reports whether a bracket after tokens starts a call or a subscript.
func endsInValue(tokens []Token) bool {
	const keywords = " and assert await del elif else except for from if in is not or raise return while with yield "
	if len(tokens) == 0 {
		return false
	}
	last := tokens[len(tokens)-1]
	return last.Kind == String || last.Kind == Word && !strings.Contains(keywords, " "+last.Text+" ") || strings.Contains(")]}", last.Text)
}

// close drops a trailing comma, and adds the closing bracket.
func (b bracket) close(tokens []Token, text string) []Token {
	closing := Token{Kind: Mark, Text: text}
	if last := len(tokens) - 1; tokens[last] == (Token{Kind: Mark, Text: ","}) {
		tokens = tokens[:last]
		if b.commaMakesTuple && b.commas == 1 {
			closing.Prefix = ","
		}
	}
	return append(tokens, closing)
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
