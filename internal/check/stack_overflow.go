package check

import (
	"errors"
	"fmt"
	"slices"

	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/stackfit"
	"zpost/internal/firmware"
)

func stackOverflow() Rule {
	return Rule{
		ID: "stack-overflow", Severity: Error, newer: true,
		Doc: "A stack that a path of calls outgrows, or that lacks its margin",
		run: findStackOverflows,
	}
}

func findStackOverflows(b *firmware.Build) (findings []Finding, err error) {
	fits, err := stackfit.Of(b)
	if errors.Is(err, stackfit.ErrHostStacks) {
		return nil, nil
	}
	for _, fit := range fits {
		if fit.Verdict == stackfit.TooSmall || fit.Verdict == stackfit.LacksMargin {
			findings = append(findings, describeSmallStack(b, fit))
		}
	}
	return findings, err
}

// describeSmallStack gives each kind of finding its own subject, so that a
// baseline which holds a note does not hide the error that it grows into.
func describeSmallStack(b *firmware.Build, fit stackfit.Fit) Finding {
	stack := fmt.Sprintf("the stack of %s has %d usable bytes", fit.Name, fit.Size)
	worst := fmt.Sprint(fit.Worst.Bytes)
	if !fit.Complete() {
		worst = "at least " + worst
	}
	f, certain := certainOverrun(b, fit, fit.Size)
	switch {
	case certain:
		f.Subject = fit.Name + " overflows"
		f.Problem = fmt.Sprintf("%s, and a path of certain calls takes %d%s", stack, fit.Certain.Bytes, f.Problem)
		f.Effect = "it overwrites the memory below the stack, or faults if a guard lies there"
	case fit.Margin > 0:
		if f, certain = certainOverrun(b, fit, fit.Size-fit.Margin); !certain {
			f.Severity = Warning
		}
		f.Subject = fit.Name + " lacks its margin"
		f.Problem = fmt.Sprintf("%s, and its worst case of %s does not leave the margin of %d that zpost.yaml demands", stack, worst, fit.Margin)
	default:
		f.Severity, f.Subject = Note, fit.Name+" may overflow"
		f.Problem = fmt.Sprintf("%s, and its worst case is %s", stack, worst)
		f.Effect = "it overflows only if the calls and interrupts of that path do happen; zpost stack shows them"
	}
	f.Fix = fmt.Sprintf("give the stack of %s %d bytes or more", fit.Name, fit.Better)
	if fit.Option != "" {
		f.Fix = fmt.Sprintf("set %s to %d or more", fit.Option, fit.Better)
	}
	if fit.Place.File != "" && (f.Location.File == "" || !b.InSDK(fit.Place)) {
		f.Location = fit.Place
	}
	return f
}

// certainOverrun starts a finding if certain calls pass limit bytes. Its Problem is a clause to end with.
// A path that takes a branch in the SDK does not count: drivers and the kernel
// are full of deep ones, such as to log an error, that a board never takes.
func certainOverrun(b *firmware.Build, fit stackfit.Fit, limit int) (f Finding, found bool) {
	overrun, found := stackfit.OverrunOf(b, fit.Certain, limit)
	g, _ := calls.Of(b) // the path is from it
	if !found || slices.ContainsFunc(overrun.Chain, func(link calls.Link) bool { return link.Conditional && !isUsersLine(b, g, link.At) }) {
		return f, false
	}
	f = codeFinding(b, overrun.Chain, fmt.Sprintf("takes the stack past %d bytes", limit))
	f.Problem = fmt.Sprintf(", %d of them in %s", overrun.Largest.Frame, calls.NameOf(overrun.Largest.Function))
	return f, true
}

// isUsersLine is false without debug information, where no one can tell.
func isUsersLine(b *firmware.Build, g *calls.Graph, addr uint64) bool {
	place := g.PlaceOf(addr)
	return place.File != "" && !b.InSDK(place)
}
