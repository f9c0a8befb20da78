package layered

import (
	"cmp"
	"slices"
)

// shapeBox lays a box's members out by name, in as many columns as fit in room
// and at least minColumns. The few widest take several cells, so that one long
// name does not widen every column.
func (g *graph) shapeBox(box *item, room, minColumns int) {
	widths := make([]int, len(box.members))
	for i, v := range box.members {
		widths[i] = g.vertices[v].Width + cellGap
	}
	slices.Sort(widths)
	usual, widest := widths[len(widths)*9/10], widths[len(widths)-1]
	inside := room - 2*boxPadding + cellGap
	columns := min(len(widths), max(minColumns, inside/usual))
	pitch := max(usual, (widest+columns-1)/columns)
	if columns < len(widths) {
		pitch = max(pitch, inside/columns) // full boxes end level with each other
	}
	byName := func(a, b int) int { return cmp.Compare(g.vertices[a].Name, g.vertices[b].Name) }
	box.cells = make(map[int]Rect, len(widths))
	row, column := 0, 0
	for _, v := range slices.SortedStableFunc(slices.Values(box.members), byName) {
		span := (g.vertices[v].Width + cellGap + pitch - 1) / pitch
		if column+span > columns {
			row, column = row+1, 0
		}
		box.cells[v] = Rect{boxPadding + column*pitch, boxPadding + captionHeight + row*(VertexHeight+cellGap), span*pitch - cellGap, VertexHeight}
		column += span
	}
	box.Width = 2*boxPadding + columns*pitch - cellGap
	box.Height = 2*boxPadding + captionHeight + (row+1)*(VertexHeight+cellGap) - cellGap
}
