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

// link selects a device when it is clicked. A path in it can wrap after its slashes.
func (p *page) link(handle int) template.HTML {
	title := strings.ReplaceAll(template.HTMLEscapeString(p.Rows[handle-1].Title()), "/", "/<wbr>")
	return template.HTML(`<button class="device" data-device="` + strconv.Itoa(handle) + `">` + title + "</button>")
}

func (p *page) links(handles []int) (markup template.HTML) {
	if len(handles) > maxLinks {
		return template.HTML(`<code class="faint">` + prose.Count(len(handles), "device") + "</code>")
	}
	for _, handle := range handles {
		markup += p.link(handle) + " "
	}
	return markup
}
