package query

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/text/escape"
)

// MissingError says at which step a property path leaves the devicetree.
type MissingError struct {
	Node  *dt.Node // where the path starts
	Found string   // the part of the path that exists
	At    *dt.Node // the node that Found leads to, if it leads to one
	Step  string   // the step that does not exist
	Has   []string // the steps that do
}

func (e *MissingError) Error() string {
	subject := e.Node.Path
	if e.Found != "" {
		subject = e.Found + " of " + subject
	}
	if e.Found != "" && e.At != nil {
		subject += ", which is " + e.At.Path + ","
	}
	if len(e.Has) == 0 {
		return fmt.Sprintf("%s has no %q: it has no parts", subject, e.Step)
	}
	return fmt.Sprintf("%s has no %q; it has %s", subject, e.Step, enumerate(e.Has))
}

// enumerate joins names, up to a number that can still be read.
func enumerate(names []string) string {
	const most = 60
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// Lookup follows a property path, such as "reg/0/address", from a node. If the
// value does not exist the error is a *MissingError.
func Lookup(n *dt.Node, path string) (Value, error) {
	if _, err := n.Details(); err != nil {
		return nil, err
	}
	var value Value = n
	end := 0
	for step := range strings.SplitSeq(path, "/") {
		next := follow(value, step)
		if next == nil {
			at, _ := value.(*dt.Node)
			return nil, &MissingError{n, path[:max(end-1, 0)], at, step, steps(value)}
		}
		value, end = next, end+len(step)+1
	}
	return value, nil
}

// Has reports whether a property path exists.
func Has(n *dt.Node, path string) (bool, error) {
	if _, err := n.Details(); err != nil {
		return false, err
	}
	var value Value = n
	for step := range strings.SplitSeq(path, "/") {
		value = follow(value, step)
	}
	return value != nil, nil
}

// follow takes one step, or returns nil. The tree's details are known to be sound.
func follow(from Value, step string) Value {
	switch v := from.(type) {
	case *dt.Node:
		return member(v, step)
	case Record:
		if i := indexOf(v.names(), step); i >= 0 {
			return v[i].Value
		}
	case List:
		if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(v.Items) {
			return v.Items[i]
		}
		if i := indexOf(v.Names, step); i >= 0 {
			return v.Items[i]
		}
		if step == "len" {
			return int64(len(v.Items))
		}
	}
	return nil
}

// indexOf finds a name as written or, failing that, as Zephyr's macros spell it.
func indexOf(names []string, name string) int {
	if name == "" {
		return -1
	}
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	identifier := escape.MacroName(name)
	return slices.IndexFunc(names, func(candidate string) bool { return escape.MacroName(candidate) == identifier })
}

func (r Record) names() []string {
	names := make([]string, len(r))
	for i, field := range r {
		names[i] = field.Name
	}
	return names
}

// steps lists what follow accepts.
func steps(from Value) []string {
	switch v := from.(type) {
	case *dt.Node:
		view, _ := View(v)
		names := slices.Sorted(slices.Values(view.names()))
		for _, name := range factNames() {
			if follow(v, name) != nil && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return names
	case Record:
		return v.names()
	case List:
		var names []string
		if last := len(v.Items) - 1; last == 0 {
			names = []string{"0"}
		} else if last > 0 {
			names = []string{"0 to " + strconv.Itoa(last)}
		}
		for _, name := range v.Names {
			if name != "" {
				names = append(names, name)
			}
		}
		return append(names, "len")
	}
	return nil
}
