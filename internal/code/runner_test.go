package code

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"testing"

	"zpost/elfparse"
)

// shifter makes RV32 code whose loop moves each of some words of the frame down
// by one. It needs a pass for each word to settle. It ends in a call.
func shifter(words uint32) (code []byte) {
	const zero, sp, t0, a0, a1 = 0, 2, 5, 10, 11
	add := func(instruction uint32) { code = binary.LittleEndian.AppendUint32(code, instruction) }
	store := func(from, word uint32) { add(word*4>>5<<25 | from<<20 | sp<<15 | 2<<12 | word*4&31<<7 | 0x23) }
	add(0xe0010113) // addi sp, sp, -512
	for word := range words + 1 {
		store(zero, word)
	}
	loop := len(code)
	for word := range words {
		add((word+1)*4<<20 | sp<<15 | 2<<12 | t0<<7 | 0x03)
		store(t0, word)
	}
	store(a0, words)
	back := uint32(loop - len(code))
	add(1<<31 | back>>5&63<<25 | a1<<15 | 1<<12 | back>>1&15<<8 | back>>11&1<<7 | 0x63) // bnez a1, loop
	add(0x008000ef)                                                                     // jal past the end
	add(0x00008067)                                                                     // ret
	return code
}

// runInPlaceOfFixture writes code over the start of a fixture's, and analyses it as one function.
func runInPlaceOfFixture(t *testing.T, code []byte) *Run {
	t.Helper()
	const path = "testdata/gcc-rv32i.elf"
	image, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	fixture := open(t, path)
	start := fixture.Functions[0].Addr
	old, err := fixture.Image.Bytes(start, uint64(len(code)))
	if err != nil {
		t.Fatal(err)
	}
	img, err := elfparse.Parse(path, bytes.Replace(image, old, code, 1))
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(img)
	if err != nil {
		t.Fatal(err)
	}
	p.Functions, p.Functions[0].Size = p.Functions[:1], uint64(len(code))
	return p.Run(p.Functions[0], nil)
}

func TestAFunctionPastTheStepsIsUnknown(t *testing.T) {
	if run := runInPlaceOfFixture(t, shifter(8)); run.Err != nil || run.Frame != 512 || len(run.Calls) != 1 || run.Calls[0].Stray {
		t.Errorf("a short loop: error %v, frame %d, calls %+v", run.Err, run.Frame, run.Calls)
	}
	long := shifter(94)
	if run := runInPlaceOfFixture(t, long); !errors.Is(run.Err, ErrTooLong) || run.Frame != -1 || len(run.Calls) != 1 {
		t.Errorf("a long loop: error %v, frame %d, calls %+v", run.Err, run.Frame, run.Calls)
	}
}
