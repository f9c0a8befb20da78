package boot

import (
	"slices"

	"zpost/internal/read/linkmap"
)

// Missort is a place where the linker script has not sorted a level by priority.
type Missort struct {
	// First runs just before Second, though its priority is higher.
	First, Second *Step
	// AsText is set if that is how the priorities sort as text, where "40" is less than "5".
	AsText bool
}

// Missorted finds the first such place, or is nil. It takes the priorities.
func (s *Sequence) Missorted() *Missort {
	if s.WhyNoPriorities() != nil {
		return nil
	}
	places, _ := s.places()
	var found *Missort
	asText := true
	for i := 1; i < len(places); i++ {
		before, place := places[i-1], places[i]
		if before.Level != place.Level {
			continue
		}
		// The mark after the priority takes part in the comparison, in all but the oldest releases.
		asText = asText && (before.Written <= place.Written || before.Written+"_" <= place.Written+"_")
		if found == nil && place.Priority < before.Priority && before.Priority != linkmap.Unnumbered {
			found = &Missort{First: &s.Steps[i-1], Second: &s.Steps[i]}
		}
	}
	if found != nil {
		found.AsText = asText
	}
	return found
}

// orderNewLevels goes by the map where the image has a level that zpost has not
// met. Empty levels share their start with the next, so the symbols cannot tell
// which of them holds the entries.
func (s *Sequence) orderNewLevels() {
	met := []string{"EARLY", "PRE_KERNEL", "PRE_KERNEL_1", "PRE_KERNEL_2", "POST_KERNEL", "APPLICATION", "SMP", "PRE_MAIN"}
	if !slices.ContainsFunc(s.Levels, func(level string) bool { return !slices.Contains(met, level) }) {
		return
	}
	linked, err := s.linked()
	if err != nil || !slices.Equal(slices.Sorted(slices.Values(linked.levels)), slices.Sorted(slices.Values(s.Levels))) {
		return
	}
	s.Levels = linked.levels
	for i, place := range linked.places {
		s.Steps[i].Level, s.Steps[i].level = place.Level, slices.Index(s.Levels, place.Level)
	}
}
