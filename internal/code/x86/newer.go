package x86

import "golang.org/x/arch/x86/x86asm"

// readNewer lowers the instructions that x86asm does not know. It returns the name of one, or else nothing.
func (w width) readNewer(d *decoder, code []byte) (name string) {
	if len(code) >= 5 && code[0] == 0xc4 && (w == 8 || code[1] >= 0xc0) {
		return w.bitManipulation(d, code)
	}
	size := 3
	if len(code) > 0 && code[0] == 0xf3 {
		size = 4
	}
	switch string(code[:min(size, len(code))]) {
	case "\xf3\x0f\x1e\xfa":
		name = "endbr64"
	case "\xf3\x0f\x1e\xfb":
		name = "endbr32"
	case "\xc5\xf8\x77":
		name = "vzeroupper"
	case "\xc5\xfc\x77":
		name = "vzeroall"
	case "\x0f\x01\xca":
		name = "clac"
	case "\x0f\x01\xcb":
		name = "stac"
	case "\x0f\x01\xef":
		name = "wrpkru"
	case "\x0f\x01\xee":
		name = "rdpkru"
		d.clobber(w.number(ax))
		d.clobber(w.number(dx))
	default:
		return ""
	}
	d.Size = size
	return name
}

// bitManipulation reads BMI1 and BMI2, which work on general registers behind a VEX prefix.
func (w width) bitManipulation(d *decoder, code []byte) string {
	kind, first, second := code[2]&3, index(code[4]>>3&7|^code[1]>>4&8), index(^code[2]>>3&15)
	var name string
	constant := 0
	switch uint16(code[1]&31)<<8 | uint16(code[3]) {
	case 0x2f2:
		name, second = "andn", first
	case 0x2f3:
		name, first = [8]string{1: "blsr", "blsmsk", "blsi"}[first&7], second
	case 0x2f5:
		name, second = [4]string{"bzhi", "", "pext", "pdep"}[kind], first
	case 0x2f6:
		name = "mulx"
	case 0x2f7:
		name, second = [4]string{"bextr", "shlx", "sarx", "shrx"}[kind], first
	case 0x3f0:
		name, second, constant = "rorx", first, 1
	}
	// A plain move with the same operand bytes tells how long they are.
	var move x86asm.Inst
	if name == "" || !w.read(&move, append([]byte{0x8b}, code[4:min(len(code), 10)]...)) || 3+move.Len+constant > len(code) {
		return ""
	}
	d.Size = 3 + move.Len + constant
	d.clobber(w.number(first % index(2*w)))
	if second != first {
		d.clobber(w.number(second % index(2*w)))
	}
	d.spoilFlags()
	return name
}
