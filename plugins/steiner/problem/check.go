package problem

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// checkCover confirms the paths, and bounds their number by the cut (Proposition 3.1):
// a path that holds k intervals of the cut visits at most k + 1 islands.
// Without a certificate, the cut is empty.
func checkCover(_ context.Context, in *Instance, claim CoverResult) (found sdk.Finding, err error) {
	if claim.Status == sdk.Infeasible {
		return found, errors.New("a cover always exists: each terminal alone is a path")
	}
	cut := claim.Certificate.cut()
	a, err := newAudit(in, cut)
	if err != nil {
		return found, err
	}
	if claim.Solution != nil {
		a.pieces = make([]Interval, 0, min(len(claim.Solution.Paths)+len(cut), len(a.marks)))
		if err := a.walk(claim.Solution.Paths...); err != nil {
			return found, fmt.Errorf("paths: %w", err)
		}
		found.Objective = new(exact.Int(int64(len(claim.Solution.Paths))))
	}
	found.Bound = new(exact.Int(int64(a.countIslands() - len(cut))))
	return found, nil
}

// checkCycle confirms a cycle, or a no by a cut (Proposition 3.2) or by the triangle rule.
func checkCycle(_ context.Context, in *Instance, claim CycleResult) (found sdk.Finding, err error) {
	cut := claim.Certificate.cut()
	a, err := newAudit(in, cut)
	switch {
	case err != nil:
	case claim.Solution != nil && len(cut) > 0:
		err = errors.New("a cut is evidence for no, but the answer is yes")
	case claim.Solution != nil:
		err = a.requireCycle(claim.Solution.Cycle)
	case claim.Status != sdk.Infeasible && claim.Certificate == nil:
	case len(cut) == 0 && a.needsOnlyTriangle():
		found.Infeasible, err = true, a.requireNoTriangle()
	default:
		islands := a.countIslands()
		if found.Infeasible = islands > max(1, len(cut)); !found.Infeasible && claim.Certificate != nil {
			err = fmt.Errorf("the cut of %s leaves %s, which does not rule out a cycle", text.Count(len(cut), "interval"), text.Count(islands, "island"))
		}
	}
	return found, err
}

func (c *Certificate) cut() []int32 {
	if c == nil {
		return nil
	}
	return c.Cut
}

func (a *audit) requireCycle(cycle []int32) error {
	if len(cycle) < 3 {
		return fmt.Errorf("cycle: has %s, but needs at least 3", text.Count(len(cycle), "interval"))
	}
	if err := a.walk(cycle); err != nil {
		return fmt.Errorf("cycle: %w", err)
	}
	if first, last := cycle[0], cycle[len(cycle)-1]; !a.ends.at(first).Meets(a.ends.at(last)) {
		return fmt.Errorf("cycle: does not close: intervals %d and %d do not meet", last, first)
	}
	return nil
}
