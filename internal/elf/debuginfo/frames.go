package debuginfo

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"zpost/internal/elf/die"
)

// Frame is a place in a function, which may have been inlined.
type Frame struct {
	Function string // as in the source, without a namespace or a class
	// File is the path that the compiler saw, joined with Dir, where it ran. Both
	// have forward slashes. File is "" and Line is 0 where they are unknown.
	File, Dir string
	Line      int
}

// Frames lists the inlined calls at pc, innermost first, and then the real
// function. The first has the place of pc, and each other that of its call.
func (i *Info) Frames(pc uint64) []Frame {
	f := i.Function(pc)
	if f == nil {
		return nil
	}
	pc = i.image.codeAddress(pc)
	n := f.innermost(pc)
	part := slices.IndexFunc(f.parts, func(r die.Range) bool { return r.Contains(pc) })
	if n < 0 || part < 0 {
		return nil
	}
	var frames []Frame
	file, line := i.lineAt(f.unit, f.parts[part], pc)
	for n >= 0 {
		s := &f.scopes[f.scopes[n].frame]
		d, err := ReadDeclaration(i.data, s.offset)
		if err != nil {
			return nil
		}
		frame := Frame{Function: d.Name, File: i.path(file), Dir: d.Unit.Dir()}
		if frame.File != "" {
			frame.Line = line
		}
		frames = append(frames, frame)
		n, file, line = s.parent, s.callFile, s.callLine
	}
	return frames
}

// lineAt asks only the line table of the function's own unit, which keeps out
// most of what the linker discarded.
func (i *Info) lineAt(unit *die.Unit, part die.Range, pc uint64) (fileNumber, int) {
	if i.exhausted() {
		return fileNumber{}, 0
	}
	rows := rowsOf(i.sequences(unit), part, pc)
	n := sort.Search(len(rows), func(n int) bool { return rows[n].Addr > pc }) - 1
	if n < 0 {
		return fileNumber{}, 0
	}
	return fileNumber{unit, uint64(rows[n].File)}, max(int(int32(rows[n].Line)), 0)
}

// sequences returns a unit's line table, by start and then by end.
func (i *Info) sequences(unit *die.Unit) []die.Sequence {
	return i.lines.get(unit, func() func() []die.Sequence {
		return sync.OnceValue(func() []die.Sequence {
			sequences, work := unit.Lines()
			i.spend(work)
			slices.SortStableFunc(sequences, func(a, b die.Sequence) int {
				return cmp.Or(cmp.Compare(a.Low, b.Low), cmp.Compare(a.High, b.High))
			})
			return sequences
		})
	})()
}

// rowsOf returns the rows of the sequence that covers pc, which lies in part.
func rowsOf(sequences []die.Sequence, part die.Range, pc uint64) []die.Row {
	end := sort.Search(len(sequences), func(n int) bool { return sequences[n].Low > pc })
	if end == 0 {
		return nil
	}
	if nearest := sequences[end-1]; nearest.Low != 0 {
		if !nearest.Contains(pc) {
			return nil
		}
		return nearest.Rows
	}
	// Discarded sequences start at 0 too. The real one has a row where the
	// function starts, and is the one that ends soonest behind it.
	for _, s := range sequences[:end] {
		_, starts := slices.BinarySearchFunc(s.Rows, part.Low, func(r die.Row, addr uint64) int { return cmp.Compare(r.Addr, addr) })
		if starts && s.High >= part.High {
			return s.Rows
		}
	}
	return nil
}
