// Package pickle reads Python's pickle format, protocols 2 to 5, as data.
//
// Nothing that a pickle names is ever run: classes, instances and calls are
// kept as inert values. A whole pickle lives in two arrays without pointers,
// and its strings stay in the input, so reading one gives the garbage
// collector no work.
package pickle

import (
	"iter"
	"math/big"
	"slices"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	None     Kind = iota
	Bool          // True or False
	Int           // an integer that fits in an int64
	BigInt        // any other integer
	Float         // kept as a place holder: devicetrees have no use for its value
	String        // str
	Bytes         // bytes or bytearray
	Tuple         // tuple
	List          // list
	Set           // set or frozenset
	Dict          // dict, OrderedDict or defaultdict
	Global        // a class or function; its items are the module and the name
	Call          // a call that was not made; its items are the callee and the arguments
	Instance      // an object of some class, with attributes
)

// ref is the index of an object. The zero ref is None.
type ref = uint32

// object is one value. What lo and hi hold depends on the kind:
//
//	Bool, Int                 the low and high halves of the number
//	BigInt, String, Bytes     offset and length in the input
//	Tuple ... Call            offset and length in document.items
//	Instance                  refs of the class and the state
type object struct {
	kind   Kind
	roomy  bool // the items have spare room, up to the next power of two
	latin1 bool // each character of the text stands for one byte
	lo, hi uint32
}

type document struct {
	input   string
	objects []object
	items   []ref // a Dict has two for each entry
}

// Value is a value in a pickle. Values compare equal when they are the same
// object, so they serve as identity keys. The zero Value is None, and asking a
// value for something it does not have gives None, so look-ups can be chained.
type Value struct {
	doc *document
	ref ref
}

// maxAttributes bounds the search for an attribute, which is linear.
const maxAttributes = 128

func (v Value) object() object {
	if v.doc == nil {
		return object{}
	}
	return v.doc.objects[v.ref]
}

func (v Value) items() []ref {
	if o := v.object(); o.kind >= Tuple && o.kind <= Call {
		return v.doc.items[o.lo : o.lo+o.hi]
	}
	return nil
}

// Kind returns the type of v.
func (v Value) Kind() Kind { return v.object().kind }

// ID identifies v within its pickle, as a cheaper map key than v itself.
func (v Value) ID() uint32 { return v.ref }

// True reports whether v is Python's True.
func (v Value) True() bool { return v.ref == refTrue }

// Int returns the value of an Int.
func (v Value) Int() (n int64, ok bool) {
	o := v.object()
	if o.kind != Int {
		return 0, false
	}
	return int64(o.hi)<<32 | int64(o.lo), true
}

// BigInt returns the value of an Int or a BigInt, and nil for other kinds.
func (v Value) BigInt() *big.Int {
	if n, ok := v.Int(); ok {
		return big.NewInt(n)
	}
	o := v.object()
	if o.kind != BigInt {
		return nil
	}
	digits := []byte(v.doc.input[o.lo : o.lo+o.hi])
	slices.Reverse(digits)
	n := new(big.Int).SetBytes(digits)
	if digits[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), 8*uint(len(digits))))
	}
	return n
}

// Text returns the content of a String or of Bytes, and "" for other kinds.
func (v Value) Text() string {
	o := v.object()
	if o.kind != String && o.kind != Bytes {
		return ""
	}
	text := v.doc.input[o.lo : o.lo+o.hi]
	if !o.latin1 {
		return text
	}
	decoded := make([]byte, 0, len(text))
	for _, r := range text {
		decoded = append(decoded, byte(r))
	}
	return string(decoded)
}

// Len returns the number of items in a container, or of entries in a Dict.
func (v Value) Len() int {
	if v.Kind() == Dict {
		return len(v.items()) / 2
	}
	return len(v.items())
}

// Index returns item i of a container.
func (v Value) Index(i int) Value {
	if items := v.items(); i >= 0 && i < len(items) {
		return Value{v.doc, items[i]}
	}
	return Value{}
}

// Items yields the items of a Tuple, List or Set in the order of the file.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if kind := v.Kind(); kind < Tuple || kind > Set {
			return
		}
		for _, item := range v.items() {
			if !yield(Value{v.doc, item}) {
				return
			}
		}
	}
}

// Entries yields the keys and values of a Dict in the order of the file.
func (v Value) Entries() iter.Seq2[Value, Value] {
	return func(yield func(Value, Value) bool) {
		if v.Kind() != Dict {
			return
		}
		for items := v.items(); len(items) >= 2; items = items[2:] {
			if !yield(Value{v.doc, items[0]}, Value{v.doc, items[1]}) {
				return
			}
		}
	}
}

// Get returns the value of a Dict under a string key. It takes linear time.
func (v Value) Get(key string) Value {
	if v.Kind() != Dict {
		return Value{}
	}
	for items := v.items(); len(items) >= 2; items = items[2:] {
		o := v.doc.objects[items[0]]
		if int(o.hi) == len(key) && o.kind == String && v.doc.input[o.lo:o.lo+o.hi] == key {
			return Value{v.doc, items[1]}
		}
	}
	return Value{}
}

// Attr returns an attribute of an Instance.
func (v Value) Attr(name string) Value {
	o := v.object()
	if o.kind != Instance {
		return Value{}
	}
	state := Value{v.doc, o.hi}
	if state.Kind() != Tuple {
		return state.attribute(name)
	}
	// A class with __slots__ stores the pair of its dictionary and its slots.
	if slot := state.Index(1).attribute(name); slot.Kind() != None {
		return slot
	}
	return state.Index(0).attribute(name)
}

func (v Value) attribute(name string) Value {
	if v.Len() > maxAttributes {
		return Value{}
	}
	return v.Get(name)
}

// Class returns the name of a Global, of an Instance's class or of a Call's callee.
func (v Value) Class() (module, name string) {
	switch o := v.object(); o.kind {
	case Instance:
		v = Value{v.doc, o.lo}
	case Call:
		v = v.Index(0)
	}
	if v.Kind() != Global {
		return "", ""
	}
	return v.Index(0).Text(), v.Index(1).Text()
}
