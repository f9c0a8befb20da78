package riscv

import "zpost/internal/code/isa"

var branchConds = [8]isa.Cond{isa.Equal, isa.NotEqual, 4: isa.Less, isa.GreaterOrEqual, isa.Below, isa.AboveOrEqual}

func (d *decoder) branch(e encoding) {
	cond := branchConds[e.funct3()]
	if cond == isa.Always {
		d.invalid()
	}
	d.If = isa.Test{Cond: cond, Size: d.word, A: read(e.rs1()), B: read(e.rs2())}
	d.jump(zero, d.relative(e.branchOffset()))
}

func (d *decoder) jump(link isa.Reg, target isa.Operand) {
	d.Flow, d.Target = isa.Jump, target
	if link != zero {
		d.Flow, d.Link = isa.Call, link
	}
}

func (d *decoder) jumpToRegister(e encoding) {
	if e.funct3() != 0 {
		d.invalid()
	}
	d.jump(e.rd(), plus(e.rs1(), e.constant()))
	if d.Flow == isa.Jump && d.Target == isa.R(ra) {
		d.Flow = isa.Return
	}
}

func (d *decoder) system(e encoding) {
	switch e {
	case ecall:
		d.clobber(a0)
		d.clobber(a1)
	case ebreak: // a debugger may answer it
		d.clobber(a0)
	case uret, sret, mret, mnret, dret:
		d.Flow, d.Target = isa.Return, d.clobber(isa.Temp)
	case unimp:
		d.Flow = isa.Stop
	default:
		d.clobber(e.rd())
	}
}
