package a32_test

import (
	"encoding/binary"
	"testing"

	"zpost/internal/code/a32"
	"zpost/internal/code/isa/isatest"
)

func TestInstructions(t *testing.T) { isatest.Check(t, a32.Machine(binary.LittleEndian), cases) }

func TestBigEndian(t *testing.T) {
	if got := a32.Machine(binary.BigEndian).Text([]byte{0xe3, 0x01, 0x22, 0x34}, 0, 0); got != "movw r2, #4660" {
		t.Errorf("got %q", got)
	}
}

func FuzzDecode(f *testing.F) {
	isatest.Fuzz(f, 15, cases, a32.Machine(binary.LittleEndian))
}

var cases = []isatest.Case{
	{Code: "e3a00e3f", Text: "mov r0, #1008", Effect: "r0 = 0x3f0"},
	{Code: "e3000007", Text: "movw r0, #7", Effect: "r0 = 7"},
	{Code: "e3400001", Text: "movt r0, #1", Effect: "t = r0 & 0xffff; r0 = t | 0x10000"},
	{Code: "e28f0008", Text: "add r0, pc, #8", Effect: "r0 = 0x1008 + 8"},
	{Code: "10810312", Text: "addne r0, r1, r2, lsl r3", Effect: "if flags !=: t = r3 & 255; u = r2 << t; r0 = r1 + u"},
	{Code: "e2500001", Text: "subs r0, r0, #1", Effect: "compare r0, 1; r0 = r0 - 1"},
	{Code: "e3100001", Text: "tst r0, #1", Effect: "t = r0 & 1; result t"},
	{Code: "e0203291", Text: "mla r0, r1, r2, r3", Effect: "t = r1 * r2; r0 = r3 + t"},
	{Code: "e0d10392", Text: "smulls r0, r1, r2, r3", Effect: "r0 = r2 * r3; r1 = ?; flags = ?"},
	{Code: "e1410382", Text: "smlalbb r0, r1, r2, r3", Effect: "r0 = ?; r1 = ?"},
	{Code: "e710f211", Text: "sdiv r0, r1, r2", Effect: "r0 = ?"},
	{Code: "e6bf0f31", Text: "rev r0, r1", Effect: "r0 = ?"},
	{Code: "e6ff0071", Text: "uxth r0, r1", Effect: "r0 = (r1)2"},
	{Code: "e7e20051", Text: "ubfx r0, r1, #0, #3", Effect: "r0 = r1 & 7"},
	{Code: "e7c7001f", Text: "bfc r0, #0, #8", Effect: "r0 = r0 & -256"},
	{Code: "e16f0f11", Text: "clz r0, r1", Effect: "r0 = zeros(r1)4"},
	{Code: "e51f0004", Text: "ldr r0, [pc, #-4]", Effect: "r0 = [0x1004]4"},
	{Code: "e6110000", Text: "ldr r0, [r1], -r0", Effect: "u = r0; r0 = [r1]4; r1 = r1 - u"},
	{Code: "e1c101b2", Text: "strh r0, [r1, #18]", Effect: "[r1+18]2 = r0"},
	{Code: "e19100d2", Text: "ldrsb r0, [r1, r2]", Effect: "u = r1 + r2; r0 = [u]1s"},
	{Code: "e1c220d0", Text: "ldrd r2, r3, [r2]", Effect: "r3 = [r2+4]4; r2 = [r2]4"},
	{Code: "e92d4010", Text: "push {r4, lr}", Effect: "r13 = r13 + -8; [r13]4 = r4; [r13+4]4 = r14"},
	{Code: "e8bd8010", Text: "pop {r4, pc}", Effect: "r4 = [r13]4; t = [r13+4]4; r13 = r13 + 8; return t"},
	{Code: "e49df004", Text: "ldr pc, [sp], #4", Effect: "t = [r13]4; r13 = r13 + 4; return t"},
	{Code: "e9b00006", Text: "ldmib r0!, {r1, r2}", Effect: "r1 = [r0+4]4; r2 = [r0+8]4; r0 = r0 + 8"},
	{Code: "e8000006", Text: "stmda r0, {r1, r2}", Effect: "[r0-4]4 = r1; [r0]4 = r2"},
	{Code: "e8c02002", Text: "stmia r0, {r1, sp}^", Effect: "[r0]4 = r1; [r0+4]4 = ?"},
	{Code: "e8d02002", Text: "ldmia r0, {r1, sp}^", Effect: "r1 = [r0]4; r13 = ?"},
	{Code: "e8fd8000", Text: "pop {pc}^", Effect: "t = [r13]4; r13 = r13 + 4; flags = ?; return t"},
	{Code: "e1820f91", Text: "strex r0, r1, [r2]", Effect: "[r2]4 = ?; r0 = ?"},
	{Code: "e1b20f9f", Text: "ldrexd r0, r1, [r2]", Effect: "r0 = [r2]4; r1 = [r2+4]4"},
	{Code: "f5d0f004", Text: "pld [r0, #4]", Effect: ""},
	{Code: "ed2d8b02", Text: "vpush 0xed2d8b02, [sp, #-8]!", Effect: "r13 = r13 - 8; [r13]8 = ?"},
	{Code: "f4a00882", Text: "vld 0xf4a00882, [r0], r2", Effect: "u = r2; r0 = r0 + u"},
	{Code: "1afffffc", Text: "bne 0xff8", Effect: "if flags !=: jump 0xff8"},
	{Code: "eb00003e", Text: "bl 0x1100", Effect: "call 0x1100 link r14"},
	{Code: "fb000000", Text: "blx 0x100a", Effect: "call 0x100a link r14"},
	{Code: "e12fff33", Text: "blx r3", Effect: "call r3 link r14"},
	{Code: "e12fff1e", Text: "bx lr", Effect: "return r14"},
	{Code: "e1a0f00e", Text: "mov pc, lr", Effect: "t = r14; return t"},
	{Code: "908ff100", Text: "addls pc, pc, r0, lsl #2", Effect: "if flags <=u: u = r0 << 2; t = 0x1008 + u; jump t"},
	{Code: "979ff100", Text: "ldrls pc, [pc, r0, lsl #2]", Effect: "if flags <=u: u = r0 << 2; u = 0x1008 + u; t = [u]4; jump t"},
	{Code: "e25ef004", Text: "subs pc, lr, #4", Effect: "compare r14, 4; t = r14 - 4; flags = ?; return t"},
	{Code: "f8bd0a00", Text: "rfeia sp!", Effect: "t = [r13]4; r13 = r13 + 8; flags = ?; return t"},
	{Code: "ef000001", Text: "svc 1", Effect: "r0 = ?; r1 = ?; flags = ?"},
	{Code: "e7f000f3", Text: "udf #3", Effect: "stop"},
	{Code: "e320f003", Text: "wfi", Effect: ""},
	{Code: "f57ff05b", Text: "dmb ish", Effect: ""},
	{Code: "f57ff01f", Text: "clrex", Effect: ""},
	{Code: "f10c0080", Text: "cpsid i", Effect: ""},
	{Code: "e10f0000", Text: "mrs r0, CPSR", Effect: "r0 = ?"},
	{Code: "e128f000", Text: "msr CPSR_f, r0", Effect: "flags = ?"},
	{Code: "ee101fb0", Text: "mrc 0xee101fb0, r1", Effect: "r1 = ?"},
	{Code: "ff000000", Text: "", Effect: "invalid"},
}
