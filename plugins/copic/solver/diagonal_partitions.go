package solver

import (
	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/matching"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// solveDiagonalPartitions is Theorem 4.10. Its graph has a triangle for each
// element, so with both signs in Q no flow can replace the matching.
func solveDiagonalPartitions(t *task) error {
	diagonal, err := t.matroidDiagonal()
	if err != nil {
		return err
	}
	g, err := problem.NewGadget(t.in, t.oracles())
	if err != nil {
		return sdk.Decline("%v", err)
	}
	t.found("Q is diagonal, and the families are partition matroids")
	if diagonal.Forbidden != nil {
		start, err := solveOneSign(t.ctx, t.oracles(), [2]exact.Vector{t.in.C, t.in.D}, diagonal, false)
		if err != nil {
			return err
		} else if start.crowded != nil {
			t.finish(&problem.Certificate{Crowded: start.crowded})
			return nil
		}
		t.offer(start.sets)
	} else if err := t.start(); err != nil {
		return err
	}
	chosen, duals, err := matching.Cheapest(t.ctx, g.Edges, g.Costs, g.Required)
	if err != nil {
		return err
	}
	var sets pair
	ports := int32(3 * t.in.Size(0))
	for _, e := range chosen {
		switch port, seat := g.Edges[e][0], g.Edges[e][1]; {
		case port >= ports || seat < ports:
		case seat < g.Second:
			sets[0] = append(sets[0], port/3)
		default:
			sets[1] = append(sets[1], port/3)
		}
	}
	t.offer(sets)
	t.finish(&problem.Certificate{Matching: &problem.MatchingDuals{Values: exact.VectorOf(duals.Value...), Parents: duals.Parent}})
	return nil
}
