package view

import (
	"cmp"
	"fmt"

	"zpost/internal/analysis/calls"
	"zpost/internal/analysis/crash"
	"zpost/internal/check"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
	"zpost/internal/read/faultlog"
	"zpost/internal/text/convert"
	"zpost/internal/text/document"
)

// Crashes has the shape of schemas/crash.schema.json.
type Crashes struct {
	Schema    int            `json:"schema"`
	Crashes   []crashEntry   `json:"crashes"`
	Addresses []crashAddress `json:"addresses"`
	Unknowns

	build *firmware.Build
	graph *calls.Graph
}

type crashEntry struct {
	Line      int             `json:"line"`
	Machine   *string         `json:"machine"`
	Exception []string        `json:"exception"`
	Reason    *string         `json:"reason"`
	Assertion *crashAssertion `json:"assertion"`
	Cause     crashCause      `json:"cause"`
	Context   crashContext    `json:"context"`
	Fault     *crashAddress   `json:"fault"`
	Return    *crashAddress   `json:"return"`
	Access    *crashAddress   `json:"access"`
	Trace     []crashAddress  `json:"trace"`
	Registers []crashRegister `json:"registers"`
	Findings  []crashFinding  `json:"findings"`
	Warnings  []string        `json:"warnings"`
}

type crashAssertion struct {
	Condition *string `json:"condition"`
	Message   *string `json:"message"`
	Place
}

type crashAddress struct {
	Address uint64       `json:"address"`
	Kind    *string      `json:"kind"`
	Name    *string      `json:"name"`
	Offset  *uint64      `json:"offset"`
	Member  *string      `json:"member"`
	Device  *string      `json:"device"`
	Source  []callsFrame `json:"source"`

	kind      crash.Kind
	afterCall bool
}

type crashRegister struct {
	Name     string        `json:"name"`
	Value    uint64        `json:"value"`
	PointsAt *crashAddress `json:"points_at"`
}

type crashContext struct {
	Kind     *string  `json:"kind"`
	Thread   *string  `json:"thread"`
	IRQ      *int     `json:"irq"`
	Handlers []string `json:"handlers"`

	text string
}

type crashFinding struct {
	Rule     string         `json:"rule"`
	Severity check.Severity `json:"severity"`
	Message  string         `json:"message"`
	Fix      string         `json:"fix"`
	Location *Place         `json:"location"`
}

func crashesOf(b *firmware.Build) (*Crashes, *crash.Explainer, error) {
	e, err := crash.Of(b)
	if err != nil {
		return nil, nil, err
	}
	g, _ := calls.Of(b) // the explainer has built it
	v := &Crashes{Schema: 1, Crashes: []crashEntry{}, Addresses: []crashAddress{}, Unknowns: noUnknowns(), build: b, graph: g}
	v.note(b, "source lines are", e.NoDebugInfo)
	v.note(b, "devices are", e.NoDevices)
	v.note(b, "peripherals are", e.NoNodes)
	v.note(b, "stacks are", e.NoStacks)
	return v, e, nil
}

// CrashAddresses tells what lies at each address.
func CrashAddresses(b *firmware.Build, addresses []uint64) (*Crashes, error) {
	v, e, err := crashesOf(b)
	if err != nil {
		return nil, err
	}
	for _, addr := range addresses {
		v.Addresses = append(v.Addresses, crashAddressOf(e.Bare(addr)))
	}
	return v, nil
}

// CrashLog explains each dump of a log.
func CrashLog(b *firmware.Build, log *faultlog.Log) (*Crashes, error) {
	v, e, err := crashesOf(b)
	if err != nil {
		return nil, err
	}
	var findings []check.Finding
	result, err := check.RunConfigured(b, check.Rules())
	if v.note(b, "the findings of check are", err); err == nil {
		findings = result.Findings
	}
	for i := range log.Dumps {
		v.Crashes = append(v.Crashes, v.entry(e.Explain(&log.Dumps[i]), findings))
	}
	if log.Omitted > 0 {
		v.Unknown = append(v.Unknown, fmt.Sprintf("only the first %d crashes are explained, of %d", len(log.Dumps), len(log.Dumps)+log.Omitted))
	}
	return v, nil
}

