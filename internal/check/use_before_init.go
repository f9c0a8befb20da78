package check

import (
	"cmp"
	"fmt"

	"zpost/internal/analysis/boot"
	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

func useBeforeInit() Rule {
	return Rule{
		ID: "use-before-init", Severity: Error, newer: true,
		Doc: "An init function that uses a device or the system work queue before it starts",
		run: findEarlyUses,
	}
}

func findEarlyUses(b *firmware.Build) (findings []Finding, err error) {
	b = b.AtFullLink()
	faults, err := calls.EarlyUses(b)
	for _, fault := range faults {
		s, _ := boot.Of(b) // the steps are from it
		findings = append(findings, describeEarlyUse(b, s, fault))
	}
	return distinct(findings), err
}

func describeEarlyUse(b *firmware.Build, s *boot.Sequence, fault calls.EarlyUse) Finding {
	user, used, root := fault.User, fault.Used, fault.Chain[0].In
	var f Finding
	var does string
	switch {
	case used.Owner == nil:
		f, does = codeFinding(b, fault.Chain, "calls "+fault.Callee), "submits work to the system work queue"
		f.Effect = "the queue refuses the work, which then never runs"
	case fault.Callee == "":
		f, does = codeFinding(b, fault.Chain, "asks for "+used.Title()), "asks whether "+used.Title()+" is ready"
		f.Effect = "the answer is always no, as is that of device_get_binding"
	default:
		f, does = codeFinding(b, fault.Chain, "calls "+fault.Callee), "uses "+used.Title()
		f.Effect = "the driver runs before " + cmp.Or(s.FunctionName(used), "its init function") + " has set it up"
	}
	f.Subject, f.Devices = rootSubject(b, root)+" uses the system work queue", handlesOf(user.Owner, used.Owner)
	if used.Owner != nil {
		f.Subject = rootSubject(b, root) + " uses " + used.Owner.Key()
	}
	who := fmt.Sprintf("%s (%s)", calls.NameOf(root), when(s, user))
	if user.Owner != nil {
		who = fmt.Sprintf("%s, the init function of %s (%s),", calls.NameOf(root), user.Title(), when(s, user))
	}
	if used.IsDeferred() {
		f.Problem = fmt.Sprintf("%s %s, but that is deferred and no init function starts it", who, does)
		f.Fix = fmt.Sprintf("call device_init() for %s first, or remove zephyr,deferred-init from its node", used.Title())
		return f
	}
	f.Problem = fmt.Sprintf("%s %s, but that starts later (%s)", who, does, when(s, used))
	f.Fix = describeCure(s, s.CureFor(user, used), used)
	return f
}
