package buildlog

import (
	"strings"
	"unicode/utf8"
)

const (
	// lookahead is how many lines are measured before the first of them is read.
	lookahead = 256
	// widestTerminal is the last column at which a log is taken to be wrapped.
	widestTerminal = 500
)

// row is a line of the log, which may be only a piece of a line of the build's.
type row struct {
	text string
	// widths has each way in which a program may have counted the columns: the
	// bytes, the characters, and those without colours and prefixes.
	widths [3]int
}

// unwrapper joins the lines that a terminal or a mail program has broken. In
// such a log no row is wider than the broken ones.
type unwrapper struct {
	*patterns
	emit func(line string)

	rows    []row
	widest  [3]int
	wrapped bool   // the log has shown that it is
	line    string // the pieces so far
	full    bool   // the last of them reaches the widest column
}

func (u *unwrapper) add(raw string) {
	text := u.plain(raw)
	r := row{text, [3]int{len(raw), utf8.RuneCountInString(raw), utf8.RuneCountInString(text)}}
	for i, width := range r.widths {
		u.widest[i] = max(u.widest[i], width)
	}
	if u.rows = append(u.rows, r); len(u.rows) == lookahead {
		u.drain()
	}
}

func (u *unwrapper) drain() {
	// Whole lines seldom fill the width twice in a row, unless they are alike.
	for i := 1; i < len(u.rows) && !u.wrapped; i++ {
		a, b := u.rows[i-1], u.rows[i]
		if u.isFull(a) && u.isFull(b) {
			alike := isMessage(a.text) && isMessage(b.text) || strings.HasPrefix(b.text, a.text[:min(len(a.text), 4)])
			u.wrapped = !alike && !u.lineStart.MatchString(b.text)
		}
	}
	for _, r := range u.rows {
		switch {
		case u.full && u.continuesInto(r.text):
			u.line += r.text
		case u.endsInName(r.text):
			u.line = strings.TrimRight(u.line, " ") + strings.TrimLeft(r.text, " ")
		case strings.HasSuffix(u.line, "did you mean"), strings.HasSuffix(u.line, "did you"):
			u.line += " " + r.text // so that the suggestion is not taken for an error
		default:
			u.emit(u.line)
			u.line = r.text
		}
		if u.full = u.isFull(r); len(u.line) > maxLine {
			u.emit(u.line)
			u.line = ""
		}
	}
	u.rows = u.rows[:0]
}

func (u *unwrapper) close() {
	u.drain()
	u.emit(u.line)
}

func (u *unwrapper) isFull(r row) bool {
	for i, width := range r.widths {
		if width == u.widest[i] && width <= widestTerminal {
			return true
		}
	}
	return false
}

// continuesInto tells a broken line from one that happens to fill the width.
func (u *unwrapper) continuesInto(next string) bool {
	switch {
	case u.lineStart.MatchString(next):
		return false
	case isMessage(u.line):
		unfinished := !isMessage(next) && !u.messageEnd.MatchString(u.line[max(len(u.line)-32, 0):])
		return strings.HasPrefix(next, ";") || unfinished && (u.wrapped || u.namesBeyond(next))
	case strings.HasSuffix(u.line, "&& :"): // the end of CMake's link command
		return false
	}
	onlyPaths := !strings.Contains(strings.ReplaceAll(u.line, ": ", ""), " ") // as at the start of a message
	if onlyPaths || u.wrapped && strings.HasPrefix(u.line, ">>> ") || !isMessage(next) && isMessage(u.line+next) {
		return true
	}
	return u.wrapped && !strings.HasPrefix(next, "/")
}

// namesBeyond reports whether the line and next together have a name that ends in next.
func (u *unwrapper) namesBeyond(next string) bool {
	names := u.name.FindAllStringIndex(u.line+next, -1)
	return len(names) > 0 && names[len(names)-1][1] > len(u.line)
}

// endsInName reports a message that stops inside a quoted name, of which next
// has the rest. That needs no width, so it also mends a log that is wrapped in part.
func (u *unwrapper) endsInName(next string) bool {
	line := strings.TrimRight(u.line, " ")
	stem := strings.TrimRight(line, nameCharacters)
	name := line[len(stem):]
	couldBe := func(prefix string) bool { return strings.HasPrefix(name, prefix[:min(len(prefix), len(name))]) }
	return name != "" && (couldBe("__device_") || couldBe("DT_")) && !isMessage(next) && u.nameRest.MatchString(next) &&
		u.openingQuote.MatchString(stem[max(len(stem)-16, 0):])
}

const nameCharacters = "_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// isMessage reports a line with the words that follow the place in a message.
func isMessage(line string) bool {
	return containsAny(line, "error: ", "warning: ", "note: ", ": undefined reference", ": multiple definition", "n function ")
}

func containsAny(line string, parts ...string) bool {
	for _, part := range parts {
		if strings.Contains(line, part) {
			return true
		}
	}
	return false
}
