package arm

import "zpost/internal/code/isa"

// Opcode is an operation of data processing. The first sixteen are in A32's order.
type Opcode uint8

// The operations, by their mnemonics.
const (
	AND Opcode = iota
	EOR
	SUB
	RSB
	ADD
	ADC
	SBC
	RSC
	TST
	TEQ
	CMP
	CMN
	ORR
	MOV
	BIC
	MVN
	ORN
)

var opcodes = [...]struct {
	name string
	kind isa.Kind
}{
	{"and", isa.And}, {"eor", isa.Xor}, {"sub", isa.Sub}, {"rsb", isa.Sub},
	{"add", isa.Add}, {"adc", isa.Clobber}, {"sbc", isa.Clobber}, {"rsc", isa.Clobber},
	{"tst", isa.And}, {"teq", isa.Xor}, {"cmp", isa.Sub}, {"cmn", isa.Add},
	{"orr", isa.Or}, {"mov", isa.Move}, {"bic", isa.And}, {"mvn", isa.Move}, {"orn", isa.Or},
}

func (op Opcode) onlyTests() bool { return op >= TST && op <= CMN }

// The kinds of shift.
const (
	LSL = iota
	LSR
	ASR
	ROR
)

var shiftNames = [4]string{"lsl", "lsr", "asr", "ror"}

// Second is an instruction's last operand: a constant, or a register that may be shifted.
type Second struct {
	isRegister, byRegister bool
	shift, amount          uint8
	value                  uint32
}

// Constant is an operand that is a number.
func Constant(value uint32) Second { return Second{value: value} }

// Register is an operand that is a register as it is.
func Register(rm uint32) Second { return Second{isRegister: true, value: rm} }

// Shifted is a register that is shifted by five bits of the encoding.
func Shifted(rm, shift, amount uint32) Second {
	if amount == 0 && (shift == LSR || shift == ASR) {
		amount = 32
	}
	return Second{isRegister: true, shift: uint8(shift), amount: uint8(amount), value: rm}
}

// ShiftedBy is a register that is shifted by another.
func ShiftedBy(rm, shift, rs uint32) Second {
	return Second{isRegister: true, byRegister: true, shift: uint8(shift), amount: uint8(rs), value: rm}
}

func (s Second) isShifted() bool { return s.byRegister || s.shift != LSL || s.amount != 0 }

// throughCarry reports whether the shift is rrx.
func (s Second) throughCarry() bool { return !s.byRegister && s.shift == ROR && s.amount == 0 }

func (s Second) shiftName() string {
	if s.throughCarry() {
		return "rrx"
	}
	return shiftNames[s.shift]
}

func (b *Builder) sayAmount(separator string, s Second) {
	if s.byRegister {
		b.SayMore(separator+"R", uint32(s.amount))
	} else if !s.throughCarry() {
		b.SayMore(separator+"#U", uint32(s.amount))
	}
}

// SaySecond adds the last operand to the text.
func (b *Builder) SaySecond(s Second) {
	switch {
	case !b.Spelling:
	case !s.isRegister:
		b.SayMore("#U", s.value)
	case s.isShifted():
		b.SayMore("R, "+s.shiftName(), s.value)
		b.sayAmount(" ", s)
	default:
		b.SayMore("R", s.value)
	}
}

// second is the operand's value, which is in Temp2 if it has to be computed.
func (b *Builder) second(s Second) isa.Operand {
	switch {
	case !s.isRegister:
		return K(s.value)
	case !s.isShifted():
		return b.Read(s.value)
	}
	return b.shift(isa.Temp2, s)
}

// shift computes a shifted register into dst, and may use Temp.
func (b *Builder) shift(dst isa.Reg, s Second) isa.Operand {
	value, amount := b.Read(s.value), K(uint32(s.amount))
	switch {
	case s.shift == ROR && (s.byRegister || s.throughCarry()):
		return b.Emit(isa.Clobber, dst, K(0), K(0))
	case s.shift == ROR:
		high := b.Emit(isa.ShiftLeft, isa.Temp, value, K(32-uint32(s.amount)))
		return b.Emit(isa.Or, dst, high, b.Emit(isa.ShiftRight, isa.Temp2, value, amount))
	case s.byRegister:
		amount = b.Emit(isa.And, isa.Temp, b.Read(uint32(s.amount)), K(0xff))
	}
	if s.shift == LSL {
		return b.Emit(isa.ShiftLeft, dst, value, amount)
	}
	b.sized(isa.ShiftRight, dst, 4, s.shift == ASR, value, amount)
	return isa.R(dst)
}

