package problem

import (
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func drawSolution(w io.Writer, in *Instance, r Result) error {
	title := fmt.Sprintf("Q, %d×%d", in.Size(0), in.Size(1))
	if s := r.Solution; s != nil {
		return in.draw(w, fmt.Sprintf("%s: %s, cost %s", title, r.Status, clip(in.Cost(s).Display(), 24)), [2][][]int32{{s.First}, {s.Second}})
	} else if r.Status == sdk.Infeasible {
		title += ": infeasible"
	}
	return in.draw(w, title, [2][][]int32{})
}

func drawObstacle(w io.Writer, in *Instance, r LinearizationResult) error {
	title := fmt.Sprintf("Q, %d×%d", in.Size(0), in.Size(1)) + map[sdk.Status]string{sdk.Feasible: ": linearizable", sdk.Infeasible: ": not linearizable"}[r.Status]
	if o := r.Certificate; o != nil {
		return in.draw(w, title+", as these four sets show", [2][][]int32{o.First[:], o.Second[:]})
	}
	return in.draw(w, title, [2][][]int32{})
}

// heatMap is Q with neighbouring rows and columns merged where there are too many.
type heatMap struct {
	in       *Instance
	bins     [2]int
	mean     []float64 // of the entries that are listed; +Inf where one is forbidden
	largest  float64
	cell     [2]float64 // height and width
	corner   figure.Point
	labelled [2]bool
}

func (h *heatMap) bin(side, e int) int { return e * h.bins[side] / h.in.Size(side) }

func newHeatMap(in *Instance) *heatMap {
	const mostBins, extent, widestCell = 100, 560.0, 34.0
	h := &heatMap{in: in}
	for side := range 2 {
		h.bins[side] = min(mostBins, in.Size(side))
		h.cell[side] = min(widestCell, extent/float64(max(1, h.bins[side])))
		h.labelled[side] = h.cell[side] >= 11
	}
	h.mean = make([]float64, h.bins[0]*h.bins[1])
	if f := in.Q.Factors; f != nil {
		for p := range f.A {
			rows, columns := h.means(0, f.A[p]), h.means(1, f.B[p])
			for k := range h.mean {
				h.mean[k] += rows[k/h.bins[1]] * columns[k%h.bins[1]]
			}
		}
	} else {
		counts := make([]float64, len(h.mean))
		for entry := range in.NonZeros() {
			k := h.bin(0, int(entry.Row))*h.bins[1] + h.bin(1, int(entry.Column))
			counts[k]++
			h.mean[k] += (finite(entry.Value) - h.mean[k]) / counts[k]
		}
	}
	for _, x := range h.mean {
		h.largest = max(h.largest, math.Abs(x))
	}
	for e := 0; in.Q.Diagonal != nil && e < in.Size(0); e++ {
		if in.Q.Diagonal.Forbids(e) {
			h.mean[h.bin(0, e)*(h.bins[1]+1)] = math.Inf(1)
		}
	}
	return h
}

func finite(x exact.Number) float64 { return max(-1e100, min(1e100, x.Float64())) }

func (h *heatMap) means(side int, v exact.Vector) []float64 {
	means, counts := make([]float64, h.bins[side]), make([]float64, h.bins[side])
	for e := range v.Len() {
		b := h.bin(side, e)
		counts[b]++
		means[b] += (finite(v.At(e)) - means[b]) / counts[b]
	}
	return means
}

// shares returns how much of each bin is in the set.
func (h *heatMap) shares(side int, set []int32) []float64 {
	shares := make([]float64, h.bins[side])
	for _, e := range set {
		shares[h.bin(side, int(e))] += float64(h.bins[side]) / float64(h.in.Size(side))
	}
	return shares
}

func short(x float64) string {
	if size := math.Abs(x); size >= 100 && size < 1e7 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

func clip(label string, most int) string {
	if runes := []rune(label); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return label
}

const markWidth, characterWidth = 9.0, 6.2

// draw shows Q with a strip of marks for each of a side's sets. With one set a side, the cells that do not count are faded.
func (in *Instance) draw(w io.Writer, title string, sets [2][][]int32) error {
	h, longest := newHeatMap(in), 1
	for e := 0; h.labelled[0] && e < in.Size(0); e++ {
		longest = max(longest, utf8.RuneCountInString(clip(in.label(0, int32(e)), 24)))
	}
	margin := (markWidth + 3) * float64(len(sets[0]))
	h.corner = figure.Point{X: 26 + characterWidth*float64(longest) + margin, Y: 68 + margin}
	width, height := h.cell[1]*float64(h.bins[1]), h.cell[0]*float64(h.bins[0])
	canvas := figure.NewCanvas(w, max(520, h.corner.X+width+24), h.corner.Y+height+64, title)
	canvas.Text(figure.Point{X: 20, Y: 28}, title, figure.Style{Size: 14, Bold: true})
	var counted [2][]float64
	for side := range 2 {
		for k, set := range sets[side] {
			counted[side] = h.shares(side, set)
			h.drawMarks(canvas, side, counted[side], k, len(sets[side])-k)
		}
		h.drawLabels(canvas, side, margin)
	}
	merged := h.bins != [2]int{in.Size(0), in.Size(1)}
	for k, x := range h.mean {
		i, j := k/h.bins[1], k%h.bins[1]
		h.drawCell(canvas, i, j, x, len(sets[0]) == 1 && !merged, len(sets[0]) == 1 && counted[0][i]*counted[1][j] > 0)
	}
	canvas.Rect(h.corner, width, height, figure.Style{Stroke: figure.Grey, Width: 0.8})
	h.drawLegend(canvas, figure.Point{X: 20, Y: h.corner.Y + height + 20}, len(sets[0]), merged)
	return canvas.Close()
}

func (h *heatMap) shade(x float64) figure.Style {
	switch {
	case math.IsInf(x, 1):
		return figure.Style{Fill: figure.Ink, Opacity: 0.7}
	case x < 0:
		return figure.Style{Fill: figure.Blue, Opacity: 0.05 - 0.75*x/h.largest}
	}
	return figure.Style{Fill: figure.Vermilion, Opacity: 0.05 + 0.75*x/h.largest}
}

func (h *heatMap) drawCell(canvas *figure.Canvas, i, j int, x float64, fade, counts bool) {
	at := figure.Point{X: h.corner.X + float64(j)*h.cell[1], Y: h.corner.Y + float64(i)*h.cell[0]}
	if x == 0 {
		return
	}
	style, ink := h.shade(x), figure.Ink
	if fade && !counts {
		style.Opacity, ink = style.Opacity*0.25, figure.Grey
	}
	canvas.Rect(at, h.cell[1], h.cell[0], style)
	number := short(x)
	if math.IsInf(x, 1) {
		number = "∞"
	}
	if h.cell[0] >= 22 && h.cell[1] >= max(22, 5.5*float64(len(number))) {
		canvas.Text(figure.Point{X: at.X + h.cell[1]/2, Y: at.Y + h.cell[0]/2 + 3.5}, number, figure.Style{Fill: ink, Size: 10, Anchor: "middle", Bold: fade && counts})
	}
}

var markColours = [2]string{figure.Green, figure.Purple}

func (h *heatMap) drawMarks(canvas *figure.Canvas, side int, shares []float64, colour, distance int) {
	for b, share := range shares {
		along, away, style := float64(b)*h.cell[side], -(markWidth+3)*float64(distance), figure.Style{Fill: markColours[colour], Opacity: min(1, share)}
		if share > 0 && side == 0 {
			canvas.Rect(figure.Point{X: h.corner.X + away, Y: h.corner.Y + along + 0.3}, markWidth, h.cell[0]-0.6, style)
		} else if share > 0 {
			canvas.Rect(figure.Point{X: h.corner.X + along + 0.3, Y: h.corner.Y + away}, h.cell[1]-0.6, markWidth, style)
		}
	}
}

// drawLabels numbers the columns whose labels are too wide.
func (h *heatMap) drawLabels(canvas *figure.Canvas, side int, margin float64) {
	fits := true
	for e := 0; h.labelled[side] && side == 1 && e < h.bins[1]; e++ {
		fits = fits && 5.5*float64(utf8.RuneCountInString(h.in.label(1, int32(e)))) <= h.cell[1]
	}
	for e := 0; h.labelled[side] && e < h.bins[side]; e++ {
		label, along := clip(h.in.label(side, int32(e)), 24), (float64(e)+0.5)*h.cell[side]
		if !fits {
			label = fmt.Sprint(e)
		}
		if side == 0 {
			canvas.Text(figure.Point{X: h.corner.X - margin - 5, Y: h.corner.Y + along + 3.5}, label, figure.Style{Size: 10, Anchor: "end"})
		} else {
			canvas.Text(figure.Point{X: h.corner.X + along, Y: h.corner.Y - margin - 6}, label, figure.Style{Size: 10, Anchor: "middle"})
		}
	}
}

func (h *heatMap) drawLegend(canvas *figure.Canvas, at figure.Point, sets int, merged bool) {
	entry := func(style figure.Style, label string) {
		canvas.Rect(at, 12, 12, style)
		canvas.Text(figure.Point{X: at.X + 17, Y: at.Y + 10}, label, figure.Style{Size: 11})
		at.X += 34 + characterWidth*float64(len(label))
	}
	if h.largest > 0 {
		entry(h.shade(-h.largest), short(-h.largest))
		entry(h.shade(h.largest), short(h.largest))
	}
	if h.in.Forbids() {
		entry(h.shade(math.Inf(1)), "forbidden")
	}
	for k, label := range [][]string{nil, {"chosen rows and columns"}, {"x and y", "x′ and y′"}}[sets] {
		entry(figure.Style{Fill: markColours[k]}, label)
	}
	if merged {
		canvas.Text(figure.Point{X: 20, Y: at.Y + 34}, "A cell is the mean of a block's entries; a mark is as strong as the share chosen.", figure.Style{Size: 11, Fill: figure.Grey})
	}
}
