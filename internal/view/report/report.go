// Package report is the result of "zpost report": the answers of the other
// commands about one build, as data and as one self-contained HTML page.
package report

import (
	"bytes"
	"cmp"
	"path/filepath"
	"sync"

	"zpost/internal/check"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/view"
	"zpost/internal/view/findings"
)

// Report has the shape of schemas/report.schema.json. Each part is the result
// of the command of that name, or nil if the build cannot give it.
type Report struct {
	Schema int `json:"schema"`
	// Title is the application's name, or else the image's.
	Title    string            `json:"title"`
	Board    *string           `json:"board"`
	Devices  *view.DeviceList  `json:"devices"`
	Graph    *view.DeviceGraph `json:"graph"`
	Init     *view.BootList    `json:"init"`
	Features *view.FeatureList `json:"features"`
	IRQs     *view.IRQList     `json:"irqs"`
	Sections *view.SectionList `json:"sections"`
	Check    *findings.Report  `json:"check"`
	view.Unknowns

	build   *firmware.Build
	checked *check.Result
}

// Of gathers the report of a build.
func Of(b *firmware.Build) (r *Report, err error) {
	options, _ := b.DotConfig() // without them the board is unknown
	r = &Report{
		Schema: document.Schema, build: b, Title: cmp.Or(b.CMakeValue("CMAKE_PROJECT_NAME"), filepath.Base(b.Files.Image)),
		Board: document.OrNull(cmp.Or(options.Text("BOARD_TARGET"), options.Text("BOARD"))),
	}
	// The features ask for the Kconfig tree again, and report its error.
	sideBySide(func() { _, _ = b.KconfigTree() }, func() { err = r.gather() })
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Report) gather() (err error) {
	b := r.build
	// Reading the devices gives all of the build's warnings. It comes first, so that their order is fixed.
	if r.Devices, err = view.Devices(b); err != nil {
		return err
	}
	if r.Graph, err = view.Graph(b, "", ""); err != nil {
		return err
	}
	parts := []string{"the boot sequence is", "features are", "interrupts are", "sections are", "findings are"}
	failures := make([]error, len(parts))
	sideBySide(
		func() { r.Init, failures[0] = view.Boot(b) },
		func() { r.Features, failures[1] = view.Features(b) },
		func() { r.IRQs, failures[2] = view.IRQs(b) },
		func() { r.Sections, failures[3] = view.Sections(b) },
		func() { r.checked, failures[4] = check.RunConfigured(b, check.Rules()) },
	)
	r.Unknown = []string{}
	for i, err := range failures {
		if err != nil {
			r.Unknown = append(r.Unknown, parts[i]+" unknown: "+b.Reason(err))
		}
	}
	if r.checked != nil {
		r.Check = findings.Of(findings.Run{Results: []*check.Result{r.checked}})
	}
	return nil
}

// sideBySide runs tasks at once. It passes a panic on to its caller, as one in
// a goroutine would bypass the command's handler.
func sideBySide(tasks ...func()) {
	panics := make([]any, len(tasks))
	var running sync.WaitGroup
	for i, task := range tasks {
		running.Go(func() {
			defer func() { panics[i] = recover() }()
			task()
		})
	}
	running.Wait()
	if cause := cmp.Or(panics...); cause != nil {
		panic(cause)
	}
}

// Render gives the report as JSON, as YAML, or else as the page.
func (r *Report) Render(format view.Format) ([]byte, error) {
	write := document.WriteJSON[*Report]
	if format == view.YAML {
		write = document.WriteYAML
	} else if format != view.JSON {
		return r.html()
	}
	var out bytes.Buffer
	err := write(&out, r)
	return out.Bytes(), err
}
