package templates

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Depfile returns a rule in Make's syntax, as Ninja and CMake read it, that
// makes output depend on inputs. The paths are absolute, as build tools resolve
// relative ones against different directories.
func Depfile(output string, inputs []string) (string, error) {
	quote := strings.NewReplacer(" ", `\ `, "#", `\#`, "$", "$$")
	var words []string
	for _, path := range append([]string{output}, inputs...) {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		if strings.ContainsAny(absolute, "\t\r\n") {
			return "", fmt.Errorf("a depfile cannot name %q; rename it without tabs and line breaks", path)
		}
		words = append(words, quote.Replace(filepath.ToSlash(absolute)))
	}
	words[0] += ":"
	return strings.Join(words, " \\\n  ") + "\n", nil
}
