package explain

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"zpost/internal/text/escape"
	"zpost/internal/text/table"
)

// shownReferences is how many users of a symbol the text lists; JSON has all.
const shownReferences = 5

// WriteText writes one block for each explanation.
func (r Result) WriteText(w io.Writer, style table.Style) error {
	out := &textWriter{bufio.NewWriter(w), style}
	if len(r.Explanations) == 0 {
		fmt.Fprintln(out, "The log holds no error about a device symbol.")
	}
	for i, e := range r.Explanations {
		if i > 0 {
			fmt.Fprintln(out)
		}
		out.explanation(e)
	}
	return out.Flush()
}

type textWriter struct {
	*bufio.Writer
	style table.Style
}

const labelWidth = 11

func (w *textWriter) line(label, text string) {
	fmt.Fprintf(w, "  %-*s%s\n", labelWidth-2, label, text)
}

func (w *textWriter) paragraph(label, text string) {
	for _, line := range table.Wrap(escape.Terminal(text), w.style.Width-labelWidth) {
		w.line(label, line)
		label = ""
	}
}

// verbatim never wraps, as the lines are for copying.
func (w *textWriter) verbatim(heading string, lines []string) {
	if len(lines) > 0 {
		w.paragraph("", heading)
	}
	for _, line := range lines {
		w.line("", "    "+w.style.Paint("32", escape.Terminal(line)))
	}
}

func (w *textWriter) explanation(e Explanation) {
	title, configFile := e.Symbol, "prj.conf"
	if e.Node != nil && e.Ordinal != nil {
		title += " is " + e.Node.Path
	}
	if e.Domain != nil {
		title, configFile = *e.Domain+": "+title, "the prj.conf of "+*e.Domain
	}
	fmt.Fprintln(w, w.style.Paint("1", escape.Terminal(title)))
	if e.Node != nil {
		w.paragraph("node", e.Node.describe(e.Ordinal == nil))
	}
	label := "used in"
	if e.Cause == DefinedTwice {
		label = "found in"
	}
	for i, reference := range e.References {
		if i == shownReferences {
			w.line("", fmt.Sprintf("and %d more places", len(e.References)-i))
			break
		}
		w.paragraph(label, reference.String())
		label = ""
	}
	if e.Driver != nil {
		w.paragraph("driver", e.Driver.String())
	}
	w.paragraph("cause", e.Message)
	w.paragraph("cure", e.Cure.Text)
	w.verbatim("In the devicetree overlay:", e.Cure.Overlay)
	w.verbatim("In "+configFile+":", e.Cure.Config)
	for _, condition := range e.Cure.Unmet {
		w.paragraph("unmet", describeUnmet(condition))
	}
	for _, note := range e.Notes {
		w.paragraph("note", note)
	}
}

func (n *Node) describe(withPath bool) string {
	var parts []string
	if withPath {
		parts = append(parts, n.Path)
	}
	if len(n.Labels) > 0 {
		parts = append(parts, "&"+strings.Join(n.Labels, " &"))
	}
	if len(n.Compatibles) > 0 {
		parts = append(parts, `compatible "`+strings.Join(n.Compatibles, `" "`)+`"`)
	} else {
		parts = append(parts, "no compatible")
	}
	return strings.Join(append(parts, `status "`+n.Status+`"`), ", ")
}
