package problem

import (
	"fmt"
	"io"
	"strings"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/recoverable/internal/chart"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
)

var polymatroidExports = map[string]func(io.Writer, *PolymatroidInstance, PolymatroidResult) error{
	"csv": writeAmounts,
	"svg": drawAmounts,
}

func (in *PolymatroidInstance) headline(s *PolymatroidSolution) string {
	now, later := dot(in.C1, s.First.Numbers()), dot(in.C2, s.Second.Numbers())
	return fmt.Sprintf("cost %s: %s now and %s later, with %v kept", now.Add(later).Display(), now.Display(), later.Display(), s.Shared())
}

func explainPolymatroid(w io.Writer, in *PolymatroidInstance, result PolymatroidResult, items int) {
	s := result.Solution
	if s == nil {
		if result.Status == sdk.Infeasible {
			fmt.Fprintln(w, "no two choices have an overlap of", in.Overlap.words())
		}
		return
	}
	fmt.Fprintln(w, in.headline(s))
	for i, amounts := range []exact.Vector{s.First, subtract(s.First, s.Second), subtract(s.Second, s.First)} {
		var entries []string
		total, hidden := zero, 0
		for e, amount := range amounts.Numbers() {
			if amount.Sign() <= 0 {
				continue
			}
			if total = total.Add(amount); len(entries) < items {
				entries = append(entries, fmt.Sprintf("%v of %s", amount, in.itemName(e)))
			} else {
				hidden++
			}
		}
		if hidden > 0 {
			entries = append(entries, fmt.Sprintf("and %d more", hidden))
		} else if entries == nil {
			entries = []string{"nothing"}
		}
		fmt.Fprintf(w, "%s (%v): %s\n", []string{"take now", "drop later", "add later"}[i], total, strings.Join(entries, ", "))
	}
}

func (in *PolymatroidInstance) itemName(e int) string {
	if len(in.Items) == 0 {
		return "element " + in.name(int32(e))
	}
	return in.name(int32(e))
}

func writeAmounts(w io.Writer, in *PolymatroidInstance, result PolymatroidResult) error {
	return writeRows(w, []string{"item", "c1", "c2", "take", "drop", "add"}, in.C1.Len(), func(e int) []string {
		row := []string{table.Inert(in.name(int32(e))), in.C1.At(e).Display(), in.C2.At(e).Display()}
		if s := result.Solution; s != nil {
			change := s.Second.At(e).Sub(s.First.At(e))
			return append(row, s.First.At(e).String(), exact.Max(zero, change.Neg()).String(), exact.Max(zero, change).String())
		}
		return append(row, "", "", "")
	})
}

// drawAmounts stacks what is dropped or added on what is kept. Many elements are added up in groups.
func drawAmounts(w io.Writer, in *PolymatroidInstance, result PolymatroidResult) error {
	const mostBars, mostNamed = 150, 12
	s, size := result.Solution, in.C1.Len()
	if s == nil {
		return view{items: in.ItemNames, costs: []exact.Vector{in.C1, in.C2}}.draw(w)
	}
	group := 1 + max(0, size-1)/mostBars
	bars := make([][len(roleNames)]float64, (size+group-1)/group)
	for e := range size {
		bar, shared := &bars[e/group], exact.Min(s.First.At(e), s.Second.At(e))
		bar[kept] += shared.Float64()
		bar[dropped] += s.First.At(e).Sub(shared).Float64()
		bar[added] += s.Second.At(e).Sub(shared).Float64()
	}
	frame := chart.Frame{Title: in.headline(s), X: "element", Y: "units", WholeX: true, HideX: size <= mostNamed}
	if group > 1 {
		frame.X = fmt.Sprintf("elements, in groups of %d", group)
	}
	frame.Data = []figure.Point{{X: -0.5}}
	for _, bar := range bars {
		frame.Data = append(frame.Data, figure.Point{X: float64(len(bars)*group) - 0.5, Y: bar[kept] + bar[dropped] + bar[added]})
	}
	plot := chart.New(w, frame)
	for i, bar := range bars {
		from, to, level := (float64(i)+0.1)*float64(group)-0.5, (float64(i)+0.9)*float64(group)-0.5, 0.0
		for _, role := range drawnRoles {
			low, high := plot.At(figure.Point{X: to, Y: level}), plot.At(figure.Point{X: from, Y: level + bar[role]})
			if level += bar[role]; bar[role] > 0 {
				plot.Rect(high, low.X-high.X, low.Y-high.Y, figure.Style{Fill: roleColours[role]})
			}
		}
		if frame.HideX {
			plot.Tick(float64(i), shorten(in.name(int32(i)), 100/size))
		}
	}
	for _, role := range drawnRoles {
		plot.Key(roleColours[role], roleWords[role])
	}
	return plot.Close()
}
