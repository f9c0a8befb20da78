package dtreport

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"zpost/internal/dt"
	"zpost/internal/dt/query"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
)

// NodeResult is the data form of "zpost dt get" for a whole node.
type NodeResult struct {
	Schema int `json:"schema"`
	dt.ExportedNode
}

// ValueResult is the data form of "zpost dt get" for one value.
type ValueResult struct {
	Schema   int             `json:"schema"`
	Path     string          `json:"path"`
	Property string          `json:"property"`
	Value    json.RawMessage `json:"value"`
}

// NewNodeResult describes a node. Devices may be nil, for the reasons in unknown.
func NewNodeResult(n *dt.Node, devices []dt.Device, unknown []string) (NodeResult, error) {
	exported, err := n.Export(dt.DevicesByNode(devices)[n.Path])
	exported.Unknown = append(unknown, exported.Unknown...)
	return NodeResult{document.Schema, exported}, err
}

// NewValueResult describes the value at a node's property path.
func NewValueResult(n *dt.Node, property string, value query.Value) ValueResult {
	return ValueResult{document.Schema, n.Path, property, query.JSON(value)}
}

// WriteValue prints a value bare, and a list with one item on each line.
func WriteValue(w io.Writer, value query.Value, hex bool) {
	items := []query.Value{value}
	if list, ok := value.(query.List); ok {
		items = list.Items
	}
	for _, item := range items {
		fmt.Fprintln(w, escape.Terminal(query.Format(item, hex)))
	}
}

// WriteNode prints a node's facts and then its properties. Each line starts
// with the property path that leads to its value.
func WriteNode(w io.Writer, n *dt.Node, hex bool) error {
	view, err := query.View(n)
	if err != nil {
		return err
	}
	var lines [][2]string
	for _, name := range []string{"path", "labels", "ordinal", "macro", "status", "binding", "bus", "depends-on", "required-by"} {
		if value, err := query.Lookup(n, name); err == nil && !slices.ContainsFunc(view, func(f query.Field) bool { return f.Name == name }) {
			lines = appendLines(lines, name, value, false)
		}
	}
	for _, field := range view {
		isAddress := field.Name == "reg" || field.Name == "ranges"
		lines = appendLines(lines, field.Name, field.Value, hex || isAddress)
	}
	width := 0
	for _, line := range lines {
		width = max(width, len(line[0]))
	}
	for _, line := range lines {
		fmt.Fprintf(w, "%-*s  %s\n", min(width, 40), escape.Terminal(line[0]), escape.Terminal(cmp.Or(line[1], "-")))
	}
	return nil
}

// appendLines gives each record or node of a list a line of its own.
func appendLines(lines [][2]string, path string, value query.Value, hex bool) [][2]string {
	if list, ok := value.(query.List); ok && len(list.Items) > 0 {
		switch list.Items[0].(type) {
		case query.Record, *dt.Node:
			for i, item := range list.Items {
				lines = append(lines, [2]string{fmt.Sprint(path, "/", i), query.Format(item, hex)})
			}
			return lines
		}
	}
	return append(lines, [2]string{path, query.Format(value, hex)})
}
