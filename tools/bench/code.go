package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed testdata/module.c
var moduleSource []byte

const (
	armCompiler        = "arm-none-eabi-gcc"
	functionsPerModule = 10
)

// codeScaling shows how the call graph grows with the code. The generated builds have none.
func (b *bench) codeScaling() error {
	if b.functions == "" || !b.selected.MatchString("calls") {
		return nil
	}
	sizes, err := counts("-functions", b.functions)
	if err != nil {
		return err
	}
	var titles []string
	var processes []process
	for _, size := range sizes {
		image := filepath.Join(b.work, fmt.Sprintf("code-%d", size), "program.elf")
		if err := linkProgram(image, max(1, size/functionsPerModule)); err != nil {
			return err
		}
		titles = append(titles, fmt.Sprintf("%d: ms (MiB)", size))
		processes = append(processes, process{args: []string{b.zpost, "calls", image, "--format", "json"}})
	}
	t := newTable("Command", append(titles, "Worst step, time", "Worst step, memory")...)
	if results := b.compare("calls", processes...); results != nil {
		t.Add(append([]string{"calls"}, scalingCells(results)...)...)
	}
	return b.print("Generated programs, by their functions", t)
}

// linkProgram compiles the module once, and renames it in each copy of the object file.
func linkProgram(image string, modules int) error {
	dir := filepath.Dir(image)
	gcc := func(args ...string) error {
		cmd := exec.Command(armCompiler, append([]string{"-mthumb", "-mcpu=cortex-m4", "-Os", "-g"}, args...)...)
		cmd.Dir, cmd.Stdin = dir, bytes.NewReader(moduleSource)
		if output, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w; install it, or pass -functions=''\n%s", armCompiler, err, output)
		}
		return nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := gcc("-c", "-xc", "-", "-o", "module.o"); err != nil {
		return err
	}
	if err := gcc("-DSHARED", "-c", "-xc", "-", "-o", "0.o"); err != nil {
		return err
	}
	object, err := os.ReadFile(filepath.Join(dir, "module.o"))
	if err != nil {
		return err
	}
	link := []string{"-nostdlib", "-Wl,-e,m00000_run", "-o", image, "0.o"}
	for i := 1; i <= modules; i++ {
		renamed := bytes.ReplaceAll(object, []byte("m00000"), fmt.Appendf(nil, "m%05d", i))
		renamed = bytes.ReplaceAll(renamed, []byte("p00000"), fmt.Appendf(nil, "m%05d", i-1))
		link = append(link, fmt.Sprintf("%d.o", i))
		if err := os.WriteFile(filepath.Join(dir, link[len(link)-1]), renamed, 0o666); err != nil {
			return err
		}
	}
	return gcc(link...)
}
