// Package isatest holds what the tests of decoders share.
package isatest

import (
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"zpost/internal/code/isa"
)

// Address is where each case's instruction lies.
const Address = 0x1000

// Case is an instruction, how it is spelled, and what [Describe] says of it.
type Case struct {
	// Code is in hexadecimal, in groups that are each one little-endian unit, as objdump shows it.
	Code, Text, Effect string
}

// Bytes is the case's code as it lies in memory.
func (c Case) Bytes(t testing.TB) (code []byte) {
	for group := range strings.FieldsSeq(c.Code) {
		unit, err := hex.DecodeString(group)
		if err != nil {
			t.Fatal(err)
		}
		slices.Reverse(unit)
		code = append(code, unit...)
	}
	return code
}

// Check decodes the cases in turn, each in the state that the one before it leaves.
func Check(t *testing.T, m *isa.Machine, cases []Case) {
	t.Helper()
	var state isa.State
	ops := make([]isa.Op, 0, 32)
	for _, c := range cases {
		code := c.Bytes(t)
		if allocations := testing.AllocsPerRun(1, func() { m.Decode(code, Address, state, ops) }); allocations != 0 {
			t.Errorf("%s allocates", c.Text)
		}
		if m.Decode(code[:len(code)-1], Address, state, ops).Size != 0 {
			t.Errorf("%s is decoded without its last byte", c.Text)
		}
		in := m.Decode(code, Address, state, ops)
		if got := (Case{c.Code, m.Text(code, Address, state), Describe(in)}); got != c {
			t.Errorf("got  %q\nwant %q", got, c)
		}
		if in.Size != 0 && in.Size != len(code) {
			t.Errorf("%s has %d bytes, want %d", c.Text, in.Size, len(code))
		}
		state = in.State
	}
}

// Fuzz checks that any bytes decode to something that an analysis can rely on. The
// machines have so many registers, and the cases are the seeds.
func Fuzz(f *testing.F, registers isa.Reg, cases []Case, machines ...*isa.Machine) {
	for _, c := range cases {
		f.Add(c.Bytes(f), uint64(Address), uint8(0))
	}
	f.Fuzz(func(t *testing.T, code []byte, pc uint64, state uint8) {
		for _, m := range machines {
			in, text := m.Decode(code, pc, isa.State(state), nil), m.Text(code, pc, isa.State(state))
			if in.Size < 0 || in.Size > len(code) || in.Size%m.Unit != 0 || (in.Size == 0) != (text == "") {
				t.Fatalf("%s: %q has %d bytes", m.Name, text, in.Size)
			}
			if !usesOnly(in, registers) {
				t.Fatalf("%s: %q uses a register that has no value: %s", m.Name, text, Describe(in))
			}
		}
	})
}

// usesOnly reports whether an instruction keeps to the machine's registers, and to
// temporaries that it has written.
func usesOnly(in isa.Instruction, registers isa.Reg) bool {
	var written [isa.Count]bool
	readable := func(o isa.Operand) bool {
		return o.Reg < registers || o.Reg == isa.None || o.Reg < isa.Count && written[o.Reg]
	}
	if in.If.Cond != isa.Always && in.If.A.Reg != isa.Flags && (!readable(in.If.A) || !readable(in.If.B)) {
		return false
	}
	for _, op := range in.Ops {
		switch {
		case !readable(op.A) && (op.Kind != isa.SetIf || op.A.Reg != isa.Flags), !readable(op.B):
			return false
		case op.Kind >= isa.Store && op.Kind <= isa.SpoilFlags: // these have no Dst
		case op.Dst < registers || op.Dst == isa.Temp || op.Dst == isa.Temp2:
			written[op.Dst] = true
		default:
			return false
		}
	}
	return readable(in.Target) && (in.Flow != isa.Call || in.Link < registers || in.Link == isa.None)
}
