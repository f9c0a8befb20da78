package xtensa_test

import (
	"testing"

	"zpost/internal/code/isa"
	"zpost/internal/code/isa/isatest"
	"zpost/internal/code/xtensa"
)

func TestInstructions(t *testing.T) { isatest.Check(t, xtensa.Machine(), cases) }

func TestWindowsAndLoops(t *testing.T) {
	for _, c := range []struct {
		code   string
		window isa.Reg
		loop   uint64
	}{
		{code: "000005"},               // call0
		{code: "000015", window: 4},    // call4
		{code: "0008e0", window: 8},    // callx8
		{code: "048276", loop: 0x1008}, // loop
		{code: "ff9276", loop: 0x1103}, // loopnez, whose offset has no sign
	} {
		in := xtensa.Machine().Decode(isatest.Case{Code: c.code}.Bytes(t), isatest.Address, 0, nil)
		if in.Window != c.window || in.Loop != c.loop {
			t.Errorf("%s has window %d and loop %#x, want %d and %#x", c.code, in.Window, in.Loop, c.window, c.loop)
		}
	}
}

func FuzzDecode(f *testing.F) { isatest.Fuzz(f, 16, cases, xtensa.Machine()) }

var cases = []isatest.Case{
	{Code: "004136", Text: "entry a1, 32", Effect: "r1 = r1-32"},
	{Code: "001810", Text: "movsp a1, a8", Effect: "r1 = r8"},
	{Code: "fffe21", Text: "l32r a2, 0xff8", Effect: "r2 = [0xff8]4"},
	{Code: "ffaf22", Text: "movi a2, -1", Effect: "r2 = -1"},
	{Code: "f27c", Text: "movi.n a2, -1", Effect: "r2 = -1"},
	{Code: "220b", Text: "addi.n a2, a2, -1", Effect: "r2 = r2-1"},
	{Code: "01d122", Text: "addmi a2, a1, 256", Effect: "r2 = r1+256"},
	{Code: "1128", Text: "l32i.n a2, a1, 4", Effect: "r2 = [r1+4]4"},
	{Code: "1129", Text: "s32i.n a2, a1, 4", Effect: "[r1+4]4 = r2"},
	{Code: "019322", Text: "l16si a2, a3, 2", Effect: "r2 = [r3+2]2s"},
	{Code: "014322", Text: "s8i a2, a3, 1", Effect: "[r3+1]1 = r2"},
	{Code: "00e322", Text: "s32c1i a2, a3, 0", Effect: "[r3]4 = ?; r2 = ?"},
	{Code: "032d", Text: "mov.n a2, a3", Effect: "r2 = r3"},
	{Code: "202330", Text: "or a2, a3, a3", Effect: "r2 = r3"},
	{Code: "a02340", Text: "addx4 a2, a3, a4", Effect: "t = r3 << 2; r2 = t + r4"},
	{Code: "112340", Text: "slli a2, a3, 12", Effect: "r2 = r3 << 12"},
	{Code: "212330", Text: "srai a2, a3, 3", Effect: "r2 = r3 >>s 3"},
	{Code: "342430", Text: "extui a2, a3, 4, 4", Effect: "t = r3 >> 4; r2 = t & 15"},
	{Code: "232300", Text: "sext a2, a3, 7", Effect: "r2 = (r3)1s"},
	{Code: "432340", Text: "min a2, a3, a4", Effect: "compare r3, r4; r2 = r3 if flags < else r4"},
	{Code: "832340", Text: "moveqz a2, a3, a4", Effect: "if r4 == 0: r2 = r3"},
	{Code: "932340", Text: "movnez a2, a3, a4", Effect: "if r4 != 0: r2 = r3"},
	{Code: "c32340", Text: "movf a2, a3, b4", Effect: "if r4 maybe 0: r2 = r3"},
	{Code: "03e620", Text: "rsr a2, 230", Effect: "r2 = ?"},
	{Code: "006320", Text: "rsil a2, 3", Effect: "r2 = ?"},
	{Code: "014103", Text: "ssi f0, a1, 4", Effect: "t = r1 + 4; [t]4 = ?"},
	{Code: "018203", Text: "lsip f0, a2, 4", Effect: "r2 = r2 + 4"},
	{Code: "0a2010", Text: "add.s f2, f0, f1", Effect: ""},
	{Code: "803204", Text: "ldinc m3, a2", Effect: "r2 = r2+4"},
	{Code: "780324", Text: "mula.aa.ll a3, a2", Effect: ""},
	{Code: "000025", Text: "call8 0x1004", Effect: "call 0x1004 link r8"},
	{Code: "000005", Text: "call0 0x1004", Effect: "call 0x1004 link r0"},
	{Code: "0008f0", Text: "callx12 a8", Effect: "call r8 link r12"},
	{Code: "0002a0", Text: "jx a2", Effect: "jump r2"},
	{Code: "000080", Text: "ret", Effect: "return r0"},
	{Code: "f01d", Text: "retw.n", Effect: "return r0"},
	{Code: "003000", Text: "rfe", Effect: "return r0"},
	{Code: "000106", Text: "j 0x1008", Effect: "jump 0x1008"},
	{Code: "004216", Text: "beqz a2, 0x1008", Effect: "if r2 == 0: jump 0x1008"},
	{Code: "04f266", Text: "bnei a2, 256, 0x1008", Effect: "if r2 != 256: jump 0x1008"},
	{Code: "04a2f6", Text: "bgeui a2, 12, 0x1008", Effect: "if r2 >=u 12: jump 0x1008"},
	{Code: "04f237", Text: "bbsi a2, 19, 0x1008", Effect: "if r2 any 0x80000: jump 0x1008"},
	{Code: "043237", Text: "bltu a2, a3, 0x1008", Effect: "if r2 <u r3: jump 0x1008"},
	{Code: "42cc", Text: "bnez.n a2, 0x1008", Effect: "if r2 != 0: jump 0x1008"},
	{Code: "048276", Text: "loop a2, 0x1008", Effect: ""},
	{Code: "04a276", Text: "loopgtz a2, 0x1008", Effect: "if r2 <= 0: jump 0x1008"},
	{Code: "005000", Text: "syscall", Effect: "r2 = ?"},
	{Code: "000000", Text: "ill", Effect: "stop"},
	{Code: "f06d", Text: "ill.n", Effect: "stop"},
	{Code: "0020c0", Text: "memw", Effect: ""},
	{Code: "0000432e", Text: ".byte 0x2e, 0x43, 0x00, 0x00", Effect: "t = ?; t = t + r3; t = t + r2; [t]16 = ?; r4 = ?; r3 = ?; r2 = ?"},
	{Code: "700d", Text: "", Effect: "invalid"},
}
