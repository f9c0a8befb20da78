// Package document writes a result as JSON or YAML. Both come from the
// value's JSON tags, so they always have the same fields in the same order.
package document

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// Schema is the version that every result carries in its "schema" field.
const Schema = 1

// OrNull makes a zero value, which stands for unknown or none, a JSON null.
func OrNull[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}

// List makes a nil slice that is known to be empty a JSON [].
func List[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// WriteJSON writes value as indented JSON.
func WriteJSON[T any](w io.Writer, value T) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(escapeControls(buffer.Bytes()))
	return err
}

// escapeControls covers the characters that JSON and YAML allow raw but a terminal obeys.
func escapeControls(text []byte) []byte {
	control := func(r rune) bool { return r > '~' && !unicode.IsGraphic(r) }
	if !slices.ContainsFunc(text, func(b byte) bool { return b > '~' }) {
		return text // much quicker than going by runes
	}
	var out []byte
	for {
		i := bytes.IndexFunc(text, control)
		if i < 0 && out == nil {
			return text
		}
		if i < 0 {
			return append(out, text...)
		}
		r, size := utf8.DecodeRune(text[i:])
		out = append(out, text[:i]...)
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
		text = text[i+size:]
	}
}

// WriteYAML writes value as YAML.
func WriteYAML[T any](w io.Writer, value T) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if text[0] != '{' || text[1] == '}' {
		root, err := yamlNode(decoder)
		if err != nil {
			return err
		}
		return writeYAMLNode(w, root)
	}
	_, err = decoder.Token()
	for err == nil && decoder.More() {
		err = writeYAMLField(w, decoder, text)
	}
	return err
}

// writeYAMLField writes the next field of the top object. The library takes a
// kilobyte of memory for each value, so a list of objects goes item by item.
func writeYAMLField(w io.Writer, decoder *json.Decoder, text []byte) error {
	key, err := yamlNode(decoder)
	if err != nil {
		return err
	}
	field := func(value *yaml.Node) *yaml.Node {
		return &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{key, value}}
	}
	if !bytes.HasPrefix(text[decoder.InputOffset():], []byte(":[{")) {
		value, err := yamlNode(decoder)
		if err != nil {
			return err
		}
		return writeYAMLNode(w, field(value))
	}
	_, err = decoder.Token()
	for first := true; err == nil && decoder.More(); first = false {
		item, itemErr := yamlNode(decoder)
		if itemErr != nil {
			return itemErr
		}
		var piece bytes.Buffer
		if err := writeYAMLNode(&piece, field(&yaml.Node{Kind: yaml.SequenceNode, Content: []*yaml.Node{item}})); err != nil {
			return err
		}
		if !first {
			piece.Next(bytes.IndexByte(piece.Bytes(), '\n') + 1) // the key's line
		}
		_, err = piece.WriteTo(w)
	}
	if err == nil {
		_, err = decoder.Token()
	}
	return err
}

func writeYAMLNode(w io.Writer, node *yaml.Node) error {
	var buffer bytes.Buffer
	encoder := yaml.NewEncoder(&buffer)
	encoder.SetIndent(2)
	if err := encoder.Encode(node); err != nil {
		return err
	}
	if err := encoder.Close(); err != nil {
		return err
	}
	// Controls stand only in double quotes, and the library has escaped those beyond 16 bits.
	_, err := w.Write(escapeControls(buffer.Bytes()))
	return err
}

func yamlNode(decoder *json.Decoder) (*yaml.Node, error) {
	token, err := decoder.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case json.Delim:
		return yamlCollection(decoder, token)
	case string:
		node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: token}
		if needsQuotes(token) {
			node.Style = yaml.DoubleQuotedStyle
		}
		return node, nil
	case nil:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "null"}, nil
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: fmt.Sprint(token)}, nil
	}
}

func yamlCollection(decoder *json.Decoder, opening json.Delim) (*yaml.Node, error) {
	node := &yaml.Node{Kind: yaml.MappingNode}
	if opening == '[' {
		node.Kind, node.Style = yaml.SequenceNode, yaml.FlowStyle
	}
	for decoder.More() {
		child, err := yamlNode(decoder)
		if err != nil {
			return nil, err
		}
		if child.Kind != yaml.ScalarNode || child.Tag != "" {
			node.Style = 0 // only lists of numbers stay on one line
		}
		node.Content = append(node.Content, child)
	}
	_, err := decoder.Token()
	return node, err
}

// needsQuotes covers what a YAML 1.1 reader, such as Python's, would not take
// as a string. The library quotes only for YAML 1.2.
func needsQuotes(s string) bool {
	switch strings.ToLower(s) {
	case "", "y", "n", "yes", "no", "on", "off", "=", "<<":
		return true
	}
	return strings.IndexByte("0123456789+-.", s[0]) >= 0 || strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) })
}

// OrZero undoes OrNull, for a table made from a result.
func OrZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}
