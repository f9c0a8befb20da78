package drivers

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"zpost/elfparse"
	"zpost/internal/firmware"
)

const (
	maxElements = 64
	maxFields   = 10_000
	maxText     = 256
)

// Field is a decoded member of a struct, an element of an array, or a whole object.
type Field struct {
	// Name is "[2]" for an element, and "" for an anonymous member.
	Name string
	Type *elfparse.Type
	// Offset counts bytes from the start of the object.
	Offset uint64
	Bits   int
	// Literal is a number in decimal, "true" or "false". String takes its place
	// for text. Where there are Fields, or Unknown says why, there is neither.
	Literal string
	String  *string
	Unknown error
	// Text is the value as a debugger spells it. It is "" for what is better told by its Fields.
	Text string
	// Symbol and Device are what a pointer points to.
	Symbol string
	Device *firmware.Device
	Fields []Field
	// Omitted counts the members or elements that are left out after Fields.
	Omitted int

	address uint64 // where a pointer points
}

// IsUnion reports whether the Fields share their bytes.
func (f Field) IsUnion() bool { return f.Type.Kind == elfparse.KindUnion }

var errNotStored = errors.New("the image stores no value for them, so the driver sets them at run time")

// Fields reads the members that the image stores for an object. One that is no
// struct is its own one field.
func Fields(b *firmware.Build, o *Object) ([]Field, error) {
	switch {
	case o.Type == nil:
		return nil, o.TypeErr
	case o.Section != nil && o.Section.NoBits && o.Size > 0:
		return nil, errNotStored
	case o.Type.Kind == elfparse.KindStruct:
		return decode(b, o).Fields, nil
	}
	return []Field{decode(b, o)}, nil
}

func decode(b *firmware.Build, o *Object) Field {
	img, _ := b.Image()       // the object is from it
	devices, _ := b.Devices() // and belongs to one of them
	d := decoder{img: img, devices: devices, start: o.Addr, size: o.Size}
	return d.value(elfparse.Field{Name: o.Name, Type: o.Type}, 0)
}

type decoder struct {
	img         *elfparse.Image
	devices     []firmware.Device
	start, size uint64
	decoded     int
}

func (d *decoder) value(member elfparse.Field, offset uint64) Field {
	d.decoded++
	f := Field{Name: member.Name, Type: member.Type, Offset: offset, Bits: member.BitSize}
	switch t := member.Type; t.Kind {
	case elfparse.KindStruct, elfparse.KindUnion:
		d.members(&f, t)
	case elfparse.KindArray:
		d.elements(&f, t)
	default:
		if bits, err := d.bits(member, d.start+offset); err != nil {
			f.Unknown = err
		} else {
			d.scalar(&f, t, bits)
		}
	}
	return f
}

func (d *decoder) members(f *Field, t *elfparse.Type) {
	for _, member := range t.Fields {
		if d.decoded >= maxFields {
			break
		}
		f.Fields = append(f.Fields, d.value(member, f.Offset+member.Offset))
	}
	if f.Omitted = len(t.Fields) - len(f.Fields); len(t.Fields) == 0 {
		f.Text = "{}"
	}
}

func (d *decoder) elements(f *Field, t *elfparse.Type) {
	count := t.Count
	if count < 0 { // a flexible array runs to the end of the object
		count = int(min((d.size-min(f.Offset, d.size))/max(t.Elem.Size, 1), math.MaxInt32))
	}
	if isChar(t.Elem) {
		data, err := d.img.Bytes(d.start+f.Offset, uint64(count))
		if text := string(bytes.TrimRight(data, "\x00")); err == nil && isText(text) {
			f.setString(text)
			return
		}
	}
	var texts []string
	for i := 0; i < min(count, maxElements) && d.decoded < maxFields; i++ {
		element := d.value(elfparse.Field{Name: "[" + strconv.Itoa(i) + "]", Type: t.Elem}, f.Offset+uint64(i)*t.Elem.Size)
		number, _, _ := strings.Cut(element.Text, " ")
		f.Fields, texts = append(f.Fields, element), append(texts, cmp.Or(number, "?"))
	}
	if f.Omitted = count - len(f.Fields); f.Omitted > 0 {
		texts = append(texts, fmt.Sprintf("and %d more", f.Omitted))
	}
	if kind := t.Elem.Kind; count == 0 || kind == elfparse.KindInt || kind == elfparse.KindBool || kind == elfparse.KindFloat {
		f.Text = "{" + strings.Join(texts, ", ") + "}"
	}
}

