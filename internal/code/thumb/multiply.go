package thumb

import (
	"zpost/internal/code/arm"
	"zpost/internal/code/isa"
)

// products has the names of the multiplications that give one word, without and with a sum.
var products = [8][4][2]string{
	{{"mul", "mla"}, {"", "mls"}},
	{{"smulbb", "smlabb"}, {"smulbt", "smlabt"}, {"smultb", "smlatb"}, {"smultt", "smlatt"}},
	{{"smuad", "smlad"}, {"smuadx", "smladx"}},
	{{"smulwb", "smlawb"}, {"smulwt", "smlawt"}},
	{{"smusd", "smlsd"}, {"smusdx", "smlsdx"}},
	{{"smmul", "smmla"}, {"smmulr", "smmlar"}},
	{{"pacg", "smmls"}, {"", "smmlsr"}},
	{{"usad8", "usada8"}},
}

func (d *decoder) multiply(w arm.Word) {
	op, minor, rd, rn, rm, ra := w.Bits(22, 20), w.Bits(5, 4), w.Reg(8), w.Reg(16), w.Reg(0), w.Reg(12)
	name, format := products[op][minor][1], "R, R, R, R"
	if ra == arm.PC {
		name, format = products[op][minor][0], "R, R, R"
	}
	switch {
	case name == "" || w.Bits(7, 6) != 0:
		d.Invalid()
	case op == 5 && rd == arm.PC && minor == 0:
		d.Say("autg", "R, R, R", ra, rn, rm)
		return
	case op == 5 && rd == arm.PC:
		d.SayMore("R, ", ra)
		d.Exchange("bxaut", isa.Jump, rn)
		d.SayMore(", R", rm)
		return
	case op != 0:
		d.Clobber(rd)
	case ra == arm.PC:
		d.Multiply(rd, rn, rm)
	default:
		d.Accumulate([2]isa.Kind{isa.Add, isa.Sub}[minor], rd, rn, rm, ra)
	}
	d.Say(name, format, rd, rn, rm, ra)
}

// longProducts has the names of the multiplications that give two words.
var longProducts = [8][16]string{
	0: {"smull"},
	2: {"umull"},
	4: {"smlal", 8: "smlalbb", "smlalbt", "smlaltb", "smlaltt", "smlald", "smlaldx"},
	5: {12: "smlsld", "smlsldx"},
	6: {"umlal", 6: "umaal"},
}

func (d *decoder) longMultiply(w arm.Word) {
	op, minor, low, high, rn, rm := w.Bits(22, 20), w.Reg(4), w.Reg(12), w.Reg(8), w.Reg(16), w.Reg(0)
	switch name := longProducts[op][minor]; {
	case op&5 == 1 && minor == 15:
		d.opaque([2]string{"sdiv", "udiv"}[op>>1], high, rn, rm)
		return
	case name == "":
		d.Invalid()
	default:
		d.Say(name, "R, R, R, R", low, high, rn, rm)
	}
	if op < 4 {
		d.Multiply(low, rn, rm)
	} else {
		d.Clobber(low)
	}
	d.Clobber(high)
}
