package explain

import "strings"

// withoutEscapes drops a terminal's colours and hyperlinks.
func withoutEscapes(line string) string {
	before, rest, found := strings.Cut(line, "\x1b")
	if !found {
		return line
	}
	var plain strings.Builder
	for ; found; before, rest, found = strings.Cut(rest, "\x1b") {
		plain.WriteString(before)
		switch {
		case strings.HasPrefix(rest, "["):
			rest = strings.TrimLeft(rest[1:], "0123456789;:?")
			rest = rest[min(1, len(rest)):]
		case strings.HasPrefix(rest, "]"): // ends in a bell, or in ESC and a backslash
			rest = strings.TrimPrefix(rest[max(strings.IndexAny(rest, "\a\x1b"), 0):], "\a")
		default:
			rest = strings.TrimPrefix(rest, `\`)
		}
	}
	return plain.String() + before
}

// withoutTimeStamp drops what CI services put before each line: 2025-01-02T03:04:05.678Z.
func withoutTimeStamp(line string) string {
	word, rest, _ := strings.Cut(line, " ")
	if strings.ContainsRune(word, 'T') && strings.ContainsRune(word, 'Z') && strings.Trim(word, "[]0123456789-:.TZ") == "" {
		return rest
	}
	return line
}

// imageNamedIn returns the build directory's name that a line of ninja's, or a
// compiler's or linker's command line, gives away.
func imageNamedIn(line string) string {
	if _, step, ok := strings.Cut(line, "Performing build step for '"); ok {
		return strings.TrimSuffix(step, "'")
	}
	line = strings.ReplaceAll(line, `\`, "/")
	for _, inside := range []string{"/zephyr/include/generated", "/zephyr/zephyr_pre0.map"} {
		if dir, _, ok := strings.Cut(line, inside); ok {
			return dir[strings.LastIndexByte(dir, '/')+1:]
		}
	}
	return ""
}
