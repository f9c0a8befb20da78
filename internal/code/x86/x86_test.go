package x86_test

import (
	"testing"

	"zpost/internal/code/isa"
	"zpost/internal/code/isa/isatest"
	"zpost/internal/code/x86"
)

// TestInstructions does without isatest.Check, as x86asm allocates for some operands.
func TestInstructions(t *testing.T) {
	for word, cases := range map[int][]isatest.Case{4: cases32, 8: cases64} {
		m := x86.Machine(word)
		for _, c := range cases {
			code := c.Bytes(t)
			in := m.Decode(code, isatest.Address, 0, nil)
			if got := (isatest.Case{Code: c.Code, Text: m.Text(code, isatest.Address, 0), Effect: isatest.Describe(in)}); got != c {
				t.Errorf("got  %q\nwant %q", got, c)
			}
			if in.Size != len(code) || m.Decode(code[:len(code)-1], 0, 0, nil).Size != 0 {
				t.Errorf("%s does not take exactly its %d bytes", c.Text, len(code))
			}
			if in.Flow == isa.Call && in.Link != isa.None {
				t.Errorf("%s links through a register", c.Text)
			}
		}
	}
}

func TestComparisonHasTheSizeOfItsOperands(t *testing.T) {
	// Each compares the accumulator with itself.
	for code, want := range map[string]uint8{"38 c0": 1, "66 39 c0": 2, "39 c0": 4, "48 39 c0": 8} {
		if in := x86.Machine(8).Decode(isatest.Case{Code: code}.Bytes(t), 0, 0, nil); in.Ops[0].Size != want {
			t.Errorf("%s compares %d bytes, want %d", code, in.Ops[0].Size, want)
		}
	}
}

func FuzzDecode32(f *testing.F) { isatest.Fuzz(f, 8, cases32, x86.Machine(4)) }

func FuzzDecode64(f *testing.F) { isatest.Fuzz(f, 16, cases64, x86.Machine(8)) }

var cases32 = []isatest.Case{
	{Code: "f3 0f 1e fb", Text: "endbr32", Effect: ""},
	{Code: "55", Text: "push %ebp", Effect: "[r4-4]4 = r5; r4 = r4-4"},
	{Code: "ff 74 24 08", Text: "pushl 0x8(%esp)", Effect: "u = [r4+8]4; [r4-4]4 = u; r4 = r4-4"},
	{Code: "5b", Text: "pop %ebx", Effect: "u = [r4]4; r4 = r4+4; r3 = u"},
	{Code: "c9", Text: "leave", Effect: "r4 = r5; u = [r4]4; r4 = r4+4; r5 = u"},
	{Code: "83 ec 0c", Text: "sub $0xc,%esp", Effect: "compare r4, 12; r4 = r4-12"},
	{Code: "a1 00 20 00 00", Text: "mov 0x2000,%eax", Effect: "r0 = [0x2000]4"},
	{Code: "a2 00 20 00 00", Text: "mov %al,0x2000", Effect: "[0x2000]1 = r0"},
	{Code: "c7 45 fc 01 00 00 00", Text: "movl $0x1,-0x4(%ebp)", Effect: "[r5-4]4 = 1"},
	{Code: "0f b6 50 01", Text: "movzbl 0x1(%eax),%edx", Effect: "u = [r0+1]1; r2 = u"},
	{Code: "88 d4", Text: "mov %dl,%ah", Effect: "u = r2 & 255; u = u << 8; r0 = r0 & -0xff01; r0 = r0 | u"},
	{Code: "64 a1 00 00 00 00", Text: "mov %fs:0x0,%eax", Effect: "t = ?; r0 = [t]4"},
	{Code: "83 00 01", Text: "addl $0x1,(%eax)", Effect: "u = [r0]4; result u+1; [r0]4 = u+1"},
	{Code: "31 c0", Text: "xor %eax,%eax", Effect: "compare 0, 0; r0 = 0"},
	{Code: "85 c0", Text: "test %eax,%eax", Effect: "compare r0, 0"},
	{Code: "80 38 02", Text: "cmpb $0x2,(%eax)", Effect: "u = [r0]1; compare u, 2"},
	{Code: "0f 94 c0", Text: "sete %al", Effect: "u = flags ==; u = u & 255; r0 = r0 & -256; r0 = r0 | u"},
	{Code: "0f 4c c1", Text: "cmovl %ecx,%eax", Effect: "u = r1 if flags < else r0; r0 = u"},
	{Code: "f7 f1", Text: "div %ecx", Effect: "r0 = ?; r2 = ?; flags = ?"},
	{Code: "f3 ab", Text: "rep stos %eax,%es:(%edi)", Effect: "u = ?; t = r7 + u; [t]4 = ?; r1 = ?; r7 = ?; flags = ?"},
	{Code: "dd 1c 24", Text: "fstpl (%esp)", Effect: "[r4]8 = ?; flags = ?"},
	{Code: "dd 04 24", Text: "fldl (%esp)", Effect: "flags = ?"},
	{Code: "73 07", Text: "jae 0x1009", Effect: "if flags >=u: jump 0x1009"},
	{Code: "0f 8f fa 01 00 00", Text: "jg 0x1200", Effect: "if flags >: jump 0x1200"},
	{Code: "e8 3b 00 00 00", Text: "call 0x1040", Effect: "call 0x1040 link 0"},
	{Code: "e8 00 00 00 00", Text: "call 0x1005", Effect: "[r4-4]4 = 0x1005; r4 = r4-4"},
	{Code: "ff 50 04", Text: "call *0x4(%eax)", Effect: "t = [r0+4]4; call t link 0"},
	{Code: "ff 24 85 00 20 00 00", Text: "jmp *0x2000(,%eax,4)", Effect: "t = r0 << 2; t = [t+8192]4; jump t"},
	{Code: "ea 00 20 00 00 08 00", Text: "ljmp $0x8,$0x2000", Effect: "jump 0x2000"},
	{Code: "e2 fe", Text: "loop 0x1000", Effect: "if r1 maybe 0: r1 = ?; jump 0x1000"},
	{Code: "cd 80", Text: "int $0x80", Effect: "r0 = ?; flags = ?"},
	{Code: "f4", Text: "hlt", Effect: ""},
	{Code: "0f 0b", Text: "ud2", Effect: "stop"},
	{Code: "cf", Text: "iret", Effect: "return r0"},
	{Code: "c3", Text: "ret", Effect: "return r0"},
}

