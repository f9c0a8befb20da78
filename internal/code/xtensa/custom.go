package xtensa

import "zpost/internal/code/isa"

// accumulate reads MAC16, whose unused codes the ESP32-S3 and the DSPs take for their vectors.
func (d *decoder) accumulate() {
	switch op2 := d.op2(); {
	case !d.accumulates():
		d.custom()
	case op2&2 == 0: // with a load
		d.move(d.s(), plus(d.s(), 4-8*int64(op2&1)))
	}
}

// accumulates reports whether the word is of MAC16, by the bits that each form leaves zero.
func (w word) accumulates() bool {
	op2, kind := w.op2(), w.op1()>>2
	unused := [16]word{0x80b0, 0x80b0, 0xbfb0, 0xf0b0, 0x8000, 0x8000, 0xbf00, 0xf000, 0xfc0f0, 0xfc0f0}[op2]
	switch {
	case w.op0() != 4, op2 > 9, w&unused != 0:
		return false
	case op2 >= 7:
		return true
	case op2&2 == 0:
		return kind == 2
	}
	return kind != 0
}

// custom reads an instruction that the core's maker added. It may write any
// register that it can name, and store near any. No compiler has it move the stack.
func (d *decoder) custom() {
	d.clobber(isa.Temp)
	d.compute(isa.Add, isa.Temp, isa.R(isa.Temp), isa.R(d.s()))
	d.compute(isa.Add, isa.Temp, isa.R(isa.Temp), isa.R(d.t()))
	d.spoil(isa.R(isa.Temp), 16)
	for _, r := range [...]isa.Reg{d.r(), d.s(), d.t()} {
		if r != stack {
			d.clobber(r)
		}
	}
}
