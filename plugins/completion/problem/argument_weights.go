package problem

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// weights follows a Farkas certificate: a sum of Monge inequalities in which the gaps cancel.
func (g *argument) weights(inequalities []Weighted) error {
	net := map[Cell]exact.Number{}
	for _, w := range inequalities {
		corners, err := g.corners(Rectangle{Rows: w.Rows, Columns: w.Columns})
		if err != nil {
			return err
		} else if w.Weight.Sign() < 0 {
			return fmt.Errorf("the weight %v is negative", w.Weight)
		}
		for at, c := range corners {
			if at < 2 {
				net[c] = net[c].Add(w.Weight)
			} else {
				net[c] = net[c].Sub(w.Weight)
			}
		}
	}
	maps.DeleteFunc(net, func(_ Cell, factor exact.Number) bool { return factor.IsZero() })
	cells := slices.SortedFunc(maps.Keys(net), func(a, b Cell) int { return slices.Compare(a[:], b[:]) })
	if err := g.use(cells...); err != nil {
		return fmt.Errorf("the gaps must cancel, but %w", err)
	}
	var sums [2]exact.Number
	for side, name := range [2]string{"left", "right"} {
		for _, c := range cells {
			if net[c].Sign() != 1-2*side {
				continue
			}
			factor, times := net[c].Abs(), ""
			if !factor.Equal(exact.Int(1)) {
				times = ", times " + text.Clip(factor.Display())
			}
			sums[side] = sums[side].Add(factor.Mul(g.in.Matrix.cell(c)))
			g.stepf("%s: %s%s", name, g.is(c), times)
		}
	}
	if !sums[1].Less(sums[0]) {
		return errors.New("the given cells satisfy the sum of these inequalities")
	}
	g.premise = "Whatever fills the gaps, the Monge inequalities demand that the left cells add up to no more than the right ones."
	g.conclusion = fmt.Sprintf("But the left ones make %s, and the right ones %s.", text.Clip(sums[0].Display()), text.Clip(sums[1].Display()))
	return nil
}
