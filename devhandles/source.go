package devhandles

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"zpost/elfparse"
	"zpost/internal/text/escape"
)

// Source returns the C file that replaces the first-pass arrays in the next
// link, in the dialect that the image needs.
func (r *Result) Source() ([]byte, error) {
	t := r.table
	if err := t.requireRewritable(); err != nil {
		return nil, err
	}
	w := sourceWriter{Result: r, separator: "DEVICE_HANDLE_SEP", terminator: "DEVICE_HANDLE_ENDS", written: map[string][]int16{}}
	directory, elementType, section := "", "device_handle_t __aligned(2)", ".__device_handles_pass2"
	if t.dialect.prefixedPaths {
		directory = "zephyr/"
	}
	if t.dialect.declAlign {
		elementType = "Z_DECL_ALIGN(device_handle_t)"
	}
	if t.dialect.modernNames {
		w.separator, w.terminator, section = "Z_DEVICE_DEPS_SEP", "Z_DEVICE_DEPS_ENDS", ".__device_deps_pass2"
	}
	w.arrayType = fmt.Sprintf("%s __attribute__((__section__(%q)))", elementType, section)
	if !r.options.Dynamic {
		w.arrayType = "const " + w.arrayType
	}
	fmt.Fprintf(&w.out, "#include <%[1]sdevice.h>\n#include <%[1]stoolchain.h>\n", directory)
	for i := range t.Entries {
		if err := w.device(&t.Entries[i], r.Lists[i]); err != nil {
			return nil, err
		}
	}
	for i := range t.mutable {
		if err := w.device(&t.mutable[i], r.mutable[i]); err != nil {
			return nil, err
		}
	}
	return w.out.Bytes(), nil
}

type sourceWriter struct {
	*Result
	out                              bytes.Buffer
	arrayType, separator, terminator string
	written                          map[string][]int16
}

func (w *sourceWriter) device(e *Entry, lists Lists) error {
	path, name := w.table.image.Path(), elfparse.SourceName(e.Deps.Name)
	if !escape.IsCIdentifier(name) {
		return fmt.Errorf("%s: the array symbol %q is no C identifier, so no source can replace it; rename the device", path, name)
	}
	values := w.array(e, lists)
	if w.table.dialect.padded {
		if len(values) > len(e.values) {
			return fmt.Errorf("%s: %s needs an array of %d handles, but this Zephyr has no middle link and keeps the first link's %d; "+
				"give its node more direct dependencies as room, or move to Zephyr 3.0 or later", path, w.title(e), len(values), len(e.values))
		}
		values = pad(values, len(e.values))
	}
	w.comment(e, lists)
	// File-local devices of one name share one weak array, which C can define only once.
	if earlier, shared := w.written[name]; shared {
		if !slices.Equal(earlier, values) {
			return fmt.Errorf("%s: two devices share the array %s but need different contents; rename one of them", path, name)
		}
		return nil
	}
	w.written[name] = values
	if w.table.dialect.declared {
		w.print("extern ", w.arrayType, " ", name, "[", strconv.Itoa(len(values)), "];\n")
	}
	w.print(w.arrayType, "\n", name, "[] = { ")
	for i, value := range values {
		if i > 0 {
			w.print(", ")
		}
		w.print(w.spell(value))
	}
	w.print(" };\n")
	return nil
}

func (w *sourceWriter) print(parts ...string) {
	for _, part := range parts {
		w.out.WriteString(part)
	}
}

func (w *sourceWriter) spell(value int16) string {
	switch value {
	case separator:
		return w.separator
	case terminator:
		return w.terminator
	case noDevice:
		return "DEVICE_HANDLE_NULL"
	}
	return strconv.Itoa(int(value))
}

func (w *sourceWriter) comment(e *Entry, lists Lists) {
	heading := "Handle " + strconv.Itoa(e.Handle)
	if e.Handle == noDevice {
		heading = "Mutable, without a handle"
	}
	w.print("\n/* ", heading, ": ", escape.CComment(w.title(e)), "\n")
	list := func(relation string, handles []int) {
		for _, handle := range handles {
			w.print(" *   ", relation, " ", strconv.Itoa(handle), ": ", escape.CComment(w.title(&w.table.Entries[handle-1])), "\n")
		}
	}
	list("requires", lists.Requires)
	list("injected", lists.Injected)
	if w.table.StoresSupported {
		list("supports", lists.Supports)
	}
	w.print(" */\n")
}