// Data is rd = rn op s.
func (b *Builder) Data(op Opcode, setsFlags bool, rd, rn uint32, s Second) {
	if b.Spelling {
		b.sayData(op, setsFlags, rd, rn, s, false)
	}
	b.data(op, setsFlags, rd, rn, s)
}

// DataInPlace is rd = rd op s, in a form that names rd once.
func (b *Builder) DataInPlace(op Opcode, setsFlags bool, rd uint32, s Second) {
	if b.Spelling {
		b.sayData(op, setsFlags, rd, rd, s, true)
	}
	b.data(op, setsFlags, rd, rd, s)
}

func (b *Builder) sayData(op Opcode, setsFlags bool, rd, rn uint32, s Second, inPlace bool) {
	if setsFlags && !op.onlyTests() {
		b.Suffix("s")
	}
	switch name := opcodes[op].name; {
	case op == MOV && s.isShifted():
		b.Say(s.shiftName(), "R", rd)
		if !inPlace {
			b.SayMore(", R", s.value)
		}
		b.sayAmount(", ", s)
		return
	case op.onlyTests():
		b.Say(name, "R, ", rn)
	case op == MOV || op == MVN || inPlace:
		b.Say(name, "R, ", rd)
	default:
		b.Say(name, "R, R, ", rd, rn)
	}
	b.SaySecond(s)
}

func (b *Builder) data(op Opcode, setsFlags bool, rd, rn uint32, s Second) {
	dst := isa.Temp
	if !op.onlyTests() {
		dst = b.Dst(rd)
	}
	if op == MOV && s.isShifted() {
		b.shift(dst, s)
	} else if b.compute(op, setsFlags, dst, b.Read(rn), b.second(s)) {
		setsFlags = false
	}
	if setsFlags {
		b.Result(isa.R(dst))
	}
	if op == MOV && rd == PC && s == Register(LR) {
		b.Flow = isa.Return
	}
}

// compute is dst = x op y. It reports whether it has set the flags as a comparison.
func (b *Builder) compute(op Opcode, setsFlags bool, dst isa.Reg, x, y isa.Operand) (compared bool) {
	kind := opcodes[op].kind
	switch op {
	case BIC, ORN:
		y = b.Not(isa.Temp2, y)
	case MVN:
		x, y = b.Not(isa.Temp2, y), K(0)
	case MOV:
		x, y = y, K(0)
	case RSB:
		x, y = y, x
	}
	switch {
	case !setsFlags:
	case kind == isa.Sub:
		b.Emit(isa.Compare, isa.None, x, y)
		compared = true
	case kind == isa.Add && y.Reg == isa.None && uint32(y.Add)<<1 != 0:
		// A sum sets the flags as a difference does, unless the constant is its own negative.
		b.Emit(isa.Compare, isa.None, x, K(-uint32(y.Add)))
		compared = true
	}
	if !compared || !op.onlyTests() {
		b.Emit(kind, dst, x, y)
	}
	return compared
}

// Not inverts a value, into temp if it is no constant.
func (b *Builder) Not(temp isa.Reg, value isa.Operand) isa.Operand {
	if value.Reg == isa.None {
		return K(^uint32(value.Add))
	}
	return b.Emit(isa.Xor, temp, value, isa.K(-1))
}

// MoveHalf is movw, or movt if top.
func (b *Builder) MoveHalf(top bool, rd, half uint32) {
	if !top {
		b.Say("movw", "R, #U", rd, half)
		b.Move(rd, K(half))
		return
	}
	b.Say("movt", "R, #U", rd, half)
	b.Emit(isa.Or, b.Dst(rd), b.Emit(isa.And, isa.Temp, b.Read(rd), K(0xffff)), K(half<<16))
}

// Multiply is rd = rn * rm.
func (b *Builder) Multiply(rd, rn, rm uint32) { b.Emit(isa.Mul, b.Dst(rd), b.Read(rn), b.Read(rm)) }

// Accumulate adds rn * rm to ra, or subtracts it, as kind says.
func (b *Builder) Accumulate(kind isa.Kind, rd, rn, rm, ra uint32) {
	b.Emit(kind, b.Dst(rd), b.Read(ra), b.Emit(isa.Mul, isa.Temp, b.Read(rn), b.Read(rm)))
}
