package source

import (
	"path"

	"github.com/bmatcuk/doublestar/v4"
)

// Pattern selects files. * stands for any part of a name and ** for any
// directories, and a pattern that matches a directory takes all that is in it.
type Pattern string

// ParsePattern takes slashes of either kind, and reports whether the brackets are in order.
func ParsePattern(text string) (pattern Pattern, valid bool) {
	return Pattern(Slashed(text)), doublestar.ValidatePattern(Slashed(text))
}

// Matches takes a path with forward slashes. An absolute one needs an absolute pattern.
func (p Pattern) Matches(file string) bool {
	return IsAbs(string(p)) == IsAbs(file) && doublestar.MatchUnvalidated(path.Join(string(p), "**"), file)
}

// IsAbs reports whether a path with forward slashes starts at a root or a drive.
func IsAbs(file string) bool { return path.IsAbs(file) || len(file) > 2 && file[1:3] == ":/" }
