package buildlog

import "strings"

// withoutEscapes drops a terminal's colours and hyperlinks.
func (p patterns) withoutEscapes(line string) string {
	if !strings.Contains(line, "\x1b") {
		return line
	}
	return p.escape.ReplaceAllString(line, "")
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
