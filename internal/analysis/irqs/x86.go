package irqs

import (
	"bytes"
	"encoding/binary"
	"strconv"
	"strings"
)

// readStubs finds what IRQ_CONNECT leaves on 32-bit x86, which has no table: a
// stub HANDLER_irqN_stub that pushes the argument and then the handler.
func (r *reader) readStubs() {
	const longestPushes = 14
	for _, sym := range r.img.Symbols() {
		name, isStub := strings.CutSuffix(sym.Name, "_stub")
		at := strings.LastIndex(name, "_irq")
		if !isStub || at < 0 {
			continue
		}
		number, err := strconv.ParseUint(name[at+len("_irq"):], 10, 15)
		if err != nil {
			continue
		}
		code, _ := r.img.Bytes(sym.Addr, longestPushes)           // then it is no stub
		code = bytes.TrimPrefix(code, []byte("\xf3\x0f\x1e\xfb")) // endbr32
		argument, code, hasArgument := cutPush(code)
		if handler, _, hasHandler := cutPush(code); hasArgument && hasHandler {
			r.addSlot(int(number), connection{handler: handler, argument: argument})
		}
	}
}

func cutPush(code []byte) (value uint64, rest []byte, ok bool) {
	const pushByte, pushWord = 0x6a, 0x68
	switch {
	case len(code) >= 2 && code[0] == pushByte:
		return uint64(uint32(int8(code[1]))), code[2:], true
	case len(code) >= 5 && code[0] == pushWord:
		return uint64(binary.LittleEndian.Uint32(code[1:])), code[5:], true
	}
	return 0, nil, false
}
