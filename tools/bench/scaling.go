package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/synth"
)

func counts(flag, list string) (sizes []int, err error) {
	for text := range strings.SplitSeq(list, ",") {
		size, err := strconv.Atoi(text)
		if err != nil || size < 1 {
			return nil, fmt.Errorf("%s: %q is not a count", flag, text)
		}
		sizes = append(sizes, size)
	}
	return sizes, nil
}

func (b *bench) scaling() error {
	sizes, err := counts("-sizes", b.sizes)
	if err != nil {
		return err
	}
	shapes := synth.Shapes()
	for name := range strings.SplitSeq(b.shapes, ",") {
		i := slices.IndexFunc(shapes, func(s synth.Shape) bool { return s.Name == name })
		if i < 0 {
			return fmt.Errorf("-shapes: no shape is named %q", name)
		}
		if err := b.scaleShape(shapes[i], sizes); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) scaleShape(shape synth.Shape, sizes []int) error {
	root := filepath.Join(b.work, shape.Name)
	var titles []string
	var bySize [][]command
	for _, size := range sizes {
		dir := filepath.Join(root, strconv.Itoa(size))
		if err := shape.Make(size).Write(dir); err != nil {
			return err
		}
		s, err := examine(dir)
		if err != nil {
			return err
		}
		commands, err := b.commands(s)
		if err != nil {
			return err
		}
		bySize = append(bySize, append(commands, command{"floor", b.floor(s.files.Image, s)}))
		titles = append(titles, fmt.Sprintf("%d: ms (MiB)", size))
	}
	debug.FreeOSMemory() // so that our own collector is idle while we measure

	t := newTable("Command", append(titles, "Worst step, time", "Worst step, memory")...)
	for i, c := range bySize[0] {
		var processes []process
		for _, commands := range bySize {
			processes = append(processes, commands[i].process)
		}
		if results := b.compare(shape.Name+": "+c.name, processes...); results != nil {
			t.Add(append([]string{c.name}, scalingCells(results)...)...)
		}
	}
	if err := b.print("Generated builds: "+shape.Name, t); err != nil {
		return err
	}
	return os.RemoveAll(root)
}

// scalingCells ends with the largest growth from one size to the next.
func scalingCells(results []result) []string {
	var cells []string
	timeGrowth, memoryGrowth := 0.0, 0.0
	for i, r := range results {
		cells = append(cells, fmt.Sprintf("%s (%s)", milliseconds(r.wall), mebibytes(r.peak)))
		if i > 0 {
			timeGrowth = max(timeGrowth, float64(r.wall)/float64(results[i-1].wall))
			memoryGrowth = max(memoryGrowth, float64(r.peak)/float64(max(results[i-1].peak, 1)))
		}
	}
	return append(cells, figure(timeGrowth), figure(memoryGrowth))
}
