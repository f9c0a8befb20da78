package report

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/graph"
	"zpost/internal/check"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/escape"
	"zpost/internal/text/prose"
	"zpost/internal/text/table"
)

var (
	//go:embed assets/page.html
	pageTemplate string
	//go:embed assets/page.css
	pageStyle string
	//go:embed assets/page.js
	pageScript string
)

// page is what the template reads.
type page struct {
	*Report
	Policy   string
	Style    template.CSS
	Script   template.JS
	Rows     []row
	Picture  *picture
	Checked  *check.Result
	Warnings []string
	// Parts holds the sections, which are rendered ahead of the page.
	Parts []template.HTML
}

// row is a device with what the table and the graph show of it. A template
// reads plain fields much faster than methods or embedded fields.
type row struct {
	Device                       *firmware.Device
	Handle                       int
	Title, Labels, Class, Source string
	Needs, Supports              []int
	Level                        *string
	Priority                     *int
	Deferred                     bool
	// Severity is that of the worst finding that concerns the device, or "".
	Severity check.Severity
}

func (r *Report) html() ([]byte, error) {
	whole, err := graph.Of(r.build)
	if err != nil {
		return nil, err
	}
	rows := r.rows(whole)
	p := page{
		Report: r, Rows: rows, Checked: r.checked, Warnings: slices.Concat(prose.Errors(r.build.Warnings()), r.Unknown),
		Style: template.CSS(pageStyle), Script: template.JS(pageScript),
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'",
			hashSource(pageStyle), hashSource(pageScript)),
	}
	if len(rows) > 0 && r.Graph.Edges != nil {
		p.Picture = draw(rows, whole)
	}
	t, err := template.New("page").Funcs(p.functions()).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	if err := p.renderParts(t); err != nil {
		return nil, err
	}
	var out strings.Builder
	if err := t.Execute(&out, p); err != nil {
		return nil, err
	}
	// The template keeps text from becoming markup; this keeps it from hiding or reordering its neighbours.
	return []byte(escape.TerminalLines(out.String())), nil
}

// renderParts does the sections side by side, as on a large build they take most of a report's time.
func (p *page) renderParts(t *template.Template) error {
	names := []string{"findings", "graph", "devices", "boot", "features", "interrupts", "sections"}
	p.Parts = make([]template.HTML, len(names))
	failures := make([]error, len(names))
	var tasks []func()
	for i, name := range names {
		tasks = append(tasks, func() {
			var out strings.Builder
			failures[i] = t.ExecuteTemplate(&out, name, p)
			p.Parts[i] = template.HTML(out.String()) // the template has escaped its text
		})
	}
	sideBySide(tasks...)
	return cmp.Or(failures...)
}

// hashSource allows exactly one inline style or script in a Content-Security-Policy.
func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func (r *Report) rows(whole *graph.Graph) []row {
	rows := make([]row, len(r.Devices.Devices))
	for i, listed := range r.Devices.Devices {
		d := whole.Device(listed.Handle)
		rows[i] = row{
			Device: d, Handle: d.Handle, Title: d.Title(), Class: d.APIStruct().Class, Source: d.Definition().Place.String(),
			Needs: d.Needs(), Supports: d.Supports, Level: listed.InitLevel, Deferred: listed.Deferred,
		}
		if d.Node != nil {
			rows[i].Labels = strings.Join(d.Node.Labels, " ")
		}
	}
	if r.Init != nil {
		for _, entry := range r.Init.Entries {
			if entry.Device != nil && entry.Device.Handle != nil {
				rows[*entry.Device.Handle-1].Priority = entry.Priority
			}
		}
	}
	if r.checked != nil {
		for _, f := range r.checked.Findings {
			for _, handle := range f.Devices {
				rows[handle-1].Severity = worse(rows[handle-1].Severity, f.Severity)
			}
		}
	}
	return rows
}

func (p *page) functions() template.FuncMap {
	return template.FuncMap{
		"link":     p.link,
		"links":    p.links,
		"text":     document.OrZero[string],
		"worst":    worst,
		"numbers":  table.Numbers,
		"baseName": func(file string) string { return file[strings.LastIndexByte(file, '/')+1:] },
		"local":    withoutDirectories(p.build).Replace,
		"tone":     levelTone,
		"guessed":  func(e *boot.Evidence) bool { return document.OrZero(e) == boot.FromName },
		"count":    prose.Count[int],
	}
}

// withoutDirectories shortens the build's files in messages, as a page that is
// passed around should not tell where the build lay.
func withoutDirectories(b *firmware.Build) *strings.Replacer {
	var pairs []string
	for _, file := range []string{b.Files.Image, b.Files.FirstLink, b.Files.Map, b.Files.Pickle, b.Files.Header, b.Files.StructTags} {
		if file != "" {
			pairs = append(pairs, file, filepath.Base(file))
		}
	}
	return strings.NewReplacer(pairs...)
}

// worst is the severity that colours the count of findings.
func worst(findings []check.Finding) check.Severity {
	var severity check.Severity
	for _, f := range findings {
		severity = worse(severity, f.Severity)
	}
	return cmp.Or(severity, check.Note)
}

// worse passes over a note, which marks nothing.
func worse(before, found check.Severity) check.Severity {
	if found == check.Note || before == check.Error {
		return before
	}
	return found
}

// levelTone names the colour of an init level in the style sheet.
func levelTone(level *string) string {
	switch name := document.OrZero(level); {
	case name == "EARLY", strings.HasPrefix(name, "PRE_KERNEL"):
		return "pre"
	case name == "POST_KERNEL":
		return "post"
	case name == "":
		return "unstarted"
	}
	return "late"
}
