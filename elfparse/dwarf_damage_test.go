package elfparse

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"zpost/internal/elf/die"
)

// askEverything runs each DWARF query and returns the errors that tell of damage.
func askEverything(img *Image) (damage []error) {
	note := func(err error) {
		if err != nil && !errors.Is(err, ErrNotDescribed) {
			damage = append(damage, err)
		}
	}
	for _, symbol := range img.Symbols() {
		v, err := img.VariableAt(symbol.Addr)
		if note(err); err == nil {
			v.Type.Field(v.Type.String())
		}
		_, err = img.FunctionAt(symbol.Addr)
		note(err)
	}
	_, err := img.Struct("node")
	note(err)
	_, err = img.DefinitionsHolding(func(name string) bool { return name == "node" })
	note(err)
	return damage
}

func TestEachDamagedByteIsSurvived(t *testing.T) {
	for _, file := range []string{"testdata/dwarf/gcc2-arm.elf", "testdata/dwarf/clang5-arm.elf"} {
		original, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		noticed := 0
		for _, section := range openDWARFFixture(t, file).file.Sections {
			for i := uint64(0); i < section.Size && strings.HasPrefix(section.Name, ".debug_"); i += 5 {
				data := bytes.Clone(original)
				data[section.Offset+i] ^= byte(0x81 + i)
				img, err := Parse("damaged.elf", data)
				if err != nil {
					t.Fatal(err)
				}
				for _, err := range askEverything(img) {
					noticed++
					if !strings.HasPrefix(err.Error(), "damaged.elf: ") {
						t.Fatalf("the error does not name the file: %v", err)
					}
				}
			}
		}
		if noticed == 0 {
			t.Errorf("%s: no damage was noticed", file)
		}
	}
}

func TestNoDWARF(t *testing.T) {
	data, err := os.ReadFile("testdata/dwarf/gcc2-arm.elf")
	if err != nil {
		t.Fatal(err)
	}
	img, err := Parse("bare.elf", bytes.ReplaceAll(data, []byte(".debug_"), []byte(".other_")))
	if err != nil {
		t.Fatal(err)
	}
	errs := askEverything(img)
	if len(errs) != 2*len(img.Symbols())+2 || !errors.Is(errs[0], ErrNoDWARF) {
		t.Errorf("got %v", errs)
	}
}

func TestTypeThatContainsItself(t *testing.T) {
	const typedef = 12 // its offset
	data, err := die.New(die.Sections{
		Abbrev: []byte{1, 0x11, 1, 0, 0, 2, byte(die.TagTypedef), 0, 0x49, 0x11, 0, 0, 0},
		Info:   []byte{11, 0, 0, 0, 4, 0, 0, 0, 0, 0, 4, 1, 2, typedef, 0},
	})
	if err != nil {
		t.Fatal(err)
	}
	decoder := typeDecoder{data: data, decoded: map[int]decodedType{}, parts: new(atomic.Int64)}
	if _, err := decoder.decode(typedef); err == nil || !strings.Contains(err.Error(), "limit of 200") {
		t.Errorf("got %v", err)
	}
}

func FuzzDWARF(f *testing.F) {
	for _, file := range dwarfFixtures(f) {
		data, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		img, err := Parse("fuzzed.elf", data)
		if err != nil {
			return
		}
		for _, err := range askEverything(img) {
			if !strings.HasPrefix(err.Error(), "fuzzed.elf: ") {
				t.Errorf("the error does not name the file: %v", err)
			}
		}
	})
}
