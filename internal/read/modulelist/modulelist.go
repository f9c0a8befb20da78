// Package modulelist reads zephyr_modules.txt, in which a build lists its modules.
package modulelist

import "strings"

// Module is one Zephyr module.
type Module struct{ Name, Dir string }

// Parse takes lines of quoted fields: "name":"directory":"CMake directory".
func Parse(text string) (modules []Module) {
	for line := range strings.Lines(text) {
		if fields := strings.Split(strings.Trim(strings.TrimSpace(line), `"`), `":"`); len(fields) >= 2 {
			modules = append(modules, Module{fields[0], fields[1]})
		}
	}
	return modules
}
