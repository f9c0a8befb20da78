package riscv_test

import (
	"slices"
	"testing"

	"zpost/internal/code/isa/isatest"
	"zpost/internal/code/riscv"
)

func TestRV32(t *testing.T) { isatest.Check(t, riscv.Machine(4), rv32) }
func TestRV64(t *testing.T) { isatest.Check(t, riscv.Machine(8), rv64) }
func TestZcmp(t *testing.T) { isatest.Check(t, riscv.MachineWithZcmp(4), zcmp) }

func FuzzDecode(f *testing.F) {
	isatest.Fuzz(f, 32, slices.Concat(rv32, rv64, zcmp), riscv.Machine(4), riscv.Machine(8), riscv.MachineWithZcmp(4))
}

var rv32 = []isatest.Case{
	{Code: "5575", Text: "li a0,-3", Effect: "r10 = -3"},
	{Code: "80000537", Text: "lui a0,0x80000", Effect: "r10 = -0x80000000"},
	{Code: "00001517", Text: "auipc a0,0x1", Effect: "r10 = 0x2000"},
	{Code: "852e", Text: "mv a0,a1", Effect: "r10 = r11"},
	{Code: "0001", Text: "nop", Effect: ""},
	{Code: "7139", Text: "addi sp,sp,-64", Effect: "r2 = r2 + -64"},
	{Code: "0028", Text: "addi a0,sp,8", Effect: "r10 = r2 + 8"},
	{Code: "40b00533", Text: "neg a0,a1", Effect: "r10 = 0 - r11"},
	{Code: "893d", Text: "andi a0,a0,15", Effect: "r10 = r10 & 15"},
	{Code: "850d", Text: "srai a0,a0,0x3", Effect: "r10 = r10 >>s 3"},
	{Code: "00c59533", Text: "sll a0,a1,a2", Effect: "u = r12 & 31; r10 = r11 << u"},
	{Code: "0015b513", Text: "seqz a0,a1", Effect: "r10 = r11 <u 1"},
	{Code: "02c58533", Text: "mul a0,a1,a2", Effect: "r10 = r11 * r12"},
	{Code: "02c5d533", Text: "divu a0,a1,a2", Effect: "r10 = ?"},
	{Code: "20c5c533", Text: "sh2add a0,a1,a2", Effect: "t = r11 << 2; r10 = t + r12"},
	{Code: "40c5f533", Text: "andn a0,a1,a2", Effect: "t = r12 ^ -1; r10 = r11 & t"},
	{Code: "0805c533", Text: "zext.h a0,a1", Effect: "r10 = (r11)2"},
	{Code: "60459513", Text: "sext.b a0,a1", Effect: "r10 = (r11)1s"},
	{Code: "60059513", Text: "clz a0,a1", Effect: "r10 = zeros(r11)4"},
	{Code: "0ac5d533", Text: "minu a0,a1,a2", Effect: "compare r11, r12; r10 = r11 if flags <u else r12"},
	{Code: "28459513", Text: "bseti a0,a1,0x4", Effect: "r10 = r11 | 16"},
	{Code: "40b2", Text: "lw ra,12(sp)", Effect: "r1 = [r2+12]4"},
	{Code: "c1a8", Text: "sw a0,64(a1)", Effect: "[r11+64]4 = r10"},
	{Code: "fff18503", Text: "lb a0,-1(gp)", Effect: "r10 = [r3-1]1s"},
	{Code: "00051123", Text: "sh zero,2(a0)", Effect: "[r10+2]2 = 0"},
	{Code: "bc22", Text: "fsd f8,56(sp)", Effect: "[r2+56]8 = ?"},
	{Code: "e148", Text: "fsw f10,4(a0)", Effect: "[r10+4]4 = ?"},
	{Code: "6148", Text: "flw f10,4(a0)", Effect: ""},
	{Code: "a0b52553", Text: "feq.s a0,f10,f11", Effect: "r10 = ?"},
	{Code: "40b6252f", Text: "amoor.w a0,a1,(a2)", Effect: "t = [r12]4; u = r11 | t; [r12]4 = u; r10 = t"},
	{Code: "1005a52f", Text: "lr.w a0,(a1)", Effect: "r10 = [r11]4"},
	{Code: "18b6252f", Text: "sc.w a0,a1,(a2)", Effect: "[r12]4 = ?; r10 = ?"},
	{Code: "dd75", Text: "beqz a0,0xffc", Effect: "if r10 == 0: jump 0xffc"},
	{Code: "00b560e3", Text: "bltu a0,a1,0x1800", Effect: "if r10 <u r11: jump 0x1800"},
	{Code: "b101", Text: "j 0xc00", Effect: "jump 0xc00"},
	{Code: "006000ef", Text: "jal 0x1006", Effect: "call 0x1006 link r1"},
	{Code: "000102ef", Text: "jal t0,0x11000", Effect: "call 0x11000 link r5"},
	{Code: "9782", Text: "jalr a5", Effect: "call r15 link r1"},
	{Code: "ff8080e7", Text: "jalr ra,-8(ra)", Effect: "call r1-8 link r1"},
	{Code: "8302", Text: "jr t1", Effect: "jump r6"},
	{Code: "8082", Text: "ret", Effect: "return r1"},
	{Code: "30200073", Text: "mret", Effect: "t = ?; return t"},
	{Code: "00000073", Text: "ecall", Effect: "r10 = ?; r11 = ?"},
	{Code: "9002", Text: "ebreak", Effect: "r10 = ?"},
	{Code: "10500073", Text: "wfi", Effect: ""},
	{Code: "0000", Text: "unimp", Effect: "stop"},
	{Code: "3005b573", Text: "csrrc a0,mstatus,a1", Effect: "r10 = ?"},
	{Code: "00c5868b", Text: ".insn 0xc5868b", Effect: "r13 = ?"},
	{Code: "00053503", Text: "", Effect: "invalid"},
	{Code: "0004", Text: "", Effect: "invalid"},
	{Code: "80b8", Text: "lbu a4,2(s1)", Effect: "r14 = [r9+2]1"},
	{Code: "8770", Text: "lh a2,2(a4)", Effect: "r12 = [r14+2]2s"},
	{Code: "8d38", Text: "sh a4,2(a0)", Effect: "[r10+2]2 = r14"},
	{Code: "9cc9", Text: "mul s1,s1,a0", Effect: "r9 = r9 * r10"},
	{Code: "9df5", Text: "not a1,a1", Effect: "r11 = r11 ^ -1"},
	{Code: "9de9", Text: "zext.h a1,a1", Effect: "r11 = (r11)2"},
	{Code: "0ec5d533", Text: "czero.eqz a0,a1,a2", Effect: "compare r12, 0; r10 = r11 if flags != else 0"},
}

