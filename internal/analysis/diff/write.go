package diff

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"zpost/internal/text/document"
	"zpost/internal/text/escape"
	"zpost/internal/text/table"
)

// WriteText writes the differences for a terminal.
func (d *Diff) WriteText(w io.Writer, style table.Style) {
	heading := func(color, sign string, kind Kind, id string) {
		fmt.Fprintln(w, style.Paint(color, sign+" "+escape.Terminal(title(kind, id))))
	}
	detail := func(text string) {
		const indent = "    "
		for i, line := range table.Wrap(escape.Terminal(text), style.Width-2*len(indent)) {
			fmt.Fprintln(w, strings.Repeat(indent, min(i+1, 2))+line)
		}
	}
	for _, e := range d.Removed {
		heading("31", "-", e.Kind, e.ID)
		detail(e.describe())
	}
	for _, e := range d.Added {
		heading("32", "+", e.Kind, e.ID)
		detail(e.describe())
	}
	for _, changed := range d.Changed {
		heading("33", "~", changed.Kind, changed.ID)
		for _, c := range changed.Changes {
			detail(c.describe())
		}
	}
	if d.Different {
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "%s\n%s\n", d.summary(), d.sizes())
}

// WriteMarkdown writes a comment for a pull request, with what was not compared.
func (d *Diff) WriteMarkdown(w io.Writer) error {
	fmt.Fprintf(w, "**%s** %s\n", d.summary(), d.sizes())
	if d.Different {
		fmt.Fprintln(w)
		if err := d.Table().WriteMarkdown(w); err != nil {
			return err
		}
	}
	for i, note := range d.Unknown {
		if i == 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintln(w, "-", escape.Markdown(note))
	}
	return nil
}

// Table has one difference in each row.
func (d *Diff) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{{Title: "Device"}, {Title: "Change"}, {Title: "Old"}, {Title: "New"}}}
	for _, e := range d.Removed {
		t.Add(title(e.Kind, e.ID), "removed", e.describe(), "")
	}
	for _, e := range d.Added {
		t.Add(title(e.Kind, e.ID), "added", "", e.describe())
	}
	for _, changed := range d.Changed {
		for _, c := range changed.Changes {
			t.Add(title(changed.Kind, changed.ID), c.Field.words(), c.spell(c.Old), c.spell(c.New))
		}
	}
	return t
}

func title(kind Kind, id string) string {
	if kind == Service {
		return id + " (SYS_INIT)"
	}
	return id
}

func (e Entry) describe() string {
	when := document.OrZero(e.Level)
	if e.Priority != nil {
		when += " " + strconv.Itoa(*e.Priority)
	}
	var parts []string
	for _, part := range []string{document.OrZero(e.Class), when, document.OrZero(e.Driver)} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ", ")
}

func (c Change) describe() string {
	switch {
	case c.Field == Requires && c.Old == nil:
		return "now requires " + *c.New
	case c.Field == Requires:
		return "no longer requires " + *c.Old
	}
	return fmt.Sprintf("%s: %s -> %s", c.Field.words(), cmp.Or(c.spell(c.Old), "none"), cmp.Or(c.spell(c.New), "none"))
}

func (c Change) spell(value *string) string {
	switch {
	case c.Field != Order:
		return document.OrZero(value)
	case value == nil:
		return "first"
	}
	return "after " + *value
}

func (d *Diff) summary() string {
	if !d.Different {
		return "No differences in the devices or the boot sequence."
	}
	return fmt.Sprintf("%d added, %d removed, %d changed.", len(d.Added), len(d.Removed), len(d.Changed))
}

func (d *Diff) sizes() string {
	size := func(before, after uint64) string {
		if before == after {
			return strconv.FormatUint(after, 10)
		}
		return fmt.Sprintf("%d (%+d)", after, int64(after-before))
	}
	return fmt.Sprintf("Image bytes: text %s, data %s, bss %s.",
		size(d.OldSize.Text, d.NewSize.Text), size(d.OldSize.Data, d.NewSize.Data), size(d.OldSize.BSS, d.NewSize.BSS))
}
