// Package csource reads what the C source of a driver says about init priorities.
package csource

import (
	"os"
	"slices"
	"strings"
	"text/scanner"

	"zpost/internal/files/textfile"
)

const maxSourceSize = 4 << 20

// File is what a driver's text says about priorities. It is read without
// a preprocessor, so every branch of an #if counts.
type File struct {
	// written holds the argument after the level, as in
	// DEVICE_DT_DEFINE(node, function, ..., LEVEL, PRIORITY, api).
	written map[call][]string
	// levelless counts how often a name is an argument of a call with no level in
	// it, such as a network device's macro, whose priority is not in written.
	levelless map[string]int
	// Options are the priority options that the file mentions anywhere.
	Options []string
}

type call struct{ function, level string }

// Read reads the source at path, or returns nil if it is not on this machine.
func Read(path string) *File {
	if strings.HasPrefix(path, "//") {
		return nil // on Windows, the image would choose a host to connect to
	}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 && info.Size() <= maxSourceSize {
		if text, err := textfile.Read(path); err == nil {
			return Parse(text)
		}
	}
	return nil
}

// Priorities lists what the file gives as the priority of a function at a level,
// and reports whether the function can have no other.
func (f *File) Priorities(function, level string) (written []string, complete bool) {
	if f == nil {
		return nil, false
	}
	written = f.written[call{function, level}]
	return written, len(written) > 0 && f.levelless[function] <= 0
}

// Parse reads the text of a source file.
func Parse(text string) *File {
	tokens := tokenize(text)
	f := &File{written: map[call][]string{}, levelless: map[string]int{}}
	aliases := map[string][]string{}
	for i, token := range tokens {
		if token == "define" && i+2 < len(tokens) && tokens[i+2] != "(" {
			aliases[tokens[i+1]] = append(aliases[tokens[i+1]], tokens[i+2])
		}
		if strings.HasPrefix(token, "CONFIG_") && strings.Contains(token, "INIT_PRI") {
			f.Options = append(f.Options, token)
		}
		if token == "," && i > 0 {
			f.levelless[tokens[i-1]]++
		}
	}
	for i := 1; i+3 < len(tokens); i++ {
		if tokens[i-1] != "," || !isLevel(tokens[i]) || tokens[i+1] != "," {
			continue
		}
		priority := tokens[i+2]
		if alias := aliases[priority]; len(alias) == 1 {
			priority = alias[0]
		}
		if after := tokens[i+3]; after != "," && after != ")" {
			priority += after // an expression, which is no option's name
		}
		for _, argument := range earlierNames(tokens[:i]) {
			key := call{argument, tokens[i]}
			f.written[key] = append(f.written[key], priority)
			f.levelless[argument]--
		}
	}
	for key, texts := range f.written {
		f.written[key] = distinct(texts)
	}
	f.Options = distinct(f.Options)
	return f
}

func distinct(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

func isLevel(token string) bool {
	return strings.HasPrefix(token, "PRE_KERNEL") || slices.Contains([]string{"EARLY", "POST_KERNEL", "APPLICATION", "SMP", "PRE_MAIN"}, token)
}

// earlierNames lists the tokens of the open call that tokens ends in, without
// those of the calls inside it.
func earlierNames(tokens []string) (names []string) {
	const longestCall = 100
	depth := 0
	for _, token := range slices.Backward(tokens[max(0, len(tokens)-longestCall):]) {
		switch {
		case token == ")":
			depth++
		case token == "(" && depth == 0:
			return names
		case token == "(":
			depth--
		case depth == 0 && len(token) > 1:
			names = append(names, token)
		}
	}
	return nil
}

// tokenize drops comments and line continuations. Go's tokens are near enough to C's.
func tokenize(text string) (tokens []string) {
	var s scanner.Scanner
	s.Init(strings.NewReader(text))
	s.Mode = scanner.ScanIdents | scanner.ScanInts | scanner.ScanChars | scanner.ScanStrings | scanner.ScanComments | scanner.SkipComments
	s.Error = func(*scanner.Scanner, string) {}
	for token := s.Scan(); token != scanner.EOF; token = s.Scan() {
		if token != '\\' {
			tokens = append(tokens, s.TokenText())
		}
	}
	return tokens
}
