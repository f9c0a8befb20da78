package view

import (
	"fmt"
	"io"
	"path"
	"strings"

	"zpost/internal/analysis/explain"
	"zpost/internal/files/source"
	"zpost/internal/text/escape"
	"zpost/internal/text/table"
)

// WriteText writes one block for each explanation.
func (r *explainResult) WriteText(w io.Writer, style table.Style) error {
	out := explainWriter{w, style}
	if len(r.Explanations) == 0 {
		fmt.Fprintln(w, "The log holds no error about a device symbol.")
	}
	for i, e := range r.Explanations {
		if i > 0 {
			fmt.Fprintln(w)
		}
		out.explanation(e)
	}
	return nil
}

type explainWriter struct {
	io.Writer
	style table.Style
}

// field writes each text as a paragraph, with the label beside the first line.
func (w explainWriter) field(label string, texts ...string) {
	const labelWidth = 11
	for _, text := range texts {
		for _, line := range table.Wrap(escape.Terminal(text), w.style.Width-labelWidth) {
			fmt.Fprintf(w, "%-*s%s\n", labelWidth, "  "+label, line)
			label = ""
		}
	}
}

// verbatim never wraps, as the lines are for copying.
func (w explainWriter) verbatim(heading string, lines []string) {
	if len(lines) > 0 {
		w.field("", heading)
	}
	for _, line := range lines {
		fmt.Fprintf(w, "%15s%s\n", "", w.style.Paint("32", escape.Terminal(line)))
	}
}

func (w explainWriter) explanation(e explanation) {
	title, configFile, used := e.Symbol, "prj.conf", "used in"
	if e.Node != nil && e.Ordinal != nil {
		title += " is " + e.Node.Path
	}
	if e.Domain != nil {
		title, configFile = *e.Domain+": "+title, "the prj.conf of "+*e.Domain
	}
	if e.Cause == explain.DefinedTwice {
		used = "found in"
	}
	fmt.Fprintln(w, w.style.Paint("1", escape.Terminal(title)))
	if e.Node != nil {
		w.field("node", e.Node.text(e.Ordinal == nil))
	}
	w.field(used, explainPlaces(e.References)...)
	if e.Driver != nil {
		w.field("driver", explainJoin(e.Driver.Option, e.Driver.Source))
	}
	w.field("cause", e.Message)
	w.field("cure", e.Cure.Text)
	w.verbatim("In the devicetree overlay:", e.Cure.Overlay)
	w.verbatim("In "+configFile+":", e.Cure.Config)
	for _, condition := range e.Cure.Unmet {
		w.field("unmet", explainUnmet(condition))
	}
	for _, note := range e.Notes {
		w.field("note", note)
	}
}

func (n *explainNode) text(withPath bool) string {
	labels, compatibles := "&"+strings.Join(n.Labels, " &"), "no compatible"
	if len(n.Compatibles) > 0 {
		compatibles = `compatible "` + strings.Join(n.Compatibles, `" "`) + `"`
	}
	return explainJoin(orNull(n.Path, withPath), orNull(labels, len(n.Labels) > 0), &compatibles, new(`status "`+n.Status+`"`))
}

// explainPlaces spells the first few references; JSON has all.
func explainPlaces(references []explainReference) []string {
	const few = 5
	var places []string
	for i, r := range references {
		if i == few {
			return append(places, fmt.Sprintf("and %d more places", len(references)-few))
		}
		object := path.Base(source.Slashed(cell(r.Object, false)))
		places = append(places, explainJoin(orNull(r.text(), r.File != nil), r.Function, r.Section, orNull(object, r.Object != nil)))
	}
	return places
}

// explainJoin lists the parts that are known.
func explainJoin(parts ...*string) string {
	var known []string
	for _, part := range parts {
		if part != nil {
			known = append(known, *part)
		}
	}
	return strings.Join(known, ", ")
}

// explainUnmet says what lies behind a Kconfig condition that prj.conf cannot meet.
func explainUnmet(condition string) string {
	between := func(prefix, suffix string) (string, bool) {
		rest, hasPrefix := strings.CutPrefix(condition, prefix)
		middle, hasSuffix := strings.CutSuffix(rest, suffix)
		return strings.ToLower(middle), hasPrefix && hasSuffix
	}
	if module, ok := between("ZEPHYR_", "_MODULE"); ok {
		return fmt.Sprintf("%s: add the module %s to the west manifest and run west update", condition, module)
	}
	if compatible, ok := between("DT_HAS_", "_ENABLED"); ok {
		return fmt.Sprintf("%s: enable a node whose compatible is spelled %s in macros", condition, compatible)
	}
	return condition
}
