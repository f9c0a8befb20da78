package riscv

import "zpost/internal/code/isa"

// The functions of the base instructions, which are the same with a constant or a register.
const (
	fnAdd = iota
	fnShiftLeft
	fnLess
	fnBelow
	fnXor
	fnShiftRight
	fnOr
	fnAnd
)

var baseKinds = [8]isa.Kind{isa.Add, isa.ShiftLeft, isa.SetIf, isa.SetIf, isa.Xor, isa.ShiftRight, isa.Or, isa.And}

// width is the number of bytes that an instruction works on.
func (d *decoder) width(e encoding) uint8 {
	if !e.isHalfWidth() {
		return d.word
	}
	if d.word == 4 {
		d.invalid()
	}
	return 4
}

// binary is rd = x kind y, at the instruction's width.
func (d *decoder) binary(e encoding, kind isa.Kind, signed bool, x, y isa.Operand) {
	if d.width(e) == d.word {
		d.sized(kind, e.rd(), d.word, signed, x, y)
		return
	}
	if kind == isa.ShiftRight {
		x = d.extend(isa.Temp, 4, signed, x)
	}
	d.extend(e.rd(), 4, true, d.sized(kind, isa.Temp, d.word, signed, x, y))
}

// base is an instruction of the base set, other than sub and sra.
func (d *decoder) base(e encoding, x, y isa.Operand) {
	switch fn := e.funct3(); {
	case fn == fnLess || fn == fnBelow:
		cond := [2]isa.Cond{isa.Less, isa.Below}[fn-fnLess]
		d.add(isa.Op{Kind: isa.SetIf, Dst: e.rd(), Size: d.word, Cond: cond, A: x, B: y})
	case fn != fnAdd || x != isa.K(0) && y != isa.K(0):
		d.binary(e, baseKinds[fn], false, x, y)
	case x == isa.K(0):
		d.binary(e, isa.Move, false, y, x)
	default:
		d.binary(e, isa.Move, false, x, y)
	}
}

func (d *decoder) withConstant(e encoding) {
	x, fn, rd := read(e.rs1()), e.funct3(), e.rd()
	if fn != fnShiftLeft && fn != fnShiftRight {
		d.base(e, x, isa.K(e.constant()))
		return
	}
	width, amount := d.width(e), isa.K(e.to(25, 20, 0))
	switch op := e.funct7() &^ 1; {
	case op == 4 && fn == fnShiftLeft && e.isHalfWidth(): // slli.uw
		d.emit(isa.ShiftLeft, rd, d.extend(isa.Temp, 4, false, x), amount)
	case amount.Add >= 8*int64(width):
		d.clobber(rd)
	case op == 0x30 && fn == fnShiftLeft && amount.Add == 0: // clz
		d.sized(isa.LeadingZeros, rd, width, false, x, isa.K(0))
	case op == 0x30 && fn == fnShiftLeft && amount.Add&^1 == 4: // sext.b, sext.h
		d.extend(rd, uint8(amount.Add-3), true, x)
	default:
		d.shift(e, op, x, amount)
	}
}

// shift is a shift, or an operation on the single bit that the amount names.
func (d *decoder) shift(e encoding, op uint32, x, amount isa.Operand) {
	switch left, rd := e.funct3() == fnShiftLeft, e.rd(); {
	case op == 0:
		d.base(e, x, amount)
	case op == 0x20 && !left:
		d.binary(e, isa.ShiftRight, true, x, amount)
	case op == 0x24 && !left: // bext
		d.emit(isa.And, rd, d.emit(isa.ShiftRight, isa.Temp, x, amount), isa.K(1))
	case op == 0x24: // bclr
		d.emit(isa.And, rd, x, d.not(d.bit(amount)))
	case op == 0x14 && left: // bset
		d.emit(isa.Or, rd, x, d.bit(amount))
	case op == 0x34 && left: // binv
		d.emit(isa.Xor, rd, x, d.bit(amount))
	default:
		d.clobber(rd)
	}
}

func (d *decoder) bit(number isa.Operand) isa.Operand {
	if number.Reg == isa.None {
		return isa.K(1 << number.Add)
	}
	return d.emit(isa.ShiftLeft, isa.Temp, isa.K(1), number)
}

func (d *decoder) not(value isa.Operand) isa.Operand {
	if value.Reg == isa.None {
		return isa.K(^value.Add)
	}
	return d.emit(isa.Xor, isa.Temp, value, isa.K(-1))
}

func (d *decoder) withRegister(e encoding) {
	x, y, fn, rd, width := read(e.rs1()), read(e.rs2()), e.funct3(), e.rd(), d.width(e)
	switch op := e.funct7(); {
	case op == 5 && fn >= 4: // min, minu, max, maxu
		d.choose(rd, [4]isa.Cond{isa.Less, isa.Below, isa.Greater, isa.Above}[fn-4], x, y, x, y)
	case op == 7 && fn&5 == 5: // czero.eqz, czero.nez
		d.choose(rd, [2]isa.Cond{isa.NotEqual, isa.Equal}[fn>>1&1], y, isa.K(0), x, isa.K(0))
	case op&1 == 0 && (fn == fnShiftLeft || fn == fnShiftRight):
		d.shift(e, op, x, d.emit(isa.And, isa.Temp2, y, isa.K(8*int64(width)-1)))
	case op == 0:
		d.base(e, x, y)
	case op == 1 && fn == 0:
		d.binary(e, isa.Mul, false, x, y)
	case op == 0x20 && fn == fnAdd:
		d.binary(e, isa.Sub, false, x, y)
	case op == 0x20 && fn >= fnXor: // xnor, orn, andn
		d.base(e, x, d.not(y))
	case op == 4 && fn == 4 && e.rs2() == zero && width == 4: // zext.h
		d.extend(rd, 2, false, x)
	case op == 0x10 && fn&1 == 0 && fn != 0, op == 4 && fn == 0 && e.isHalfWidth(): // sh1add to sh3add, add.uw
		if e.isHalfWidth() {
			x = d.extend(isa.Temp, 4, false, x)
		}
		d.emit(isa.Add, rd, d.emit(isa.ShiftLeft, isa.Temp, x, isa.K(int64(fn/2))), y)
	default:
		d.clobber(rd)
	}
}

// choose borrows the model's flags, which RISC-V has no other use for.
func (d *decoder) choose(rd isa.Reg, cond isa.Cond, x, y, then, otherwise isa.Operand) {
	d.emit(isa.Compare, isa.None, x, y)
	d.add(isa.Op{Kind: isa.Select, Dst: rd, Size: d.word, Cond: cond, A: then, B: otherwise})
}
