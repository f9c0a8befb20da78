// Package source names places in the user's files. The paths come from the
// machine that made a build, which may be another system than this one.
package source

import (
	"path"
	"strconv"
	"strings"
)

// Place is a line of a file. The zero value means that it is unknown.
type Place struct {
	// File is the path as the user would type it.
	File string
	// Line is 0 if only the file is known.
	Line int
	// Recorded is the whole path that the build recorded, with forward slashes.
	Recorded string
}

// String gives "file:line", or as much of it as is known.
func (p Place) String() string {
	if p.File == "" || p.Line == 0 {
		return p.File
	}
	return p.File + ":" + strconv.Itoa(p.Line)
}

// Slashed cleans a path and gives it forward slashes.
func Slashed(name string) string {
	if name == "" {
		return ""
	}
	return path.Clean(strings.ReplaceAll(name, `\`, "/"))
}

// Below returns file relative to dir, if it lies there.
func Below(dir, file string) (relative string, inside bool) {
	dir, file = Slashed(dir), Slashed(file)
	if len(dir) <= 1 || len(file) <= len(dir) || file[len(dir)] != '/' {
		return "", false
	}
	onWindows := dir[1] == ':'
	if head := file[:len(dir)]; head != dir && (!onWindows || !strings.EqualFold(head, dir)) {
		return "", false
	}
	return file[len(dir)+1:], true
}
