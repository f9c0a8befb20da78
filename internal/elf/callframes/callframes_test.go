package callframes

import (
	"encoding/binary"
	"testing"

	"zpost/elfparse"
)

func TestDepth(t *testing.T) {
	const armStack = 13
	img, err := elfparse.Open("../../../testdata/stacks/cortex-m4-os.elf")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = img.Close() }()
	section := img.Internals().Contents(".debug_frame")
	table := Read(section, binary.LittleEndian, 4)
	f, _ := img.Symbol("average_samples") // it has an array of 780 bytes
	deepest := 0
	for pc := f.Addr; pc < f.Addr+f.Size; pc += 2 {
		bytes, _ := table.Depth(f.Addr, pc, armStack)
		deepest = max(deepest, bytes)
	}
	if first, known := table.Depth(f.Addr, f.Addr, armStack); first != 0 || !known || deepest < 780 || deepest > 812 {
		t.Errorf("the frame starts at %d (%t), and grows to %d", first, known, deepest)
	}
	if _, known := table.Depth(f.Addr, f.Addr, armStack+1); known {
		t.Error("the depth is known by another register")
	}
	for size := range min(len(section), 256) {
		if bytes, known := Read(section[:size], binary.LittleEndian, 4).Depth(f.Addr, f.Addr, armStack); known && bytes != 0 {
			t.Errorf("the first %d bytes give a frame of %d", size, bytes)
		}
	}
}
