package a64_test

import (
	"testing"

	"zpost/internal/code/a64"
	"zpost/internal/code/isa/isatest"
)

func TestInstructions(t *testing.T) { isatest.Check(t, a64.Machine(), cases) }

func TestComparisonHasTheWidthOfItsRegisters(t *testing.T) {
	for code, want := range map[string]uint8{"71000c1f": 4, "f1000c1f": 8} { // cmp w0, #3 and cmp x0, #3
		if in := a64.Machine().Decode(isatest.Case{Code: code}.Bytes(t), 0, 0, nil); in.Ops[0].Size != want {
			t.Errorf("%s compares %d bytes, want %d", code, in.Ops[0].Size, want)
		}
	}
}

func FuzzDecode(f *testing.F) { isatest.Fuzz(f, 32, cases, a64.Machine()) }

var cases = []isatest.Case{
	{Code: "90000000", Text: "adrp x0, 0x1000", Effect: "r0 = 0x1000"},
	{Code: "10000041", Text: "adr x1, 0x1008", Effect: "r1 = 0x1008"},
	{Code: "12800000", Text: "mov w0, #0xffffffff", Effect: "r0 = 0xffffffff"},
	{Code: "f2a00020", Text: "movk x0, #0x1, lsl #16", Effect: "r0 = r0 & -0xffff0001; r0 = r0 | 0x10000"},
	{Code: "b2089fe2", Text: "mov x2, #0xff00ff00ff00ff00", Effect: "r2 = -0xff00ff00ff0100"},
	{Code: "2a0203e1", Text: "mov w1, w2", Effect: "r1 = (r2)4"},
	{Code: "d10083ff", Text: "sub sp, sp, #0x20", Effect: "r31 = r31-32"},
	{Code: "8b22a820", Text: "add x0, x1, w2, sxth #2", Effect: "t = (r2)2s; t = t << 2; r0 = r1 + t"},
	{Code: "71000c1f", Text: "cmp w0, #0x3", Effect: "compare r0, 3"},
	{Code: "3100041f", Text: "cmn w0, #0x1", Effect: "compare r0, -1"},
	{Code: "f27e001f", Text: "tst x0, #0x4", Effect: "t = r0 & 4; result t"},
	{Code: "53041820", Text: "ubfx w0, w1, #4, #3", Effect: "t = r1 & 127; r0 = t >> 4"},
	{Code: "93407c20", Text: "sxtw x0, w1", Effect: "t = (r1)4s; r0 = t"},
	{Code: "1a9f17e0", Text: "cset w0, eq", Effect: "r0 = flags =="},
	{Code: "9a9fb420", Text: "csinc x0, x1, xzr, lt", Effect: "r0 = r1 if flags < else 1"},
	{Code: "fa411800", Text: "ccmp x0, #0x1, #0x0, ne", Effect: "flags = ?"},
	{Code: "9b020c20", Text: "madd x0, x1, x2, x3", Effect: "t = r1 * r2; r0 = r3 + t"},
	{Code: "a9bf7bfd", Text: "stp x29, x30, [sp,#-16]!", Effect: "[r31-16]8 = r29; [r31-8]8 = r30; r31 = r31-16"},
	{Code: "a8c17bfd", Text: "ldp x29, x30, [sp],#16", Effect: "r29 = [r31]8; r30 = [r31+8]8; r31 = r31+16"},
	{Code: "a9400400", Text: "ldp x0, x1, [x0]", Effect: "r1 = [r0+8]8; r0 = [r0]8"},
	{Code: "ad0107e0", Text: "stp q0, q1, [sp,#32]", Effect: "[r31+32]32 = ?"},
	{Code: "b900081f", Text: "str wzr, [x0,#8]", Effect: "[r0+8]4 = 0"},
	{Code: "38dffc20", Text: "ldrsb w0, [x1,#-1]!", Effect: "r1 = r1-1; r0 = [r1]1s; r0 = (r0)4"},
	{Code: "f8408420", Text: "ldr x0, [x1],#8", Effect: "r0 = [r1]8; r1 = r1+8"},
	{Code: "78625820", Text: "ldrh w0, [x1,w2,uxtw #1]", Effect: "t = (r2)4; t = t << 1; t = r1 + t; r0 = [t]2"},
	{Code: "58000080", Text: "ldr x0, 0x1010", Effect: "r0 = [0x1010]8"},
	{Code: "f9800000", Text: "prfm pldl1keep, [x0]", Effect: ""},
	{Code: "c802fc20", Text: "stlxr w2, x0, [x1]", Effect: "[r1]8 = ?; r2 = ?"},
	{Code: "88e0fc41", Text: ".inst 0x88e0fc41", Effect: "[r2]4 = ?; r0 = ?"},
	{Code: "4c9fa000", Text: "st1 {v0.16b, v1.16b}, [x0],#32", Effect: "[r0]32 = ?; t = ?; r0 = r0 + t"},
	{Code: "9e660020", Text: "fmov x0, d1", Effect: "r0 = ?"},
	{Code: "9e670001", Text: "fmov d1, x0", Effect: ""},
	{Code: "1e212000", Text: "fcmp s0, s1", Effect: "flags = ?"},
	{Code: "d53bd040", Text: "mrs x0, s3_3_c13_c0_2", Effect: "r0 = ?"},
	{Code: "d51b4200", Text: "msr s3_3_c4_c2_0, x0", Effect: "flags = ?"},
	{Code: "17ffffff", Text: "b 0xffc", Effect: "jump 0xffc"},
	{Code: "94000010", Text: "bl 0x1040", Effect: "call 0x1040 link r30"},
	{Code: "54000048", Text: "b.hi 0x1008", Effect: "if flags >u: jump 0x1008"},
	{Code: "35000040", Text: "cbnz w0, 0x1008", Effect: "if r0 != 0: jump 0x1008"},
	{Code: "b6080041", Text: "tbz x1, #33, 0x1008", Effect: "if r1 none 0x200000000: jump 0x1008"},
	{Code: "d61f0200", Text: "br x16", Effect: "jump r16"},
	{Code: "d63f0100", Text: "blr x8", Effect: "call r8 link r30"},
	{Code: "d65f03c0", Text: "ret", Effect: "return r30"},
	{Code: "d65f0020", Text: "ret x1", Effect: "jump r1"},
	{Code: "d69f03e0", Text: "eret", Effect: "return r0"},
	{Code: "d4000001", Text: "svc #0x0", Effect: "r0 = ?"},
	{Code: "d4200020", Text: "brk #0x1", Effect: "stop"},
	{Code: "00000000", Text: "udf #0", Effect: "stop"},
	{Code: "02000000", Text: "", Effect: "invalid"},
}
