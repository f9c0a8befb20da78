// Package structtags reads struct_tags.json, in which a Zephyr build lists the
// struct types that its headers mark with a tag such as __subsystem.
package structtags

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"zpost/internal/files/textfile"
)

// Subsystem is the tag of driver API structs.
const Subsystem = "__subsystem"

// maxSize is some thousand times the size of a real file.
const maxSize = 16 << 20

// Tags maps a tag to its structs, in the file's order and with its repeats.
type Tags map[string][]Struct

// Struct is one tagged struct type.
type Struct struct {
	Name    string // as in "i3c_driver_api"
	Extends string // the parent's name, or empty
}

// Subsystems maps each driver API struct to the one that it extends, or to "".
func (t Tags) Subsystems() map[string]string {
	parents := map[string]string{}
	for _, s := range t[Subsystem] {
		if parents[s.Name] == "" {
			parents[s.Name] = s.Extends
		}
	}
	return parents
}

// Read parses the file at path. Its errors name the file.
func Read(path string) (Tags, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	tags, err := Parse([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w; rebuild to write it again", path, err)
	}
	return tags, nil
}

// Parse decodes the content of a struct_tags.json. Names are returned as they
// stand: whoever writes one into source code must check it first.
func Parse(data []byte) (Tags, error) {
	if len(data) > maxSize {
		return nil, fmt.Errorf("over the limit of %d MiB for a list of tags", maxSize>>20)
	}
	var tags Tags
	err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &tags)

	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("not JSON at byte %d: %w", syntax.Offset, err)
	case errors.As(err, &mismatch), err == nil && tags == nil:
		return nil, errors.New("not a JSON object that maps each tag to a list of structs")
	case err != nil:
		return nil, err
	}
	return tags, nil
}

// UnmarshalJSON accepts a bare name, or an object with "name" and "extends".
// Any other key is an error, as it may change where the struct belongs.
func (s *Struct) UnmarshalJSON(data []byte) error {
	var err error
	if bytes.HasPrefix(data, []byte(`"`)) {
		err = json.Unmarshal(data, &s.Name)
	} else {
		type fields Struct // without this method
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		err = decoder.Decode((*fields)(s))
	}
	if err != nil || s.Name == "" {
		return fmt.Errorf(`the item %.80q is neither a name nor an object with only "name" and "extends"`, data)
	}
	return nil
}
