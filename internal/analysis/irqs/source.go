package irqs

import (
	"errors"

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

// The reasons in [List.Open] which mean that the other handlers are those that code connects.
var (
	ErrRouted  = errors.New("x86 routes its interrupts at run time, and only the stubs of IRQ_CONNECT show in the image")
	ErrDynamic = errors.New("drivers can connect handlers at run time (CONFIG_DYNAMIC_INTERRUPTS)")
)

// wiring is what an image connects before it runs.
type wiring struct {
	*reader
	source Source
	// open is why a line with no connection may yet be served, or nil.
	open error
}

func readWiring(b *firmware.Build, img *elfparse.Image) wiring {
	config := b.ImageConfig()
	w := wiring{reader: newReader(img, config), source: FromTables}
	table, hasTable := img.Symbol("_sw_isr_table")
	generated := hasTable || config.Enabled("GEN_ISR_TABLES")
	switch {
	case !generated && img.Arch() == "x86" && img.WordSize() == 4 && !config.Enabled("ARCH_POSIX"):
		w.source, w.open = FromStubs, ErrRouted
		w.readStubs()
	case !generated:
		w.source, w.open = "", errors.New("the image has no interrupt table, as this architecture connects its handlers at run time")
	case !hasTable && config.Enabled("GEN_SW_ISR_TABLE"):
		w.source, w.open = "", errors.New("the interrupt table is code (CONFIG_GEN_SW_ISR_TABLE_SWITCH), and no first link lists its entries")
		if first, err := b.FirstLink(); err == nil && intList(b, first) != nil {
			w = wiring{reader: newReader(first, config), source: FromFirstLink}
			w.readIntList(intList(b, first))
		}
	default:
		if hasTable {
			w.readSoftwareTable(table)
		}
		w.readVectorTable()
		if list := intList(b, img); list != nil && len(w.found) == 0 {
			w.source, w.err = FromFirstLink, nil
			w.readIntList(list)
		}
	}
	if w.err != nil {
		w.open = errors.New("the interrupt table cannot be read in full: " + b.Reason(w.err))
	} else if w.open == nil {
		w.open = w.doubt(b)
	}
	return w
}

// doubt says why tables that were read in full may not be the last word, or is nil.
func (w wiring) doubt(b *firmware.Build) error {
	_, hasVectors := w.img.Symbol("_irq_vector_table")
	switch {
	case w.config.Enabled("DYNAMIC_INTERRUPTS"):
		return ErrDynamic
	case !w.config.Enabled("GEN_ISR_TABLES"):
		return errors.New("the image does not record the options that say how its interrupts are connected")
	case w.source == FromFirstLink:
		return nil
	case HasPlaceholderTable(b):
		return errors.New("the interrupt table is the placeholder of an earlier link; name the final zephyr.elf")
	case w.length == 0:
		return errors.New("the image has no symbol for its interrupt table")
	case hasVectors && w.img.Arch() == "arm" && !w.config.Enabled("GEN_IRQ_VECTOR_TABLE"):
		return errors.New("the vector table is the application's own (CONFIG_GEN_IRQ_VECTOR_TABLE is off)")
	}
	return nil
}
