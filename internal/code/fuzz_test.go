package code

import (
	"encoding/binary"
	"testing"
)

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\x6f\xf0\x57\x00\x70\x47"))
	f.Add([]byte("\x6a\xa8\x58\xc3"))
	f.Add([]byte("\x13\x05\x80\xfa\x82\x80"))
	machines := []machine{
		thumbMachine(binary.LittleEndian), a32Machine(binary.BigEndian), a64Machine(), xtensaMachine(),
		riscvMachine(4), riscvMachine(8), x86Machine(4), x86Machine(8),
	}
	f.Fuzz(func(t *testing.T, code []byte) {
		if len(code) == 0 {
			return
		}
		for _, m := range machines {
			inst := m.decode(code, 0x1000)
			if inst.size < 0 || inst.size > len(code) {
				t.Errorf("%s: an instruction of %d bytes in % x", m.name, inst.size, code)
			}
			newRegisters(m.stack).apply(inst.effect)
		}
	})
}
