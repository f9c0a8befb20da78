package calls

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"zpost/elfparse"
	"zpost/internal/code"
	"zpost/internal/code/callgraph"
	"zpost/internal/elf/debuginfo"
	"zpost/internal/files/source"
	"zpost/internal/firmware"
	"zpost/internal/text/convert"
	"zpost/internal/text/prose"
	"zpost/internal/text/suggest"
)

// finder finds functions by what a user calls them. It needs no graph.
type finder struct {
	program *code.Program
	debug   *debuginfo.Info
}

// Find returns the functions that a user means by a source name, a symbol,
// "file.c:name" or an address. A source name stands for all its namesakes, and
// for the compiler's copies of them.
func (g *Graph) Find(name string) ([]*Function, error) {
	found, err := finder{g.Program, g.Debug}.find(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", g.build.Path, err)
	}
	return convert.Each(found, func(f *code.Function) *Function { return &g.Functions[f.Index] }), nil
}

// FunctionNames lists the source name of each function, without reading any code.
func FunctionNames(b *firmware.Build) []string {
	program, err := b.Code()
	if err != nil {
		return nil
	}
	return finder{program: program}.names()
}

func (x finder) names() []string {
	return convert.Each(x.program.Functions, func(f *code.Function) string { return withoutParameters(sourceName(f)) })
}

func sourceName(f *code.Function) string {
	return firmware.SourceName(elfparse.Symbol{Name: f.BaseName()})
}

func withoutParameters(name string) string {
	if open := strings.LastIndexByte(name, '('); open > 0 {
		return name[:open]
	}
	return name
}

func (x finder) find(text string) ([]*code.Function, error) {
	if addr, err := strconv.ParseUint(text, 0, 64); err == nil {
		if f := x.program.FunctionAt(x.program.CodeAddress(addr)); f != nil {
			return []*code.Function{f}, nil
		}
		return nil, fmt.Errorf("no function lies at %#x; name one, or an address within one", addr)
	}
	file, name := splitFile(text)
	found := slices.DeleteFunc(slices.Clone(x.program.Functions), func(f *code.Function) bool { return !goesBy(f, name) })
	// The program keeps one name for each address.
	if sym, known := x.program.Image.Symbol(name); known && sym.Kind == elfparse.SymbolFunction {
		if f := x.program.FunctionAt(sym.Addr); f != nil && !slices.Contains(found, f) {
			found = append(found, f)
		}
	}
	if len(found) == 0 {
		return nil, x.missing(name)
	}
	var others []string
	found = slices.DeleteFunc(found, func(f *code.Function) bool {
		files := x.filesOf(f)
		others = append(others, files...)
		return file != "" && !slices.ContainsFunc(files, func(other string) bool { return isFile(other, file) })
	})
	if len(found) > 0 {
		return found, nil
	}
	if len(others) == 0 {
		return nil, fmt.Errorf("the image does not say which file %s is in; name it without one", name)
	}
	others = convert.Each(others, path.Base)
	slices.Sort(others)
	return nil, fmt.Errorf("%s is not in %s, but in %s", name, file, prose.List(slices.Compact(others), "and", 4))
}

// splitFile takes "file.c:name" apart, and leaves C++'s "scope::name" whole.
func splitFile(text string) (file, name string) {
	masked := strings.ReplaceAll(text, "::", "__")
	if colon := strings.LastIndexByte(masked, ':'); colon > 0 {
		return source.Slashed(text[:colon]), text[colon+1:]
	}
	return "", text
}

// isFile reports whether a whole path ends in file.
func isFile(whole, file string) bool {
	return strings.HasSuffix("/"+whole, "/"+strings.TrimPrefix(file, "/"))
}

func goesBy(f *code.Function, name string) bool {
	whole := sourceName(f)
	short := withoutParameters(whole)
	return name == f.Name || name == whole || name == short || systemCallPrefix+name == short || strings.HasSuffix(short, "::"+name)
}

// filesOf lists the file that was compiled, and the one with the function's text, which may be a header.
func (x finder) filesOf(f *code.Function) []string {
	files := []string{f.File}
	if frames := x.debug.Frames(f.Addr); len(frames) > 0 {
		files = []string{source.Slashed(x.debug.Function(f.Addr).Unit), frames[len(frames)-1].File}
	}
	return slices.DeleteFunc(files, func(file string) bool { return file == "" })
}

// hostsOf names the functions that one of this name was inlined into.
func (x finder) hostsOf(name string) (hosts []string) {
	for _, f := range x.program.Functions {
		if function := x.debug.Function(f.Addr); function.Inlines(name) || function.Inlines(systemCallPrefix+name) {
			hosts = append(hosts, sourceName(f))
		}
	}
	slices.Sort(hosts)
	return slices.Compact(hosts)
}

// missing says why no function has the name.
func (x finder) missing(name string) error {
	if hosts := x.hostsOf(name); len(hosts) > 0 {
		return fmt.Errorf("%s has no code of its own, as it was inlined; name a function that holds it: %s", name, prose.List(hosts, "or", 6))
	}
	return fmt.Errorf("no function is named %q%s", name, suggest.Clause("the nearest names are", name, x.names(), 3))
}

// WrittenAt is the line that a reader would look for an instruction on: the
// innermost of its inlined frames, apart from the wrappers in headers.
func (g *Graph) WrittenAt(addr uint64) (place source.Place) {
	frames := g.Frames(addr)
	for _, frame := range frames {
		if file := frame.Place.File; file != "" && (file == frames[0].Place.File || !strings.HasPrefix(path.Ext(file), ".h")) {
			place = frame.Place
		}
	}
	return place
}

// MembersOf names the struct members that a call's pointer is read from, as "k_work.handler".
func MembersOf(site *Site) []string {
	names := convert.Each(site.Through, func(m callgraph.Member) string { return m.Struct + "." + m.Field })
	slices.Sort(names)
	return slices.Compact(names)
}
