package main

import (
	"fmt"
	"slices"
	"strings"
)

// againstEarlier runs each link step and command beside the same of an earlier zpost.
func (b *bench) againstEarlier(s subject, commands []command) error {
	for _, step := range b.steps(s) {
		measured := slices.ContainsFunc(commands, func(c command) bool { return c.name == step.name })
		if step.missing == "" && !measured && b.selected.MatchString(step.name) {
			commands = append(commands, command{step.name, process{args: slices.Concat([]string{b.zpost}, strings.Fields(step.name), step.flags)}})
		}
	}
	t := newTable("Command", "Earlier, ms", "Now, ms", "Times faster", "Earlier, MiB", "Now, MiB")
	for _, c := range commands {
		earlier := process{slices.Concat([]string{b.earlier}, c.args[1:]), c.findings}
		if r := b.compare(c.name, earlier, c.process); r != nil {
			t.Add(c.name, milliseconds(r[0].wall), milliseconds(r[1].wall), ratio(r[0].wall, r[1].wall), mebibytes(r[0].peak), mebibytes(r[1].peak))
		}
	}
	return b.print(fmt.Sprintf("Against the earlier program on %d devices", s.devices), t)
}
