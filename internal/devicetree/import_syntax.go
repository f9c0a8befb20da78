package devicetree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"gopkg.in/yaml.v3"
)

const (
	// maxYAMLSize is lower than MaxExportSize, as the YAML parser takes far more memory for each byte.
	maxYAMLSize = 24 << 20
	// maxDigits bounds a number, since converting one takes quadratic time.
	maxDigits = 200
)

// decodeExport decodes JSON, or YAML by way of JSON, so that one set of field names serves both.
func decodeExport(text []byte, e *Export) error {
	isJSON := bytes.HasPrefix(bytes.TrimSpace(text), []byte("{"))
	if !isJSON {
		var err error
		if text, err = yamlToJSON(text); err != nil {
			return err
		}
	}
	if hasLongNumber(text) {
		return fmt.Errorf("a number is longer than the limit of %d digits", maxDigits)
	}
	err := json.Unmarshal(text, e)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && isJSON {
		return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return errors.New("not a devicetree export")
		}
		return fmt.Errorf("field %s cannot be a %s", mismatch.Field, mismatch.Value)
	}
	return err
}

func hasLongNumber(text []byte) bool {
	digits, quoted := 0, false
	for i := 0; i < len(text) && digits <= maxDigits; i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && c >= '0' && c <= '9':
			digits++
		default:
			digits = 0
		}
	}
	return digits > maxDigits
}

func yamlToJSON(text []byte) ([]byte, error) {
	if len(text) > maxYAMLSize {
		return nil, fmt.Errorf("a YAML export is limited to %d MiB, a JSON one to %d", maxYAMLSize>>20, MaxExportSize>>20)
	}
	var document yaml.Node
	if err := yaml.Unmarshal(text, &document); err != nil {
		return nil, err
	}
	if len(document.Content) == 0 {
		return nil, errors.New("the file is empty")
	}
	return appendJSON(nil, document.Content[0])
}

// appendJSON works on the syntax tree, where wide integers have not yet become floats.
func appendJSON(text []byte, n *yaml.Node) ([]byte, error) {
	switch n.Kind {
	case yaml.ScalarNode:
		return appendScalar(text, n), nil
	case yaml.AliasNode:
		return nil, fmt.Errorf("line %d: YAML aliases are not supported", n.Line)
	}
	brackets := "[]"
	if n.Kind == yaml.MappingNode {
		brackets = "{}"
	}
	text = append(text, brackets[0])
	for i, item := range n.Content {
		isKey := n.Kind == yaml.MappingNode && i%2 == 0
		if i > 0 && (isKey || n.Kind != yaml.MappingNode) {
			text = append(text, ',')
		}
		if isKey {
			text = append(appendString(text, item.Value), ':')
			continue
		}
		var err error
		if text, err = appendJSON(text, item); err != nil {
			return nil, err
		}
	}
	return append(text, brackets[1]), nil
}

func appendScalar(text []byte, n *yaml.Node) []byte {
	switch n.ShortTag() {
	case "!!null":
		return append(text, "null"...)
	case "!!bool":
		return append(text, bytes.ToLower([]byte(n.Value))...)
	case "!!int", "!!float":
		if len(n.Value) > maxDigits {
			break
		}
		if number, ok := new(big.Int).SetString(n.Value, 0); ok {
			return number.Append(text, 10)
		}
	}
	return appendString(text, n.Value)
}

func appendString(text []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always has a JSON form
	return append(text, quoted...)
}
