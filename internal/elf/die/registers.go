package die

import "math"

// InRegister says that over a range of code, a variable's value is that of a
// register plus an offset.
type InRegister struct {
	Range
	Offset   int64
	Register uint8 // its DWARF number
}

// AppendRegisters appends where a variable or a parameter is wholly in one
// register. It also returns how many items it read, a measure of its work.
func (e *Entry) AppendRegisters(places []InRegister) (_ []InRegister, items int) {
	if c, ok := e.expression(AttrLocation); ok {
		return appendRegister(places, Range{0, math.MaxUint64}, c), 1
	}
	switch v := e.value(AttrLocation); v.form {
	case formSecOffset, formLoclistx, formData4, formData8:
		list := e.Unit.list(v, true)
		for list.next() {
			places = appendRegister(places, list.Range, cursor{data: list.expression})
		}
		return places, maxListItems - list.left
	default:
		return places, 0
	}
}

func appendRegister(places []InRegister, over Range, c cursor) []InRegister {
	const reg0, reg31, breg0, breg31, regx, bregx, stackValue = 0x50, 0x6f, 0x70, 0x8f, 0x90, 0x92, 0x9f
	var register uint64
	var offset int64
	isValue := true // and not the address of the value
	switch op := c.byte(); {
	case reg0 <= op && op <= reg31:
		register = uint64(op - reg0)
	case op == regx:
		register = c.uleb()
	case breg0 <= op && op <= breg31:
		register, offset, isValue = uint64(op-breg0), c.sleb(), c.byte() == stackValue
	case op == bregx:
		register, offset, isValue = c.uleb(), c.sleb(), c.byte() == stackValue
	default:
		return places
	}
	if !isValue || c.failed || !c.done() || register > math.MaxUint8 {
		return places
	}
	return append(places, InRegister{over, offset, uint8(register)})
}
