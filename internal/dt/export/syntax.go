package export

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"gopkg.in/yaml.v3"

	"zpost/internal/dt"
)

// Limits on an export. Decoding takes far more memory than the text does, so they are checked first.
const (
	maxExportSize = 128 << 20
	maxObjects    = 2_000_000
	maxValues     = 8_000_000
	maxYAMLValues = 1_500_000
	maxDigits     = 200 // converting a number takes quadratic time
)

// decodeExport decodes JSON, or YAML by way of JSON, so that one set of field names serves both.
func decodeExport(text []byte, e *Document) error {
	if len(text) > maxExportSize {
		return fmt.Errorf("larger than the limit of %d MiB", maxExportSize>>20)
	}
	isJSON := bytes.HasPrefix(bytes.TrimSpace(text), []byte("{"))
	if !isJSON {
		var err error
		if text, err = yamlToJSON(text); err != nil {
			return err
		}
	}
	if err := checkLimits(text); err != nil {
		return err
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
	if err != nil && !errors.Is(err, errNotObject) { // what is left comes from math/big, which has no error type
		return errors.New("an address or a size is not written as an integer")
	}
	return err
}

// checkLimits measures JSON text without decoding it.
func checkLimits(text []byte) error {
	var depth, nodes, objects, values, digits int
	quoted := false
	for i := 0; i < len(text); i++ {
		c := text[i]
		if digits++; quoted || c < '0' || c > '9' {
			digits = 0
		}
		switch {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			objects++
			depth++
		case c == '}' || c == ']':
			depth--
		case c == ',':
			values++
			if depth == 2 { // in a list at the top level
				nodes++
			}
		}
		if depth < 2 {
			nodes = 0
		}
		switch {
		case digits > maxDigits:
			return fmt.Errorf("a number is longer than the limit of %d digits", maxDigits)
		case nodes >= dt.MaxNodes:
			return fmt.Errorf("more than the limit of %d nodes", dt.MaxNodes)
		case objects > maxObjects || values > maxValues:
			return fmt.Errorf("more than the limit of %d lists and objects, or of %d values", maxObjects, maxValues)
		}
	}
	return nil
}

func yamlToJSON(text []byte) ([]byte, error) {
	values := 0
	for _, indicator := range []byte(",:-[{?") {
		values += bytes.Count(text, []byte{indicator})
	}
	if values > maxYAMLValues {
		return nil, fmt.Errorf("more than the limit of %d values for YAML (JSON may have %d)", maxYAMLValues, maxValues)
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
