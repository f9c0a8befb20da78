package templates

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"text/template"
	"text/template/parse"

	"zpost/internal/dt"
)

// text/template tells a function neither where it was called nor what the loop
// around it is at. So each parsed template gets hidden actions that report both:
//
//	{{$_node := _scope $_node .}}   at the start of each block
//	{{_at PLACE $_node}}            before each action
//
// The variable follows the template's own scoping, and holds the innermost
// node that dot has been.
const nodeVariable = "$_node"

type place struct {
	file   *file
	offset parse.Pos
	cost   cost
}

// state is where the run has got to.
type state struct {
	place int // in renderer.places
	scope
}

// scope is the value of nodeVariable.
type scope struct {
	node  *dt.Node
	depth int // of blocks, through template calls and includes
}

func (r *renderer) tracers() template.FuncMap {
	return template.FuncMap{
		"_caller": func() scope { return r.now.scope },
		"_scope": func(outer scope, dot any) (scope, error) {
			switch dot := dot.(type) {
			case Node:
				if dot.node.Parent != nil { // dot is the root wherever a template has chosen no node
					outer.node = dot.node
				}
			case Device:
				outer.node = cmp.Or(dot.device.Node, outer.node)
			}
			if outer.depth++; outer.depth > maxBlockDepth {
				return outer, fmt.Errorf("blocks and template calls are nested deeper than the limit of %d", maxBlockDepth)
			}
			return outer, r.step(cost{})
		},
		"_at": func(place int, s scope) (string, error) {
			r.now = state{place, s}
			return "", r.step(r.places[place].cost)
		},
	}
}

func (r *renderer) instrument(tree *parse.Tree, f *file) {
	caller := &parse.PipeNode{NodeType: parse.NodePipe, Cmds: []*parse.CommandNode{command("_caller")}}
	r.instrumentBlock(tree.Root, caller, f)
}

func (r *renderer) instrumentBlock(block *parse.ListNode, outer parse.Node, f *file) {
	if block == nil {
		return
	}
	variable := &parse.VariableNode{NodeType: parse.NodeVariable, Ident: []string{nodeVariable}}
	nodes := []parse.Node{action(command("_scope", outer, &parse.DotNode{NodeType: parse.NodeDot}), variable)}
	for _, n := range block.Nodes {
		if n.Type() != parse.NodeText {
			number := &parse.NumberNode{NodeType: parse.NodeNumber, IsInt: true, Int64: int64(len(r.places)), Text: strconv.Itoa(len(r.places))}
			r.places = append(r.places, place{f, n.Position(), costOf(pipeOf(n))})
			nodes = append(nodes, action(command("_at", number, variable)))
		}
		if branch := branchOf(n); branch != nil {
			r.instrumentBlock(branch.List, variable, f)
			r.instrumentBlock(branch.ElseList, variable, f)
		}
		nodes = append(nodes, n)
	}
	block.Nodes = nodes
}

func pipeOf(n parse.Node) *parse.PipeNode {
	switch n := n.(type) {
	case *parse.ActionNode:
		return n.Pipe
	case *parse.TemplateNode:
		return n.Pipe
	}
	if branch := branchOf(n); branch != nil {
		return branch.Pipe
	}
	return nil
}

func branchOf(n parse.Node) *parse.BranchNode {
	switch n := n.(type) {
	case *parse.IfNode:
		return &n.BranchNode
	case *parse.RangeNode:
		return &n.BranchNode
	case *parse.WithNode:
		return &n.BranchNode
	}
	return nil
}

func command(function string, arguments ...parse.Node) *parse.CommandNode {
	return &parse.CommandNode{NodeType: parse.NodeCommand, Args: append([]parse.Node{parse.NewIdentifier(function)}, arguments...)}
}

func action(command *parse.CommandNode, declared ...*parse.VariableNode) *parse.ActionNode {
	pipe := &parse.PipeNode{NodeType: parse.NodePipe, Decl: declared, Cmds: []*parse.CommandNode{command}}
	return &parse.ActionNode{NodeType: parse.NodeAction, Pipe: pipe}
}

// describe puts the present file, line and node around a message.
func (r *renderer) describe(severity, message string) string {
	if n := r.now.node; n != nil && !strings.Contains(message, n.Path+" ") {
		message += " (at node " + n.Path + ")"
	}
	if len(r.places) == 0 {
		return message
	}
	at := r.places[r.now.place]
	return fmt.Sprintf("%s:%d: %s%s", at.file.path, 1+strings.Count(at.file.text[:at.offset], "\n"), severity, message)
}

// locate rewords an error of text/template for the template's author.
func (r *renderer) locate(err error) error {
	if located, ok := errors.AsType[*fault](err); ok {
		return located
	}
	message := err.Error()
	if exec, ok := errors.AsType[template.ExecError](err); ok {
		if cause := errors.Unwrap(exec.Err); cause != nil {
			message = cause.Error() // that of a function
		} else if _, action, found := strings.Cut(message, `" at <`); found {
			message = "in <" + strings.NewReplacer(" in type interface {}", "", "type templates.", "a ", "templates.", "").Replace(action)
		}
	}
	return &fault{r.describe("", message)}
}
