package view

import (
	"zpost/internal/analysis/explain"
	"zpost/internal/firmware"
	"zpost/internal/read/buildlog"
	"zpost/internal/text/document"
)

type explainResult struct {
	Schema       int           `json:"schema"`
	Explanations []explanation `json:"explanations"`
}

type explanation struct {
	Symbol     string             `json:"symbol"`
	Domain     *string            `json:"domain"`
	Ordinal    *int               `json:"ordinal"`
	Node       *explainNode       `json:"node"`
	References []explainReference `json:"references"`
	Cause      explain.Cause      `json:"cause"`
	Message    string             `json:"message"`
	Driver     *explainDriver     `json:"driver"`
	Cure       explainCure        `json:"cure"`
	Notes      []string           `json:"notes"`
}

type explainNode struct {
	Path        string   `json:"path"`
	Labels      []string `json:"labels"`
	Compatibles []string `json:"compatibles"`
	Status      string   `json:"status"`
}

type explainReference struct {
	Object   *string `json:"object"`
	Function *string `json:"function"`
	Section  *string `json:"section"`
	Place
}

type explainDriver struct {
	Source *string `json:"source"`
	Option *string `json:"option"`
}

type explainCure struct {
	Text    string   `json:"text"`
	Overlay []string `json:"overlay"`
	Config  []string `json:"config"`
	Unmet   []string `json:"unmet"`
}

// Explain gives the cause and the cure of each problem of a failed build.
func Explain(builds []*firmware.Build, problems []*buildlog.Problem) (Result, error) {
	found, err := explain.Explain(builds, problems)
	result := &explainResult{document.Schema, make([]explanation, len(found))}
	for i, e := range found {
		result.Explanations[i] = explanationOf(e)
	}
	return result, err
}

func explanationOf(e explain.Explanation) explanation {
	shown := explanation{
		Symbol: e.Symbol, Domain: document.OrNull(e.Build.Domain), Ordinal: e.Ordinal, References: []explainReference{},
		Cause: e.Cause, Message: e.Message, Notes: document.List(e.Notes),
		Cure: explainCure{e.Cure.Text, document.List(e.Cure.Overlay), document.List(e.Cure.Settings), document.List(e.Cure.Blockers)},
	}
	if n := e.Node; n != nil {
		shown.Node = &explainNode{n.Path, document.List(n.Labels), document.List(n.Compatibles), n.Status}
	}
	for _, r := range e.References {
		shown.References = append(shown.References, explainReference{
			document.OrNull(r.Object), document.OrNull(r.Function), document.OrNull(r.Section), PlaceOf(e.Build.Place(r.File, r.Line, "")),
		})
	}
	if d := e.Driver; d != nil {
		shown.Driver = &explainDriver{document.OrNull(d.Source), document.OrNull(d.Option)}
	}
	return shown
}
