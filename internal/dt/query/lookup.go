// Package query answers questions about a devicetree: values by property
// path, placeholders in text, and the names that Zephyr generates.
package query

import (
	"errors"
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
	At    dt.Value // what Found leads to
	Step  string   // the step that does not exist
}

func (e *MissingError) Error() string {
	subject := e.Node.Path
	if e.Found != "" {
		subject = e.Found + " of " + subject
	}
	if at, isNode := e.At.(*dt.Node); isNode && e.Found != "" {
		subject += ", which is " + at.Path + ","
	}
	has := steps(e.At)
	if len(has) == 0 {
		return fmt.Sprintf("%s has no %q: it has no parts", subject, e.Step)
	}
	return fmt.Sprintf("%s has no %q; it has %s", subject, e.Step, enumerate(has))
}

// IsMissing reports whether an error is a *MissingError.
func IsMissing(err error) bool {
	_, missing := errors.AsType[*MissingError](err)
	return missing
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
func Lookup(n *dt.Node, path string) (dt.Value, error) {
	if _, err := n.Details(); err != nil {
		return nil, err
	}
	var value dt.Value = n
	end := 0
	for step := range strings.SplitSeq(path, "/") {
		next := follow(value, step)
		if next == nil {
			return nil, &MissingError{n, path[:max(end-1, 0)], value, step}
		}
		value, end = next, end+len(step)+1
	}
	return value, nil
}

// follow takes one step, or returns nil. The tree's details are known to be sound.
func follow(from dt.Value, step string) dt.Value {
	switch v := from.(type) {
	case *dt.Node:
		return member(v, step)
	case dt.Record:
		if i := indexOf(v.Names(), step); i >= 0 {
			return v[i].Value
		}
	case dt.List:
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

// steps lists what follow accepts.
func steps(from dt.Value) []string {
	switch v := from.(type) {
	case *dt.Node:
		d, _ := v.Details()
		names := slices.Sorted(slices.Values(DecodedProperties(d).Names()))
		for _, name := range factNames() {
			if follow(v, name) != nil && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return names
	case dt.Record:
		return v.Names()
	case dt.List:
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
