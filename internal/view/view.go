// Package view shows what the analyses found. Each result is one file, with its
// JSON shape and its text. Nothing here reads an image.
package view

import (
	"fmt"
	"io"

	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// Format is a value of --format.
type Format = string

// The formats. Those from Tree on belong to single results.
const (
	Text     Format = "text"
	JSON     Format = "json"
	YAML     Format = "yaml"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	RST      Format = "rst"
	Tree     Format = "tree"
	DOT      Format = "dot"
	Mermaid  Format = "mermaid"
	HTML     Format = "html"
	SARIF    Format = "sarif"
	JUnit    Format = "junit"
	GitHub   Format = "github"
	GitLab   Format = "gitlab"
)

// IsData reports whether the format is for programs, and so holds its own notes.
func IsData(f Format) bool { return f == JSON || f == YAML }

// Result is a command's answer. Its exported fields are its JSON and YAML.
type Result interface {
	WriteText(io.Writer, table.Style) error
}

// Tabular is a result that has a form for CSV, Markdown and reStructuredText.
type Tabular interface{ Table() *table.Table }

// Writers has a function for each of some formats.
type Writers map[Format]func(io.Writer) error

// Special is a result that has formats of its own, or writes a common one its own way.
type Special interface{ Writers() Writers }

// Noted is a result with remarks that a format for people has no place for.
type Noted interface{ Notes() []string }

// Write writes a result in a format that it has.
func Write(w io.Writer, result Result, format Format, style table.Style) error {
	if special, ok := result.(Special); ok && special.Writers()[format] != nil {
		return special.Writers()[format](w)
	}
	switch tabular, isTabular := result.(Tabular); {
	case format == JSON:
		return document.WriteJSON(w, result)
	case format == YAML:
		return document.WriteYAML(w, result)
	case format == Text || format == Tree:
		return result.WriteText(w, style)
	case format == CSV && isTabular:
		return tabular.Table().WriteCSV(w)
	case format == Markdown && isTabular:
		return tabular.Table().WriteMarkdown(w)
	case format == RST && isTabular:
		return tabular.Table().WriteRST(w)
	}
	return fmt.Errorf("this result cannot be written as %s; choose another --format", format)
}
