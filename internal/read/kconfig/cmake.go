package kconfig

import (
	"path/filepath"
	"slices"
	"strings"
)

// sourceCondition returns what must hold for CMake to compile a source file:
// the conditions on the file and on each directory above it, innermost first.
// It reports false if no CMakeLists.txt lists the file.
func (t *Tree) sourceCondition(source string) (condition *Expr, listed bool) {
	item := source
	for dir := filepath.Dir(source); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if e, ok := listing(t.commandsIn(dir), dir, item); ok {
			condition, listed, item = and(condition, e), true, dir
		}
		if slices.Contains(t.roots, dir) {
			break
		}
	}
	return condition, listed
}

func (t *Tree) commandsIn(dir string) [][]string {
	return t.cmake.get(dir, func(dir string) [][]string { return cmakeCommands(readOptional(filepath.Join(dir, "CMakeLists.txt"))) })
}

// branch is an open if() of a CMake file.
type branch struct {
	earlierFailed *Expr
	own           *Expr
}

// listing returns the condition under which a CMakeLists.txt in dir names item.
func listing(commands [][]string, dir, item string) (condition *Expr, listed bool) {
	base := filepath.Base(item)
	isItem := func(arg string) bool { return strings.Contains(arg, base) && cmakePath(dir, arg) == item }
	var open []branch
	for _, command := range commands {
		name, args := strings.ToLower(command[0]), command[1:]
		switch last := len(open) - 1; {
		case name == "if" && len(open) < maxNesting:
			open = append(open, branch{own: cmakeCondition(args)})
		case (name == "elseif" || name == "else") && last >= 0:
			open[last] = branch{earlierFailed: and(open[last].earlierFailed, not(open[last].own))}
			if name == "elseif" {
				open[last].own = cmakeCondition(args)
			}
		case name == "endif" && last >= 0:
			open = open[:last]
		case addsToBuild(name) && slices.ContainsFunc(args, isItem):
			var e *Expr
			if strings.HasSuffix(name, "_ifdef") {
				e = cmakeCondition(args[:1])
			} else if strings.HasSuffix(name, "_ifndef") {
				e = not(cmakeCondition(args[:1]))
			}
			for _, b := range slices.Backward(open) {
				e = and(e, and(b.own, b.earlierFailed))
			}
			if listed {
				e = or(condition, e)
			}
			condition, listed = e, true
		}
	}
	return condition, listed
}

func addsToBuild(command string) bool {
	return strings.Contains(command, "sources") || strings.HasPrefix(command, "add_subdirectory")
}

func cmakePath(dir, arg string) string {
	arg = strings.TrimPrefix(arg, "${CMAKE_CURRENT_SOURCE_DIR}/")
	return filepath.Join(dir, strings.TrimPrefix(arg, "${CMAKE_CURRENT_LIST_DIR}/"))
}

// cmakeCondition translates the arguments of if().
func cmakeCondition(args []string) *Expr {
	var tokens []string
	for _, arg := range args {
		switch symbol, isSymbol := strings.CutPrefix(strings.Trim(arg, "${}"), "CONFIG_"); {
		case isSymbol:
			tokens = append(tokens, symbol)
		case arg == "NOT":
			tokens = append(tokens, "!")
		case arg == "AND":
			tokens = append(tokens, "&&")
		case arg == "OR":
			tokens = append(tokens, "||")
		case arg == "(" || arg == ")":
			tokens = append(tokens, arg)
		case arg != "DEFINED":
			tokens = append(tokens, "$("+arg+")")
		}
	}
	return parseExpr(tokens)
}

// cmakeCommands returns each command's name followed by its arguments.
func cmakeCommands(text string) [][]string {
	var commands [][]string
	var words []string
	depth := 0
	for text != "" {
		size := 1
		switch text[0] {
		case ' ', '\t', '\r', '\n':
		case '#':
			size = indexOrEnd(text, "\n")
		case '"':
			end := 1 + indexOrEnd(text[1:], `"`)
			words, size = append(words, text[1:end]), min(end+1, len(text))
		case '(':
			if depth++; depth > 1 {
				words = append(words, "(")
			} else {
				words = words[max(len(words)-1, 0):]
			}
		case ')':
			if depth = max(depth-1, 0); depth > 0 {
				words = append(words, ")")
			} else if len(words) > 0 {
				commands, words = append(commands, words), nil
			}
		default:
			size = indexOrEnd(text, " \t\r\n()#\"")
			words = append(words, text[:size])
		}
		text = text[size:]
	}
	return commands
}

func indexOrEnd(s, chars string) int {
	if i := strings.IndexAny(s, chars); i >= 0 {
		return i
	}
	return len(s)
}
