package debuginfo_test

import (
	"debug/dwarf"
	"debug/elf"
	"path"
	"testing"
)

func TestLinesEqualThoseOfTheStandardLibrary(t *testing.T) {
	forEachFixture(t, func(f fixture) {
		file, err := elf.Open(f.img.Path())
		if err != nil {
			f.Fatal(err)
		}
		defer func() { _ = file.Close() }()
		theirs, err := file.DWARF()
		if err != nil {
			f.Fatal(err)
		}
		compared := 0
		for units := theirs.Reader(); ; units.SkipChildren() {
			unit, err := units.Next()
			if err != nil {
				f.Fatal(err)
			}
			if unit == nil {
				break
			}
			if lines, _ := theirs.LineReader(unit); lines != nil {
				compared += f.compareLines(lines)
			}
		}
		if compared < 50 {
			f.Errorf("only %d addresses were compared", compared)
		}
	})
}

// compareLines leaves out the sequences at 0, where debug/dwarf cannot tell which is real.
func (f fixture) compareLines(lines *dwarf.LineReader) (compared int) {
	var row dwarf.LineEntry
	var start uint64
	for previous := (dwarf.LineEntry{EndSequence: true}); lines.Next(&row) == nil; previous = row {
		if previous.EndSequence {
			start = row.Address
			continue
		}
		for pc := previous.Address; start != 0 && pc < row.Address; pc++ {
			compared++
			got := f.info.Frames(pc)
			if len(got) == 0 || got[0].Line != previous.Line || path.Base(got[0].File) != path.Base(previous.File.Name) {
				f.Errorf("at %#x: got %v, want %s:%d", pc, got, previous.File.Name, previous.Line)
			}
		}
	}
	return compared
}
