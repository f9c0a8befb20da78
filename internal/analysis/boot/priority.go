package boot

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/read/linkmap"
)

// Priority returns the number that a step was defined with. It is unknown for a step
// outside the levels or without a number, and for all steps if WhyNoPriorities has a reason.
func (s *Sequence) Priority(step *Step) (priority int, known bool) {
	if place, known := s.place(step); known && place.Priority != linkmap.Unnumbered {
		return place.Priority, true
	}
	return 0, false
}

// PriorityText is the priority as it was written, such as "50" or "AUTO", or "" if that is unknown.
func (s *Sequence) PriorityText(step *Step) string {
	place, _ := s.place(step)
	return place.Written
}

// rank is Priority for comparing, in which a step without a number comes last.
func (s *Sequence) rank(step *Step) int {
	place, _ := s.place(step)
	return place.Priority
}

// WhyNoPriorities is nil if the priorities are known.
func (s *Sequence) WhyNoPriorities() error {
	if _, err := s.places(); err != nil {
		return err
	}
	_, err := s.settings()
	return err
}

// TiesByOrdinal reports whether the devicetree ordinal, and not the link order,
// decides between the step and others of its priority.
func (s *Sequence) TiesByOrdinal(step *Step) bool {
	place, _ := s.place(step)
	return place.Sub != linkmap.NoSub
}

func (s *Sequence) place(step *Step) (linkmap.Place, bool) {
	places, _ := s.places() // WhyNoPriorities has the error
	if step.index >= len(places) || s.WhyNoPriorities() != nil {
		return linkmap.Place{}, false
	}
	return places[step.index], true
}

// linkOrder is what the link map says of the image's levels and entries.
type linkOrder struct {
	levels []string
	places []linkmap.Place
}

func (s *Sequence) places() ([]linkmap.Place, error) {
	linked, err := s.linked()
	return linked.places, err
}

func (s *Sequence) readMap() (linkOrder, error) {
	files := s.build.Files
	linked := s.image
	if name, isProgram := strings.CutSuffix(files.Image, ".exe"); isProgram {
		// The simulator's program is linked once more, and the map is of the link before.
		if partial, err := elfparse.Open(name + ".elf"); err == nil {
			defer partial.Close() //nolint:errcheck // Only read from.
			if !sameBoot(partial, s.image) {
				return linkOrder{}, fmt.Errorf("the link map is of %s, which is from another build than %s", partial.Path(), files.Image)
			}
			linked = partial
		}
	}
	var first error
	for _, path := range mapFiles(files) {
		m, err := linkmap.Read(path)
		if err == nil {
			var places []linkmap.Place
			if places, err = placesIn(m, linked); err == nil {
				return linkOrder{m.Levels, places}, nil
			}
		}
		first = cmp.Or(first, err)
	}
	return linkOrder{}, cmp.Or(first, errors.New("no link map lies beside the image"))
}

// mapFiles lists the maps that can be the image's. The linker writes
// zephyr_final.map along with the image, and a later step copies it to zephyr.map.
func mapFiles(files firmware.Files) (paths []string) {
	final := filepath.Join(files.Dir, "zephyr_final.map")
	if info, err := os.Stat(final); err == nil && info.Mode().IsRegular() && !strings.HasPrefix(filepath.Base(files.Image), "zephyr_pre") {
		paths = append(paths, final)
	}
	if files.Map != "" {
		paths = append(paths, files.Map)
	}
	return paths
}

// sameBoot reports whether two links have the same init entries and priority options.
func sameBoot(a, b *elfparse.Image) bool {
	for _, sym := range a.Symbols() {
		if strings.HasPrefix(sym.Name, "CONFIG_") && strings.Contains(sym.Name, "_PRI") {
			if other, found := b.Symbol(sym.Name); !found || other.Addr != sym.Addr {
				return false
			}
		}
	}
	first, err := a.InitEntries()
	second, _ := b.InitEntries() // the caller has read them
	return err == nil && slices.EqualFunc(first, second, func(x, y elfparse.InitEntry) bool {
		return x.Level == y.Level && x.Symbol.Name == y.Symbol.Name
	})
}
