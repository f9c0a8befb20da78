package drivers

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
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
	Name string `json:"name"`
	Type string `json:"type"`
	// Offset counts bytes from the start of the object.
	Offset uint64 `json:"offset"`
	Bits   int    `json:"bits,omitempty"`
	// Value is a number, a boolean or a string. It is null where there are Fields.
	Value json.RawMessage `json:"value"`
	// Text is the value for people. It is "" for what is better told by its Fields.
	Text string `json:"text"`
	// Symbol and Device name what a pointer points to.
	Symbol string  `json:"symbol,omitempty"`
	Device int     `json:"device,omitempty"`
	Fields []Field `json:"fields,omitempty"`
	// Omitted counts the members or elements that are left out after Fields.
	Omitted int `json:"omitted,omitempty"`

	address uint64 // where a pointer points
}

// Decode reads the value that the image stores for an object.
func Decode(b *firmware.Build, o *Object) (Field, error) {
	if o.Type == nil {
		return Field{}, o.TypeErr
	}
	devices, err := b.Devices()
	if err != nil {
		return Field{}, err
	}
	img, _ := b.Image() // Devices has loaded it
	d := decoder{build: b, img: img, devices: devices, start: o.Addr, size: o.Size}
	return d.value(elfparse.Field{Name: o.Name, Type: o.Type}, 0), nil
}

type decoder struct {
	build       *firmware.Build
	img         *elfparse.Image
	devices     []firmware.Device
	start, size uint64
	decoded     int
}

func (d *decoder) value(member elfparse.Field, offset uint64) Field {
	d.decoded++
	f := Field{Name: member.Name, Type: member.Type.String(), Offset: offset, Bits: member.BitSize}
	switch t := member.Type; t.Kind {
	case elfparse.KindStruct, elfparse.KindUnion:
		d.members(&f, t)
	case elfparse.KindArray:
		d.elements(&f, t)
	default:
		if bits, err := d.bits(member, d.start+offset); err != nil {
			f.Text = "? (" + d.build.Reason(err) + ")"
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
		f.Fields, texts = append(f.Fields, element), append(texts, number)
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
	f.Value, f.Text = json.RawMessage(number), number
	switch {
	case t.Kind == elfparse.KindBool:
		f.Text = strconv.FormatBool(bits != 0)
		f.Value = json.RawMessage(f.Text)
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
	if f.Value = json.RawMessage(f.Text); math.IsNaN(value) || math.IsInf(value, 0) {
		f.Value = nil
	}
}

func (f *Field) setString(text string) {
	f.Value, _ = json.Marshal(text) // a string always marshals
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
		f.Value, f.Text = nil, "a place in "+d.img.SectionAt(addr).Name // the address is made up
	}
	isCode := t.Elem != nil && t.Elem.Kind == elfparse.KindFunc
	if isCode {
		addr, _ = d.img.CodePointer(d.start + f.Offset) // it was just read
	}
	if sym, found := d.img.SymbolAt(addr); found {
		if f.Symbol = withOffset(readable(sym), addr-sym.Addr); isCode {
			f.Text = f.Symbol
		} else {
			f.Text = "&" + f.Symbol
		}
	}
	byAddress := func(device firmware.Device, addr uint64) int { return cmp.Compare(device.Symbol.Addr, addr) }
	if i, isDevice := slices.BinarySearchFunc(d.devices, addr, byAddress); isDevice {
		f.Device, f.Text = i+1, fmt.Sprintf("device %s (#%d)", d.devices[i].Title(), i+1)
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
