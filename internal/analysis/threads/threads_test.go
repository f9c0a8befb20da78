package threads

import (
	"path/filepath"
	"slices"
	"testing"

	"zpost/internal/analysis/calls"
	"zpost/internal/firmware"
)

func open(t *testing.T, name string) (*firmware.Build, *Inventory) {
	t.Helper()
	b, err := firmware.Open(filepath.Join("..", "..", "..", "testdata", "stacks", name), firmware.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	inventory, err := Of(b)
	if err != nil {
		t.Fatal(err)
	}
	return b, inventory
}

func TestStacksOfOurFirmware(t *testing.T) {
	type row struct {
		kind          Kind
		entry, option string
		usable        uint64
		priority      int
	}
	for _, image := range []string{"cortex-m4-os.elf", "riscv32-o2.elf"} {
		_, inventory := open(t, image)
		got := map[string]row{}
		for _, s := range inventory.Stacks {
			r := row{kind: s.Kind, option: s.Option, usable: s.Usable.Size}
			if len(s.Starts) == 1 && s.Priority != nil {
				r.entry, r.priority = calls.NameOf(s.Starts[0].Entry), *s.Priority
			}
			if got[s.Name] = r; s.Unknown != nil || (s.Queue != 0) != (s.Kind == WorkQueue) {
				t.Errorf("%s: %s has the queue %#x and the unknown %v", image, s.Name, s.Queue, s.Unknown)
			}
		}
		for name, want := range map[string]row{
			"main":         {Main, "bg_thread_main", "CONFIG_MAIN_STACK_SIZE", 1024, 0},
			"idle":         {Idle, "idle", "CONFIG_IDLE_STACK_SIZE", 320, 15},
			"oversized":    {Static, "oversized_entry", "", 4096, 5},
			"worker_entry": {Created, "worker_entry", "", 768, 3},
			"storage":      {WorkQueue, "work_queue_main", "", 1024, 7},
			"sysworkq":     {WorkQueue, "work_queue_main", "CONFIG_SYSTEM_WORKQUEUE_STACK_SIZE", 1024, -1},
			"interrupts":   {Interrupt, "", "CONFIG_ISR_STACK_SIZE", 2048, 0},
		} {
			if got[name] != want {
				t.Errorf("%s: %s is %+v, want %+v", image, name, got[name], want)
			}
		}
		if len(inventory.Missing) > 0 || inventory.NoHandlers != nil || inventory.Boot.Kind != Interrupt {
			t.Errorf("%s: missing %v, no handlers %v, boot on %s", image, inventory.Missing, inventory.NoHandlers, inventory.Boot.Name)
		}
	}
}

func TestHandlersNestByPriority(t *testing.T) {
	for image, nests := range map[string]bool{"cortex-m4-os.elf": true, "riscv32-o2.elf": false} {
		_, inventory := open(t, image)
		levels := map[string]int{}
		for _, h := range inventory.Handlers {
			levels[h.Function.Name] = h.Level
		}
		if len(levels) < 3 || levels["slow_isr"] != levels["other_slow_isr"] || (levels["slow_isr"] != levels["urgent_isr"]) != nests {
			t.Errorf("%s: the levels are %v", image, levels)
		}
	}
}

func TestStaticThreadsWithoutDebugInformation(t *testing.T) {
	b, _ := open(t, "cortex-m4-os.elf")
	statics, err := Statics(b)
	at := slices.IndexFunc(statics, func(s StaticThread) bool { return s.Name == "oversized" })
	if err != nil || at < 0 || statics[at].Function != "oversized_entry" {
		t.Fatalf("got %+v, %v", statics, err)
	}
	img, _ := b.Image()
	record, _ := img.SymbolAt(statics[at].Record)
	described, whole := describedLayout(img, record)
	if known := knownLayout(b, img, record); !whole || known != described {
		t.Errorf("the known layout is %+v, and the described one %+v", known, described)
	}
}
