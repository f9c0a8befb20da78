package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// figures is what a comparison has counted in one image, or in several.
type figures struct {
	machine string
	images  int
	counts  map[string]int
	targets []int // how many each resolved call has
}

func newFigures(machine string) *figures {
	return &figures{machine: machine, images: 1, counts: map[string]int{}}
}

func sum(machine string, parts []*figures) *figures {
	all := &figures{machine: machine, counts: map[string]int{}}
	for _, part := range parts {
		all.images += part.images
		all.targets = append(all.targets, part.targets...)
		for name, count := range part.counts {
			all.counts[name] += count
		}
	}
	return all
}

type column struct {
	title string
	value func(*figures) string
}

func countOf(name string) column {
	return column{name, func(f *figures) string { return strconv.Itoa(f.counts[name]) }}
}

// printFigures prints a Markdown table with a line for each machine.
func (r *row) printFigures(w io.Writer) {
	if len(r.figures) == 0 {
		return
	}
	byMachine := map[string][]*figures{}
	for _, f := range r.figures {
		byMachine[f.machine] = append(byMachine[f.machine], f)
	}
	images := column{"Images", func(f *figures) string { return strconv.Itoa(f.images) }}
	printLine := func(first string, cell func(c column, width int) string) {
		fmt.Fprintf(w, "|%-9s|", first)
		for _, c := range append([]column{images}, r.columns...) {
			width := max(len(c.title), len("100.0%"))
			fmt.Fprintf(w, "%*s|", width+2, cell(c, width))
		}
		fmt.Fprintln(w)
	}
	printSum := func(f *figures) {
		printLine(" "+f.machine, func(c column, _ int) string { return c.value(f) + " " })
	}
	fmt.Fprintf(w, "\n%s, by machine:\n\n", r.name)
	printLine(" Machine", func(c column, _ int) string { return c.title + " " })
	printLine(strings.Repeat("-", 9), func(_ column, width int) string { return strings.Repeat("-", width+1) + ":" })
	for _, machine := range slices.Sorted(maps.Keys(byMachine)) {
		printSum(sum(machine, byMachine[machine]))
	}
	printSum(sum("All", r.figures))
}
