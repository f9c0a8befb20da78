package settings

import (
	"fmt"
	"strconv"

	"gopkg.in/yaml.v3"

	"zpost/internal/text/convert"
)

// CallEdit changes the targets of the calls in Function that match all that is
// set of SourceLine, Member and Domain. It has something to Add or to Remove.
type CallEdit struct {
	Function, Member, Domain, Reason string
	SourceLine                       int
	Add, Remove                      []string
	Line                             int // of the item
}

func (r *reader) callEdit(item *yaml.Node) CallEdit {
	const what = "an item of calls"
	fields := r.fields(item, what, "function", "line", "member", "domain", "add", "remove", "reason")
	r.require(item, fields, what, "function", "reason")
	edit := CallEdit{
		Function:   r.text(fields["function"], "function"),
		Member:     r.text(fields["member"], "member"),
		Domain:     r.text(fields["domain"], "domain"),
		Reason:     r.text(fields["reason"], "reason"),
		SourceLine: r.lineNumber(fields["line"]),
		Add:        r.texts(fields["add"], "add"),
		Remove:     r.texts(fields["remove"], "remove"),
		Line:       item.Line,
	}
	if len(edit.Add)+len(edit.Remove) == 0 {
		r.fail(item, what+" changes nothing", `name a function in a line "add: ..." or "remove: ..."`)
	}
	return edit
}

func (r *reader) lineNumber(node *yaml.Node) int {
	line, err := strconv.Atoi(r.text(node, "line"))
	if node != nil && (err != nil || line < 1) {
		r.fail(node, fmt.Sprintf("%q is not a line number", node.Value), "give the number alone, counting from 1")
	}
	return line
}

func (r *reader) texts(node *yaml.Node, what string) []string {
	return convert.Each(r.oneOrMore(node, what), func(item *yaml.Node) string { return r.text(item, what) })
}
