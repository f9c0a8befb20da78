package explain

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

type patterns struct {
	symbol, linker, inFunction, object, place, diagnostic, lldObject *regexp.Regexp
}

var logPatterns = sync.OnceValue(func() patterns {
	return patterns{
		// The subject of a message is quoted, in whatever language, or follows "symbol".
		symbol:     regexp.MustCompile("(?:[`'\"‘“„«»「] ?|symbol:? )(__device_(?:dts_ord_|DT_N_)\\w+)"),
		linker:     regexp.MustCompile(`^(?:.*?[/\\-])??ld(?:\.bfd|\.gold|\.lld)?(?:\.exe)?: (?:error: )?`),
		inFunction: regexp.MustCompile("^(.*): [Ii]n function [`'‘](.*)['’]:$"),
		object:     regexp.MustCompile(`^(.*?\.(?:obj|o)\)?):`),
		place:      regexp.MustCompile(`^(?:(.+?):(\d+)|(?:(.+?):)?\(([^()+]+)\+0x[0-9a-f]+\))(?::| |$)`),
		diagnostic: regexp.MustCompile(`^(.+?):(\d+):\d+: `),
		lldObject:  regexp.MustCompile(`^(.*?)(?::\((.*)\))?(?: in archive (.*))?$`),
	}
})

// ReadLog finds the device symbols that GCC, clang, GNU ld or lld complain of,
// in order of appearance.
func ReadLog(log string) ([]*Problem, error) {
	r := logReader{patterns: logPatterns(), bySymbol: map[[2]string]*Problem{}}
	for line := range strings.FieldsFuncSeq(log, func(c rune) bool { return c == '\n' || c == '\r' }) {
		r.read(strings.TrimSpace(withoutTimeStamp(withoutEscapes(line))))
		if r.matchedSize > maxMatchedSize || len(r.problems) > maxProblems {
			return nil, fmt.Errorf("the log is over the limit of %d device symbols or %d MiB of messages about them; pass the part with the first errors",
				maxProblems, maxMatchedSize>>20)
		}
	}
	r.finish()
	return r.problems, nil
}

// affords counts a line towards maxMatchedSize.
func (r *logReader) affords(line string) bool {
	r.matchedSize += len(line)
	return r.matchedSize <= maxMatchedSize
}

type logReader struct {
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

func (r *logReader) read(line string) {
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
	if !strings.Contains(line, "__device_") || strings.Contains(line, "warning: ") || !r.affords(line) {
		return
	}
	line, _, _ = strings.Cut(line, "did you mean")
	if match := r.symbol.FindStringSubmatchIndex(line); match != nil {
		r.begin(line[match[2]:match[3]], line[:match[2]], line[match[3]:])
	}
}

func (r *logReader) readContext(line string) {
	if outputs, ok := strings.CutPrefix(line, "FAILED: "); ok {
		r.compiling, r.function = "", Reference{}
		if strings.HasSuffix(outputs, ".obj") || strings.HasSuffix(outputs, ".o") {
			_, afterCode, _ := strings.Cut(outputs, "] ") // newer ninja prints [code=1]
			r.compiling = cmp.Or(afterCode, outputs)
		}
	}
	r.imageName = cmp.Or(imageNamedIn(line), r.imageName)
	if strings.Contains(line, "n function ") && r.affords(line) {
		if match := r.inFunction.FindStringSubmatch(r.linker.ReplaceAllString(line, "")); match != nil {
			r.function = Reference{Object: match[1], Function: match[2]}
		}
	}
}

// begin starts a message from the text around its symbol.
func (r *logReader) begin(symbol, before, after string) {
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
		r.reference = Reference{Object: r.compiling, File: match[1], Line: atoi(match[2])}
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
func (r *logReader) linkerPlace(text string, function Reference) Reference {
	reference := function
	if match := r.object.FindStringSubmatch(text); match != nil {
		reference, text = Reference{Object: match[1]}, text[len(match[0]):]
	}
	if match := r.place.FindStringSubmatch(text); match != nil {
		reference.File, reference.Line = match[1]+match[3], atoi(match[2])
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
func (r *logReader) readNote(line string) {
	if r.current == nil || !isZephyrHeader(r.reference.File) || !strings.Contains(line, "in expansion of macro") || !r.affords(line) {
		return
	}
	if match := r.diagnostic.FindStringSubmatch(line); match != nil {
		r.reference.File, r.reference.Line = match[1], atoi(match[2])
	}
}

func isZephyrHeader(file string) bool {
	file = strings.ReplaceAll(file, `\`, "/")
	// Before Zephyr 3.1 the headers had no zephyr/ directory of their own.
	return strings.Contains(file, "include/zephyr/") || strings.Contains(file, "zephyr/include/")
}

// readLLDDetail reads a source line, then the object line below it.
func (r *logReader) readLLDDetail(text string) {
	if r.current == nil || !r.affords(text) || strings.HasSuffix(text, " more times") ||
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
				r.reference.File, r.reference.Line = match[1], atoi(match[2])
			} else {
				r.reference.File = source
			}
			return
		}
	}
	if match := r.lldObject.FindStringSubmatch(text); match != nil {
		r.reference.Object, r.reference.Function = match[1], match[2]
		if match[2] == r.current.Symbol {
			r.reference.Function = ""
		} else if strings.HasPrefix(match[2], ".") {
			r.reference.Function = ""
			r.reference.Section, _, _ = strings.Cut(match[2], "+")
		}
		if match[3] != "" {
			r.reference.Object = match[3] + "(" + match[1] + ")"
		}
	}
}

func (r *logReader) keepReference() {
	if r.current != nil {
		r.current.add(r.reference)
	}
	r.reference = Reference{}
}

func (r *logReader) finish() {
	r.keepReference()
	r.current = nil
}

func (p *Problem) add(reference Reference) {
	if reference != (Reference{}) && len(p.References) < maxReferences && !slices.Contains(p.References, reference) {
		p.References = append(p.References, reference)
	}
}

// atoi gives 0, which stands for unknown, for anything but a line number.
func atoi(digits string) int {
	if n, err := strconv.Atoi(digits); err == nil {
		return n
	}
	return 0
}