var rv64 = []isatest.Case{
	{Code: "60a2", Text: "ld ra,8(sp)", Effect: "r1 = [r2+8]8"},
	{Code: "e588", Text: "sd a0,8(a1)", Effect: "[r11+8]8 = r10"},
	{Code: "4188", Text: "lw a0,0(a1)", Effect: "r10 = [r11]4s"},
	{Code: "0005e503", Text: "lwu a0,0(a1)", Effect: "r10 = [r11]4"},
	{Code: "2505", Text: "addiw a0,a0,1", Effect: "t = r10 + 1; r10 = (t)4s"},
	{Code: "0005851b", Text: "sext.w a0,a1", Effect: "t = r11; r10 = (t)4s"},
	{Code: "9d0d", Text: "subw a0,a0,a1", Effect: "t = r10 - r11; r10 = (t)4s"},
	{Code: "0045d51b", Text: "srliw a0,a1,0x4", Effect: "t = (r11)4; t = t >> 4; r10 = (t)4s"},
	{Code: "40c5d53b", Text: "sraw a0,a1,a2", Effect: "u = r12 & 31; t = (r11)4s; t = t >>s u; r10 = (t)4s"},
	{Code: "1502", Text: "slli a0,a0,0x20", Effect: "r10 = r10 << 32"},
	{Code: "0805853b", Text: "add.uw a0,a1,zero", Effect: "t = (r11)4; t = t << 0; r10 = t + 0"},
	{Code: "6005951b", Text: "clzw a0,a1", Effect: "r10 = zeros(r11)4"},
	{Code: "08b6252f", Text: "amoswap.w a0,a1,(a2)", Effect: "t = [r12]4s; u = r11; [r12]4 = u; r10 = t"},
}

var zcmp = []isatest.Case{
	{Code: "b856", Text: "cm.push {ra,s0},-32", Effect: "r2 = r2 + -32; [r2+24]4 = r1; [r2+28]4 = r8"},
	{Code: "ba42", Text: "cm.pop {ra},16", Effect: "r1 = [r2+12]4; r2 = r2 + 16"},
	{Code: "bc52", Text: "cm.popretz {ra,s0},16", Effect: "r1 = [r2+8]4; r8 = [r2+12]4; r10 = 0; r2 = r2 + 16; return r1"},
	{Code: "be62", Text: "cm.popret {ra,s0-s1},16", Effect: "r1 = [r2+4]4; r8 = [r2+8]4; r9 = [r2+12]4; r2 = r2 + 16; return r1"},
	{Code: "ac26", Text: "cm.mvsa01 s0,s1", Effect: "r8 = r10; r9 = r11"},
	{Code: "ac66", Text: "cm.mva01s s0,s1", Effect: "r10 = r8; r11 = r9"},
	{Code: "a082", Text: "cm.jalt 32", Effect: "t = ?; call t link r1"},
	{Code: "b802", Text: "", Effect: "invalid"},
}
