package kobjects

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
)

// Gperf returns the table as input for gperf, from which the build makes the
// kernel's hash table.
func (t *Table) Gperf() ([]byte, error) {
	if threads := t.counts[typeThread]; threads > 8*t.layout.threadBytes {
		return nil, fmt.Errorf("%s: it has %d threads, but permission bits for only %d; set CONFIG_MAX_THREAD_BYTES=%d",
			t.img.Path(), threads, 8*t.layout.threadBytes, (threads+7)/8)
	}
	var out bytes.Buffer
	out.WriteString(t.script.header)
	writeBacking(&out, "k_mutex", "kernel_mutexes", "Z_MUTEX_INITIALIZER", t.counts[typeSysMutex])
	if t.script.hasFutexData {
		writeBacking(&out, "z_futex_data", "futex_data", "Z_FUTEX_DATA_INITIALIZER", t.counts[typeFutex])
	}
	if t.layout.privilegedStacks && t.counts[typeStack] > 0 {
		t.writeStackData(&out)
	}
	out.WriteString("%%\n")
	t.writeEntries(&out)
	out.WriteString(t.script.footer)
	t.writeFreeThreadIndices(&out)
	return out.Bytes(), nil
}

// writeBacking defines the kernel's half of objects that lie in user memory.
func writeBacking(out *bytes.Buffer, structName, array, initializer string, count int) {
	if count == 0 {
		return
	}
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf("%s(%s[%d])", initializer, array, i)
	}
	fmt.Fprintf(out, "static struct %s %s[%d] = {\n%s};\n", structName, array, count, strings.Join(items, ", "))
}

func (t *Table) writeStackData(out *bytes.Buffer) {
	var items []string
	for _, o := range t.Objects {
		if o.Type == typeStack {
			items = append(items, fmt.Sprintf("\t{ %d, (uint8_t *)(&priv_stacks[%d]) }", o.stackSize, len(items)))
		}
	}
	fmt.Fprintf(out, "static uint8_t Z_GENERIC_SECTION(.priv_stacks.noinit)  __aligned(Z_KERNEL_STACK_OBJ_ALIGN) "+
		"priv_stacks[%d][%s(CONFIG_PRIVILEGED_STACK_SIZE)];\n", len(items), t.script.stackLenMacro)
	fmt.Fprintf(out, "static const struct z_stack_data stack_data[%d] = {\n%s\n};\n", len(items), strings.Join(items, ",\n"))
}

func (t *Table) writeEntries(out *bytes.Buffer) {
	stacks := 0 // unlike the other indices, theirs go by address
	for _, o := range t.Objects {
		flags := "0"
		if o.Initialized {
			flags += " | K_OBJ_FLAG_INITIALIZED"
		}
		if strings.HasPrefix(o.Type, driverPrefix) {
			flags += " | K_OBJ_FLAG_DRIVER"
		}
		data := "unused = 0"
		switch {
		case o.Type == typeThread:
			data = fmt.Sprintf("thread_id = %d", o.Index)
		case o.Type == typeSysMutex:
			data = fmt.Sprintf("mutex = &kernel_mutexes[%d]", o.Index)
		case o.Type == typeFutex && t.script.hasFutexData:
			data = fmt.Sprintf("futex_data = &futex_data[%d]", o.Index)
		case o.Type == typeStack && t.layout.privilegedStacks:
			data = fmt.Sprintf("stack_data = &stack_data[%d]", stacks)
			stacks++
		case o.Type == typeStack:
			data = fmt.Sprintf("stack_size = %d", o.stackSize)
		}
		fmt.Fprintf(out, "\"%s\", {0}, %s, %s, { .%s }\n", t.key(o.Addr), o.Type, flags, data)
	}
}

// key spells a pointer's bytes as they lie in the target's memory.
func (t *Table) key(addr uint64) []byte {
	const digits = "0123456789abcdef"
	size := t.img.WordSize()
	key := make([]byte, 0, 4*size)
	for i := range size {
		if t.img.ByteOrder() == binary.BigEndian {
			i = size - 1 - i
		}
		b := byte(addr >> (8 * i))
		key = append(key, '\\', 'x', digits[b>>4], digits[b&15])
	}
	return key
}

// writeFreeThreadIndices defines the bitmap from which threads that are made at
// run time get their index. A set bit is free.
func (t *Table) writeFreeThreadIndices(out *bytes.Buffer) {
	fmt.Fprintf(out, "\nZ_GENERIC_DOT_SECTION(data)\nuint8_t _thread_idx_map[%d] = {", t.layout.threadBytes)
	for i := range t.layout.threadBytes {
		taken := min(max(t.counts[typeThread]-8*i, 0), 8)
		fmt.Fprintf(out, " %#x, ", 0xff<<taken&0xff)
	}
	out.WriteString("};\n")
}
