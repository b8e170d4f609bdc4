package problem

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk/exact"
)

const (
	maxDrawnLines = 100
	margin        = 20.0
	letterWidth   = 6.2
	smallestText  = 26.0 // the least cell that shows its value
)

// heatMap is the part of a matrix that is drawn, in the order in which it is drawn.
type heatMap struct {
	in       *Instance
	shown    *Matrix
	lines    [2][]int32
	conflict map[Cell]bool
	levels   []exact.Number // the distinct values; colours go by rank, so that an outlier hides nothing
	origin   figure.Point
	size     float64
}

func newHeatMap(in *Instance, result Result) *heatMap {
	h := &heatMap{in: in, shown: &in.Matrix, conflict: map[Cell]bool{}}
	h.lines = [2][]int32{identity(in.Matrix.Rows), identity(in.Matrix.Columns)}
	if s := result.Solution; s != nil {
		h.shown = &s.Matrix
		h.lines[0], h.lines[1] = s.orders()
	}
	needed := [2]map[int32]bool{{}, {}}
	if g := argumentOf(in, result); g != nil {
		for _, c := range g.cells {
			h.conflict[c], needed[0][c[0]], needed[1][c[1]] = true, true, true
		}
	}
	for axis, lines := range h.lines {
		h.lines[axis] = thin(lines, needed[axis])
	}
	for _, i := range h.lines[0] {
		for _, j := range h.lines[1] {
			if !h.shown.IsGap(int(i), int(j)) {
				h.levels = append(h.levels, h.shown.cell(Cell{i, j}))
			}
		}
	}
	slices.SortFunc(h.levels, exact.Number.Cmp)
	h.levels = slices.CompactFunc(h.levels, exact.Number.Equal)
	h.size = min(46, float64(800/max(1, len(h.lines[0]), len(h.lines[1]))))
	return h
}

// thin keeps evenly spaced lines, and the needed ones as far as there is room.
func thin(lines []int32, needed map[int32]bool) []int32 {
	if len(lines) <= maxDrawnLines {
		return lines
	}
	var kept []int32
	spare := max(0, maxDrawnLines-len(needed))
	for at, line := range lines {
		if len(kept) < maxDrawnLines && (needed[line] || at*spare%len(lines) < spare) {
			kept = append(kept, line)
		}
	}
	return kept
}

func draw(w io.Writer, in *Instance, result Result) error {
	h, title := newHeatMap(in, result), headline(in, result.Status)
	rowRoom, columnRoom := h.labelRoom(0), h.labelRoom(1)
	h.origin = figure.Point{X: margin + rowRoom + 6, Y: 62}
	bottom := h.origin.Y + h.size*float64(len(h.lines[0])) + 28
	width := max(h.origin.X+h.size*float64(len(h.lines[1]))+columnRoom/2, 520, margin+6.9*float64(utf8.RuneCountInString(title))) + margin
	c := figure.NewCanvas(w, width, bottom+42, title)
	c.Text(figure.Point{X: margin, Y: 26}, title, figure.Style{Size: 13, Bold: true})
	h.drawLabels(c, columnRoom)
	for i, row := range h.lines[0] {
		for j, column := range h.lines[1] {
			h.drawCell(c, h.corner(i, j), Cell{row, column})
		}
	}
	for i, row := range h.lines[0] {
		for j, column := range h.lines[1] {
			if h.conflict[Cell{row, column}] {
				c.Rect(h.corner(i, j), h.size, h.size, figure.Style{Stroke: figure.Vermilion, Width: 3})
			}
		}
	}
	h.drawLegend(c, bottom)
	return c.Close()
}

func (h *heatMap) corner(i, j int) figure.Point {
	return figure.Point{X: h.origin.X + float64(j)*h.size, Y: h.origin.Y + float64(i)*h.size}
}

func (h *heatMap) label(axis int, line int32) string {
	return short(h.in.label(axis, line), [2]int{24, 8}[axis])
}

func (h *heatMap) labelRoom(axis int) float64 {
	longest := 0
	for _, line := range h.lines[axis] {
		longest = max(longest, utf8.RuneCountInString(h.label(axis, line)))
	}
	return letterWidth * float64(longest)
}

