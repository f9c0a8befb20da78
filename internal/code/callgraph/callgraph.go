// Package callgraph finds what each call of a program can reach.
//
// The target of an indirect call is followed back to where it came from: a
// constant, a parameter, or a member of a struct. A parameter holds what any
// caller passes, and a member what initialised data or any store puts into that
// member of any struct of its type. Where the trail is lost, a function's type
// stands in. What is left is unresolved.
package callgraph

import (
	"cmp"
	"slices"
	"sync"

	"zpost/elfparse"
	"zpost/internal/code"
	"zpost/internal/elf/debuginfo"
)

// Graph is the calls of a whole program.
type Graph struct {
	Program *code.Program
	// Debug is nil for an image without debug information.
	Debug *debuginfo.Info
	// Functions is parallel to Program.Functions.
	Functions []Function
	// Err says why all indirect calls are unresolved, or is nil.
	Err error

	data   *data
	writes []write
}

// Function is a function with its calls.
type Function struct {
	*code.Function
	Run   *code.Run
	Sites []Site // by address
	// Callers holds every site that may call it.
	Callers []*Site
	// AddressTaken is set if code or data holds a pointer to it.
	AddressTaken bool

	types typer
	// signature is set if its address is taken and its type is known.
	signature string
}

// Bound says what the targets of a site rest on.
type Bound uint8

// The bounds, the tightest first.
const (
	// Constant is a target that the code or read-only data fixes.
	Constant Bound = iota
	// ByFlow is every function that can get to the pointer.
	ByFlow
	// ByType also has each function of the pointer's type whose address is taken.
	ByType
	// ByAddress is for code without debug information: each function whose address such code can get.
	ByAddress
	// ByUser has been edited.
	ByUser
	// Unresolved may go anywhere, besides to its targets.
	Unresolved
)

// Site is a call with its targets.
type Site struct {
	*code.Call
	Caller *Function
	Bound  Bound
	// Targets is sorted, and has no Thumb bits. It can hold code outside the image, as in a boot ROM.
	Targets []uint64
	// Through lists the struct members that the pointer is read from.
	Through []Member
}

// Member is a member of a struct type.
type Member struct{ Struct, Field string }

// Parameter is an argument word of a function.
type Parameter struct {
	Function *code.Function
	Word     int
}

// Options tells what the code alone does not show.
type Options struct {
	// Handovers maps a parameter to those that its value comes from by a way
	// that is no call, as a thread's entry does through a context switch.
	Handovers map[Parameter][]Parameter
	// Vectors is where a table lies that only the hardware calls through. Its size is 0 for none.
	Vectors elfparse.Symbol
	// Edit may change a site's targets and bound once they are found.
	Edit func(*Site)
}

// New builds the graph. debug may be nil.
func New(p *code.Program, debug *debuginfo.Info, options Options) *Graph {
	g := &Graph{Program: p, Debug: debug, Functions: make([]Function, len(p.Functions))}
	awaitData := sync.OnceFunc(func() { g.data = readData(g, options.Vectors) })
	writes := make([][]write, len(p.Functions))
	p.Each(func(f *code.Function) {
		if f.Index == 0 {
			awaitData() // while the other cores decode
		}
		node := &g.Functions[f.Index]
		node.Function, node.Run = f, p.Run(f, nil)
		node.Sites = make([]Site, len(node.Run.Calls))
		for i := range node.Sites {
			node.Sites[i] = Site{Call: &node.Run.Calls[i], Caller: node}
		}
		awaitData()
		node.types = typer{Graph: g, f: node}
		writes[f.Index] = node.types.findWrites()
		for i := range node.Sites {
			node.Sites[i].Through = node.through(node.Sites[i].Target, 0)
		}
	})
	awaitData()
	g.writes = slices.Concat(writes...)
	newSolver(g, options).solve()
	for i := range g.Functions {
		for n := range g.Functions[i].Sites {
			site := &g.Functions[i].Sites[n]
			if options.Edit != nil {
				options.Edit(site)
			}
			for _, callee := range g.Callees(site) {
				callee.Callers = append(callee.Callers, site)
			}
		}
	}
	return g
}

// At returns the function that holds addr, or nil.
func (g *Graph) At(addr uint64) *Function {
	if f := g.Program.FunctionAt(addr); f != nil {
		return &g.Functions[f.Index]
	}
	return nil
}

// Callees lists the targets of a site that are functions of the image.
func (g *Graph) Callees(site *Site) (callees []*Function) {
	for _, target := range site.Targets {
		if f := g.At(target); f != nil {
			callees = append(callees, f)
		}
	}
	return callees
}

// OnlyComputes reports a function that calls nothing and touches no memory but its frame.
func (f *Function) OnlyComputes() bool { return len(f.Sites) == 0 && !f.Run.BeyondStack }

// SiteAt returns the function's call at that address, or nil.
func (f *Function) SiteAt(addr uint64) *Site {
	if i, found := slices.BinarySearchFunc(f.Sites, addr, func(s Site, addr uint64) int { return cmp.Compare(s.Site, addr) }); found {
		return &f.Sites[i]
	}
	return nil
}
