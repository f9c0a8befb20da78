package calls

import (
	"fmt"
	"slices"
	"strings"

	"zpost/internal/code"
	"zpost/internal/code/callgraph"
	"zpost/internal/elf/debuginfo"
	"zpost/internal/firmware"
	"zpost/internal/read/settings"
)

// editor applies the items of "calls" in zpost.yaml.
type editor struct {
	finder
	build *firmware.Build
	edits []edit
}

type edit struct {
	settings.CallEdit
	// callers is empty if the function exists only where it was inlined.
	callers     []*code.Function
	add, remove []uint64
	matched     bool
}

func newEditor(b *firmware.Build, program *code.Program, debug *debuginfo.Info) *editor {
	e := &editor{finder: finder{program, debug}, build: b}
	for _, item := range b.Settings.Calls {
		if item.Domain == "" || b.Domain == "" || item.Domain == b.Domain {
			callers, _ := e.find(item.Function) // finish reports it, unless an inlined copy matches
			e.edits = append(e.edits, edit{CallEdit: item, callers: callers, add: e.addresses(item, item.Add), remove: e.addresses(item, item.Remove)})
		}
	}
	return e
}

func (e *editor) warn(item settings.CallEdit, problem error) {
	e.build.Warn(fmt.Errorf("%s:%d: %w", e.build.Settings.Path, item.Line, problem))
}

// addresses leaves out the pieces of a function, to which no pointer leads.
func (e *editor) addresses(item settings.CallEdit, names []string) (addresses []uint64) {
	for _, name := range names {
		found, err := e.find(name)
		if err != nil {
			e.warn(item, err)
		}
		for _, f := range found {
			if !f.IsPart() || len(found) == 1 {
				addresses = append(addresses, f.Addr)
			}
		}
	}
	return addresses
}

// apply leaves certain calls alone. Taking targets from an unresolved call does
// not tell where it goes, so only an item that adds some resolves it.
func (e *editor) apply(site *Site) {
	for i := range e.edits {
		edit := &e.edits[i]
		if site.Bound == Constant || !e.matches(edit, site) {
			continue
		}
		edit.matched = true
		targets := slices.DeleteFunc(slices.Concat(site.Targets, edit.add), func(target uint64) bool { return slices.Contains(edit.remove, target) })
		slices.Sort(targets)
		site.Targets = slices.Compact(targets)
		if len(edit.add) > 0 || len(edit.remove) > 0 && site.Bound != Unresolved {
			site.Bound = ByUser
		}
	}
}

func (e *editor) matches(edit *edit, site *Site) bool {
	isMember := func(m callgraph.Member) bool { return edit.Member == m.Field || edit.Member == m.Struct+"."+m.Field }
	if edit.Member != "" && !slices.ContainsFunc(site.Through, isMember) {
		return false
	}
	inCaller := slices.Contains(edit.callers, site.Caller.Function)
	if inCaller && edit.SourceLine == 0 {
		return true
	}
	file, name := splitFile(edit.Function)
	return slices.ContainsFunc(e.debug.Frames(site.Site), func(frame debuginfo.Frame) bool {
		inCopy := strings.TrimPrefix(frame.Function, systemCallPrefix) == strings.TrimPrefix(name, systemCallPrefix) && (file == "" || isFile(frame.File, file))
		return (inCaller || inCopy) && (edit.SourceLine == 0 || edit.SourceLine == frame.Line)
	})
}

// finish warns of each item that has matched nothing.
func (e *editor) finish() {
	for _, edit := range e.edits {
		_, name := splitFile(edit.Function)
		switch {
		case edit.matched:
		case len(edit.callers) == 0 && len(e.hostsOf(name)) == 0:
			_, err := e.find(edit.Function)
			e.warn(edit.CallEdit, err)
		case e.debug == nil && (edit.SourceLine != 0 || edit.Member != ""):
			e.warn(edit.CallEdit, fmt.Errorf("this item matches no call in %s, as lines and members need debug information", edit.Function))
		default:
			e.warn(edit.CallEdit, fmt.Errorf("this item matches no call in %s whose target may vary; zpost calls lists the function's calls", edit.Function))
		}
	}
}