// bits reads a scalar, with the sign of a signed one extended to 64 bits.
func (d *decoder) bits(member elfparse.Field, addr uint64) (uint64, error) {
	size, width, shift := int(min(member.Type.Size, 9)), 8*int(min(member.Type.Size, 8)), 0
	if member.BitSize > 0 {
		size, width, shift = (member.BitOffset+member.BitSize+7)/8, member.BitSize, member.BitOffset
		if d.img.ByteOrder() == binary.BigEndian {
			shift = 8*size - member.BitOffset - member.BitSize
		}
	}
	if size < 1 || size > 8 {
		return 0, fmt.Errorf("a value of %d bytes is not decoded", max(member.Type.Size, uint64(size)))
	}
	value, err := d.img.Uint(addr, size)
	if value = value >> shift << (64 - width); member.Type.Signed {
		return uint64(int64(value) >> (64 - width)), err
	}
	return value >> (64 - width), err
}

func (d *decoder) scalar(f *Field, t *elfparse.Type, bits uint64) {
	number := strconv.FormatUint(bits, 10)
	if t.Signed {
		number = strconv.FormatInt(int64(bits), 10)
	}
	f.Literal, f.Text = number, number
	switch {
	case t.Kind == elfparse.KindBool:
		f.Text = strconv.FormatBool(bits != 0)
		f.Literal = f.Text
	case t.Kind == elfparse.KindFloat && (t.Size == 4 || t.Size == 8):
		f.setFloat(bits, t.Size)
	case t.Kind == elfparse.KindEnum:
		mask := uint64(math.MaxUint64) >> (64 - 8*min(t.Size, 8))
		if i := slices.IndexFunc(t.Enumerators, func(e elfparse.Enumerator) bool { return uint64(e.Value)&mask == bits&mask }); i >= 0 {
			f.Text = t.Enumerators[i].Name + " (" + number + ")"
		}
	case t.Kind == elfparse.KindPointer:
		d.pointer(f, t, bits)
	case t.Kind != elfparse.KindInt || isAddress(t):
		f.Text = fmt.Sprintf("%#x", bits)
	case bits > 9 && !t.Signed:
		f.Text += fmt.Sprintf(" (%#x)", bits)
	}
}

func isAddress(t *elfparse.Type) bool {
	return slices.Contains([]string{"uintptr_t", "mm_reg_t", "mem_addr_t", "io_port_t"}, t.Typedef)
}

func (f *Field) setFloat(bits, size uint64) {
	value := math.Float64frombits(bits)
	if size == 4 {
		value = float64(math.Float32frombits(uint32(bits)))
	}
	f.Text = strconv.FormatFloat(value, 'g', -1, 8*int(size))
	if f.Literal = f.Text; math.IsNaN(value) || math.IsInf(value, 0) {
		f.Literal = ""
	}
}

func (f *Field) setString(text string) {
	f.Literal, f.String = "", &text
	if f.Text = strconv.Quote(text); len(text) > maxText {
		f.Text = strconv.Quote(strings.ToValidUTF8(text[:maxText], "")) + "..."
	}
}

func (d *decoder) pointer(f *Field, t *elfparse.Type, addr uint64) {
	if f.address, f.Text = addr, fmt.Sprintf("%#x", addr); addr == 0 {
		f.Text = "NULL"
		return
	}
	if d.img.Relocatable() && d.img.SectionAt(addr) != nil {
		f.Literal, f.Text = "", "a place in "+d.img.SectionAt(addr).Name // the address is made up
	}
	isCode := t.Elem != nil && t.Elem.Kind == elfparse.KindFunc
	if isCode {
		addr, _ = d.img.CodePointer(d.start + f.Offset) // it was just read
	}
	if sym, found := d.img.SymbolAt(addr); found {
		if f.Symbol = withOffset(firmware.SourceName(sym), addr-sym.Addr); isCode {
			f.Text = f.Symbol
		} else {
			f.Text = "&" + f.Symbol
		}
	}
	byAddress := func(device firmware.Device, addr uint64) int { return cmp.Compare(device.Symbol.Addr, addr) }
	if i, isDevice := slices.BinarySearchFunc(d.devices, addr, byAddress); isDevice {
		f.Device = &d.devices[i]
	}
	if section := d.img.SectionAt(addr); t.Elem != nil && isChar(t.Elem) && section != nil && !section.NoBits {
		if text, err := d.img.String(addr); err == nil && isText(text) {
			f.setString(text)
		}
	}
}

func isChar(t *elfparse.Type) bool { return t.Kind == elfparse.KindInt && t.Name == "char" }

func isText(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) && r != '\x1b' })
}
