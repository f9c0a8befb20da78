package check

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"zpost/devhandles"
	"zpost/internal/firmware"
)

func handlesMismatch() Rule {
	return Rule{
		ID: "handles-mismatch", Severity: Error, shared: true,
		Doc: "Stored handle arrays that disagree with the devicetree, or a handle out of range",
		run: findWrongHandles,
	}
}

const (
	wrongHandlesEffect = "power management and other code that follows dependencies acts on the wrong devices"
	wrongHandlesFix    = "rebuild from scratch, so that the arrays are generated from this build's first link (zpost gen deps or zpost patch)"
)

func findWrongHandles(b *firmware.Build) (findings []Finding, err error) {
	table, err := b.Table()
	if err != nil || !slices.ContainsFunc(table.Entries, func(e devhandles.Entry) bool { return e.Deps.Size > 0 }) {
		return nil, err
	}
	if b.Files.Image == b.Files.FirstLink && table.RequireFirstPass() == nil {
		return nil, errNotFinal
	}
	// Without the devicetree, what an array shows by itself is still checked.
	want, inStep, err := expectedLists(b)
	var unreplaced, wrong []int
	for i := range table.Entries {
		e := &table.Entries[i]
		if e.FirstPass {
			unreplaced = append(unreplaced, e.Handle)
			continue
		}
		faults := malformed(e, len(table.Entries))
		if want != nil && e.Deps.Size > 0 {
			faults = append(faults, disagreements(b, table, e, want[i])...)
		}
		if len(faults) > 0 {
			devices, _ := b.AllDevices() // the table is loaded
			wrong = append(wrong, e.Handle)
			findings = append(findings, Finding{
				Subject: subjectOf(&devices[i], e.Device), Devices: []int{e.Handle},
				Problem: fmt.Sprintf("the handle array of %s %s", devices[i].Title(), strings.Join(faults, ", and ")),
				Effect:  wrongHandlesEffect, Fix: wrongHandlesFix, Location: placeOfDevice(&devices[i]),
			})
		}
	}
	if !inStep && len(wrong) > 1 {
		findings = []Finding{commonCause(b, wrong, "handles of the first link", "are wrong, as the device list has changed since the first link")}
	}
	if len(unreplaced) > 0 {
		findings = append(findings, commonCause(b, unreplaced, "first-pass arrays", "still hold the first link's devicetree ordinals"))
	}
	return findings, err
}

func commonCause(b *firmware.Build, handles []int, subject, predicate string) Finding {
	return Finding{
		Subject: subject, Devices: handles,
		Problem: fmt.Sprintf("the handle arrays of %s %s", listedDevices(b, handles), predicate),
		Effect:  wrongHandlesEffect, Fix: wrongHandlesFix,
	}
}

// expectedLists prefers the first link, the only witness of injected
// dependencies besides the arrays under test. inStep is false if that link has
// other devices than the image.
func expectedLists(b *firmware.Build) (lists []devhandles.Lists, inStep bool, err error) {
	first, final, linkErr := bothDeviceLists(b)
	if _, damaged := errors.AsType[*firmware.DamagedError](linkErr); damaged {
		return nil, true, linkErr
	}
	inStep = linkErr != nil || slices.EqualFunc(first, final, sameDevice)
	tree, err := b.MatchedDevicetree()
	if err != nil {
		return nil, inStep, err
	}
	if linkErr == nil && inStep {
		img, _ := b.FirstLink() // loaded above
		if table, err := devhandles.Read(img); err == nil && table.RequireFirstPass() == nil {
			if result, err := table.Compute(firmware.Graph{Tree: tree}, devhandles.Options{}); err == nil {
				return result.Lists, true, nil
			}
		}
	}
	result, err := b.Handles(devhandles.Options{})
	if err != nil {
		return nil, inStep, err
	}
	return result.Lists, inStep, nil
}

func malformed(e *devhandles.Entry, count int) (faults []string) {
	if e.Unterminated {
		faults = append(faults, "has no end mark")
	}
	stored := slices.Concat(e.Stored.Requires, e.Stored.Injected, e.Stored.Supports)
	if i := slices.IndexFunc(stored, func(handle int) bool { return handle < 1 || handle > count }); i >= 0 {
		faults = append(faults, fmt.Sprintf("holds handle %d, though handles run from 1 to %d", stored[i], count))
	}
	return faults
}

// disagreements compares sets, since releases order the lists in different ways.
func disagreements(b *firmware.Build, table *devhandles.Table, e *devhandles.Entry, want devhandles.Lists) (faults []string) {
	compare := func(part string, stored, wanted []int) {
		// Releases also differ in whether a node with an edge to itself is listed.
		exempt := func(handle int) bool { return handle == e.Handle || handle < 1 || handle > len(table.Entries) }
		if surplus := slices.DeleteFunc(missingFrom(wanted, stored), exempt); len(surplus) > 0 {
			faults = append(faults, fmt.Sprintf("wrongly lists %s as %s", listedDevices(b, surplus), part))
		}
		if lacking := slices.DeleteFunc(missingFrom(stored, wanted), exempt); len(lacking) > 0 {
			faults = append(faults, fmt.Sprintf("does not list %s as %s", listedDevices(b, lacking), part))
		}
	}
	compare("required", e.Stored.Requires, want.Requires)
	if e.NodeID == "" {
		compare("injected", e.Stored.Injected, want.Injected)
	} else {
		// Up to Zephyr 3.2, whose arrays are named after nodes, injection was one-sided at best.
		want.Supports = slices.DeleteFunc(slices.Clone(want.Supports), func(handle int) bool {
			other := table.Entries[handle-1].Stored
			return !slices.Contains(other.Requires, e.Handle) && !slices.Contains(e.Stored.Supports, handle)
		})
	}
	if table.StoresSupported {
		compare("supported", e.Stored.Supports, want.Supports)
	}
	return faults
}

// missingFrom returns the values that list lacks.
func missingFrom(list, values []int) (missing []int) {
	if slices.Equal(list, values) {
		return nil
	}
	sorted := slices.Sorted(slices.Values(list))
	for _, value := range values {
		if _, found := slices.BinarySearch(sorted, value); !found {
			missing = append(missing, value)
		}
	}
	return missing
}
