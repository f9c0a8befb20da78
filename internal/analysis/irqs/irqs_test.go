package irqs

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"zpost/elfparse"
	"zpost/internal/firmware"
	"zpost/internal/read/kconfig"
)

const (
	image  = "zephyr/zephyr.elf"
	header = "zephyr/include/generated/zephyr/devicetree_generated.h"
)

// edited lists the interrupts of the Arm fixture with one of its files changed.
func edited(t *testing.T, file string, edit func([]byte) []byte) *List {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../../testdata/builds/arm")); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(filepath.Join(dir, file))
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, file), edit(data), 0o666)
	}
	if err == nil && file == header {
		err = os.Remove(filepath.Join(dir, "zephyr/edt.pickle"))
	}
	if err != nil {
		t.Fatal(err)
	}
	b, err := firmware.Open(dir, firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	list, err := Of(b)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func replace(old, with string) func([]byte) []byte {
	return func(data []byte) []byte { return bytes.ReplaceAll(data, []byte(old), []byte(with)) }
}

// poke overwrites a word of the image, at an offset from a symbol.
func poke(t *testing.T, symbol string, offset uint64, value uint32) func([]byte) []byte {
	return func(data []byte) []byte {
		img, err := elfparse.Parse("zephyr.elf", bytes.Clone(data))
		if err != nil {
			t.Fatal(err)
		}
		sym, _ := img.Symbol(symbol)
		at, err := img.FileOffset(sym.Addr+offset, 4)
		if err != nil {
			t.Fatal(err)
		}
		img.ByteOrder().PutUint32(data[at:], value)
		return data
	}
}

// placeholder fills the table as a link before the last does.
func placeholder(t *testing.T) func([]byte) []byte {
	return func(data []byte) []byte {
		img, err := elfparse.Parse("zephyr.elf", bytes.Clone(data))
		if err != nil {
			t.Fatal(err)
		}
		table, _ := img.Symbol("_sw_isr_table")
		spurious, _ := img.Symbol("z_irq_spurious")
		for at := uint64(0); at < table.Size; at += 8 {
			data = poke(t, table.Name, at+4, uint32(spurious.Addr))(poke(t, table.Name, at, placeholderArgument)(data))
		}
		return data
	}
}

func find(t *testing.T, l *List, node, name string) Interrupt {
	t.Helper()
	i := slices.IndexFunc(l.Interrupts, func(i Interrupt) bool {
		return i.Node != nil && i.Node.Path == node && i.Name == name
	})
	if i < 0 {
		t.Fatalf("no interrupt %q of %s", name, node)
	}
	return l.Interrupts[i]
}

func TestUnknownIsNotUnserved(t *testing.T) {
	const console, modem, gpio = "/soc/serial@40020000", "/soc/serial@40021000", "/soc/gpio@40011000"
	const entrySize, sharedSize = 8, 20
	for _, c := range []struct {
		list               *List
		node, name, reason string
	}{
		// Both names have the same length, so the symbol table stays whole.
		{edited(t, image, replace("CONFIG_CHECK_INIT_PRIORITIES", "CONFIG_DYNAMIC_INTERRUPTS\x00\x00\x00")), console, "tx", "at run time (CONFIG_DYNAMIC_INTERRUPTS)"},
		{edited(t, image, replace("CONFIG_MULTI_LEVEL", "CONFIG_OTHER_LEVEL")), modem, "rx", "its controller's driver passes it on"},
		{edited(t, header, replace("acme,intc", "espressif,esp32-intc")), console, "tx", "an interrupt matrix"},
		{edited(t, image, poke(t, "z_shared_sw_isr_table", 6*sharedSize+2*entrySize, 1)), gpio, "", "not given this device"},
		{edited(t, image, poke(t, "z_shared_sw_isr_table", 6*sharedSize+2*entrySize, 1<<30)), console, "tx", "claims 1073741824 handlers"},
		{edited(t, image, replace("CONFIG_GEN_ISR_TABLES", "CONFIG_GEN_ANY_TABLES")), console, "tx", "does not record the options"},
		{edited(t, image, replace("\x00acme_clock_config\x00", "\x00_irq_vector_table\x00")), console, "tx", "the application's own"},
		{edited(t, header, replace("serial_40020000_IRQ_IDX_1_VAL_irq 2", "serial_40020000_IRQ_IDX_1_VAL_irq 900")), console, "tx", "outside the interrupt table"},
		{edited(t, header, replace("serial_40020000_IRQ_IDX_0_VAL_irq 1", "serial_40020000_IRQ_IDX_0_VAL_irq 3")), console, "rx", "number the lines otherwise"},
		{edited(t, header, replace("serial_40021000_IRQ_IDX_0_VAL_irq 3", "serial_40021000_IRQ_IDX_0_VAL_irq 99")), modem, "rx", "its controller's driver passes it on"},
		{edited(t, image, placeholder(t)), console, "rx", "the placeholder of an earlier link"},
	} {
		if got := find(t, c.list, c.node, c.name); got.Status != Unknown || !strings.Contains(got.Reason.Error(), c.reason) {
			t.Errorf("%s %s is %s (%v), want unknown (%s)", c.node, c.name, got.Status, got.Reason, c.reason)
		}
	}
}

func TestHandlerWithoutArgumentGoesToTheNode(t *testing.T) {
	got := find(t, edited(t, image, poke(t, "_sw_isr_table", 8*8, 0)), "/soc/i2c@40030000", "")
	if got.Status != Connected || got.Argument != "" || got.Device == nil || got.Device.Handle != 10 {
		t.Errorf("got %+v", got)
	}
}

func TestKindsOfConflict(t *testing.T) {
	a, b, c := connection{handler: 2}, connection{handler: 4}, connection{handler: 4, argument: 1}
	direct := connection{handler: 6, direct: true}
	sharing := kconfig.Config{"SHARED_INTERRUPTS": "1", "SHARED_IRQ_MAX_NUM_CLIENTS": "2"}
	for i, test := range []struct {
		config  kconfig.Config
		clients []connection
		want    ConflictKind
	}{
		{nil, []connection{a}, 0}, {nil, []connection{direct}, 0}, {sharing, []connection{b, c}, 0},
		{nil, []connection{a, b}, NotShared}, {sharing, []connection{a, b, c}, TooMany},
		{sharing, []connection{a, a}, Repeated}, {sharing, []connection{a, direct}, HiddenByDirect},
	} {
		j := joiner{wiring: wiring{reader: &reader{config: test.config}, source: FromFirstLink}}
		if got := j.conflictAmong(test.clients); got != test.want {
			t.Errorf("case %d: got %d, want %d", i, got, test.want)
		}
	}
}

func TestNumbering(t *testing.T) {
	n := &numbering{
		firstIRQ: 2, reserved: 1, multiLevel: true, bits: [3]int{8, 10, 8},
		firstSlot: [3]int{0, 12, 20}, aggregators: [3][]int{nil, {5, 9}, {3}}, perAggregator: 4,
	}
	for slot := range 22 {
		l := n.ofSlot(slot)
		if back, ok := n.slotOf(l); !ok || back != slot {
			t.Errorf("slot %d is %v, which is slot %d, %v", slot, l, back, ok)
		}
		if back := n.decode(uint64(n.encode(l)) + 1); back != l {
			t.Errorf("%v is number %d, which is %v", l, n.encode(l), back)
		}
	}
}
