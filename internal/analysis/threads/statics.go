package threads

import (
	"fmt"
	"strings"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

// StaticThread is a thread of K_THREAD_DEFINE, as its record in the image tells.
type StaticThread struct {
	Name string
	// Record is the address of that record, and Thread that of the k_thread.
	Record, Thread uint64
	Stack          Span
	// Entry has no Thumb bit. Function is its name, or "".
	Entry     uint64
	Function  string
	Arguments [3]uint64
	Priority  int
	Options   uint64
	// Delay is how many milliseconds later it starts. It is [Never] for one that waits for k_thread_start.
	Delay int64
}

// Never is the delay of a thread that the kernel does not start.
const Never = -1

// Statics lists the static threads in the order that the kernel makes them. It reads no code.
func Statics(b *firmware.Build) ([]StaticThread, error) { return firmware.Once(b, readStatics) }

// member is where a value lies in a record.
type member struct {
	offset uint64
	size   int
}

// staticLayout is that of struct _static_thread_data.
type staticLayout struct {
	thread, stack, size, entry, priority, options, delay member
	arguments                                            [3]member
	// inTicks is set if the delay is a k_timeout_t.
	inTicks bool
}

func readStatics(b *firmware.Build) (threads []StaticThread, err error) {
	img, err := b.Image()
	if err != nil {
		return nil, err
	}
	start, _ := img.Symbol("_" + staticStruct + "_list_start")
	end, _ := img.Symbol("_" + staticStruct + "_list_end")
	for _, record := range img.SymbolsIn(start.Addr, end.Addr) {
		if !strings.HasPrefix(record.Name, staticSymbolPrefix) {
			continue
		}
		thread, err := readStatic(b, img, record)
		if err != nil {
			return nil, fmt.Errorf("cannot read the static thread %s: %w", record.Name, err)
		}
		threads = append(threads, thread)
	}
	return threads, nil
}

func readStatic(b *firmware.Build, img *elfparse.Image, record elfparse.Symbol) (StaticThread, error) {
	var failed error
	read := func(m member) uint64 {
		number, err := img.Uint(record.Addr+m.offset, m.size)
		if err != nil {
			failed = err
		}
		return number
	}
	l, described := describedLayout(img, record)
	if !described {
		l = knownLayout(b, img, record)
	}
	t := StaticThread{
		Name:   strings.TrimPrefix(firmware.SourceName(record), staticSymbolPrefix),
		Record: record.Addr, Thread: read(l.thread), Stack: Span{read(l.stack), read(l.size)},
		Priority: int(signed(read(l.priority), l.priority.size)), Options: read(l.options),
		Delay: max(Never, signed(read(l.delay), l.delay.size)),
	}
	for i, argument := range l.arguments {
		t.Arguments[i] = read(argument)
	}
	if rate := int64(b.ImageConfig().Number("CONFIG_SYS_CLOCK_TICKS_PER_SEC")); l.inTicks && t.Delay > 0 && rate > 0 {
		t.Delay = max(1, t.Delay*1000/rate)
	}
	entry, err := img.CodePointer(record.Addr + l.entry.offset)
	if t.Entry = entry; err != nil {
		return t, err
	}
	if function, found := img.SymbolAt(entry); found {
		t.Function = firmware.SourceName(function)
	}
	return t, failed
}

// knownLayout is for an image without debug information. The delay was in
// milliseconds and before the name, until it became a timeout at the end.
func knownLayout(b *firmware.Build, img *elfparse.Image, record elfparse.Symbol) staticLayout {
	word := img.WordSize()
	at := func(words, bytes, size int) member { return member{uint64(words*word + bytes), size} }
	l := staticLayout{
		thread: at(0, 0, word), stack: at(1, 0, word), size: at(2, 0, 4), entry: at(3, 0, word),
		arguments: [3]member{at(4, 0, word), at(5, 0, word), at(6, 0, word)},
		priority:  at(7, 0, 4), options: at(7, 4, 4), delay: at(7, 8, 4),
	}
	pointer, _ := img.Pointer(record.Addr + l.delay.offset)
	if name, err := img.String(pointer); err != nil || name == "" || !strings.Contains(record.Name, name) {
		return l
	}
	l.delay, l.inTicks = at(8, 8, 4), !b.ImageConfig().Enabled("CONFIG_TIMER_READS_ITS_FREQUENCY_AT_RUNTIME")
	if l.inTicks && b.ImageConfig().Enabled("CONFIG_TIMEOUT_64BIT") {
		l.delay = member{record.Size - 8, 8}
	}
	return l
}

func describedLayout(img *elfparse.Image, record elfparse.Symbol) (l staticLayout, whole bool) {
	v, err := img.VariableAt(record.Addr)
	if err != nil || v.Type == nil {
		return l, false
	}
	whole = true
	field := func(names ...string) member {
		for _, name := range names {
			if f, found := v.Type.Field(name); found {
				return member{f.Offset, int(f.Type.Size)}
			}
		}
		whole = false
		return member{}
	}
	l = staticLayout{
		thread: field("init_thread"), stack: field("init_stack"), size: field("init_stack_size"), entry: field("init_entry"),
		arguments: [3]member{field("init_p1"), field("init_p2"), field("init_p3")},
		priority:  field("init_prio"), options: field("init_options"), delay: field("init_delay", "init_delay_ms"),
	}
	delay, found := v.Type.Field("init_delay")
	l.inTicks = found && delay.Type.Kind == elfparse.KindStruct
	return l, whole
}
