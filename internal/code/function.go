// Package code reads the code of an image's functions: to print it, and
// to tell whether a function does nothing but return a constant.
//
// golang.org/x/arch decodes x86, A32, AArch64 and RISC-V. For Thumb and Xtensa
// this package knows only the instructions that such a function is made of.
package code

import (
	"encoding/binary"
	"errors"
	"fmt"

	"zpost/elfparse"
)

const (
	// maxSteps is well above the length of an unoptimised function that spills
	// a dozen arguments, and ends a loop of jumps.
	maxSteps = 128
	// maxListing bounds the bytes of one function that are disassembled.
	maxListing = 1 << 20
)

// ErrNotDecoded means that this package has no full decoder for the code.
var ErrNotDecoded = errors.New("not decoded")

// machine is one instruction set with its calling convention.
type machine struct {
	name string
	// decode reads the instruction that starts code, which is not empty. It
	// returns a size of 0 for one that it does not know.
	decode func(code []byte, pc uint64) instruction
	// unit is the size of the shortest instruction, or 0 if decode knows only a few.
	unit          int
	stack, result register
}

type instruction struct {
	size int
	text string
	// target is where a jump or a call goes, or 0.
	target uint64
	effect
}

func machineOf(img *elfparse.Image, thumb bool) (machine, bool) {
	switch arch := img.Arch(); {
	case arch == "arm" && thumb:
		return thumbMachine(img.CodeOrder()), true
	case arch == "arm":
		return a32Machine(img.CodeOrder()), true
	case arch == "arm64":
		return a64Machine(), true
	case arch == "riscv":
		return riscvMachine(img.WordSize()), true
	case arch == "x86":
		return x86Machine(img.WordSize()), true
	case arch == "xtensa" && img.ByteOrder() == binary.LittleEndian:
		return xtensaMachine(), true
	}
	return machine{}, false
}

// Reads reports whether [Constant] knows the image's machine.
func Reads(img *elfparse.Image) bool {
	_, known := machineOf(img, false)
	return known
}

// Constant returns what the function at addr returns, if that is all it does.
// Such a function may set up a frame, spill its arguments, and jump to another
// of its kind. A call, a branch or any access beyond the stack rules it out.
func Constant(img *elfparse.Image, addr uint64) (value int32, isConstant bool) {
	function, code, found := functionAt(img, addr)
	m, known := machineOf(img, function.Thumb)
	if !found || !known {
		return 0, false
	}
	state := newRegisters(m.stack)
	for range maxSteps {
		offset := addr - function.Addr
		if offset >= uint64(len(code)) {
			break
		}
		inst := m.decode(code[offset:], addr)
		if inst.size == 0 || !state.apply(inst.effect) {
			break
		}
		if inst.returns {
			return state.constant(m.result)
		}
		if addr += uint64(inst.size); inst.kind != jump {
			continue
		}
		// A partial link has yet to fill in where its jumps go.
		if addr = inst.target; img.Relocatable() {
			break
		}
		if addr-function.Addr >= function.Size {
			thumb := function.Thumb
			if function, code, found = functionAt(img, addr); !found || function.Thumb != thumb {
				break
			}
		}
	}
	return 0, false
}

func functionAt(img *elfparse.Image, addr uint64) (function elfparse.Symbol, code []byte, found bool) {
	function, found = img.SymbolAt(addr)
	if !found || function.Addr != addr || function.Kind != elfparse.SymbolFunction {
		return function, nil, false
	}
	code, err := img.Bytes(addr, min(function.Size, maxListing))
	return function, code, err == nil && len(code) > 0
}

// Line is one instruction of a listing.
type Line struct {
	Addr  uint64
	Bytes []byte
	Text  string
}

// Disassemble lists the function at addr. Thumb and Xtensa code gives an error
// that wraps ErrNotDecoded, unless the function only returns a constant.
func Disassemble(img *elfparse.Image, addr uint64) ([]Line, error) {
	function, code, found := functionAt(img, addr)
	if !found {
		return nil, fmt.Errorf("the image holds no function at %#x", addr)
	}
	m, known := machineOf(img, function.Thumb)
	if !known {
		return nil, fmt.Errorf("%s code is %w", img.Arch(), ErrNotDecoded)
	}
	if _, isConstant := Constant(img, addr); m.unit == 0 && !isConstant {
		return nil, fmt.Errorf("%s code is %w", m.name, ErrNotDecoded)
	}
	var lines []Line
	for len(code) > 0 {
		inst := m.decode(code, addr)
		if inst.size == 0 && m.unit == 0 {
			break // padding after the return
		}
		if inst.size == 0 {
			inst = instruction{size: min(m.unit, len(code)), text: "(unknown)"}
		}
		if target, found := img.SymbolAt(inst.target); inst.target != 0 && found && !img.Relocatable() {
			inst.text += " <" + target.Name + offsetText(inst.target-target.Addr) + ">"
		}
		lines = append(lines, Line{addr, code[:inst.size], inst.text})
		code, addr = code[inst.size:], addr+uint64(inst.size)
	}
	return lines, nil
}

func offsetText(offset uint64) string {
	if offset == 0 {
		return ""
	}
	return fmt.Sprintf("+%#x", offset)
}
