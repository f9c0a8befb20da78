package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A branch is a call or a jump, as objdump shows it. Returns are left out.
type branch struct {
	call, indirect bool
	target         uint64 // unless it is indirect
	next           uint64 // the address of the instruction after it, or 0
}

// A syntax matches a machine's branches, in instructions whose words are parted by one space.
type syntax struct{ call, jump, indirect *regexp.Regexp }

func newSyntax(call, jump, indirect string) syntax {
	starts := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)`) }
	return syntax{starts(call), starts(jump), starts(indirect)}
}

const (
	armSuffix = `(?:eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|ns)?(?:\.[nw])? `
	x86Prefix = `(?:(?:notrack|bnd|addr32) )*`
)

var (
	armSyntax = newSyntax(`blx?`+armSuffix,
		`b`+armSuffix+`|cbn?z |bx`+armSuffix+`[^l]|mov`+armSuffix+`pc, [^l]|ldr`+armSuffix+`pc, \[(?:[^s]|sl)`,
		`\S+ (?:r\d+|sl|fp|ip|lr|pc,.*)$`)
	riscvSyntax = newSyntax(`jalr? `, `jr? |b(?:eq|ne|lt|ge|gt|le)[uz]? `, `jalr |jr `)
	x86Syntax   = newSyntax(x86Prefix+`call[lq]? `, x86Prefix+`j[a-z]+ `, x86Prefix+`\S+ \*`)

	syntaxes = map[string]syntax{
		thumb: armSyntax, a32: armSyntax, rv32: riscvSyntax, rv64: riscvSyntax, x86: x86Syntax, x8664: x86Syntax,
		aarch64: newSyntax(`blr? `, `br? |b\.\w+ |[ct]bn?z |ret x`, `bl?r |ret `),
	}

	unknownMachine = regexp.MustCompile(`can't disassemble|format not recognized|Unable to recognise the format`)
	branchTarget   = regexp.MustCompile(`[ ,]([0-9a-f]+) <`)
)

// readBranches returns the branches by their addresses. It is not applicable where objdump does not know the machine.
func readBranches(b *build) (map[uint64]*branch, error) {
	im, err := b.linkedCode()
	if err != nil {
		return nil, err
	}
	syntax, known := syntaxes[im.machine]
	if !known {
		return nil, errNotApplicable
	}
	out := disassemble(b.elf, im.machine)
	if unknownMachine.MatchString(out.stderr) {
		return nil, errNotApplicable
	}
	return syntax.branches(out.stdout), out.err
}

func disassemble(path, machine string) outcome {
	if machine == rv32 || machine == rv64 {
		// The linker compresses jumps even in assembly whose mapping symbols say that it has no
		// compressed instructions. Without these symbols, objdump decodes such a jump too.
		dir, err := os.MkdirTemp("", "conformance")
		if err != nil {
			return outcome{err: err}
		}
		defer func() { _ = os.RemoveAll(dir) }() // a leftover changes no result
		bare := filepath.Join(dir, "bare.elf")
		if out := programAt("objcopy")("", "--strip-debug", "--wildcard", "--strip-symbol=$[xd]*", path, bare); out.err != nil {
			return out
		}
		path = bare
	}
	return programAt("objdump")("", "--disassemble", "--no-show-raw-insn", path)
}

func (s syntax) branches(listing string) map[uint64]*branch {
	branches := map[uint64]*branch{}
	previous, previousAddress := "", uint64(0)
	for line := range strings.Lines(listing) {
		digits, text, found := strings.Cut(line, ":\t")
		if !found {
			continue
		}
		address := number(strings.TrimSpace(digits), 16)
		text = strings.Join(strings.Fields(text), " ")
		if before := branches[previousAddress]; before != nil {
			before.next = address
		}
		if isCall := s.call.MatchString(text); isCall || s.jump.MatchString(text) {
			br := &branch{call: isCall, indirect: true}
			// RISC-V's far call is a pair of instructions, whose target objdump works out.
			if m := branchTarget.FindStringSubmatch(text); m != nil && (!s.indirect.MatchString(text) || strings.HasPrefix(previous, "auipc ")) {
				br.indirect, br.target = false, number(m[1], 16)
			}
			branches[address] = br
		}
		previous, previousAddress = text, address
	}
	return branches
}

// staysIn reports a branch to another place in the same function. Thumb-1 makes its far jumps with a call's instruction.
func (br *branch) staysIn(f symbol) bool {
	return !br.indirect && f.holds(br.target) && (!br.call || br.target != f.address)
}
