package irqs

import (
	"zpost/elfparse"
	"zpost/internal/firmware"
)

// Source says where the connections were read.
type Source string

// The sources.
const (
	FromTables    Source = "tables"
	FromFirstLink Source = "first-link"
	FromStubs     Source = "stubs"
)

// wiring is what an image connects before it runs.
type wiring struct {
	*reader
	source Source
	// open is why a line with no connection may yet be served, or "".
	open string
}

func readWiring(b *firmware.Build, img *elfparse.Image) wiring {
	w := wiring{reader: newReader(img), source: FromTables}
	table, hasTable := img.Symbol("_sw_isr_table")
	generated := hasTable || config(img, "GEN_ISR_TABLES") != 0
	switch {
	case !generated && img.Arch() == "x86" && img.WordSize() == 4 && config(img, "ARCH_POSIX") == 0:
		w.source, w.open = FromStubs, "x86 routes its interrupts at run time, and only the stubs of IRQ_CONNECT show in the image"
		w.readStubs()
	case !generated:
		w.source, w.open = "", "the image has no interrupt table, as this architecture connects its handlers at run time"
	case !hasTable && config(img, "GEN_SW_ISR_TABLE") != 0:
		w.source, w.open = "", "the interrupt table is code (CONFIG_GEN_SW_ISR_TABLE_SWITCH), and no first link lists its entries"
		if first, err := b.FirstLink(); err == nil && intList(first) != nil {
			w = wiring{reader: newReader(first), source: FromFirstLink}
			w.readIntList(intList(first))
		}
	default:
		if hasTable {
			w.readSoftwareTable(table)
		}
		w.readVectorTable()
		if list := intList(img); list != nil && len(w.found) == 0 {
			w.source, w.err = FromFirstLink, nil
			w.readIntList(list)
		}
	}
	if w.err != nil {
		w.open = "the interrupt table cannot be read in full: " + b.Reason(w.err)
	} else if w.open == "" {
		w.open = w.doubt()
	}
	return w
}

// doubt says why tables that were read in full may not be the last word, or is "".
func (w wiring) doubt() string {
	_, hasVectors := w.img.Symbol("_irq_vector_table")
	switch {
	case config(w.img, "DYNAMIC_INTERRUPTS") != 0:
		return "drivers can connect handlers at run time (CONFIG_DYNAMIC_INTERRUPTS)"
	case config(w.img, "GEN_ISR_TABLES") == 0:
		return "the image does not record the options that say how its interrupts are connected"
	case w.source == FromFirstLink:
		return ""
	case HasPlaceholderTable(w.img):
		return "the interrupt table is the placeholder of an earlier link; name the final zephyr.elf"
	case w.length == 0:
		return "the image has no symbol for its interrupt table"
	case hasVectors && w.img.Arch() == "arm" && config(w.img, "GEN_IRQ_VECTOR_TABLE") == 0:
		return "the vector table is the application's own (CONFIG_GEN_IRQ_VECTOR_TABLE is off)"
	}
	return ""
}
