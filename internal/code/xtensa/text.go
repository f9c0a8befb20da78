package xtensa

import (
	"fmt"
	"strconv"
	"strings"

	"zpost/internal/code/isa"
)

// spellings has a line for each run of instructions. It starts with the hexadecimal digits of
// the word, of which a dot is any and a star counts through the names. Then come the
// letters of the operands, which [word.operand] explains. The first line that fits holds.
const spellings = `
000000 - ill
000.*0 - _ _ _ _ _ _ _ _ ret retw
000.*0 s _ _ _ _ _ _ _ _ _ _ jx _ callx0 callx4 callx8 callx12
001..0 ts movsp
0020*0 - isync rsync esync dsync _ _ _ _ excw _ _ _ memw extw _ nop
003*00 - rfe rfue rfde _ rfwo rfwu
003.10 S rfi
004..0 ST break
005*00 - syscall simcall
006..0 tS rsil
007.00 S waiti
00*..0 zy _ _ _ _ _ _ _ _ any4 all4 any8 all8
*0...0 rst _ and or xor _ _ _ _ add addx2 addx4 addx8 sub subx2 subx4 subx8
40*.00 s ssr ssl ssa8l ssa8b
404..0 A ssai
4080.0 W rotw
40*..0 ts _ _ _ _ _ _ rer wer _ _ _ _ _ _ nsa nsau
50*.00 s _ _ _ _ iitlb _ _ _ _ _ _ _ idtlb
50*..0 ts _ _ _ ritlb0 _ pitlb witlb ritlb1 _ _ _ rdtlb0 _ pdtlb wdtlb rdtlb1
60.*.0 rt neg abs
*1...0 rs< slli slli
*1...0 rt> _ _ srai srai srli
61...0 tP xsr
*1...0 rst _ _ _ _ _ _ _ _ src _ _ _ mul16u mul16s
*1.0.0 rt _ _ _ _ _ _ _ _ _ srl _ sra
a1..00 rs sll
f1*..0 ts lict sict licw sicw l32ex s32ex _ _ ldct sdct
f1e.*0 - rfdo rfdd
*2...0 xyz andb andbc orb orbc xorb
*2...0 rst _ _ _ _ _ _ saltu salt mull _ muluh mulsh quou quos remu rems
*3...0 tP rsr wsr
*3...0 rs7 _ _ sext clamps
*3...0 rst _ _ _ _ min max minu maxu moveqz movnez movltz movgez
*3...0 rsz _ _ _ _ _ _ _ _ _ _ _ _ movf movt
e3...0 rU rur
f3...0 tP wur
.*...0 rtF _ _ _ _ extui extui
*8...0 fst lsx lsxp ldx ldxp ssx ssxp sdx sdxp
*9...0 tsE l32e _ _ _ s32e
59...0 tsR s32nb
*a...0 fgh add.s sub.s mul.s _ madd.s msub.s maddn.s divn.s
*a...0 rgT _ _ _ _ _ _ _ _ round.s trunc.s floor.s ceil.s _ _ utrunc.s
*a...0 fsT _ _ _ _ _ _ _ _ _ _ _ _ float.s ufloat.s
fa..30 fS const.s
fa..40 rg rfr
fa..50 fs wfr
fa..*0 fg mov.s abs.s _ _ _ _ neg.s div0.s recip0.s sqrt0.s rsqrt0.s nexp01.s mksadj.s mkdadj.s addexp.s addexpm.s
*b...0 xgh _ un.s oeq.s ueq.s olt.s ult.s ole.s ule.s
*b...0 fgt _ _ _ _ _ _ _ _ moveqz.s movnez.s movltz.s movgez.s
*b...0 fgz _ _ _ _ _ _ _ _ _ _ _ _ movf.s movt.s
.....1 tL l32r
..*..2 ts1 l8ui _ _ _ s8i
..*..2 ts2 _ l16ui _ _ _ s16i _ _ _ l16si
..*..2 ts4 _ _ l32i _ _ _ s32i _ _ _ _ l32ai _ _ s32c1i s32ri
..7.*2 s4 dpfr dpfw dpfro dpfwo dhwb dhwbi dhi dii _ _ _ _ ipf _ ihi iii
.*7.82 s6 dpfl _ dhu diu diwb diwbi
.*7.d2 s6 ipfl _ ihu iiu
..a..2 tK movi
..c..2 tsI addi
..d..2 tsM addmi
..*..3 hs4 lsi _ _ _ ssi _ _ _ lsip _ _ _ ssip
*0..04 ms _ _ _ _ _ _ _ _ ldinc lddec
....*5 C call0 call4 call8 call12 call0 call4 call8 call12 call0 call4 call8 call12 call0 call4 call8 call12
....*6 J j _ _ _ j _ _ _ j _ _ _ j
....*6 sZ _ beqz _ _ _ bnez _ _ _ bltz _ _ _ bgez
....*6 skB _ _ beqi _ _ _ bnei _ _ _ blti _ _ _ bgei
....*6 suB _ _ _ _ _ _ _ _ _ _ _ bltui _ _ _ bgeui
....36 se entry
..*.76 yB bf bt
..*.76 sO _ _ _ _ _ _ _ _ loop loopnez loopgtz
..*..7 stB bnone beq blt bltu ball bbc _ _ bany bne bge bgeu bnall bbs
..*..7 sbB _ _ _ _ _ _ bbci bbci _ _ _ _ _ _ bbsi bbsi
.....* tsR _ _ _ _ _ _ _ _ l32i.n s32i.n
.....a rst add.n
.....b rsa addi.n
....*c sN _ _ _ _ _ _ _ _ beqz.n beqz.n beqz.n beqz.n bnez.n bnez.n bnez.n bnez.n
.....c sc movi.n
..0..d ts mov.n
..f.2d S break.n
..f.*d - ret.n retw.n _ nop.n _ _ ill.n`

