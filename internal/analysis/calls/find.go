package calls

import (
	"slices"

	"zpost/internal/code/callgraph"
	"zpost/internal/text/convert"
)

// MembersOf names the struct members that a call's pointer is read from, as "k_work.handler".
func MembersOf(site *Site) []string {
	names := convert.Each(site.Through, func(m callgraph.Member) string { return m.Struct + "." + m.Field })
	slices.Sort(names)
	return slices.Compact(names)
}
