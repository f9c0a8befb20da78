package deviceinfo

import (
	"math/big"
	"slices"

	"zpost/internal/dt"
	"zpost/internal/text/document"
)

// maxLabels bounds the count that an image's label metadata may claim.
const maxLabels = 256

// nodeFacts is what the devicetree says. Its lists are nil if the node is unknown.
type nodeFacts struct {
	Node        *string     `json:"node"`
	Labels      []string    `json:"labels"`
	Aliases     []string    `json:"aliases"`
	Chosen      []string    `json:"chosen"`
	Compatibles []string    `json:"compatibles"`
	Binding     *string     `json:"binding"`
	Registers   []Register  `json:"registers"`
	Interrupts  []Interrupt `json:"interrupts"`
}

// Register is a register block, or an address on a bus.
type Register struct {
	Name    *string  `json:"name"`
	Address *big.Int `json:"address"`
	Size    *big.Int `json:"size"`
}

// Interrupt is an interrupt that the node declares.
type Interrupt struct {
	Name       *string `json:"name"`
	Controller *string `json:"controller"`
	Cells      []Cell  `json:"cells"`
}

// Cell is a number of an interrupt, named by its controller's binding.
type Cell struct {
	Name  string `json:"name"`
	Value int64  `json:"value"`
}

func (c *collector) readNode() error {
	node := c.device.Node
	if reason := c.build.WhyNoNodes(); reason != nil && (c.Ordinal != nil || c.device.NodeID != "") {
		c.unknown("the node, with its registers and interrupts, is", reason)
		c.Labels = c.labelsInImage()
		return nil
	}
	c.nodeFacts = nodeFacts{
		Labels: []string{}, Aliases: []string{}, Chosen: []string{}, Compatibles: []string{},
		Registers: []Register{}, Interrupts: []Interrupt{},
	}
	if node == nil {
		return nil
	}
	details, err := node.Details()
	if err != nil {
		return err
	}
	c.Node, c.Labels, c.Compatibles = &node.Path, document.List(node.Labels), document.List(node.Compatibles)
	tree, _ := c.build.MatchedDevicetree() // the node is from it
	c.Aliases, c.Chosen = namesOf(node, tree.Aliases), namesOf(node, tree.Chosen)
	if details.Binding != nil {
		c.Binding = document.OrNull(details.Binding.ShortFile())
	}
	for _, r := range details.Registers {
		c.Registers = append(c.Registers, Register{document.OrNull(r.Name), r.Address, r.Size})
	}
	for _, specifier := range details.Interrupts {
		c.Interrupts = append(c.Interrupts, interrupt(specifier))
	}
	return nil
}

func namesOf(node *dt.Node, names map[string]*dt.Node) []string {
	found := []string{}
	for name, named := range names {
		if named == node {
			found = append(found, name)
		}
	}
	slices.Sort(found)
	return found
}

func interrupt(s dt.Specifier) Interrupt {
	i := Interrupt{Name: document.OrNull(s.Name), Cells: make([]Cell, len(s.Cells))}
	if s.Controller != nil {
		i.Controller = &s.Controller.Path
	}
	for n, cell := range s.Cells {
		i.Cells[n] = Cell(cell)
	}
	return i
}

// labelsInImage reads the node labels that CONFIG_DEVICE_DT_METADATA stores:
// a pointer to a count, which that many strings follow. It is nil without them.
func (c *collector) labelsInImage() []string {
	if c.device.Metadata == 0 {
		return nil
	}
	list, err := c.img.Pointer(c.device.Metadata)
	if err != nil || list == 0 {
		return nil
	}
	count, err := c.img.Pointer(list)
	if err != nil || count > maxLabels {
		return nil
	}
	labels := make([]string, count)
	for i := range labels {
		text, err := c.img.Pointer(list + uint64((i+1)*c.img.WordSize()))
		if err == nil {
			labels[i], err = c.img.String(text)
		}
		if err != nil {
			return nil
		}
	}
	return labels
}