var cases64 = []isatest.Case{
	{Code: "f3 0f 1e fa", Text: "endbr64", Effect: ""},
	{Code: "89 fe", Text: "mov %edi,%esi", Effect: "r4 = (r5)4"},
	{Code: "ba ff ff ff ff", Text: "mov $-0x1,%edx", Effect: "r1 = 0xffffffff"},
	{Code: "48 a1 55 44 33 22 11 00 00 00", Text: "mov 0x1122334455,%rax", Effect: "r0 = [0x1122334455]8"},
	{Code: "48 8d 3d 10 00 00 00", Text: "lea 0x10(%rip),%rdi", Effect: "r5 = 0x1017"},
	{Code: "8d 44 cb f8", Text: "lea -0x8(%rbx,%rcx,8),%eax", Effect: "t = r2 << 3; t = r3 + t; r0 = (t-8)4"},
	{Code: "48 63 04 82", Text: "movsxd (%rdx,%rax,4),%rax", Effect: "t = r0 << 2; t = r1 + t; u = [t]4s; r0 = u"},
	{Code: "41 54", Text: "push %r12", Effect: "[r7-8]8 = r12; r7 = r7-8"},
	{Code: "c1 f9 03", Text: "sar $0x3,%ecx", Effect: "u = (r2)4s; u = u >>s 3; result u; r2 = (u)4"},
	{Code: "48 87 07", Text: "xchg %rax,(%rdi)", Effect: "u = [r5]8; u = u; [r5]8 = r0; r0 = u"},
	{Code: "0f 29 44 24 10", Text: "movaps %xmm0,0x10(%rsp)", Effect: "[r7+16]16 = ?"},
	{Code: "f2 48 0f 2c f0", Text: "cvttsd2si %xmm0,%rsi", Effect: "r4 = ?; flags = ?"},
	{Code: "c5 f8 77", Text: "vzeroupper", Effect: ""},
	{Code: "c4 62 79 f7 4b 08", Text: "shlx", Effect: "r9 = ?; flags = ?"},
	{Code: "0f 05", Text: "syscall", Effect: "r0 = ?; r2 = ?; r11 = ?; flags = ?"},
	{Code: "ff 15 08 00 00 00", Text: "callq *0x8(%rip)", Effect: "t = [0x100e]8; call t link 0"},
	{Code: "3e ff e0", Text: "ds jmp *%rax", Effect: "jump r0"},
}
