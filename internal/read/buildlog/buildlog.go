// Package buildlog finds what a build's compiler and linker complain of in its log.
package buildlog

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Limits on a log, far above any real failure.
const (
	maxProblems = 2000
	// maxMatchedSize bounds the lines that need patterns. The rest cost next to nothing.
	maxMatchedSize = 8 << 20
	// maxReferences is how many places are kept for one symbol.
	maxReferences = 100
)

// Problem is one device symbol that a build complains of, however often.
type Problem struct {
	Symbol     string
	Image      string // the build directory's name, where the log shows it
	Undeclared bool   // the compiler complained, not the linker
	Duplicate  bool   // defined twice instead of never
	References []Reference
}

// Reference is a place that uses a symbol. What the log does not say is empty.
type Reference struct {
	Object, Function, Section, File string
	Line                            int
}

type patterns struct {
	escape, symbol, linker, inFunction, object, place, diagnostic, lldObject *regexp.Regexp
}

var logPatterns = sync.OnceValue(func() patterns {
	return patterns{
		escape: regexp.MustCompile(`\x1b(?:\[[0-9;:?]*.?|\][^\a\x1b]*\a?|\\)?`),
		// The subject of a message is quoted, in whatever language, or follows "symbol".
		symbol:     regexp.MustCompile("(?:[`'\"‘“„«»「] ?|symbol:? )(__device_(?:dts_ord_|DT_N_)\\w+)"),
		linker:     regexp.MustCompile(`^(?:.*?[/\\-])??ld(?:\.bfd|\.gold|\.lld)?(?:\.exe)?: (?:error: )?`),
		inFunction: regexp.MustCompile("^(.*): [Ii]n function [`'‘](.*)['’]:$"),
		object:     regexp.MustCompile(`^(.*?\.(?:obj|o)\)?):`),
		place:      regexp.MustCompile(`^(?:(.+?):(\d{1,9})|(?:(.+?):)?\(([^()+]+)\+0x[0-9a-f]+\))(?::| |$)`),
		diagnostic: regexp.MustCompile(`^(.+?):(\d{1,9}):\d+: `),
		lldObject:  regexp.MustCompile(`^(.*?)(?::\((.*)\))?(?: in archive (.*))?$`),
	}
})

// Read finds the device symbols that GCC, clang, GNU ld or lld complain of,
// in order of appearance.
func Read(log string) ([]*Problem, error) {
	r := reader{patterns: logPatterns(), bySymbol: map[[2]string]*Problem{}}
	for line := range strings.FieldsFuncSeq(log, func(c rune) bool { return c == '\n' || c == '\r' }) {
		r.read(strings.TrimSpace(withoutTimeStamp(r.withoutEscapes(line))))
		if r.matchedSize > maxMatchedSize || len(r.problems) > maxProblems {
			return nil, fmt.Errorf("the log is over the limit of %d device symbols or %d MiB of messages about them; pass the part with the first errors",
				maxProblems, maxMatchedSize>>20)
		}
	}
	r.finish()
	return r.problems, nil
}

// withinLimit counts a line towards maxMatchedSize.
func (r *reader) withinLimit(line string) bool {
	r.matchedSize += len(line)
	return r.matchedSize <= maxMatchedSize
}

type reader struct {
	patterns
	problems    []*Problem
	bySymbol    map[[2]string]*Problem
	matchedSize int

	imageName string
	compiling string    // the object of ninja's last FAILED line
	function  Reference // GNU ld's last "in function" line

	// The message being read, whose further lines may add to its reference.
	current   *Problem
	reference Reference
}

func (r *reader) read(line string) {
	if rest, ok := strings.CutPrefix(line, ">>> "); ok {
		r.readLLDDetail(strings.TrimSpace(rest))
		return
	}
	if strings.Contains(line, ": note: ") {
		r.readNote(line)
		return
	}
	if strings.Contains(line, "error") || strings.Contains(line, "warning: ") || strings.HasPrefix(line, "FAILED: ") {
		r.finish()
	}
	r.readContext(line)
	if !strings.Contains(line, "__device_") || strings.Contains(line, "warning: ") || !r.withinLimit(line) {
		return
	}
	line, _, _ = strings.Cut(line, "did you mean")
	if match := r.symbol.FindStringSubmatchIndex(line); match != nil {
		r.begin(line[match[2]:match[3]], line[:match[2]], line[match[3]:])
	}
}

func (r *reader) readContext(line string) {
	if outputs, ok := strings.CutPrefix(line, "FAILED: "); ok {
		r.compiling, r.function = "", Reference{}
		if strings.HasSuffix(outputs, ".obj") || strings.HasSuffix(outputs, ".o") {
			_, afterCode, _ := strings.Cut(outputs, "] ") // newer ninja prints [code=1]
			r.compiling = cmp.Or(afterCode, outputs)
		}
	}
	r.imageName = cmp.Or(imageNamedIn(line), r.imageName)
	if strings.Contains(line, "n function ") && r.withinLimit(line) {
		if match := r.inFunction.FindStringSubmatch(r.linker.ReplaceAllString(line, "")); match != nil {
			r.function = Reference{Object: match[1], Function: match[2]}
		}
	}
}

