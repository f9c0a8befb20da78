// Package cmakecache reads CMakeCache.txt.
package cmakecache

import "strings"

// Parse returns the variables by name.
func Parse(text string) map[string]string {
	variables := map[string]string{}
	for line := range strings.SplitSeq(text, "\n") {
		name, value, assigns := strings.Cut(line, "=")
		if !assigns || strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") {
			continue
		}
		if colon := strings.LastIndexByte(name, ':'); colon >= 0 {
			name = name[:colon]
		}
		variables[strings.Trim(name, `"`)] = value
	}
	return variables
}
