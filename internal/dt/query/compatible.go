package query

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// decodeCompatible explains a macro that is about the enabled instances of a
// compatible, and not about one node. Zephyr defines those only if there are any.
func (g Generated) decodeCompatible(name string) (result Decoded, ok bool) {
	const counter = "_NUM_OKAY"
	keywords, identifier := splitCompatibleMacro(strings.TrimSuffix(name, counter))
	counts := strings.HasSuffix(name, counter)
	if keywords == "" || identifier == "HELPER" || counts != (keywords == "DT_N_INST_") {
		return result, false
	}
	result.Name = name
	compatible, problem := g.findCompatible(identifier)
	if problem != nil {
		result.Problem = problem
		return result, true
	}
	var calls []string
	parameters := ""
	if strings.Contains(keywords, "_VARGS_") {
		parameters = ", __VA_ARGS__"
	}
	for i, n := range g.Tree.Compatibles[compatible] {
		argument := n.Macro()
		if strings.Contains(keywords, "_INST_") {
			argument = strconv.Itoa(i)
		}
		if n.Enabled() {
			calls = append(calls, "fn("+argument+parameters+")")
		}
	}
	switch {
	case len(calls) == 0:
		result.Problem = fmt.Errorf(`no node with the compatible %s is enabled; set status = "okay" on one`, compatible)
	case counts:
		result.Value = strconv.Itoa(len(calls))
	case keywords == "DT_COMPAT_HAS_OKAY_":
		result.Value = "1"
	default:
		result.Value = strings.Join(calls, " ")
	}
	return result, true
}

func splitCompatibleMacro(name string) (keywords, identifier string) {
	for _, keywords := range []string{
		"DT_N_INST_", "DT_COMPAT_HAS_OKAY_",
		"DT_FOREACH_OKAY_INST_VARGS_", "DT_FOREACH_OKAY_INST_", "DT_FOREACH_OKAY_VARGS_", "DT_FOREACH_OKAY_",
	} {
		if identifier, ok := strings.CutPrefix(name, keywords); ok {
			return keywords, identifier
		}
	}
	return "", ""
}

// findCompatible returns the compatible whose identifier starts text.
func (g Generated) findCompatible(text string) (compatible string, problem error) {
	if strings.HasPrefix(text, "DT_DRV_COMPAT") {
		return "", missing(DriverCompat, "", nil, errors.New("the source file does not define DT_DRV_COMPAT before it uses the DT_INST macros"))
	}
	if compatible, found := keyFor(g.Tree.Compatibles, leadingName(text)); found {
		return compatible, nil
	}
	wanted, known := leadingName(text), slices.Sorted(maps.Keys(g.Tree.Compatibles))
	return "", missing(Compatible, wanted, known, noSuchName("no node has the compatible", wanted, known))
}
