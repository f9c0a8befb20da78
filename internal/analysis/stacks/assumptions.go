package stacks

import (
	"fmt"
	"slices"
	"strconv"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
	"zpost/internal/read/settings"
)

// recursion is one of Zephyr's own, which ends for a reason that the code does not show.
type recursion struct {
	// function is in file, as some of the names are common.
	function, file string
	depth          int
	reason         string
}

func zephyrRecursions() []recursion {
	const ownWarning = "the only message that the making of a message logs is a warning, which needs none itself"
	const afterPanic = "logging processes a message at once only after a panic, and a backend is then taken to log nothing"
	const toItself = "a packet to the board's own address is handled at once, and leads to at most an answer and a search for a neighbour"
	const domains = "it goes on to the device's power domain or bus, and those are taken to lie at most two deep"
	const eachBackend = "it calls itself once for each backend, and then names one"
	return []recursion{
		{"z_impl_z_log_msg_static_create", "log_msg.c", 2, ownWarning},
		{"z_log_msg_runtime_vcreate", "log_msg.c", 2, ownWarning},
		{"z_impl_log_process", "log_core.c", 1, afterPanic},
		{"log_process", "log_core.c", 1, afterPanic},
		{"filter_set", "log_mgmt.c", 2, eachBackend},
		{"log_filter_set", "log_core.c", 2, eachBackend},
		{"z_impl_log_filter_set", "log_mgmt.c", 2, eachBackend},
		{"fnmatchx", "fnmatch.c", 4, "each * of a pattern adds a call, and a word in the shell is taken to have at most three"},
		{"net_try_send_data", "net_core.c", 3, toItself},
		{"net_send_data", "net_core.c", 3, toItself},
		{"pm_device_runtime_get", "device_runtime.c", 3, domains},
		{"pm_device_runtime_put", "device_runtime.c", 3, domains},
		{"put_sync_locked", "device_runtime.c", 3, domains},
		{"process_event", "onoff.c", 2, "an event that comes while another is being processed is only noted"},
		{"_vfprintf_r", "vfprintf.c", 2, "newlib prints to a stream without a buffer by way of one that has a buffer"},
		{"handle_event", "hci_core.c", 2, "only the LE meta event holds another event"},
		{"handle_event_common", "hci_core.c", 2, "only the LE meta and vendor events hold another event"},
	}
}

// assume takes the user's word before the table's.
func (w *walker) assume(b *firmware.Build) {
	w.sizes, w.outside = map[*calls.Function]*Assumption{}, map[uint64]*Assumption{}
	for _, item := range b.Settings.Stacks.Assume {
		if item.Domain != "" && b.Domain != "" && item.Domain != b.Domain {
			continue
		}
		if err := w.addAssumption(item); err != nil {
			b.Warn(fmt.Errorf("%s:%d: %w", b.Settings.Path, item.Line, err))
		}
	}
	for _, r := range zephyrRecursions() {
		for _, f := range w.graph.Named(r.function) {
			if file := w.graph.FileOf(f); file == r.file || file == "" {
				w.addDepth(Assumption{Function: f, Name: r.function, Depth: r.depth, Reason: r.reason})
			}
		}
	}
}

func (w *walker) addAssumption(item settings.StackAssumption) error {
	given := Assumption{Name: item.Function, Depth: item.Depth, Size: item.Size, Reason: item.Reason, ByUser: true}
	if addr, isOutside := w.outsideAddress(item.Function); isOutside && item.Depth == 0 {
		w.outside[addr] = &given
		return nil
	}
	found, err := w.graph.Find(item.Function)
	for _, f := range found {
		if given.Function = f; item.Depth > 0 {
			w.addDepth(given)
		} else {
			w.sizes[f] = new(given)
		}
	}
	return err
}

// outsideAddress finds code that the image only has an address for, by that or by its symbol.
func (w *walker) outsideAddress(name string) (uint64, bool) {
	addr, err := strconv.ParseUint(name, 0, 64)
	if sym, found := w.graph.Program.Image.Symbol(name); found {
		addr, err = sym.Addr, nil
	}
	addr = w.graph.Program.CodeAddress(addr)
	return addr, err == nil && w.graph.At(addr) == nil
}

func (w *walker) addDepth(a Assumption) {
	if !slices.ContainsFunc(w.depths, func(other Assumption) bool { return other.Function == a.Function }) {
		w.depths = append(w.depths, a)
	}
}
