package explain

import (
	"encoding/json"
	"fmt"
	"path"
	"strings"

	"zpost/internal/text/document"
)

// Reference is a place that uses a device. What the log does not say is empty.
type Reference struct {
	Object, Function, Section, File string
	Line                            int
}

// MarshalJSON writes what is empty as null.
func (r Reference) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Object   *string `json:"object"`
		Function *string `json:"function"`
		Section  *string `json:"section"`
		File     *string `json:"file"`
		Line     *int    `json:"line"`
	}{document.OrNull(r.Object), document.OrNull(r.Function), document.OrNull(r.Section), document.OrNull(r.File), document.OrNull(r.Line)})
}

// String gives the source line, then the function or section and the object.
func (r Reference) String() string {
	var parts []string
	if r.Line > 0 {
		parts = append(parts, fmt.Sprintf("%s:%d", r.File, r.Line))
	} else if r.File != "" {
		parts = append(parts, r.File)
	}
	if inside := r.Function + r.Section; inside != "" {
		parts = append(parts, inside)
	}
	if r.Object != "" {
		parts = append(parts, path.Base(strings.ReplaceAll(r.Object, `\`, "/")))
	}
	return strings.Join(parts, ", ")
}
