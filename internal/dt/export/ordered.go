package export

import (
	"bytes"
	"encoding/json"
	"errors"

	"zpost/internal/dt"
)

// ordered is a JSON object that keeps the order of its members, as that of cells has meaning.
type ordered[T any] []dt.Named[T]

var errNotObject = errors.New("properties and cells must be objects")

func (o ordered[T]) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	text.WriteByte('{')
	for i, m := range o {
		if i > 0 {
			text.WriteByte(',')
		}
		err := encoder.Encode(m.Name)
		text.WriteByte(':')
		if err := errors.Join(err, encoder.Encode(m.Value)); err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

func (o *ordered[T]) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return errNotObject
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var m dt.Named[T]
		m.Name, _ = key.(string)
		if err := decoder.Decode(&m.Value); err != nil {
			return err
		}
		*o = append(*o, m)
	}
	return nil
}
