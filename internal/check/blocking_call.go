package check

import (
	"fmt"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

func blockingCall() Rule {
	return Rule{
		ID: "blocking-call", Severity: Error, newer: true,
		Doc: "A call that may wait, in an interrupt or before the kernel runs",
		run: findBlockingCalls,
	}
}

func findBlockingCalls(b *firmware.Build) (findings []Finding, err error) {
	b = b.AtFullLink()
	faults, err := calls.BlockingCalls(b)
	for _, fault := range faults {
		findings = append(findings, describeBlockingCall(b, fault))
	}
	return distinct(findings), err
}

func describeBlockingCall(b *firmware.Build, fault calls.BlockingCall) Finding {
	root, callee := fault.Root, fault.Callee
	f := codeFinding(b, fault.Chain, "calls "+callee)
	f.Subject = rootSubject(b, root.Entry) + " calls " + callee
	f.Effect = "an interrupt has no thread to suspend: with assertions the kernel panics, and without them it suspends or locks as whichever thread was interrupted"
	f.Fix = "move the call into a work item or a thread, and only signal that from here"
	what := "an interrupt handler"
	switch {
	case root.Kind == calls.Init:
		what, f.Devices = "an init function at "+root.Step.Level, handlesOf(root.Step.Owner)
		f.Effect = "no scheduler runs yet, so the call faults or never returns, often before the console is up"
		f.Fix = "wait with k_busy_wait, or start it at POST_KERNEL"
	case root.Kind == calls.Timer:
		what = "a timer's expiry function, which runs in the clock's interrupt"
	case fault.Driver != nil:
		what, f.Devices = "a callback that the interrupt of "+fault.Driver.Title()+" runs", handlesOf(fault.Driver)
	case root.Line != nil && root.Line.Device != nil:
		what, f.Devices = "the interrupt handler of "+root.Line.Device.Title(), handlesOf(root.Line.Device)
	}
	f.Problem = fmt.Sprintf("%s, %s, calls %s", calls.NameOf(root.Entry), what, callee)
	if fault.HasTimeout {
		f.Problem += " with a timeout other than K_NO_WAIT"
	}
	if fault.HasTimeout && len(fault.Chain) == 1 && root.Kind != calls.Init {
		f.Fix = "pass K_NO_WAIT and handle the failure, or " + f.Fix
	}
	return f
}
