package x86

import (
	"golang.org/x/arch/x86/x86asm"

	"zpost/internal/code/isa"
)

// other stands for an instruction whose results the model does not tell. Unless
// it is known to do otherwise, it writes its first operand and the flags.
func (d *decoder) other() {
	switch d.in.Op {
	case x86asm.NOP, x86asm.PAUSE, x86asm.HLT, x86asm.CLI, x86asm.STI, x86asm.CLD, x86asm.STD, x86asm.OUT,
		x86asm.PREFETCHNTA, x86asm.PREFETCHT0, x86asm.PREFETCHT1, x86asm.PREFETCHT2, x86asm.PREFETCHW:
		return
	case x86asm.BT, x86asm.MUL, x86asm.IMUL, x86asm.DIV, x86asm.IDIV, x86asm.CMPSB, x86asm.CMPSW, x86asm.CMPSD, x86asm.CMPSQ,
		x86asm.SCASB, x86asm.SCASW, x86asm.SCASD, x86asm.SCASQ, x86asm.OUTSB, x86asm.OUTSW, x86asm.OUTSD, x86asm.XLATB,
		x86asm.FLD, x86asm.FILD, x86asm.FLDCW, x86asm.FADD, x86asm.FSUB, x86asm.FSUBR, x86asm.FMUL, x86asm.FDIV, x86asm.FDIVR,
		x86asm.FCOM, x86asm.FCOMP, x86asm.LGDT, x86asm.LIDT, x86asm.LTR, x86asm.INVLPG, x86asm.CLFLUSH, x86asm.LDMXCSR:
	case x86asm.STOSB, x86asm.STOSW, x86asm.STOSD, x86asm.STOSQ, x86asm.MOVSB, x86asm.MOVSW, x86asm.MOVSD, x86asm.MOVSQ,
		x86asm.INSB, x86asm.INSW, x86asm.INSD, x86asm.MASKMOVQ, x86asm.MASKMOVDQU, x86asm.VMASKMOVDQU:
		d.spoilNear(isa.R(d.word.number(di)))
	case x86asm.BTS, x86asm.BTR, x86asm.BTC:
		if d.inMemory(0) && d.register(1).size != 0 { // the bit can lie beyond the operand
			d.spoilNear(d.address(0))
		} else {
			d.spoilOperand(0)
		}
	case x86asm.XADD:
		d.spoilOperand(0)
		d.spoilOperand(1)
	default:
		d.spoilOperand(0)
	}
	for i, written := index(0), d.unnamedWrites(); written != 0; i, written = i+1, written>>1 {
		if written&1 != 0 {
			d.clobber(d.word.number(i))
		}
	}
	if !d.keepsFlags() {
		d.spoilFlags()
	}
}

func (d *decoder) spoilOperand(n int) {
	switch p, size := d.register(n), d.in.MemBytes; {
	case p.size != 0:
		d.clobber(p.reg)
	case !d.inMemory(n):
	case size == 0 || size > 64 || d.in.Op == x86asm.FNSAVE || d.in.Op == x86asm.FNSTENV || d.in.Op == x86asm.SGDT || d.in.Op == x86asm.SIDT:
		d.spoilNear(d.address(n))
	default:
		d.effect(isa.Spoil, uint8(size), d.address(n), isa.K(0))
	}
}

// keepsFlags knows what compilers like to put between a comparison and its use.
func (d *decoder) keepsFlags() bool {
	switch d.in.Op {
	case x86asm.MOVD, x86asm.MOVQ, x86asm.MOVAPS, x86asm.MOVUPS, x86asm.MOVDQA, x86asm.MOVDQU, x86asm.MOVSS, x86asm.MOVSD_XMM,
		x86asm.PXOR, x86asm.XORPS, x86asm.BSWAP, x86asm.CDQ, x86asm.CQO:
		return true
	}
	return false
}

// unnamedWrites has a bit for each register that the instruction writes without naming it.
func (d *decoder) unnamedWrites() uint16 {
	var counter uint16
	for _, prefix := range d.in.Prefix {
		if prefix&0xff == x86asm.PrefixREP || prefix&0xff == x86asm.PrefixREPN {
			counter = 1 << cx
		}
	}
	switch d.in.Op {
	case x86asm.MUL, x86asm.IMUL, x86asm.DIV, x86asm.IDIV:
		if d.sizeOf(0) == 1 {
			return 1 << ax
		}
		return 1<<ax | 1<<dx
	case x86asm.RDTSC, x86asm.RDMSR, x86asm.RDPMC, x86asm.XGETBV, x86asm.CMPXCHG8B, x86asm.CMPXCHG16B:
		return 1<<ax | 1<<dx
	case x86asm.INT, x86asm.INTO, x86asm.CMPXCHG, x86asm.LAHF, x86asm.XLATB, x86asm.XABORT,
		x86asm.AAA, x86asm.AAD, x86asm.AAM, x86asm.AAS, x86asm.DAA, x86asm.DAS:
		return 1 << ax
	case x86asm.CWD, x86asm.CDQ, x86asm.CQO:
		return 1 << dx
	case x86asm.PCMPESTRI, x86asm.PCMPISTRI, x86asm.VPCMPESTRI, x86asm.VPCMPISTRI:
		return 1 << cx
	case x86asm.RDTSCP, x86asm.SYSENTER:
		return 1<<ax | 1<<cx | 1<<dx
	case x86asm.CPUID:
		return 1<<ax | 1<<bx | 1<<cx | 1<<dx
	case x86asm.SYSCALL:
		return 1<<ax | 1<<cx | uint16(d.word/8)<<11
	case x86asm.MOVSB, x86asm.MOVSW, x86asm.MOVSD, x86asm.MOVSQ, x86asm.CMPSB, x86asm.CMPSW, x86asm.CMPSD, x86asm.CMPSQ:
		return 1<<si | 1<<di | counter
	case x86asm.STOSB, x86asm.STOSW, x86asm.STOSD, x86asm.STOSQ, x86asm.SCASB, x86asm.SCASW, x86asm.SCASD, x86asm.SCASQ,
		x86asm.INSB, x86asm.INSW, x86asm.INSD:
		return 1<<di | counter
	case x86asm.LODSB, x86asm.LODSW, x86asm.LODSD, x86asm.LODSQ, x86asm.OUTSB, x86asm.OUTSW, x86asm.OUTSD:
		return 1<<si | counter
	}
	return 0
}
