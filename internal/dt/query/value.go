// Package query answers questions about a devicetree: values by property
// path, placeholders in text, and the names that Zephyr generates.
package query

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"zpost/internal/dt"
)

// Value is what a property path leads to: a bool, a string, an integer (the
// first of int64, uint64 and *big.Int that holds it), a *dt.Node, a
// List or a Record.
type Value = any

// List is a sequence of values. If Names is not nil it has a name, or "", for each item.
type List struct {
	Items []Value
	Names []string
}

// Record is a set of named values, such as a register or a specifier.
type Record []Field

// Field is one value of a Record.
type Field struct {
	Name  string
	Value Value
}

// with adds a field, unless the devicetree has no value for it.
func (r Record) with(name string, value Value) Record {
	switch v := value.(type) {
	case string:
		if v == "" {
			return r
		}
	case *dt.Node:
		if v == nil {
			return r
		}
	case *big.Int:
		if v == nil {
			return r
		}
		value = Narrow(v)
	}
	return append(r, Field{name, value})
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

func listOf[T any](items []T) List {
	list := List{Items: make([]Value, len(items))}
	for i, item := range items {
		list.Items[i] = item
	}
	return list
}

func namedList[T any](items []T, describe func(T) (name string, value Value)) List {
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

// JSON returns a value as JSON: a node is its path, and a record an object.
func JSON(value Value) json.RawMessage {
	var parts []string
	switch v := value.(type) {
	case List:
		for _, item := range v.Items {
			parts = append(parts, string(JSON(item)))
		}
		return json.RawMessage("[" + strings.Join(parts, ",") + "]")
	case Record:
		for _, field := range v {
			parts = append(parts, string(JSON(field.Name))+":"+string(JSON(field.Value)))
		}
		return json.RawMessage("{" + strings.Join(parts, ",") + "}")
	case *dt.Node:
		value = v.Path
	}
	text, _ := json.Marshal(value) // what is left always has a JSON form
	return text
}
