package view

import (
	"strings"

	"zpost/internal/text/escape"
	"zpost/internal/text/table"
)

// treeBranch gives what stands before a line of a tree, and before the lines under that.
func treeBranch(last bool) (branch, trunk string) {
	if last {
		return "└─ ", "   "
	}
	return "├─ ", "│  "
}

// treeLabel escapes a name, and puts remarks behind it.
func treeLabel(style table.Style, name string, marks []string) string {
	if len(marks) == 0 {
		return escape.Terminal(name)
	}
	return escape.Terminal(name) + " " + style.Paint("2", escape.Terminal("("+strings.Join(marks, ", ")+")"))
}
