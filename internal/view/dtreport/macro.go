package dtreport

import (
	"fmt"
	"io"
	"strings"

	"zpost/internal/dt/query"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
)

// MacroResult is the result of "zpost dt macro": one macro, or all of a node's.
type MacroResult struct {
	Schema   int           `json:"schema"`
	Name     string        `json:"name"`
	Exists   *bool         `json:"exists"` // null if only the header could tell
	Node     *string       `json:"node"`
	Property *string       `json:"property"`
	Value    *string       `json:"value"`
	Problem  *string       `json:"problem"`
	Macros   []listedMacro `json:"macros"` // null unless the name is a node's
	// FromHeader is false if the macros were worked out, for want of the build's header.
	FromHeader bool `json:"from_header"`
}

type listedMacro struct {
	Name     string  `json:"name"`
	Value    string  `json:"value"`
	Property *string `json:"property"`
}

// Macro explains the generated name in text, or lists the macros of the node that text names.
func (s *Source) Macro(text string) (*MacroResult, error) {
	generated, err := s.generated()
	if err != nil {
		return nil, err
	}
	var decoded query.Decoded
	if name := query.ExtractMacro(text); name != "" {
		decoded, err = generated.Decode(name)
	} else if decoded.Node, err = query.FindNode(s.Tree, text); err == nil {
		decoded.Name, decoded.Value, decoded.IsNode = decoded.Node.Macro(), decoded.Node.Macro(), true
	}
	if err != nil {
		return nil, err
	}
	result := &MacroResult{
		Schema: document.Schema, Name: decoded.Name, FromHeader: generated.Header != nil,
		Property: document.OrNull(decoded.Property), Problem: document.OrNull(decoded.Problem),
	}
	if !decoded.Unsure {
		result.Exists = new(decoded.Problem == "")
	}
	if decoded.Problem == "" {
		result.Value = &decoded.Value
	}
	if decoded.Node != nil {
		result.Node = &decoded.Node.Path
	}
	if !decoded.IsNode {
		return result, nil
	}
	macros, err := generated.Macros(decoded.Node)
	result.Macros = make([]listedMacro, len(macros))
	for i, m := range macros {
		result.Macros[i] = listedMacro{m.Name, m.Value, document.OrNull(m.Property)}
	}
	return result, err
}

// WriteText prints the parts of a macro, or a node's macros as the header has them.
func (r *MacroResult) WriteText(w io.Writer) {
	if r.Macros != nil {
		for _, m := range r.Macros {
			fmt.Fprintln(w, escape.Terminal(strings.TrimSpace(m.Name+" "+m.Value)))
		}
		return
	}
	for _, line := range []struct {
		title string
		text  *string
	}{{"macro", &r.Name}, {"node", r.Node}, {"property", r.Property}, {"value", r.Value}, {"problem", r.Problem}} {
		if line.text != nil {
			fmt.Fprintf(w, "%-8s  %s\n", line.title, escape.Terminal(*line.text))
		}
	}
}
