package die

// lineHeader is the start of a unit's line table.
type lineHeader struct {
	format
	step                  uint64 // the size of the shortest instruction
	lineBase              int8
	lineRange, opcodeBase uint8
	// Each of these stands at the start of that part of the table.
	argumentCounts, paths, program cursor
}

func (u *Unit) lineHeader() (h lineHeader, ok bool) {
	if !u.root.Has(attrStmtList) {
		return h, false
	}
	c := u.data.cursor(u.data.Line, u.root.values[attrStmtList].number)
	h.format = format{offsetSize: c.enter(), addressSize: u.addressSize}
	if h.version = int(c.uint(2)); h.version >= 5 {
		c.skip(2) // sizes of an address and a segment selector
	}
	length := c.uint(h.offsetSize)
	h.program = c
	h.program.skip(length)
	h.step = uint64(c.byte())
	if h.version >= 4 {
		c.skip(1) // operations in an instruction
	}
	c.skip(1) // whether rows start as statements
	h.lineBase, h.lineRange, h.opcodeBase = int8(c.byte()), c.byte(), c.byte()
	h.argumentCounts = c
	c.skip(uint64(h.opcodeBase) - 1)
	h.paths = c
	return h, !c.failed
}

// Row gives the source line of the code from Addr up to the next row.
type Row struct {
	Addr       uint64
	File, Line uint32 // Unit.File names the file
}

// Sequence is the rows of one stretch of code. One that the linker discarded
// may still show up, at address 0.
type Sequence struct {
	Range
	Rows []Row // by address
}

// The DW_LNS and DW_LNE operations that bear on a Row.
const (
	lineExtended       = 0
	lineCopy           = 1
	lineAdvancePC      = 2
	lineAdvanceLine    = 3
	lineSetFile        = 4
	lineConstAddPC     = 8
	lineFixedAdvancePC = 9

	lineEndSequence = 1
	lineSetAddress  = 2
)

// Lines returns the sequences of the unit's line table that come before any
// damage. It also returns how many bytes it read, a measure of its work.
func (u *Unit) Lines() (sequences []Sequence, bytes int) {
	h, ok := u.lineHeader()
	if !ok || h.lineRange == 0 {
		return nil, 0
	}
	c := h.program
	bytes = len(c.data) - c.pos
	var rows []Row
	row := Row{File: 1, Line: 1}
	emit := func() {
		// Of several rows at one address, only the last covers any code.
		if last := len(rows) - 1; last >= 0 && rows[last].Addr == row.Addr {
			rows = rows[:last]
		}
		rows = append(rows, row)
	}
	for !c.done() {
		switch op := c.byte(); {
		case op >= h.opcodeBase:
			op -= h.opcodeBase
			row.Addr += uint64(op/h.lineRange) * h.step
			row.Line += uint32(int(h.lineBase) + int(op%h.lineRange))
			emit()
		case op == lineCopy:
			emit()
		case op == lineAdvancePC:
			row.Addr += c.uleb() * h.step
		case op == lineAdvanceLine:
			row.Line += uint32(c.sleb())
		case op == lineSetFile:
			row.File = uint32(c.uleb())
		case op == lineConstAddPC:
			row.Addr += uint64((255-h.opcodeBase)/h.lineRange) * h.step
		case op == lineFixedAdvancePC:
			row.Addr += c.uint(2)
		case op == lineExtended:
			length := c.uleb()
			operation := c
			c.skip(length)
			switch kind := operation.byte(); {
			case c.failed || length == 0:
			case kind == lineSetAddress && length <= 9:
				row.Addr = operation.uint(int(length - 1))
			case kind == lineEndSequence:
				if len(rows) > 0 && rows[0].Addr < row.Addr {
					sequences = append(sequences, Sequence{Range{rows[0].Addr, row.Addr}, rows})
				}
				rows, row = rows[len(rows):], Row{File: 1, Line: 1}
			}
		default:
			counts := h.argumentCounts
			counts.skip(uint64(op) - 1)
			for range counts.byte() {
				c.uleb()
			}
		}
	}
	return sequences, bytes
}
