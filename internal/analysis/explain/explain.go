// Package explain turns a build's complaint about a device symbol, such as
// "undefined reference to __device_dts_ord_12", into a cause and a cure.
package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/prose"
	"zpost/internal/text/suggest"
)

// Cause is the kind of reason why a symbol has no device.
type Cause string

// The causes, as the JSON result spells them.
const (
	Exists          Cause = "exists"
	Disabled        Cause = "node-disabled"
	ParentDisabled  Cause = "parent-disabled"
	DriverNotBuilt  Cause = "driver-not-built"
	DriverSkipsNode Cause = "driver-skips-node"
	NoDriver        Cause = "no-driver"
	NoBinding       Cause = "no-binding"
	NoCompatible    Cause = "no-compatible"
	NotADevice      Cause = "not-a-device"
	DefinedTwice    Cause = "defined-twice"
	UnknownOrdinal  Cause = "unknown-ordinal"
	NoAlias         Cause = "no-alias"
	NoLabel         Cause = "no-label"
	NoChosen        Cause = "no-chosen"
	NoNode          Cause = "no-node"
	NoProperty      Cause = "no-property"
	StaleLog        Cause = "stale-log"
	Unknown         Cause = "unknown"
)

const ordinalPrefix = "__device_dts_ord_"

// Result is the answer of zpost explain.
type Result struct {
	Schema       int           `json:"schema"`
	Explanations []Explanation `json:"explanations"`
}

// Explanation is about one symbol in one image.
type Explanation struct {
	Symbol     string      `json:"symbol"`
	Domain     *string     `json:"domain"`
	Ordinal    *int        `json:"ordinal"`
	Node       *Node       `json:"node"`
	References []Reference `json:"references"`
	Cause      Cause       `json:"cause"`
	Message    string      `json:"message"`
	Driver     *Driver     `json:"driver"`
	Cure       Cure        `json:"cure"`
	Notes      []string    `json:"notes"`
}

// Node is the devicetree node that a symbol stands for.
type Node struct {
	Path        string   `json:"path"`
	Labels      []string `json:"labels"`
	Compatibles []string `json:"compatibles"`
	Status      string   `json:"status"`
}

// Driver is the code that would define the device.
type Driver struct {
	Source *string `json:"source"`
	Option *string `json:"option"`
}

// Cure is what to change.
type Cure struct {
	Text    string   `json:"text"`
	Overlay []string `json:"overlay"` // lines for the devicetree overlay
	Config  []string `json:"config"`  // lines for prj.conf
	Unmet   []string `json:"unmet"`   // Kconfig conditions that prj.conf cannot meet
}

// Explain answers each problem for the image that its log names or, where that
// is none of them, for every image. zephyrBase may be "" for the build's own.
func Explain(builds []*firmware.Build, problems []*Problem) (Result, error) {
	result := Result{Schema: document.Schema, Explanations: []Explanation{}}
	for _, b := range builds {
		own := problemsOf(b, builds, problems)
		if len(own) == 0 {
			continue
		}
		x, err := newExplainer(b)
		if err != nil {
			return Result{}, err
		}
		for _, p := range own {
			result.Explanations = append(result.Explanations, x.explain(p))
		}
	}
	return result, nil
}

// problemsOf returns the problems that may be b's, one for each symbol.
func problemsOf(b *firmware.Build, all []*firmware.Build, problems []*Problem) []*Problem {
	var own []*Problem
	bySymbol := map[string]*Problem{}
	for _, p := range problems {
		named := slices.IndexFunc(all, func(other *firmware.Build) bool { return other.Domain != "" && other.Domain == p.Image })
		if named >= 0 && all[named] != b {
			continue
		}
		merged := bySymbol[p.Symbol]
		if merged == nil {
			merged = &Problem{Symbol: p.Symbol, Undeclared: p.Undeclared, Duplicate: p.Duplicate}
			bySymbol[p.Symbol], own = merged, append(own, merged)
		}
		for _, reference := range p.References {
			merged.add(reference)
		}
	}
	return own
}

