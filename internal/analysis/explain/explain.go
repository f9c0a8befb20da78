// Package explain turns a build's complaint about a device symbol, such as
// "undefined reference to __device_dts_ord_12", into a cause and a cure.
package explain

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/read/buildlog"
	"zpost/internal/read/kconfig"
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

// Explanation is about one symbol in one image.
type Explanation struct {
	buildlog.Problem
	Build   *firmware.Build
	Ordinal *int     // nil if the symbol holds none
	Node    *dt.Node // the ordinal's, or the last that an unexpanded macro leads to
	Cause   Cause
	Message string
	Driver  *Driver // nil if it is unknown or does not matter
	Cure    Cure
	Notes   []string
}

// Cure is what to change.
type Cure struct {
	Text    string
	Overlay []string // lines for the devicetree overlay
	kconfig.Plan
}

// Explain answers each problem for the image that its log names or, where that
// is none of them, for every image.
func Explain(builds []*firmware.Build, problems []*buildlog.Problem) ([]Explanation, error) {
	var explanations []Explanation
	for _, b := range builds {
		for _, p := range problemsOf(b, builds, problems) {
			tree, err := b.Devicetree()
			if err != nil && !errors.Is(err, firmware.ErrNoDevicetree) {
				return nil, err
			}
			config, _ := b.DotConfig() // KconfigTree reports a missing .config
			x := explainer{Explanation{Problem: *p, Build: b}, tree, config}
			x.explainSymbol()
			explanations = append(explanations, x.Explanation)
		}
	}
	return explanations, nil
}

// problemsOf returns the problems that may be b's, one for each symbol.
func problemsOf(b *firmware.Build, all []*firmware.Build, problems []*buildlog.Problem) []*buildlog.Problem {
	var own []*buildlog.Problem
	bySymbol := map[string]*buildlog.Problem{}
	for _, p := range problems {
		if slices.ContainsFunc(all, func(other *firmware.Build) bool { return other != b && other.Domain != "" && other.Domain == p.Image }) {
			continue
		}
		merged := bySymbol[p.Symbol]
		if merged == nil {
			merged = &buildlog.Problem{Symbol: p.Symbol, Undeclared: p.Undeclared, Duplicate: p.Duplicate}
			bySymbol[p.Symbol], own = merged, append(own, merged)
		}
		for _, reference := range p.References {
			merged.Add(reference)
		}
	}
	return own
}

// ParseArgument reads an ordinal, a symbol or a whole error message.
func ParseArgument(text string) ([]*buildlog.Problem, error) {
	if problems, err := buildlog.Read(text); err != nil || len(problems) > 0 {
		return problems, err
	}
	name := strings.TrimPrefix(strings.TrimLeft(text, "_"), "device_")
	if _, isOrdinal := parseOrdinal(name); isOrdinal {
		name = "dts_ord_" + name
	}
	if problems, err := buildlog.Read("symbol __device_" + name); err == nil && len(problems) == 1 && problems[0].Symbol == "__device_"+name {
		return problems, nil
	}
	return nil, fmt.Errorf("%q is neither an ordinal nor a device symbol; give one such as 12 or %s12", text, ordinalPrefix)
}

func parseOrdinal(text string) (int, bool) {
	ordinal, err := strconv.ParseUint(text, 10, 31)
	return int(ordinal), err == nil
}

// explainer fills in one explanation.
type explainer struct {
	Explanation
	tree   *dt.Tree // nil for a bare ELF
	config kconfig.Config
}

func (x *explainer) explainSymbol() {
	id, hasOrdinalPrefix := strings.CutPrefix(x.Symbol, ordinalPrefix)
	ordinal, isOrdinal := parseOrdinal(id)
	if isOrdinal {
		x.Ordinal = &ordinal
	}
	switch {
	case x.tree == nil:
		x.explainWithoutDevicetree()
	case isOrdinal:
		x.explainOrdinal(ordinal)
	case hasOrdinalPrefix:
		x.explainMacro(id)
	default: // before Zephyr 2.5 a device's symbol held its node's identifier
		id = strings.TrimPrefix(id, "__device_")
		if n, rest := x.longestNode(id); rest == "" {
			x.explainNode(n)
		} else {
			x.explainMacro(id + "_ORD")
		}
	}
}

func (x *explainer) explainOrdinal(ordinal int) {
	if n := x.tree.ByOrdinal(ordinal); n != nil {
		x.explainNode(n)
		return
	}
	last := slices.MaxFunc(x.tree.Nodes, func(a, b *dt.Node) int { return a.Ordinal - b.Ordinal })
	x.conclude(UnknownOrdinal, "No node has ordinal %d; this devicetree ends at %d. Ordinals change with every edit "+
		"of the devicetree, so the number comes from another image, an earlier build or a prebuilt library.", ordinal, last.Ordinal)
	x.Cure.Text = rebuildAdvice
}

const rebuildAdvice = "Check the build directory, build afresh (west build --pristine) and explain the new log."

// concludeStale is for an error about something that the devicetree does have.
func (e *Explanation) concludeStale(what string) {
	e.conclude(StaleLog, "This devicetree does have %s, so the error is from another build.", what)
	e.Cure.Text = rebuildAdvice
}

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