// drawLabels names as many lines as fit. Column labels that are too wide take turns on two levels.
func (h *heatMap) drawLabels(c *figure.Canvas, columnRoom float64) {
	for i := 0; i < len(h.lines[0]); i += 1 + int(11/h.size) {
		c.Text(figure.Point{X: h.origin.X - 6, Y: h.corner(i, 0).Y + h.size/2 + 4}, h.label(0, h.lines[0][i]), figure.Style{Size: 11, Anchor: "end"})
	}
	stride, levels := 1+int((columnRoom+2)/h.size), 1
	if stride > 1 && h.in.ColumnLabels != nil {
		stride, levels = (stride+1)/2, 2
	}
	for j := 0; j < len(h.lines[1]); j += stride {
		at := figure.Point{X: h.corner(0, j).X + h.size/2, Y: h.origin.Y - 6 - 12*float64(j/stride%levels)}
		c.Text(at, h.label(1, h.lines[1][j]), figure.Style{Size: 11, Anchor: "middle"})
	}
}

func (h *heatMap) drawCell(c *figure.Canvas, corner figure.Point, cell Cell) {
	if h.shown.IsGap(int(cell[0]), int(cell[1])) {
		c.Rect(corner, h.size, h.size, figure.Style{Stroke: figure.Faint, Width: 0.5})
		return
	}
	rank, _ := slices.BinarySearchFunc(h.levels, h.shown.cell(cell), exact.Number.Cmp)
	share, ink := float64(rank)/float64(max(1, len(h.levels)-1)), figure.Ink
	if share > 0.55 {
		ink = "#ffffff"
	}
	c.Rect(corner, h.size, h.size, figure.Style{Fill: shade(share), Stroke: "#ffffff", Width: 0.5})
	mark, radius := figure.Point{X: corner.X + h.size/2, Y: corner.Y + h.size/2}, h.size/6
	if h.size >= smallestText {
		value := shortValue(h.shown, cell, int(h.size/letterWidth))
		c.Text(figure.Point{X: mark.X, Y: mark.Y + 4}, value, figure.Style{Size: 11, Anchor: "middle", Fill: ink, Bold: h.conflict[cell]})
		mark, radius = figure.Point{X: corner.X + h.size - 6, Y: corner.Y + 6}, h.size/13
	}
	if h.in.Matrix.IsGap(int(cell[0]), int(cell[1])) {
		c.Circle(mark, radius, figure.Style{Fill: figure.Orange})
	}
}

// shade runs from pale to deep blue.
func shade(share float64) string {
	mix := func(from, to float64) int { return int(from + share*(to-from)) }
	return fmt.Sprintf("#%02x%02x%02x", mix(214, 8), mix(232, 69), mix(246, 132))
}

func (h *heatMap) drawLegend(c *figure.Canvas, y float64) {
	x := margin
	word := func(text string) {
		c.Text(figure.Point{X: x, Y: y}, text, figure.Style{Size: 11})
		x += letterWidth*float64(utf8.RuneCountInString(text)) + 6
	}
	box := func(style figure.Style, gap float64) {
		c.Rect(figure.Point{X: x, Y: y - 10}, 12, 12, style)
		x += 12 + gap
	}
	if count := len(h.levels); count > 0 {
		ends := &Matrix{Rows: 1, Columns: 2, Values: exact.VectorOf(h.levels[0], h.levels[count-1])}
		word(shortValue(ends, Cell{0, 0}, 12))
		for step := range min(count, 8) {
			box(figure.Style{Fill: shade(float64(step) / float64(max(1, min(count, 8)-1)))}, 0)
		}
		x += 6
		word(shortValue(ends, Cell{0, 1}, 12) + ", by rank")
	}
	x += 12
	if h.shown.CountGaps() > 0 {
		box(figure.Style{Stroke: figure.Grey, Width: 0.5}, 6)
		word("gap")
	} else if h.in.Matrix.CountGaps() > 0 {
		c.Circle(figure.Point{X: x + 4, Y: y - 4}, 3.5, figure.Style{Fill: figure.Orange})
		x += 14
		word("filled")
	}
	if x += 12; len(h.conflict) > 0 {
		box(figure.Style{Stroke: figure.Vermilion, Width: 2.5}, 6)
		word("in conflict")
	}
	var notes []string
	if h.shown != &h.in.Matrix && h.in.Permute != Fixed {
		notes = append(notes, "Rows and columns are in the order that was found.")
	}
	if len(h.lines[0]) < h.shown.Rows || len(h.lines[1]) < h.shown.Columns {
		notes = append(notes, fmt.Sprintf("Thinned to %d×%d cells.", len(h.lines[0]), len(h.lines[1])))
	}
	c.Text(figure.Point{X: margin, Y: y + 22}, strings.Join(notes, " "), figure.Style{Size: 11, Fill: figure.Grey})
}
