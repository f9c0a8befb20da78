package boot

import (
	"strconv"

	"zpost/elfparse"
	"zpost/internal/text/document"
	"zpost/internal/text/table"
)

// Listing has the shape of schemas/init.schema.json.
type Listing struct {
	Schema  int      `json:"schema"`
	Levels  []string `json:"levels"`
	Entries []Entry  `json:"entries"`
	// Unknown gives the reason for each kind of value that is null for want of input.
	Unknown []string `json:"unknown"`
}

// Entry is one step.
type Entry struct {
	Level          *string      `json:"level"`
	Priority       *int         `json:"priority"`
	Option         *string      `json:"option"`
	OptionEvidence *Evidence    `json:"option_evidence"`
	Function       *string      `json:"function"`
	Symbol         *string      `json:"symbol"`
	Device         *EntryDevice `json:"device"`
	Deferred       bool         `json:"deferred"`
	Location       *Location    `json:"location"`
}

// EntryDevice is the device that an entry starts.
type EntryDevice struct {
	Handle *int    `json:"handle"`
	Name   string  `json:"name"`
	Node   *string `json:"node"`
}

// Location is where an entry is defined.
type Location struct {
	File string `json:"file"`
	Line *int   `json:"line"`
}

// Listing is the result of "zpost init".
func (s *Sequence) Listing() *Listing {
	l := &Listing{Schema: document.Schema, Levels: s.Levels, Entries: make([]Entry, len(s.Steps)), Unknown: []string{}}
	nodesUnknown := false
	for i := range s.Steps {
		step := &s.Steps[i]
		setting := s.Setting(step)
		e := Entry{
			Level: document.OrNull(step.Level), Option: document.OrNull(setting.Option), OptionEvidence: document.OrNull(setting.Evidence),
			Function: document.OrNull(s.FunctionName(step)), Symbol: document.OrNull(step.Symbol.Name), Deferred: step.deferred(),
		}
		if priority, known := s.Priority(step); known {
			e.Priority = &priority
		}
		if setting.Location.File != "" {
			e.Location = &Location{setting.Location.File, document.OrNull(setting.Location.Line)}
		}
		if d := step.Owner; d != nil {
			e.Device = &EntryDevice{Handle: document.OrNull(d.Handle), Name: d.Name}
			if d.Node != nil {
				e.Device.Node = &d.Node.Path
			}
			nodesUnknown = nodesUnknown || d.Node == nil && d.Ordinal != elfparse.NoOrdinal
		}
		l.Entries[i] = e
	}
	if why := s.WhyNoPriorities(); why != nil && len(s.Steps) > 0 {
		l.Unknown = append(l.Unknown, "priorities are unknown: "+why.Error())
	}
	if nodesUnknown {
		l.Unknown = append(l.Unknown, "nodes are unknown: no devicetree of this build lies beside the image")
	}
	return l
}

// cells is an entry as text. An empty cell means none.
type cells struct{ level, priority, option, function, device, node string }

func (e *Entry) cells() cells {
	c := cells{level: document.OrZero(e.Level), option: document.OrZero(e.Option), function: document.OrZero(e.Function)}
	if e.Priority != nil {
		c.priority = strconv.Itoa(*e.Priority)
	} else if e.Level != nil {
		c.priority = table.Unknown
	}
	if document.OrZero(e.OptionEvidence) == FromName {
		c.option += table.Unknown
	}
	if e.Device != nil {
		c.device, c.node = e.Device.Name, document.OrZero(e.Device.Node)
	}
	return c
}

// Table has one fact in each column, for CSV and Markdown.
func (l *Listing) Table() *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "Level"}, {Title: "Priority", Right: true}, {Title: "Option"}, {Title: "Function"}, {Title: "Device"}, {Title: "Node"}, {Title: "Deferred"},
	}}
	for _, e := range l.Entries {
		c, deferred := e.cells(), ""
		if e.Deferred {
			deferred = "yes"
		}
		t.Add(c.level, c.priority, c.option, c.function, c.device, c.node, deferred)
	}
	return t
}

// CompactTable fits a terminal: one line an entry, and with options a second.
func (l *Listing) CompactTable(options bool) *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Title: "Level"}, {Title: "Priority", Right: true}, {Title: "Function"}, {Title: "Device", Wrap: true},
	}}
	if options {
		t.Columns[3] = table.Column{Title: "Option", Under: true}
		t.Columns = append(t.Columns, table.Column{Title: "Device", Wrap: true})
	}
	for _, e := range l.Entries {
		c := e.cells()
		switch {
		case e.Device == nil:
			c.device = "(SYS_INIT)"
		case c.node != "":
			c.device = c.node
		case c.device == "":
			c.device = `""`
		}
		if e.Deferred {
			c.device += " (deferred)"
		}
		if options {
			t.Add(c.level, c.priority, c.function, c.option, c.device)
		} else {
			t.Add(c.level, c.priority, c.function, c.device)
		}
	}
	return t
}
