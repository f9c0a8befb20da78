package view

import (
	"fmt"

	"zpost/internal/files/source"
	"zpost/internal/firmware"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// Place is how JSON holds a source place. Embedded, it gives two fields.
type Place struct {
	File *string `json:"file"`
	Line *int    `json:"line"`
}

// PlaceOf encodes a place. With [document.OrNull] an unknown one is null as a whole.
func PlaceOf(p source.Place) Place { return Place{document.OrNull(p.File), document.OrNull(p.Line)} }

// text is "file:line", or as much of it as is known.
func (p *Place) text() string {
	if p == nil || p.File == nil {
		return table.Unknown
	}
	return source.Place{File: *p.File, Line: document.OrZero(p.Line)}.String()
}

// Unknowns ends a result with the reason for each kind of value that is null for want of input.
type Unknowns struct {
	Unknown []string `json:"unknown"`
}

func noUnknowns() Unknowns { return Unknowns{[]string{}} }

// Notes implements [Noted].
func (u *Unknowns) Notes() []string { return u.Unknown }

// note records why something is unknown, if it is. what ends in its verb: "nodes are".
func (u *Unknowns) note(b *firmware.Build, what string, why error) {
	if why != nil {
		u.Unknown = append(u.Unknown, what+" unknown: "+b.Reason(why))
	}
}

// nodePath is the path of a device's node, or nil.
func nodePath(d *firmware.Device) *string {
	if d.Node == nil {
		return nil
	}
	return &d.Node.Path
}

// orNull is value if it is known.
func orNull[T any](value T, known bool) *T {
	if !known {
		return nil
	}
	return &value
}

// cell spells a value for a table. A nil one is unknown, or else none.
func cell[T any](value *T, unknown bool) string {
	switch {
	case value != nil:
		return fmt.Sprint(*value)
	case unknown:
		return table.Unknown
	}
	return ""
}