// Warnings tells of the dumps that may be from another image.
func (v *Crashes) Warnings() (warnings []string) {
	for _, c := range v.Crashes {
		for _, warning := range c.Warnings {
			warnings = append(warnings, fmt.Sprintf("line %d: %s", c.Line, warning))
		}
	}
	return warnings
}

func (v *Crashes) entry(c *crash.Crash, findings []check.Finding) crashEntry {
	optional := func(a *crash.Address) *crashAddress {
		if a == nil {
			return nil
		}
		return new(crashAddressOf(*a))
	}
	entry := crashEntry{
		Line: c.Line, Machine: document.OrNull(string(c.Machine)), Exception: document.List(c.Exception), Reason: document.OrNull(c.Reason),
		Cause: v.cause(c), Context: crashContextOf(c), Fault: optional(c.Fault), Return: optional(c.Caller), Access: optional(c.Access),
		Trace: document.List(convert.Each(c.Trace, crashAddressOf)), Registers: []crashRegister{},
		Findings: document.List(convert.Each(check.OnPathOf(c, findings), crashFindingOf)),
		Warnings: document.List(convert.Each(c.Doubts, func(d crash.Doubt) string { return crashDoubt(c, d, v.build) })),
	}
	if a := c.Assertion; a != nil {
		entry.Assertion = &crashAssertion{document.OrNull(a.Condition), document.OrNull(a.Message), PlaceOf(source.Place{File: a.File, Line: a.Line})}
	}
	for _, r := range c.Registers {
		target, points := c.Pointers[r.Name]
		entry.Registers = append(entry.Registers, crashRegister{r.Name, r.Value, orNull(crashAddressOf(target), points)})
	}
	return entry
}

func crashFindingOf(f check.Finding) crashFinding {
	return crashFinding{f.Rule, f.Severity, f.Problem, f.Fix, orNull(PlaceOf(f.Location), f.Location.File != "")}
}

func crashAddressOf(a crash.Address) crashAddress {
	kinds := [...]string{
		crash.Nothing: "", crash.Code: "code", crash.Device: "device", crash.Thread: "thread",
		crash.Stack: "stack", crash.Variable: "variable", crash.Peripheral: "peripheral",
	}
	return crashAddress{
		Address: a.Addr, Kind: document.OrNull(kinds[a.Kind]), Name: document.OrNull(a.Name), Offset: orNull(a.Offset, a.Kind != crash.Nothing),
		Member: document.OrNull(a.Member), Device: crashDevice(a.Device), Source: crashFrames(a.Frames), kind: a.Kind, afterCall: a.AfterCall,
	}
}

func crashFrames(frames []calls.Frame) []callsFrame {
	return document.List(convert.Each(frames, func(f calls.Frame) callsFrame { return callsFrame{f.Function, PlaceOf(f.Place)} }))
}

func crashDevice(d *firmware.Device) *string {
	if d == nil {
		return nil
	}
	return new(d.Title())
}

func crashContextOf(c *crash.Crash) crashContext {
	thread := c.ThreadName
	if t := c.Context.Thread; t != nil && t.Kind == crash.Thread {
		thread = cmp.Or(thread, crashAddressOf(*t).symbol())
	} else if t != nil {
		thread = cmp.Or(thread, fmt.Sprintf("at %#x", t.Addr))
	}
	kinds := [...]string{crash.Untold: "", crash.InThread: "thread", crash.InInterrupt: "interrupt", crash.BeforeKernel: "pre-kernel"}
	context := crashContext{Kind: document.OrNull(kinds[c.Context.Moment]), Thread: document.OrNull(thread), IRQ: orNull(c.Context.IRQ()), Handlers: []string{}}
	for _, h := range c.Context.Handlers {
		context.Handlers = append(context.Handlers, h.Handler)
	}
	context.text = crashContextText(c.Context, thread)
	return context
}
