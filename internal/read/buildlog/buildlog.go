// Package buildlog finds what a build's compiler and linker complain of in its log.
package buildlog

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/files/textfile"
)

// Limits on what is kept of a log, far above any real failure. The log itself may have any size.
const (
	maxProblems = 2000
	maxKeptSize = 8 << 20
	// maxReferences is how many places are kept for one symbol.
	maxReferences = 100
)

// Log is what a build complains of, in order of appearance.
type Log struct {
	Problems     []*Problem
	Failures     []Failure
	MoreFailures bool // than were kept
}

// Problem is one device symbol or devicetree macro that a build complains of, however often.
type Problem struct {
	Symbol     string
	Image      string // the build directory's name, where the log shows it
	Undeclared bool   // the compiler complained, not the linker
	Duplicate  bool   // defined twice instead of never
	Cut        bool   // the line ends before the closing quote, so Symbol may be only its start
	References []Reference
}

// Reference is a place that uses a symbol. What the log does not say is empty.
type Reference struct {
	Object, Function, Section, File string
	Line                            int
}

// Read reads the output of CMake, ninja, GCC, clang, GNU ld and lld to its end.
func Read(text io.Reader) (*Log, error) {
	r := reader{patterns: logPatterns(), bySymbol: map[[2]string]*Problem{}, failures: map[Kind]int{}}
	lines := unwrapper{patterns: r.patterns, emit: r.read}
	scanner := newScanner(text)
	for !r.overLimit() && scanner.Scan() {
		if line := scanner.Text(); line != "" {
			lines.add(line)
		}
	}
	lines.close()
	r.finish()
	r.closeStep()
	if r.overLimit() {
		return nil, fmt.Errorf("the log is over the limit of %d symbols or %d MiB of places that use them; pass the part with the first errors",
			maxProblems, maxKeptSize>>20)
	}
	if err := scanner.Err(); err != nil {
		return nil, fmt.Errorf("the log cannot be read: %w; pass it through a pipe or from a file", textfile.WithoutPath(err))
	}
	return &r.log, nil
}

type reader struct {
	*patterns
	log      Log
	bySymbol map[[2]string]*Problem
	failures map[Kind]int
	keptSize int

	imageName  string
	failedStep string    // ninja's last FAILED line, until an error accounts for it
	compiling  string    // the object of that line
	function   Reference // GNU ld's last "in function" line

	// The message being read, whose further lines may add to its reference.
	current   *Problem
	reference Reference
}

func (r *reader) overLimit() bool {
	return len(r.log.Problems) > maxProblems || r.keptSize > maxKeptSize
}

func (r *reader) read(line string) {
	line = strings.TrimSpace(line)
	if rest, ok := strings.CutPrefix(line, ">>> "); ok {
		r.readLLDDetail(strings.TrimSpace(rest))
		return
	}
	if strings.HasPrefix(strings.TrimLeft(line, "0123456789 "), "| ") {
		return // the compiler quotes the source
	}
	if strings.Contains(line, ": note: ") {
		r.readNote(line)
		return
	}
	if isMessage(line) || strings.HasPrefix(line, "FAILED: ") {
		r.finish()
	}
	r.readContext(line)
	if r.readProblem(line) {
		r.failedStep = ""
	} else if kind := r.kindOf(line); kind != "" {
		r.fail(kind, line)
	}
}

func (r *reader) readContext(line string) {
	if outputs, ok := strings.CutPrefix(line, "FAILED: "); ok {
		r.closeStep()
		r.failedStep, r.compiling, r.function = line, "", Reference{}
		if strings.HasSuffix(outputs, ".obj") || strings.HasSuffix(outputs, ".o") {
			r.compiling = after(outputs, "] ") // newer ninja prints [code=1]
		}
	}
	r.imageName = cmp.Or(imageNamedIn(line), r.imageName)
	if strings.Contains(line, "n function ") {
		if match := r.inFunction.FindStringSubmatch(r.linker.ReplaceAllString(line, "")); match != nil {
			r.function = Reference{Object: match[1], Function: match[2]}
		}
	}
}