// text spells an instruction. One that is not in the table shows as its bytes.
func text(code []byte, pc uint64, state isa.State) string {
	if decode(code, pc, state, nil).Size == 0 {
		return ""
	}
	w, size := read(code)
	if w.accumulates() && w.op2() < 8 {
		return w.productText()
	}
	for line := range strings.SplitSeq(spellings[1:], "\n") {
		index, fits := w.match(line[:6])
		if !fits {
			continue
		}
		fields := strings.Fields(line[6:])
		letters, names := strings.TrimPrefix(fields[0], "-"), fields[1:]
		if index >= len(names) || names[index] == "_" {
			continue
		}
		var operands []string
		for _, letter := range letters {
			operands = append(operands, w.operand(letter, uint32(pc)))
		}
		return strings.TrimSpace(names[index] + " " + strings.Join(operands, ", "))
	}
	return ".byte " + strings.ReplaceAll(fmt.Sprintf("% #x", code[:size]), " ", ", ")
}

// productText spells a product of MAC16, whose factors are general registers (a) or its own (d).
func (w word) productText() string {
	factors := [...]string{"dd", "dd", "dd", "ad", "da", "da", "da", "aa"}[w.op2()]
	name := [...]string{"umul", "mul", "mula", "muls"}[w.op1()>>2] + "." + factors + [...]string{".ll", ".hl", ".lh", ".hh"}[w.op1()&3]
	if w.op2()&2 == 0 {
		name += fmt.Sprintf(".%s m%d, a%d,", [...]string{"ldinc", "lddec"}[w.op2()&1], w.r()&3, w.s())
	}
	first, second := fmt.Sprint("a", w.s()), fmt.Sprint("a", w.t())
	if factors[0] == 'd' {
		first = fmt.Sprint("m", w.r()>>2)
	}
	if factors[1] == 'd' {
		second = fmt.Sprint("m", 2+w.t()>>2)
	}
	return name + " " + first + ", " + second
}

// match returns the digit under the pattern's star.
func (w word) match(pattern string) (index int, fits bool) {
	for i := range 6 {
		switch digit := w >> (20 - 4*i) & 15; pattern[i] {
		case '*':
			index = int(digit)
		case '.', "0123456789abcdef"[digit]:
		default:
			return 0, false
		}
	}
	return index, true
}

func (w word) operand(letter rune, pc uint32) string {
	// The fields r, s and t as general, floating-point and Boolean registers.
	if i := strings.IndexRune("rstfghxyz", letter); i >= 0 {
		return fmt.Sprintf("%c%d", "afb"[i/3], w>>(12-i%3*4)&15)
	}
	switch letter {
	case 'm':
		return fmt.Sprintf("m%d", w.r()&3)
	case 'F':
		return fmt.Sprintf("%d, %d", w.fieldStart(), w.op2()+1)
	case 'L':
		return fmt.Sprintf("%#x", w.literal(pc))
	case 'C':
		return fmt.Sprintf("%#x", w.callee(pc))
	}
	offsets := [...]int64{w.signedFrom(6), w.signedFrom(12), w.signedFrom(16), w.imm8(), w.narrowOffset()}
	if i := strings.IndexRune("JZBON", letter); i >= 0 {
		return fmt.Sprintf("%#x", branchTarget(pc, offsets[i]))
	}
	r, s, t := int64(w.r()), int64(w.s()), int64(w.t())
	return strconv.FormatInt(map[rune]int64{
		'S': s, 'T': t, '7': t + 7, 'A': t&1<<4 | s, 'W': int64(int8(t<<4) >> 4), '<': w.leftShift(), '>': w.rightShift(),
		'P': r<<4 | s, 'U': s<<4 | t, 'R': r * 4, 'E': r*4 - 64,
		'1': w.imm8(), '2': w.imm8() * 2, '4': w.imm8() * 4, '6': int64(w.op2()) * 16,
		'K': w.constant(), 'I': w.signedFrom(16), 'M': w.signedFrom(16) << 8, 'e': w.frameSize(),
		'k': w.signedBound(), 'u': w.unsignedBound(), 'b': w.testedBit(), 'a': w.narrowAddend(), 'c': w.narrowConstant(),
	}[letter], 10)
}
