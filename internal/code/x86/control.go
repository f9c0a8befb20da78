package x86

import (
	"golang.org/x/arch/x86/x86asm"

	"zpost/internal/code/isa"
)

// condition reads the low four bits of an opcode.
func condition(opcode uint32) isa.Cond {
	return [8]isa.Cond{
		isa.Sometimes, isa.Below, isa.Equal, isa.BelowOrEqual, isa.Negative, isa.Sometimes, isa.Less, isa.LessOrEqual,
	}[opcode>>1&7] ^ isa.Cond(opcode&1)
}

// control lowers what changes the program counter, and reports whether the instruction does.
func (d *decoder) control() bool {
	counter, counterSize := isa.R(d.word.number(cx)), uint8(d.in.AddrSize/8)
	switch op := d.in.Op; op {
	case x86asm.CALL, x86asm.LCALL:
		if d.in.Args[0] == x86asm.Rel(0) && d.word == 4 { // how 32-bit code learns where it is
			d.push(isa.K(d.next), int64(d.word))
			break
		}
		d.transfer(isa.Call)
		d.Link = isa.None
	case x86asm.JMP, x86asm.LJMP:
		d.transfer(isa.Jump)
	case x86asm.JCXZ, x86asm.JECXZ, x86asm.JRCXZ:
		d.branch(isa.Equal, counterSize, counter)
	case x86asm.LOOP, x86asm.LOOPE, x86asm.LOOPNE, x86asm.XBEGIN:
		// A loop also counts when it ends. The model cannot say so, but the way back has made the counter unknown.
		if op == x86asm.XBEGIN {
			counter = isa.R(0)
		}
		d.clobber(counter.Reg)
		d.branch(isa.Sometimes, counterSize, counter)
	case x86asm.RET, x86asm.LRET, x86asm.IRET, x86asm.IRETD, x86asm.IRETQ, x86asm.SYSRET, x86asm.SYSEXIT, x86asm.RSM:
		d.Flow = isa.Return
	case x86asm.UD0, x86asm.UD1, x86asm.UD2:
		d.Flow = isa.Stop
	default:
		if op < x86asm.JA || op > x86asm.JS {
			return false
		}
		opcode := d.in.Opcode >> 24
		if opcode == 0x0f {
			opcode = d.in.Opcode >> 16
		}
		d.branch(condition(opcode), uint8(d.word), isa.R(isa.Flags))
	}
	return true
}

func (d *decoder) branch(cond isa.Cond, size uint8, a isa.Operand) {
	d.If = isa.Test{Cond: cond, Size: size, A: a, B: isa.K(0)}
	d.transfer(isa.Jump)
}

func (d *decoder) transfer(flow isa.Flow) {
	d.Flow = flow
	switch offset, relative := d.in.Args[0].(x86asm.Rel); {
	case relative:
		d.Target = isa.K(int64(d.word.wrap(d.next + int64(offset))))
	case d.in.Args[1] != nil: // a segment and an address
		d.Target = isa.K(int64(uint32(d.value(1, isa.Temp).Add)))
	case d.in.Op == x86asm.LCALL || d.in.Op == x86asm.LJMP:
		d.Target = d.sized(isa.Load, isa.Temp, d.address(0), uint8(d.in.DataSize/8), false)
	case d.inMemory(0) && d.in.DataSize != 16:
		d.Target = d.sized(isa.Load, isa.Temp, d.address(0), uint8(d.word), false)
	default:
		d.Target = d.value(0, isa.Temp)
	}
}
