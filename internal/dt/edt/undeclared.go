package edt

import (
	"encoding/binary"
	"slices"
	"strings"

	"zpost/internal/dt"
	"zpost/internal/read/pickle"
	"zpost/internal/text/convert"
)

// undeclaredProperty reads a property that no binding declares. Its bytes carry no
// type, but dtlib keeps markers that tell how the source wrote each part.
func (r *reader) undeclaredProperty(name string, property pickle.Value, byPhandle map[int64]*dt.Node) dt.Property {
	p := dt.Property{Name: name, Undeclared: true}
	value := r.text(property.Attr("value"))
	count := map[marker]int{}
	total := 0
	for item := range r.charge(property.Attr("_markers")).Items() {
		if kind := markerOf(item.Index(1)); kind != markLabel {
			count[kind]++
			total++
		}
	}
	cells := cellsOf(value)
	r.spend(itemCost * len(cells))
	switch {
	case value == "" && total == 0:
		p.Type, p.Bool = dt.Boolean, true
	case count[markPath] == 1 && total == 1 && r.tree.ByPath(strings.TrimSuffix(value, "\x00")) != nil:
		p.Type, p.Nodes = dt.Path, []*dt.Node{r.tree.ByPath(strings.TrimSuffix(value, "\x00"))}
	case count[markString] == total && total > 0 && strings.Count(value, "\x00") == total:
		p.Type, p.Strings = dt.StringArray, strings.Split(strings.TrimSuffix(value, "\x00"), "\x00")
		if total == 1 {
			p.Type = dt.String
		}
	case count[markUint32]+count[markPhandle] == total && total > 0 && len(value)%4 == 0:
		setCells(&p, cells, count[markPhandle], byPhandle)
	case count[markUint8] == total && total > 0:
		p.Type, p.Ints = dt.Bytes, r.bytesOf(value)
	default:
		p.Type, p.Ints = dt.Compound, r.bytesOf(value)
	}
	r.findReferences(&p, property, byPhandle)
	return p
}

// findReferences resolves the phandles that a property holds among other numbers.
func (r *reader) findReferences(p *dt.Property, source pickle.Value, byPhandle map[int64]*dt.Node) {
	if len(p.Ints) == 0 {
		return
	}
	value := r.text(source.Attr("value"))
	for item := range r.charge(source.Attr("_markers")).Items() {
		offset, ok := item.Index(0).Int()
		if !ok || markerOf(item.Index(1)) != markPhandle || offset < 0 || offset > int64(len(value))-4 {
			continue
		}
		index := int(offset)
		if p.Type != dt.Compound {
			index /= 4
		}
		if p.References == nil {
			p.References = map[int]*dt.Node{}
		}
		p.References[index] = byPhandle[cellsOf(value[offset : offset+4])[0]]
	}
}

// setCells gives a property of 32-bit cells its type. Without a binding the
// cells after a phandle have no names, so such a mix stays an array of numbers.
func setCells(p *dt.Property, cells []int64, phandles int, byPhandle map[int64]*dt.Node) {
	if phandles > 0 && phandles == len(cells) {
		nodes := convert.Each(cells, func(cell int64) *dt.Node { return byPhandle[cell] })
		if !slices.Contains(nodes, nil) {
			if p.Type, p.Nodes = dt.Phandles, nodes; len(nodes) == 1 {
				p.Type = dt.Phandle
			}
			return
		}
	}
	if p.Type, p.Ints = dt.Array, cells; len(cells) == 1 {
		p.Type = dt.Int
	}
}

// cellsOf splits a value into 32-bit cells. It returns nil if that leaves bytes over.
func cellsOf(value string) []int64 {
	if len(value)%4 != 0 {
		return nil
	}
	var cells []int64
	for i := 0; i < len(value); i += 4 {
		cells = append(cells, int64(binary.BigEndian.Uint32([]byte(value[i:i+4]))))
	}
	return cells
}

// marker is a member of dtlib's _MarkerType, with its number there.
type marker int

const (
	markPath marker = iota
	markPhandle
	markLabel
	markUint8
	markUint16
	markUint32
	markUint64
	markString
)

// markerOf decodes a marker type: a plain number, or an enum that Python pickles by number or by name.
func markerOf(v pickle.Value) marker {
	arguments := v.Index(1)
	for _, candidate := range []pickle.Value{v, arguments.Index(0)} {
		if number, ok := candidate.Int(); ok {
			return marker(number)
		}
	}
	names := []string{"PATH", "PHANDLE", "LABEL", "UINT8", "UINT16", "UINT32", "UINT64", "STRING"}
	return marker(slices.Index(names, arguments.Index(1).Text()))
}
