package query

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/text/convert"
	"zpost/internal/text/escape"
)

// Part is a kind of step in a macro's name.
type Part int

// The parts that can be missing.
const (
	Label Part = iota + 1
	Alias
	Chosen
	Child
	Compatible
	Instance
	DriverCompat // the source's definition of DT_DRV_COMPAT
	Identifier   // the name starts with something else than a node's identifier
	InvalidNode  // it starts with DT_INVALID_NODE
	Property
	Declaration // of a property that the node has, in its binding
	Entry       // of a list, by index or name
	Cell
	Phandle
	Bus
)

// PartError is the Problem of a name of which one part does not exist.
type PartError struct {
	Part Part
	Name string // as the macro spells it
	// Known has the names that could stand in its place, as macros spell them.
	Known []string
	error
}

func missing(part Part, name string, known []string, problem error) error {
	return &PartError{part, name, convert.Each(known, escape.MacroName), problem}
}

// byIdentifier finds the name that starts text among nodes.
func byIdentifier(part Part, nodes map[string]*dt.Node, text, complaint string) (n *dt.Node, rest string, problem error) {
	wanted := leadingNameInAnyCase(text)
	names := slices.Sorted(maps.Keys(nodes))
	switch name, found := keyFor(nodes, wanted); {
	case !found:
		problem = noSuchName(complaint, wanted, names)
	case wanted != strings.ToLower(wanted):
		problem = fmt.Errorf("%s %q; in a macro, write %s", complaint, wanted, escape.MacroName(wanted))
	default:
		return nodes[name], text[len(wanted):], nil
	}
	return nil, "", missing(part, wanted, names, problem)
}

// leadingNameInAnyCase is leadingName for a name that may wrongly be in capitals.
func leadingNameInAnyCase(text string) string {
	if name := leadingName(text); name == strings.ToLower(name) {
		return name
	}
	for _, keyword := range []string{"_ORD", "_P_", "_S_", "_PARENT", "_BUS", "_IRQ_", "_REG_", "_PINCTRL_", "_CHILD_", "_FOREACH_", "_PARTITION_ID"} {
		text, _, _ = strings.Cut(text, keyword)
	}
	return text
}

// notIdentifier is the problem of a name that a devicetree macro has made of
// something else than a node's identifier.
func notIdentifier(name string) error {
	if strings.HasPrefix(name, "__") || name == "_" {
		return missing(InvalidNode, "", nil, errors.New("the node is DT_INVALID_NODE, "+
			"which DT_COMPAT_GET_ANY_STATUS_OKAY gives when no enabled node has the compatible"))
	}
	name = leadingNameInAnyCase(name)
	return missing(Identifier, name, nil, fmt.Errorf("%s is not a node identifier: either it is a macro that is not defined, or a bare name", name))
}
