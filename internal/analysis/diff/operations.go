package diff

import (
	"errors"

	"zpost/internal/analysis/drivers"
	"zpost/internal/firmware"
)

var errNoOperations = errors.New("the operations of some API structs are unknown; zpost show gives the reason for a device")

// addOperations leaves out each operation whose state the image does not tell.
func (s *snapshot) addOperations(b *firmware.Build, devices []firmware.Device) {
	for i := range devices {
		operations, err := drivers.Operations(b, &devices[i])
		if err != nil {
			s.lack(errNoOperations, Operation)
		}
		for _, o := range operations {
			switch o.State {
			case drivers.Implemented, drivers.Stub, drivers.Null:
				s.subjects[i].operations = append(s.subjects[i].operations, o)
			default:
				s.lack(errNoOperations, Operation)
			}
		}
	}
}

// operationChanges compares what both API structs have. Code that calls an
// operation which one of them lacks does not compile, so that goes unlisted.
func operationChanges(before, after []drivers.Operation, stubsKnown bool) (changes []Change) {
	earlier := map[string]drivers.State{}
	for _, o := range before {
		earlier[o.Name] = o.State
	}
	for _, o := range after {
		old, inBoth := earlier[o.Name]
		if inBoth && old != o.State && (stubsKnown || old == drivers.Null || o.State == drivers.Null) {
			changes = append(changes, Change{Field: Operation, Name: o.Name, Old: string(old), New: string(o.State)})
		}
	}
	return changes
}
