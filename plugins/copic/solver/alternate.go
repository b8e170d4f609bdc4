package solver

import (
	"context"
	"math/rand/v2"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// alternatingWalker is for factors so large that even one pass over Q is too
// slow. From random sets, it lets the sides respond to each other, in O(r·(m + n)) a step.
type alternatingWalker struct {
	record
	random *rand.Rand
}

func (w *alternatingWalker) walk(ctx context.Context, steps int) error {
	return w.take(ctx, steps, w.descend)
}

func (w *alternatingWalker) descend(ctx context.Context) (err error) {
	var sets pair
	if sets[0], err = randomSet(ctx, w.oracles()[0], w.random); err != nil {
		return err
	}
	var before *exact.Number
	for side := 1; ; side = 1 - side {
		w.credit -= 20 * (len(w.factors[0]) + 4) * (w.size(0) + w.size(1))
		if sets[side], err = w.oracles()[side].Cheapest(ctx, w.in.Response(1-side, sets[1-side])); err != nil {
			return err
		}
		cost := w.in.Cost(&problem.Solution{First: sets[0], Second: sets[1]})
		if before != nil && !cost.Less(*before) {
			return nil
		}
		if before = &cost; cost.Less(*w.cost()) {
			w.offer(sets)
		}
	}
}
