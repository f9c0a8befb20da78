package pickle

import "math/bits"

func (m *machine) pushContainer(kind Kind, items []ref) {
	o := object{kind: kind}
	m.extend(&o, items)
	m.pushNew(o)
}

// extendTop adds items to the container on top of the stack.
func (m *machine) extendTop(kind Kind, items []ref) {
	switch o := &m.objects[m.top()]; {
	case kind == Dict && len(items)%2 != 0:
		m.fail("a dictionary key has no value")
	case o.kind == kind:
		m.extend(o, items)
	case o.kind != Instance && o.kind != Call: // the content of an unknown container class is dropped
		m.fail("adds items to a value that cannot hold them")
	}
}

// extend keeps a container's items side by side. Nearly all are filled in one
// go; one that grows again is moved to where it has twice the room, which
// keeps the total work linear.
func (m *machine) extend(o *object, items []ref) {
	size := int(o.hi) + len(items)
	room := powerOfTwo(size)
	switch {
	case o.roomy && size <= powerOfTwo(int(o.hi)):
		copy(m.items[o.lo+o.hi:], items)
	case len(m.items)+room > maxItems:
		m.fail("containers hold more than the limit of %d items", maxItems)
		return
	case o.hi == 0:
		o.lo = uint32(len(m.items))
		m.items = append(m.items, items...)
	default:
		start := len(m.items)
		m.items = append(m.items, m.items[o.lo:o.lo+o.hi]...)
		m.items = append(m.items, items...)
		m.items = append(m.items, make([]ref, room-size)...)
		o.lo, o.roomy = uint32(start), true
	}
	o.hi = uint32(size)
}

// powerOfTwo returns the least power of two that is at least n.
func powerOfTwo(n int) int { return 1 << bits.Len(uint(max(n, 1)-1)) }

// reduce stands in for a call. The standard containers that Python pickles as
// calls become plain ones, and every other call is only recorded.
func (m *machine) reduce(callee, args ref) {
	module, name := Value{&m.document, callee}.Class()
	first := Value{&m.document, args}.Index(0).object()
	builtin := module == "builtins" || module == "__builtin__"
	switch {
	case module == "collections" && (name == "OrderedDict" || name == "defaultdict"):
		m.pushNew(object{kind: Dict})
	case builtin && (name == "set" || name == "frozenset") && first.kind == List:
		m.pushNew(object{kind: Set, lo: first.lo, hi: first.hi})
	case builtin && name == "bytes" && first.kind == None:
		m.pushNew(object{kind: Bytes})
	case module == "_codecs" && name == "encode" && first.kind == String:
		// Protocol 2 has no bytes, and stores them as Latin-1 text.
		first.kind, first.latin1 = Bytes, true
		m.pushNew(first)
	default:
		m.pushContainer(Call, []ref{callee, args})
	}
}

// instantiate makes an empty object of a class. An object made from one integer
// or string is of a subclass, like edtlib's HexInt, and stands for that value.
func (m *machine) instantiate(class, args ref) {
	o := object{kind: Instance, lo: class}
	if args := (Value{&m.document, args}); args.Len() == 1 {
		if base := args.Index(0).object(); base.kind == Int || base.kind == BigInt || base.kind == String {
			o = base
		}
	}
	m.pushNew(o)
}

// build gives the object on top of the stack its attributes.
func (m *machine) build(state ref) {
	switch o := &m.objects[m.top()]; o.kind {
	case Instance:
		o.hi = state
	case Call:
		*o = object{kind: Instance, lo: m.items[o.lo], hi: state}
	case Dict, Int, BigInt, String: // the attributes of a subclass are of no use
	default:
		m.fail("sets attributes on a value that cannot have them")
	}
}
