package view

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"zpost/internal/analysis/crash"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// WriteText gives each crash its cause first, and then the evidence.
func (v *Crashes) WriteText(w io.Writer, style table.Style) error {
	s := &table.Sheet{}
	for _, a := range v.Addresses {
		s.Heading(a.text())
		for _, line := range a.sourceLines() {
			s.Add(line[0], line[1])
		}
	}
	for _, c := range v.Crashes {
		c.addSummary(s)
		c.addPaths(s)
		c.addRegisters(s)
		if len(c.Findings) > 0 {
			s.Heading("Findings of check on this path")
		}
		for _, f := range c.Findings {
			s.Add(f.Rule, fmt.Sprintf("%s: %s: %s", f.Location.text(), f.Severity, f.Message), "fix: "+f.Fix)
		}
	}
	return s.WriteText(w, style)
}

func (c *crashEntry) addSummary(s *table.Sheet) {
	heading, words := fmt.Sprintf("Crash at line %d", c.Line), slices.Clone(c.Exception)
	// The kernel has no words for most of a processor's own reasons.
	if c.Reason != nil && (len(words) == 0 || *c.Reason != "Unknown error" && *c.Reason != "CPU exception") {
		words = append(words, *c.Reason)
	}
	if len(words) > 0 {
		heading += ": " + strings.Join(words, ", ")
	}
	s.Heading(heading)
	if c.Cause.Kind == nil {
		s.Add("Cause", "unknown: "+c.Cause.Message)
	} else {
		s.Add("Cause", c.Cause.Message)
	}
	if a := c.Assertion; a != nil {
		parts := []string{document.OrZero(a.Condition), document.OrZero(a.Message), ""}
		if a.File != nil {
			parts[2] = a.text()
		}
		s.Add("Assertion", slices.DeleteFunc(parts, func(part string) bool { return part == "" })...)
	}
	if c.Context.text != "" {
		s.Add("Context", c.Context.text)
	}
	s.Add("Fault at", c.Fault.lines()...)
	s.Add("Returns to", c.Return.callLines()...)
	if c.Access != nil {
		s.Add("Access to", c.Access.text())
	}
	var trace []string
	for _, a := range c.Trace {
		trace = append(trace, a.callLines()...)
	}
	s.Add("Call trace", trace...)
}

func (c *crashEntry) addPaths(s *table.Sheet) {
	for i, path := range c.Cause.Paths {
		switch {
		case c.Cause.Stack != nil:
			s.Heading("Deepest path")
		case len(c.Cause.Paths) == 1:
			s.Heading("The one such call that the code shows")
		default:
			s.Heading(fmt.Sprintf("Such a call, %d of the %d that the code shows", i+1, len(c.Cause.Paths)))
		}
		for _, step := range path {
			name, value := "(kernel and interrupts)", ""
			if step.Function != nil {
				name = *step.Function
			}
			if step.Frame != nil {
				name = fmt.Sprintf("%5d  %s", *step.Frame, name)
			}
			if step.File != nil {
				value = step.text()
			}
			s.Add(name, value)
		}
	}
}

func (c *crashEntry) addRegisters(s *table.Sheet) {
	if slices.ContainsFunc(c.Registers, func(r crashRegister) bool { return r.PointsAt != nil }) {
		s.Heading("Registers")
	}
	for _, r := range c.Registers {
		if r.PointsAt != nil {
			s.Add(r.Name, r.PointsAt.text())
		}
	}
}

// symbol is the name with the offset, if there is one.
func (a crashAddress) symbol() string {
	if document.OrZero(a.Offset) == 0 {
		return *a.Name
	}
	return fmt.Sprintf("%s+%#x", *a.Name, *a.Offset)
}

func (a crashAddress) text() string {
	if a.kind == crash.Nothing && a.Address < crash.NullPage {
		return fmt.Sprintf("%#x", a.Address)
	}
	if a.kind == crash.Nothing {
		return fmt.Sprintf("%#x, where the image has no symbol", a.Address)
	}
	kinds := map[crash.Kind]string{crash.Device: "the device ", crash.Thread: "the thread ", crash.Stack: "the stack of ", crash.Peripheral: "the registers of "}
	text := fmt.Sprintf("%#x, %s%s", a.Address, kinds[a.kind], a.symbol())
	if a.Member != nil {
		text += " (" + *a.Member + ")"
	}
	if a.kind == crash.Variable && a.Device != nil {
		text += ", of the device " + *a.Device
	}
	return text
}

// sourceLines has a function and a place for each frame, the innermost first.
func (a crashAddress) sourceLines() (lines [][2]string) {
	for i, frame := range slices.Backward(a.Source) {
		if lines = append(lines, [2]string{frame.Function, frame.text()}); i > 0 {
			lines[len(lines)-1][0] += " (inlined)"
		}
	}
	return lines
}

func (a *crashAddress) lines() []string {
	if a == nil {
		return nil
	}
	lines := []string{a.text()}
	for _, line := range a.sourceLines() {
		lines = append(lines, "in "+line[0]+" at "+line[1])
	}
	return lines
}

// callLines is lines for a return address. One that follows no call is a leftover, and its lines would mislead.
func (a *crashAddress) callLines() []string {
	if a != nil && a.kind == crash.Code && !a.afterCall {
		return []string{a.text() + ", which follows no call"}
	}
	return a.lines()
}
