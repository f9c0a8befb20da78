package steps

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/analysis/kobjects"
)

// gperf returns the table as input for gperf, from which the build makes the
// kernel's hash table.
func (s *KobjectScript) gperf(t *kobjects.Table) ([]byte, error) {
	if threads := t.Counts[kobjects.TypeThread]; threads > 8*t.ThreadBytes {
		return nil, fmt.Errorf("it has %d threads, but permission bits for only %d; set CONFIG_MAX_THREAD_BYTES=%d",
			threads, 8*t.ThreadBytes, (threads+7)/8)
	}
	var out bytes.Buffer
	out.WriteString(s.header)
	writeBacking(&out, "k_mutex", "kernel_mutexes", "Z_MUTEX_INITIALIZER", t.Counts[kobjects.TypeSysMutex])
	if s.has(futexData) {
		writeBacking(&out, "z_futex_data", "futex_data", "Z_FUTEX_DATA_INITIALIZER", t.Counts[kobjects.TypeFutex])
	}
	if t.PrivilegedStacks && t.Counts[kobjects.TypeStack] > 0 {
		s.writeStackData(&out, t)
	}
	out.WriteString("%%\n")
	s.writeEntries(&out, t)
	out.WriteString(s.footer)
	writeFreeThreadIndices(&out, t)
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

func (s *KobjectScript) writeStackData(out *bytes.Buffer, t *kobjects.Table) {
	macro := "K_KERNEL_STACK_LEN"
	if s.has(oldStackMacro) {
		macro = "Z_KERNEL_STACK_LEN"
	}
	var items []string
	for _, o := range t.Objects {
		if o.Type == kobjects.TypeStack {
			items = append(items, fmt.Sprintf("\t{ %d, (uint8_t *)(&priv_stacks[%d]) }", o.StackSize, len(items)))
		}
	}
	fmt.Fprintf(out, "static uint8_t Z_GENERIC_SECTION(.priv_stacks.noinit)  __aligned(Z_KERNEL_STACK_OBJ_ALIGN) "+
		"priv_stacks[%d][%s(CONFIG_PRIVILEGED_STACK_SIZE)];\n", len(items), macro)
	fmt.Fprintf(out, "static const struct z_stack_data stack_data[%d] = {\n%s\n};\n", len(items), strings.Join(items, ",\n"))
}

func (s *KobjectScript) writeEntries(out *bytes.Buffer, t *kobjects.Table) {
	stacks := 0 // unlike the other indices, theirs go by address
	for _, o := range t.Objects {
		flags := "0"
		if o.Initialized {
			flags += " | K_OBJ_FLAG_INITIALIZED"
		}
		if strings.HasPrefix(o.Type, kobjects.DriverPrefix) {
			flags += " | K_OBJ_FLAG_DRIVER"
		}
		data := "unused = 0"
		switch {
		case o.Type == kobjects.TypeThread:
			data = fmt.Sprintf("thread_id = %d", o.Index)
		case o.Type == kobjects.TypeSysMutex:
			data = fmt.Sprintf("mutex = &kernel_mutexes[%d]", o.Index)
		case o.Type == kobjects.TypeFutex && s.has(futexData):
			data = fmt.Sprintf("futex_data = &futex_data[%d]", o.Index)
		case o.Type == kobjects.TypeStack && t.PrivilegedStacks:
			data = fmt.Sprintf("stack_data = &stack_data[%d]", stacks)
			stacks++
		case o.Type == kobjects.TypeStack:
			data = fmt.Sprintf("stack_size = %d", o.StackSize)
		}
		fmt.Fprintf(out, "\"%s\", {0}, %s, %s, { .%s }\n", gperfKey(t, o.Addr), o.Type, flags, data)
	}
}

// gperfKey spells a pointer's bytes as they lie in the target's memory.
func gperfKey(t *kobjects.Table, addr uint64) (key []byte) {
	word := binary.LittleEndian.AppendUint64(nil, addr)[:t.WordSize]
	if t.ByteOrder == binary.BigEndian {
		slices.Reverse(word)
	}
	for i := range word {
		key = hex.AppendEncode(append(key, `\x`...), word[i:i+1])
	}
	return key
}

// writeFreeThreadIndices defines the bitmap from which threads that are made at
// run time get their index. A set bit is free.
func writeFreeThreadIndices(out *bytes.Buffer, t *kobjects.Table) {
	fmt.Fprintf(out, "\nZ_GENERIC_DOT_SECTION(data)\nuint8_t _thread_idx_map[%d] = {", t.ThreadBytes)
	for i := range t.ThreadBytes {
		taken := min(max(t.Counts[kobjects.TypeThread]-8*i, 0), 8)
		fmt.Fprintf(out, " %#x, ", 0xff<<taken&0xff)
	}
	out.WriteString("};\n")
}
