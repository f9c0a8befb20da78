package report

import (
	"html/template"
	"strconv"
	"strings"

	"zpost/internal/text/prose"
)

// These pieces stand several times in each device's rows, where a template
// spends most of its time on reflection. Each escapes its own text.

// maxLinks is the most neighbours that a cell names; the graph shows the rest.
const maxLinks = 6

// button selects a device when it is clicked.
func button(handle int, title string) template.HTML {
	return template.HTML(`<button class="device" data-device="` + strconv.Itoa(handle) + `">` + template.HTMLEscapeString(title) + "</button>")
}

func (p *page) link(handle int) template.HTML { return button(handle, p.Rows[handle-1].Title) }

func (p *page) links(handles []int) (markup template.HTML) {
	if len(handles) > maxLinks {
		return template.HTML(`<code class="faint">` + prose.Count(len(handles), "device") + "</code>")
	}
	for _, handle := range handles {
		markup += p.link(handle) + " "
	}
	return markup
}

// breakable lets a path wrap after its slashes.
func breakable(path string) template.HTML {
	return template.HTML(strings.ReplaceAll(template.HTMLEscapeString(path), "/", "/<wbr>"))
}
