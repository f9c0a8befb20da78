package templates

import (
	"errors"
	"fmt"
	"slices"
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
	file string
	line int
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
				if dot.device.Node != nil {
					outer.node = r.build.Tree.ByPath(*dot.device.Node)
				}
			}
			if outer.depth++; outer.depth > maxBlockDepth {
				return outer, fmt.Errorf("blocks and template calls are nested deeper than the limit of %d", maxBlockDepth)
			}
			return outer, r.step()
		},
		"_at": func(place int, s scope) (string, error) {
			r.now = state{place, s}
			return "", r.step()
		},
	}
}

// lineIndex turns offsets in a file into places.
type lineIndex struct {
	file     string
	newlines []int
}

func indexLines(file, text string) lineIndex {
	index := lineIndex{file: file}
	for offset := range len(text) {
		if text[offset] == '\n' {
			index.newlines = append(index.newlines, offset)
		}
	}
	return index
}

func (l lineIndex) at(offset parse.Pos) place {
	before, _ := slices.BinarySearch(l.newlines, int(offset))
	return place{l.file, before + 1}
}

func (r *renderer) instrument(tree *parse.Tree, lines lineIndex) {
	caller := &parse.PipeNode{NodeType: parse.NodePipe, Cmds: []*parse.CommandNode{command("_caller")}}
	r.instrumentBlock(tree.Root, caller, lines)
}

func (r *renderer) instrumentBlock(block *parse.ListNode, outer parse.Node, lines lineIndex) {
	if block == nil {
		return
	}
	variable := &parse.VariableNode{NodeType: parse.NodeVariable, Ident: []string{nodeVariable}}
	nodes := []parse.Node{action(command("_scope", outer, &parse.DotNode{NodeType: parse.NodeDot}), variable)}
	for _, n := range block.Nodes {
		if n.Type() != parse.NodeText {
			place := &parse.NumberNode{NodeType: parse.NodeNumber, IsInt: true, Int64: int64(len(r.places)), Text: strconv.Itoa(len(r.places))}
			r.places = append(r.places, lines.at(n.Position()))
			nodes = append(nodes, action(command("_at", place, variable)))
		}
		if branch := branchOf(n); branch != nil {
			r.instrumentBlock(branch.List, variable, lines)
			r.instrumentBlock(branch.ElseList, variable, lines)
		}
		nodes = append(nodes, n)
	}
	block.Nodes = nodes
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
	return fmt.Sprintf("%s:%d: %s%s", at.file, at.line, severity, message)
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