// imageNamedIn returns the build directory's name that a line of ninja's, or a
// compiler's or linker's command line, gives away.
func imageNamedIn(line string) string {
	if _, step, ok := strings.Cut(line, "Performing build step for '"); ok {
		return strings.TrimSuffix(step, "'")
	}
	line = strings.ReplaceAll(line, `\`, "/")
	for _, inside := range []string{"/zephyr/include/generated", "/zephyr/zephyr_pre0.map"} {
		if dir, _, ok := strings.Cut(line, inside); ok {
			return dir[strings.LastIndexByte(dir, '/')+1:]
		}
	}
	return ""
}

// readProblem reports whether the line is a message about a device symbol or a macro.
func (r *reader) readProblem(line string) bool {
	if !containsAny(line, "_device_d", "_device_D", "T_N_", "T_CHOSEN_", "DT_COMPAT_", "DT_FOREACH_OKAY_", "_P_", "_VAL_") ||
		strings.Contains(line, "warning: ") && !strings.Contains(line, "implicit declaration") ||
		containsAny(line, "pasting ", "static assertion", "static_assert") { // these quote names that are not at fault
		return false
	}
	line, _, _ = strings.Cut(line, "did you mean")
	line = r.swallowed.ReplaceAllStringFunc(line, func(start string) string {
		return strings.NewReplacer("_device", "__device", "T_", "DT_").Replace(start)
	})
	match := r.name.FindStringSubmatchIndex(line)
	if match == nil {
		return false
	}
	before, name, rest := line[:match[4]], line[match[4]:match[5]], line[match[5]:]
	if !strings.HasPrefix(name, "__device_") && !containsAny(line, "error", "undeclared", "undefined", "implicit declaration") &&
		!r.diagnostic.MatchString(line) {
		return false // a line of source, as it seems
	}
	r.begin(name, before, rest)
	r.current.Cut = r.current.Cut || rest == "" && r.openingQuote.MatchString(line[match[2]:match[3]])
	return true
}

// begin starts a message from the text around its symbol.
func (r *reader) begin(symbol, before, rest string) {
	r.finish()
	if r.current = r.bySymbol[[2]string{r.imageName, symbol}]; r.current == nil {
		r.current = &Problem{Symbol: r.keep(symbol), Image: r.keep(r.imageName)}
		r.bySymbol[[2]string{r.current.Image, r.current.Symbol}] = r.current
		r.log.Problems = append(r.log.Problems, r.current)
	}
	if containsAny(before, "multiple definition", "duplicate symbol") {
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
	if _, first, ok := strings.Cut(rest, "; "); ok && r.current.Duplicate {
		r.keepReference()
		r.reference = r.linkerPlace(first, Reference{})
	}
}

// keep copies text out of its line, and counts it towards the limit.
func (r *reader) keep(text string) string {
	r.keptSize += len(text)
	return strings.Clone(text)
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
// to the first line that is not in one: where the name is asked for.
func (r *reader) readNote(line string) {
	if r.current == nil || !isZephyrHeader(r.reference.File) || !strings.Contains(line, "in expansion of macro") {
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
	if r.current == nil || strings.HasSuffix(text, " more times") ||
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
	if at := r.reference; r.current != nil && r.current.wants(at) {
		r.current.Add(Reference{r.keep(at.Object), r.keep(at.Function), r.keep(at.Section), r.keep(at.File), at.Line})
	}
	r.reference = Reference{}
}

func (r *reader) finish() {
	r.keepReference()
	r.current = nil
}

// Add notes one more place, unless it is empty or known.
func (p *Problem) Add(reference Reference) {
	if p.wants(reference) {
		p.References = append(p.References, reference)
	}
}

func (p *Problem) wants(reference Reference) bool {
	return reference != (Reference{}) && len(p.References) < maxReferences && !slices.Contains(p.References, reference)
}

// lineNumber gives 0, which stands for unknown, if there are no digits.
func lineNumber(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
