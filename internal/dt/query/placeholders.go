package query

import (
	"fmt"
	"strings"

	"zpost/internal/dt"
)

// Limits on placeholders.
const (
	maxNesting   = 16
	maxExpansion = 16 << 20 // bytes
)

// Expand replaces each ${path} in text by the value of that property path of
// n, and each ${node:path} by that of another node. Placeholders nest, and
// "$${" stands for a plain "${". A value is never expanded again.
func Expand(tree *dt.Tree, n *dt.Node, text string) (string, error) {
	// The output, and then the content so far of each open placeholder.
	open := [][]byte{nil}
	for rest := text; rest != ""; {
		addition, consumed := rest[:1], 1
		switch {
		case strings.HasPrefix(rest, "$${"):
			addition, consumed = "${", 3
		case strings.HasPrefix(rest, "${"):
			if len(open) > maxNesting {
				return "", fmt.Errorf("placeholders are nested deeper than the limit of %d", maxNesting)
			}
			open, addition, consumed = append(open, nil), "", 2
		case rest[0] == '}' && len(open) > 1:
			placeholder := string(open[len(open)-1])
			value, err := resolve(tree, n, placeholder)
			if err != nil {
				return "", fmt.Errorf("${%.200s}: %w", placeholder, err)
			}
			open, addition = open[:len(open)-1], dt.Format(value, false)
		}
		last := &open[len(open)-1]
		if *last, rest = append(*last, addition...), rest[consumed:]; len(*last) > maxExpansion {
			return "", fmt.Errorf("the placeholders expand past the limit of %d MiB", maxExpansion>>20)
		}
	}
	if len(open) > 1 {
		return "", fmt.Errorf("placeholder ${%.60s lacks its closing brace", open[1])
	}
	return string(open[0]), nil
}

func resolve(tree *dt.Tree, n *dt.Node, placeholder string) (dt.Value, error) {
	path := placeholder
	if name, rest, named := strings.Cut(placeholder, ":"); named {
		var err error
		if n, err = FindNode(tree, strings.TrimSpace(name)); err != nil {
			return nil, err
		}
		path = rest
	}
	return Lookup(n, strings.TrimSpace(path))
}
