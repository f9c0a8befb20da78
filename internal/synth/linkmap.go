package synth

import (
	"bytes"
	"debug/elf"
	"fmt"
	"path"
)

// mapFile lists the image as GNU ld's -Map option does.
func (img *image) mapFile() []byte {
	var b bytes.Buffer
	digits := 2 * img.word
	// A name that overflows its column pushes the rest to the next line.
	row := func(name string, address uint64, size int, file string) {
		if len(name) > 14 {
			fmt.Fprintln(&b, name)
			name = ""
		}
		fmt.Fprintf(&b, "%-16s0x%0*x %#10x%s\n", name, digits, address, size, file)
	}
	symbol := func(address uint64, text string) {
		fmt.Fprintf(&b, "%16s0x%0*x%16s%s\n", "", digits, address, "", text)
	}

	fmt.Fprintf(&b, "\nMemory Configuration\n\n%-16s %-18s %-18s Attributes\n", "Name", "Origin", "Length")
	fmt.Fprintf(&b, "%-16s 0x%016x 0x%016x xr\n", "FLASH", romBase, ramBase-romBase)
	fmt.Fprintf(&b, "%-16s 0x%016x 0x%016x xw\n", "RAM", ramBase, ramBase)
	b.WriteString("\nLinker script and memory map\n")
	for _, s := range img.sections {
		if s.flags&elf.SHF_ALLOC == 0 {
			continue
		}
		b.WriteByte('\n')
		row(s.name, s.address, len(s.data), "")
		for _, o := range s.objects {
			address := s.address + uint64(o.offset)
			if o.input == "" {
				symbol(address, o.name+" = .")
				continue
			}
			row(" "+o.input, address, len(o.data), " zephyr/libzephyr.a("+path.Base(o.source)+".obj)")
			if o.binding != elf.STB_LOCAL {
				symbol(address, img.symbol(o))
			}
		}
	}
	b.WriteString("OUTPUT(zephyr/zephyr.elf)\n")
	return b.Bytes()
}
