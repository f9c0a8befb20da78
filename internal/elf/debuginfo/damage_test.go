package debuginfo_test

import (
	"bytes"
	"debug/elf"
	"errors"
	"strings"
	"sync"
	"testing"

	"zpost/elfparse"
	"zpost/internal/elf/debuginfo"
)

// askEverything runs each query, and counts the answers.
func askEverything(img *elfparse.Image) (answers int) {
	internals := img.Internals()
	info, _ := internals.Debug()
	seen := map[*debuginfo.Type]bool{nil: true}
	var visit func(*debuginfo.Type)
	visit = func(t *debuginfo.Type) {
		if seen[t] {
			return
		}
		seen[t] = true
		if t.Key() != "" || t.File() != "" || t.Variadic() {
			answers++
		}
		visit(t.Elem())
		for _, field := range t.Fields() {
			visit(field.Type)
		}
		for _, parameter := range t.Parameters() {
			visit(parameter)
		}
	}
	for _, v := range info.Variables() {
		visit(v.Type)
	}
	for _, s := range img.Symbols() {
		pc := s.Addr + s.Size/2
		v, _ := info.VariableAt(pc)
		visit(v.Type)
		if f := info.Function(pc); f != nil {
			answers += len(info.Frames(pc)) + len(f.Locals(pc))
			for _, t := range append(f.AllLocals(), f.Type) {
				visit(t)
			}
		}
	}
	return answers + len(seen) + len(internals.Markers())
}

func TestDamagedBytesAreSurvived(t *testing.T) {
	for _, path := range []string{"testdata/gcc2-arm.elf", "testdata/gcc5-arm-lto.elf", "testdata/clang5-arm.elf"} {
		original, whole := readFile(t, path), askEverything(open(t, path).img)
		file, err := elf.NewFile(bytes.NewReader(original))
		if err != nil {
			t.Fatal(err)
		}
		lessened := 0
		for _, section := range file.Sections {
			for i := uint64(0); i < section.Size && strings.HasPrefix(section.Name, ".debug_"); i += 5 {
				data := bytes.Clone(original)
				data[section.Offset+i] ^= byte(0x81 + i)
				img, err := elfparse.Parse(path, data)
				if err != nil {
					t.Fatal(err)
				}
				if askEverything(img) < whole {
					lessened++
				}
			}
		}
		if lessened == 0 {
			t.Errorf("%s: no damage had any effect", path)
		}
	}
}

func TestNoDWARF(t *testing.T) {
	data := bytes.ReplaceAll(readFile(t, "testdata/gcc2-arm.elf"), []byte(".debug_"), []byte(".other_"))
	img, err := elfparse.Parse("bare.elf", data)
	if err != nil {
		t.Fatal(err)
	}
	if info, err := img.Internals().Debug(); info != nil || !errors.Is(err, elfparse.ErrNoDWARF) {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestConcurrentUse(t *testing.T) {
	const path = "testdata/gcc5-arm-lto.elf"
	want, img := askEverything(open(t, path).img), open(t, path).img
	var askers sync.WaitGroup
	for range 4 {
		askers.Go(func() {
			if got := askEverything(img); got != want {
				t.Errorf("got %d answers, want %d", got, want)
			}
		})
	}
	askers.Wait()
}

func FuzzInfo(f *testing.F) {
	for _, path := range fixturePaths(f) {
		f.Add(readFile(f, path))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		img, err := elfparse.Parse("fuzzed.elf", data)
		if err != nil {
			return
		}
		if _, err := img.Internals().Debug(); err != nil && !strings.HasPrefix(err.Error(), "fuzzed.elf: ") {
			t.Errorf("the error does not name the file: %v", err)
		}
		askEverything(img)
	})
}
