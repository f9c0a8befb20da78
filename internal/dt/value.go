package dt

import (
	"fmt"
	"math/big"
	"strings"
)

// Value is what a property path leads to: a bool, a string, an integer (the
// first of int64, uint64 and *big.Int that holds it), a *Node, a
// List or a Record.
type Value = any

// List is a sequence of values. Names has a name, or "", for each item.
type List struct {
	Items []Value
	Names []string
}

// Named is a value with its name.
type Named[T any] struct {
	Name  string
	Value T
}

// Record is a set of named values, such as a register or a specifier.
type Record []Named[Value]

// Names returns the names of the fields.
func (r Record) Names() []string {
	names := make([]string, len(r))
	for i, field := range r {
		names[i] = field.Name
	}
	return names
}

// Value returns the property's value, or nil for a type that zpost does not know.
func (p Property) Value() Value {
	switch p.Type {
	case Boolean:
		return p.Bool
	case Int:
		return p.Ints[0]
	case Array, Bytes, Compound:
		return ListOf(p.Ints)
	case String:
		return p.Strings[0]
	case StringArray:
		return ListOf(p.Strings)
	case Phandle, Path:
		return p.Nodes[0]
	case Phandles:
		return ListOf(p.Nodes)
	case PhandleArray:
		return NamedList(p.Specifiers, Specifier.Record)
	}
	return nil
}

// Record returns a specifier's name and fields. A cell hides the field of its name.
func (s Specifier) Record() (string, Value) {
	record := Record{}.With("controller", s.Controller)
	for _, cell := range s.Cells {
		record = record.With(cell.Name, cell.Value)
	}
	if _, taken := s.Cell("name"); !taken {
		record = record.With("name", s.Name)
	}
	if _, taken := s.Cell("level"); !taken && s.Level > 0 {
		record = record.With("level", int64(s.Level))
	}
	if s.Encoded != nil {
		record = record.With("encoded", *s.Encoded)
	}
	return s.Name, record
}

// With adds a field, unless its value is "" or nil.
func (r Record) With(name string, value Value) Record {
	if value == "" || IsNil(value) {
		return r
	}
	if wide, ok := value.(*big.Int); ok {
		value = Narrow(wide)
	}
	return append(r, Named[Value]{name, value})
}

// IsNil reports whether a value stands for none.
func IsNil(value Value) bool {
	return value == nil || value == (*Node)(nil) || value == (*big.Int)(nil)
}

// Narrow returns an integer as a Value.
func Narrow(n *big.Int) Value {
	switch {
	case n.IsInt64():
		return n.Int64()
	case n.IsUint64():
		return n.Uint64()
	}
	return n
}

// ListOf makes a List without names.
func ListOf[T any](items []T) List {
	return NamedList(items, func(item T) (string, Value) { return "", item })
}

// NamedList makes a List of what describe says of each item.
func NamedList[T any](items []T, describe func(T) (name string, value Value)) List {
	list := List{make([]Value, len(items)), make([]string, len(items))}
	for i, item := range items {
		list.Names[i], list.Items[i] = describe(item)
	}
	return list
}

// Format returns a value on one line, with ", " between the items of a list, as
// C initializers have it. A node is its path. With hex, integers are in hexadecimal.
func Format(value Value, hex bool) string {
	var parts []string
	switch v := value.(type) {
	case List:
		for _, item := range v.Items {
			parts = append(parts, Format(item, hex))
		}
		return strings.Join(parts, ", ")
	case Record:
		for _, field := range v {
			parts = append(parts, field.Name+"="+Format(field.Value, hex))
		}
		return strings.Join(parts, " ")
	case int64, uint64, *big.Int:
		if hex {
			return fmt.Sprintf("%#x", v)
		}
	}
	return fmt.Sprint(value)
}