// begin starts a message from the text around its symbol.
func (r *reader) begin(symbol, before, after string) {
	r.finish()
	key := [2]string{r.imageName, symbol}
	if r.bySymbol[key] == nil {
		r.bySymbol[key] = &Problem{Symbol: symbol, Image: r.imageName}
		r.problems = append(r.problems, r.bySymbol[key])
	}
	r.current = r.bySymbol[key]
	if strings.Contains(before, "multiple definition") || strings.Contains(before, "duplicate symbol") {
		r.current.Duplicate = true
	}
	if match := r.diagnostic.FindStringSubmatch(before); match != nil {
		r.current.Undeclared = true
		r.reference = Reference{Object: r.compiling, File: match[1], Line: lineNumber(match[2])}
		return
	}
	if strings.Contains(before, "more undefined references") {
		return
	}
	r.reference = r.linkerPlace(r.linker.ReplaceAllString(before, ""), r.function)
	if _, first, ok := strings.Cut(after, "; "); ok && r.current.Duplicate {
		r.keepReference()
		r.reference = r.linkerPlace(first, Reference{})
	}
}

// linkerPlace reads [OBJECT:]FILE:LINE or [OBJECT:][FILE:](SECTION+OFFSET).
// With no object, GNU ld means the function that it named last.
func (r *reader) linkerPlace(text string, function Reference) Reference {
	reference := function
	if match := r.object.FindStringSubmatch(text); match != nil {
		reference, text = Reference{Object: match[1]}, text[len(match[0]):]
	}
	if match := r.place.FindStringSubmatch(text); match != nil {
		reference.File, reference.Line = match[1]+match[3], lineNumber(match[2])
		if reference.Function == "" {
			reference.Section = match[4]
		}
	} else if reference == function {
		return Reference{}
	}
	return reference
}

// readNote follows GCC's macro expansions, which start in Zephyr's headers, out
// to the first line that is not in one: where the device is asked for.
func (r *reader) readNote(line string) {
	if r.current == nil || !isZephyrHeader(r.reference.File) || !strings.Contains(line, "in expansion of macro") || !r.withinLimit(line) {
		return
	}
	if match := r.diagnostic.FindStringSubmatch(line); match != nil {
		r.reference.File, r.reference.Line = match[1], lineNumber(match[2])
	}
}

func isZephyrHeader(file string) bool {
	file = strings.ReplaceAll(file, `\`, "/")
	// Before Zephyr 3.1 the headers had no zephyr/ directory of their own.
	return strings.Contains(file, "include/zephyr/") || strings.Contains(file, "zephyr/include/")
}

// readLLDDetail reads a source line, then the object line below it.
func (r *reader) readLLDDetail(text string) {
	if r.current == nil || !r.withinLimit(text) || strings.HasSuffix(text, " more times") ||
		strings.HasPrefix(text, "did you mean") || strings.HasPrefix(text, "defined in:") {
		return
	}
	for _, prefix := range []string{"referenced by ", "defined at "} {
		if source, ok := strings.CutPrefix(text, prefix); ok {
			r.keepReference()
			if _, full, ok := strings.Cut(source, " ("); ok {
				source = strings.TrimSuffix(full, ")")
			}
			if match := r.place.FindStringSubmatch(source); match != nil && match[1] != "" {
				r.reference.File, r.reference.Line = match[1], lineNumber(match[2])
			} else {
				r.reference.File = source
			}
			return
		}
	}
	if match := r.lldObject.FindStringSubmatch(text); match != nil {
		r.reference.Object = match[1]
		if strings.HasPrefix(match[2], ".") {
			r.reference.Section, _, _ = strings.Cut(match[2], "+")
		} else if match[2] != r.current.Symbol {
			r.reference.Function = match[2]
		}
		if match[3] != "" {
			r.reference.Object = match[3] + "(" + match[1] + ")"
		}
	}
}

func (r *reader) keepReference() {
	if r.current != nil {
		r.current.Add(r.reference)
	}
	r.reference = Reference{}
}

func (r *reader) finish() {
	r.keepReference()
	r.current = nil
}

// Add notes one more place, unless it is empty or known.
func (p *Problem) Add(reference Reference) {
	if reference != (Reference{}) && len(p.References) < maxReferences && !slices.Contains(p.References, reference) {
		p.References = append(p.References, reference)
	}
}

// lineNumber gives 0, which stands for unknown, if there are no digits.
func lineNumber(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
