package settings

import (
	"fmt"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// Stacks is what a project says of its stacks.
type Stacks struct {
	// Margin holds for each stack that Margins, which goes by name, leaves out.
	Margin  Margin
	Margins map[string]Margin
	Assume  []StackAssumption
}

// MarginOf is the margin that is demanded of the stack with that name.
func (s Stacks) MarginOf(name string) Margin {
	if margin, named := s.Margins[name]; named {
		return margin
	}
	return s.Margin
}

// Margin is how much of a stack must stay unused. At most one of Bytes and Percent is set.
type Margin struct {
	Bytes, Percent int
	Line           int
}

// Of is the margin in bytes, for a stack of the given size.
func (m Margin) Of(size int) int { return m.Bytes + (size*m.Percent+99)/100 }

// SizeFor is the least size that keeps the margin when used bytes are in use.
func (m Margin) SizeFor(used int) int {
	return m.Bytes + (used*100+99-m.Percent)/(100-m.Percent)
}

// StackAssumption gives what the code of Function does not show: Depth, how often
// a recursion has it on the stack at once, or else Size, the most that its frame
// takes. For a function outside the image, Size includes all that it calls.
type StackAssumption struct {
	Function       string
	Depth, Size    int
	Reason, Domain string
	Line           int // of the item
}

const (
	// mostStackBytes keeps every sum far from overflow.
	mostStackBytes = 1 << 24
	// mostStackDepth limits time and memory: all that a function calls is walked anew at each depth.
	mostStackDepth = 255
)

func (r *reader) stacks(node *yaml.Node) Stacks {
	fields := r.fields(node, "stacks", "margin", "margins", "assume")
	stacks := Stacks{Margin: r.margin(fields["margin"])}
	for _, p := range r.pairs(fields["margins"], "margins") {
		if stacks.Margins == nil {
			stacks.Margins = map[string]Margin{}
		}
		stacks.Margins[r.text(p.key, "a stack's name")] = r.margin(p.value)
	}
	for _, item := range r.items(fields["assume"], "assume") {
		stacks.Assume = append(stacks.Assume, r.stackAssumption(item))
	}
	return stacks
}

func (r *reader) margin(node *yaml.Node) Margin {
	if node == nil {
		return Margin{}
	}
	if node.Kind == yaml.MappingNode {
		r.fail(node, "margin must be one value", `list the margins of single stacks under "margins:"`)
	}
	digits, isPercent := strings.CutSuffix(r.text(node, "margin"), "%")
	amount, err := strconv.Atoi(strings.TrimSpace(digits))
	if err != nil || amount < 0 || amount > mostStackBytes || isPercent && amount > 99 {
		r.fail(node, fmt.Sprintf("%q is not a margin", node.Value), "give whole bytes, as in 128, or a percentage below 100, as in 10%")
	}
	if isPercent {
		return Margin{Percent: amount, Line: node.Line}
	}
	return Margin{Bytes: amount, Line: node.Line}
}

func (r *reader) stackAssumption(item *yaml.Node) StackAssumption {
	const what = "an item of assume"
	fields := r.fields(item, what, "function", "depth", "size", "domain", "reason")
	r.require(item, fields, what, "function", "reason")
	if (fields["depth"] == nil) == (fields["size"] == nil) {
		r.fail(item, what+" needs either a depth or a size", `give "depth: ..." for a recursion, or "size: ..." for a frame`)
	}
	return StackAssumption{
		Function: r.text(fields["function"], "function"),
		Depth:    r.number(fields["depth"], "depth", 1, mostStackDepth),
		Size:     r.number(fields["size"], "size", 0, mostStackBytes),
		Reason:   r.text(fields["reason"], "reason"),
		Domain:   r.text(fields["domain"], "domain"),
		Line:     item.Line,
	}
}

func (r *reader) number(node *yaml.Node, what string, least, most int) int {
	number, err := strconv.Atoi(r.text(node, what))
	if node != nil && (err != nil || number < least || number > most) {
		r.fail(node, fmt.Sprintf("%q is not a %s", node.Value, what), fmt.Sprintf("give a whole number from %d to %d", least, most))
	}
	return number
}
