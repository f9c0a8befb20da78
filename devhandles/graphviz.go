package devhandles

import (
	"bytes"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"zpost/elfparse"
	"zpost/internal/text/escape"
)

// Graphviz returns the devices as a DOT graph in the form of Zephyr's
// dev_graph.dot. An edge runs from a device to one that it supports.
func (r *Result) Graphviz() []byte {
	entries := r.table.Entries
	handles := handlesByOrdinal(entries)
	id := func(handle int) string {
		if ordinal := entries[handle-1].Ordinal; handles[ordinal] == handle {
			return strconv.Itoa(ordinal)
		}
		return "handle_" + strconv.Itoa(handle)
	}
	var out bytes.Buffer
	fmt.Fprintf(&out, "// %s\ndigraph \"Device dependency graph\" {\n", escape.CComment(filepath.Base(r.table.image.Path())))
	for i := range entries {
		e := &entries[i]
		title := r.title(e)
		if e.Ordinal == elfparse.NoOrdinal {
			fmt.Fprintf(&out, "\t%s [label=\"%s\\nHandle: %d\"]\n", id(e.Handle), escape.DOT(title), e.Handle)
			continue
		}
		fmt.Fprintf(&out, "\t%s [label=\"%s\\nOrdinal: %d | Handle: %d\\n%s\"]\n",
			id(e.Handle), escape.DOT(path.Base(title)), e.Ordinal, e.Handle, escape.DOT(title))
	}
	for i, lists := range r.Lists {
		for _, supported := range slices.Sorted(slices.Values(lists.Supports)) {
			fmt.Fprintf(&out, "\t%s -> %s\n", id(i+1), id(supported))
		}
	}
	out.WriteString("}\n")
	return out.Bytes()
}
