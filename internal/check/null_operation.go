package check

import (
	"cmp"
	"fmt"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

func nullOperation() Rule {
	return Rule{
		ID: "null-operation", Severity: Error, newer: true,
		Doc: "A call of an operation that is null in the device's API struct",
		run: findNullCalls,
	}
}

func findNullCalls(b *firmware.Build) (findings []Finding, err error) {
	b = b.AtFullLink()
	faults, err := calls.NullCalls(b)
	for _, fault := range faults {
		d, root := fault.Device, fault.Chain[0].In
		operation := cmp.Or(fault.Operation, fmt.Sprintf("at offset %d", fault.Offset))
		f := codeFinding(b, fault.Chain, "calls the operation "+operation)
		f.Subject = fmt.Sprintf("%s calls %s of %s", rootSubject(b, root), operation, d.Key())
		f.Devices = handlesOf(d)
		f.Problem = fmt.Sprintf("%s calls the operation %s of %s, which is null in %s",
			calls.NameOf(root), operation, d.Title(), firmware.SourceName(d.APIStruct().Symbol))
		f.Effect = "nothing tests it first, so the call jumps to address 0"
		f.Fix = "use a device whose driver has this operation, or give the driver one" + ifAny(" in %s", placeAt(b, d.API).String())
		findings = append(findings, f)
	}
	return distinct(findings), err
}
