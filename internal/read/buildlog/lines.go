package buildlog

import (
	"bufio"
	"bytes"
	"io"
	"strings"

	"zpost/internal/files/textfile"
)

// maxLine is far above any message. Of a longer line only the two ends are read.
const maxLine = 64 << 10

func newScanner(log io.Reader) *bufio.Scanner {
	scanner := bufio.NewScanner(textfile.Stream(log))
	scanner.Buffer(make([]byte, maxLine), maxLine)
	inLongLine := false
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		switch end := bytes.IndexAny(data, "\r\n"); {
		case end >= 0:
			inLongLine = false
			return end + 1, data[:end], nil
		case atEOF && len(data) > 0:
			return len(data), data, nil
		case len(data) < maxLine:
			return 0, nil, nil
		case inLongLine:
			return maxLine / 2, nil, nil
		}
		inLongLine = true
		return maxLine / 2, data[:maxLine/2], nil
	})
	return scanner
}

// plain gives a line as the compiler or linker wrote it.
func (p *patterns) plain(line string) string {
	if strings.Contains(line, "\x1b") {
		line = p.escape.ReplaceAllString(line, "")
	}
	for {
		rest := withoutPrefix(strings.TrimPrefix(line, "\ufeff"))
		if rest == line {
			return line
		}
		line = rest
	}
}

// withoutPrefix drops one of the things that CI services and containers put
// before each line. It runs on every line, so it uses no pattern.
func withoutPrefix(line string) string {
	word, rest, _ := strings.Cut(line, " ")
	madeOf := func(characters string) bool { return word != "" && strings.Trim(word, characters) == "" }
	const digits = "0123456789"
	switch {
	case isTimeStamp(word):
		return rest
	case madeOf(digits+".") && strings.Count(word, ".") == 1, madeOf(digits+"#") && word[0] == '#':
		return rest // Docker's "#12 34.56"
	case len(word) == 3 && madeOf(digits+"OE") && word[0] == '0' && word[2] > '9':
		return rest // GitLab's stream, "01O"
	case strings.HasPrefix(word, "##["):
		return after(line, "]")
	case strings.HasPrefix(word, "::error"), strings.HasPrefix(word, "::warning"):
		return after(line[2:], "::")
	case !madeOf(digits) && word != "" && strings.HasPrefix(strings.TrimLeft(rest, " "), "| "):
		return after(rest, "| ") // Docker Compose's "builder-1  | "
	}
	// "gh run view --log" puts the job and the step before the time stamp.
	stamped := strings.TrimPrefix(after(after(line, "\t"), "\t"), "\ufeff")
	if stamp, _, _ := strings.Cut(stamped, " "); isTimeStamp(stamp) {
		return stamped
	}
	return line
}

// isTimeStamp knows 2025-01-02T03:04:05.678Z and 03:04:05, also in brackets.
func isTimeStamp(word string) bool {
	return strings.Trim(word, "[]0123456789-+:.TZ") == "" && strings.Count(word, ":") >= 2 && !strings.HasSuffix(word, ":")
}

// after returns what follows the first separator, or all of text if it has none.
func after(text, separator string) string {
	if _, rest, found := strings.Cut(text, separator); found {
		return rest
	}
	return text
}
