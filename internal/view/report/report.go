// Package report is the result of "zpost report": the answers of the other
// commands about one build, as data and as one self-contained HTML page.
package report

import (
	"cmp"
	"path/filepath"

	"zpost/internal/analysis/features"
	"zpost/internal/analysis/graph"
	"zpost/internal/analysis/irqs"
	"zpost/internal/check"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/view"
	"zpost/internal/view/devicelist"
	"zpost/internal/view/findings"
	"zpost/internal/view/sectionlist"
)

// Report has the shape of schemas/report.schema.json. Each part is the result
// of the command of that name, or nil if the build cannot give it.
type Report struct {
	Schema int `json:"schema"`
	// Title is the application's name, or else the image's.
	Title    string            `json:"title"`
	Board    *string           `json:"board"`
	Devices  *devicelist.List  `json:"devices"`
	Graph    *graph.Graph      `json:"graph"`
	Init     *view.BootList    `json:"init"`
	Features *features.List    `json:"features"`
	IRQs     *irqs.List        `json:"irqs"`
	Sections *sectionlist.List `json:"sections"`
	Check    *findings.Report  `json:"check"`
	// Unknown gives the reason for each part that is null.
	Unknown []string `json:"unknown"`

	build   *firmware.Build
	checked *check.Result
}

// Of gathers the report of a build. The findings follow settings, and a
// zephyrBase that is not "" names the tree to read Kconfig from.
func Of(b *firmware.Build) (*Report, error) {
	devices, err := devicelist.Of(b)
	if err != nil {
		return nil, err
	}
	cache, _ := b.CMakeCache() // without them the image names itself
	options, _ := b.DotConfig()
	r := &Report{
		Schema: document.Schema, Devices: devices, Unknown: []string{}, build: b,
		Title: cmp.Or(cache["CMAKE_PROJECT_NAME"], filepath.Base(b.Files.Image)),
		Board: document.OrNull(cmp.Or(options.Text("CONFIG_BOARD_TARGET"), options.Text("CONFIG_BOARD"))),
	}
	if r.Graph, err = graph.Of(b, "", ""); err != nil {
		return nil, err
	}
	if list, err := view.Boot(b); r.has("the boot sequence is", err) {
		r.Init = list
	}
	if list, err := features.Of(b); r.has("features are", err) {
		r.Features = list
	}
	if list, err := irqs.Of(b); r.has("interrupts are", err) {
		r.IRQs = list
	}
	if list, err := sectionlist.Of(b); r.has("sections are", err) {
		r.Sections = list
	}
	if result, err := check.RunConfigured(b, check.Rules()); r.has("findings are", err) {
		r.checked, r.Check = result, findings.Of(findings.Run{Results: []*check.Result{result}})
	}
	return r, nil
}

// has reports whether a part could be made, and notes why if not.
func (r *Report) has(part string, err error) bool {
	if err != nil {
		r.Unknown = append(r.Unknown, part+" unknown: "+err.Error())
	}
	return err == nil
}
