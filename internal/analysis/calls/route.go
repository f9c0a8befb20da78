package calls

import (
	"cmp"
	"slices"

	"zpost/internal/digraph"
	"zpost/internal/text/convert"
)

// Hop is a call with the one of its targets that a route takes.
type Hop struct {
	Site   *Site
	Callee *Function
}

// Route finds a shortest way of at least one call from any of from to any of to,
// or nil. One of certain calls wins over a shorter one, and then one that rests on no type.
func (g *Graph) Route(from, to []*Function) []Hop {
	for _, loosest := range []Bound{Constant, ByFlow, Unresolved} {
		if route := g.routeWithin(loosest, from, to); route != nil {
			return route
		}
	}
	return nil
}

func (g *Graph) routeWithin(loosest Bound, from, to []*Function) []Hop {
	var last Hop
	entered := make([]bool, len(g.Functions))
	paths := digraph.From(Hop{}, func(hop Hop) (next []Hop) {
		callers := from
		if hop.Callee != nil {
			callers = []*Function{hop.Callee}
		}
		for _, f := range callers {
			if last.Site == nil && !entered[f.Index] {
				entered[f.Index], next = true, append(next, g.hopsFrom(f, loosest)...)
			}
		}
		slices.SortStableFunc(next, func(a, b Hop) int { return int(a.Site.Bound) - int(b.Site.Bound) })
		if i := slices.IndexFunc(next, func(hop Hop) bool { return slices.Contains(to, hop.Callee) }); i >= 0 {
			last = next[i]
		}
		return next
	})
	if last.Site == nil {
		return nil
	}
	return paths.To(last)[1:]
}

func (g *Graph) hopsFrom(f *Function, loosest Bound) (hops []Hop) {
	for i := range f.Sites {
		if site := &f.Sites[i]; site.Bound <= loosest {
			for _, callee := range g.Callees(site) {
				hops = append(hops, Hop{site, callee})
			}
		}
	}
	return hops
}

// OpenEnds counts the unresolved calls and the unknown functions that can be reached from any of from.
func (g *Graph) OpenEnds(from []*Function) (count int) {
	digraph.From(nil, func(f *Function) (next []*Function) {
		if f == nil {
			return from
		}
		if f.Run.Err != nil {
			count++
		}
		for i := range f.Sites {
			if next = append(next, g.Callees(&f.Sites[i])...); f.Sites[i].Bound == Unresolved {
				count++
			}
		}
		return next
	})
	return count
}

// Around lists functions with their callers and their callees, each to a depth. It may repeat some.
func (g *Graph) Around(functions []*Function, depth int) (around []*Function) {
	callers := func(f *Function) []*Function {
		return convert.Each(f.Callers, func(site *Site) *Function { return site.Caller })
	}
	callees := func(f *Function) []*Function {
		return convert.Each(g.hopsFrom(f, Unresolved), func(hop Hop) *Function { return hop.Callee })
	}
	for _, neighbours := range []func(*Function) []*Function{callers, callees} {
		distance := map[*Function]int{}
		digraph.From(nil, func(f *Function) []*Function {
			next := functions
			if f != nil {
				if around = append(around, f); distance[f] > depth {
					return nil
				}
				next = neighbours(f)
			}
			for _, other := range next {
				distance[other] = cmp.Or(distance[other], distance[f]+1)
			}
			return next
		})
	}
	return around
}
