package layered

import (
	"cmp"
	"math"
	"slices"
)

const sweeps = 4

// order sorts each layer by where its items' neighbours stand, back and forth,
// which untangles most crossings.
func order(layers [][]*item) {
	number := func(layer []*item) {
		for i, it := range layer {
			it.rank = (float64(i) + 0.5) / float64(len(layer))
		}
	}
	for _, layer := range layers {
		number(layer)
	}
	sweep(layers, func(layer []*item, neighbours func(*item) []*item) {
		for _, it := range layer {
			it.rank = mean(neighbours(it), it.rank, func(n *item) float64 { return n.rank })
		}
		slices.SortStableFunc(layer, func(a, b *item) int { return cmp.Compare(a.rank, b.rank) })
		number(layer)
	})
}

// sweep visits the layers to the right with each item's left neighbours, then
// back with its right ones, several times.
func sweep(layers [][]*item, visit func(layer []*item, neighbours func(*item) []*item)) {
	for range sweeps {
		for _, layer := range layers {
			visit(layer, func(it *item) []*item { return it.left })
		}
		for _, layer := range slices.Backward(layers) {
			visit(layer, func(it *item) []*item { return it.right })
		}
	}
}

func mean(items []*item, otherwise float64, value func(*item) float64) float64 {
	if len(items) == 0 {
		return otherwise
	}
	sum := 0.0
	for _, it := range items {
		sum += value(it)
	}
	return sum / float64(len(items))
}

// placeRows moves each item level with its neighbours as far as the others in
// its layer allow, and returns the bottom of the lowest.
func placeRows(layers [][]*item) (bottom int) {
	sweep(layers, func(layer []*item, neighbours func(*item) []*item) {
		wanted := make([]float64, len(layer))
		for i, it := range layer {
			level := mean(neighbours(it), float64(it.port()), func(n *item) float64 { return float64(n.port()) })
			wanted[i] = level - float64(it.port()-it.Y)
		}
		stack(layer, wanted)
	})
	top := math.MaxInt
	for _, layer := range layers {
		top = min(top, layer[0].Y)
	}
	for _, layer := range layers {
		for _, it := range layer {
			it.Y += margin - top
			bottom = max(bottom, it.Y+it.Height)
		}
	}
	return bottom
}

// stack puts the items as near to their wanted tops as their order and heights
// allow. Items that would overlap pool into a run, which sits at their mean.
func stack(layer []*item, wanted []float64) {
	type run struct {
		count int
		sum   float64
	}
	shift := func(r run) float64 { return r.sum / float64(r.count) }
	var runs []run
	packed := make([]int, len(layer)+1) // the tops if nothing had room to spare
	for i, it := range layer {
		packed[i+1] = packed[i] + it.Height + vertexGap
		runs = append(runs, run{1, wanted[i] - float64(packed[i])})
		for n := len(runs); n > 1 && shift(runs[n-2]) > shift(runs[n-1]); n-- {
			runs = append(runs[:n-2], run{runs[n-2].count + runs[n-1].count, runs[n-2].sum + runs[n-1].sum})
		}
	}
	i := 0
	for _, r := range runs {
		for range r.count {
			layer[i].Y = packed[i] + int(math.Round(shift(r)))
			i++
		}
	}
}
