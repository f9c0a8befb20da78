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

// maxUnbroken is the longest title that stays on one line. A longer one can wrap after its slashes.
const maxUnbroken = 36

// link selects a device when it is clicked.
func (p *page) link(handle int) template.HTML {
	title := template.HTMLEscapeString(p.Rows[handle-1].Title)
	if len(title) > maxUnbroken {
		title = strings.ReplaceAll(title, "/", "/<wbr>")
	}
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