// ParseArgument reads an ordinal, a symbol or a whole error message.
func ParseArgument(text string) ([]*Problem, error) {
	if problems, err := ReadLog(text); err != nil || len(problems) > 0 {
		return problems, err
	}
	name := strings.TrimPrefix(strings.TrimLeft(text, "_"), "device_")
	if _, isOrdinal := parseOrdinal(name); isOrdinal {
		name = "dts_ord_" + name
	}
	if problems, err := ReadLog("symbol __device_" + name); err == nil && len(problems) == 1 && problems[0].Symbol == "__device_"+name {
		return problems, nil
	}
	return nil, fmt.Errorf("%q is neither an ordinal nor a device symbol; give one such as 12 or %s12", text, ordinalPrefix)
}

func parseOrdinal(text string) (int, bool) {
	ordinal, err := strconv.ParseUint(text, 10, 31)
	return int(ordinal), err == nil
}

func (x *explainer) explain(p *Problem) Explanation {
	e := Explanation{Symbol: p.Symbol, Domain: document.OrNull(x.build.Domain), References: []Reference{}}
	for _, reference := range p.References {
		reference.File = x.build.Place(reference.File, 0, "").File
		e.References = append(e.References, reference)
	}
	id := strings.TrimPrefix(p.Symbol, ordinalPrefix)
	ordinal, isOrdinal := parseOrdinal(id)
	if isOrdinal {
		e.Ordinal = &ordinal
	}
	switch {
	case x.tree == nil:
		x.explainWithoutDevicetree(&e)
	case isOrdinal:
		x.explainOrdinal(&e, p, ordinal)
	case id == p.Symbol:
		// Before Zephyr 2.5 a device's symbol held its node's identifier.
		if n, rest := x.longestNode(strings.TrimPrefix(id, "__device_")); rest == "" {
			x.explainNode(&e, p, n)
			break
		}
		x.explainMacro(&e, strings.TrimPrefix(id, "__device_")+"_ORD")
	default:
		x.explainMacro(&e, id)
	}
	e.Cure.Overlay, e.Cure.Config = document.List(e.Cure.Overlay), document.List(e.Cure.Config)
	e.Cure.Unmet, e.Notes = document.List(e.Cure.Unmet), document.List(e.Notes)
	return e
}

func (x *explainer) explainOrdinal(e *Explanation, p *Problem, ordinal int) {
	if n := x.tree.ByOrdinal(ordinal); n != nil {
		x.explainNode(e, p, n)
		return
	}
	last := 0
	for _, n := range x.tree.Nodes {
		last = max(last, n.Ordinal)
	}
	e.conclude(UnknownOrdinal, "No node has ordinal %d; this devicetree ends at %d. Ordinals change with every edit "+
		"of the devicetree, so the number comes from another image, an earlier build or a prebuilt library.", ordinal, last)
	e.Cure.Text = rebuildAdvice
}

const rebuildAdvice = "Check the build directory, build afresh (west build --pristine) and explain the new log."

func (e *Explanation) conclude(cause Cause, format string, args ...any) {
	e.Cause, e.Message = cause, fmt.Sprintf(format, args...)
}

func (e *Explanation) note(format string, args ...any) {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
}

// noteSimilar offers the names that are close enough to be what was meant.
func (e *Explanation) noteSimilar(name string, candidates []string) {
	near := slices.DeleteFunc(suggest.Nearest(name, candidates, 3), func(candidate string) bool {
		return !strings.Contains(candidate, name) && levenshtein.ComputeDistance(name, candidate) > 1+len(name)/8
	})
	if len(near) > 0 {
		e.note("Did you mean %s?", listOf(near, "or"))
	}
}

func (e *Explanation) setNode(n *dt.Node) {
	e.Node = &Node{n.Path, document.List(n.Labels), document.List(n.Compatibles), n.Status}
}

// overlayTarget is how an overlay refers to a node.
func overlayTarget(n *dt.Node) string {
	switch {
	case len(n.Labels) > 0:
		return "&" + n.Labels[0]
	case n.Parent == nil:
		return "/"
	}
	return "&{" + n.Path + "}"
}

func (e *Explanation) addOverlay(n *dt.Node, statement string) {
	e.Cure.Overlay = append(e.Cure.Overlay, overlayTarget(n)+" { "+statement+" };")
}

// listOf joins the first few items as prose.
func listOf(items []string, conjunction string) string {
	const few = 5
	return prose.List(items, conjunction, few)
}
