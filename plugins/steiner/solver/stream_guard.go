package solver

import (
	"fmt"

	"github.com/optarium/optarium/plugins/steiner/problem"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// guard refuses a stream at the first line that is out of order, or that shows
// an interval to contain more than κ others. It takes O(κ) memory.
type guard struct {
	kappa int

	line   int            // of the previous interval
	right  exact.Number   // its end
	widest problem.Row    // of those with that end
	lefts  []exact.Number // the κ + 2 largest so far, as a heap with the least on top
}

func (g *guard) admit(v *problem.Row) error {
	order := v.End.Cmp(g.right)
	if g.line > 0 && order < 0 {
		return &text.Error{Line: v.Line, Message: fmt.Sprintf("this interval ends before the one on line %d; a stream must be sorted by end", g.line)}
	}
	if g.line == 0 || order > 0 || v.Start.Less(g.widest.Start) {
		g.widest = *v
	}
	g.line, g.right = v.Line, v.End
	g.keep(v.Start)
	// All intervals so far end no later than the widest, so it contains those that start no earlier.
	if len(g.lefts) == g.kappa+2 && !g.lefts[0].Less(g.widest.Start) {
		return &text.Error{Line: g.widest.Line, Message: fmt.Sprintf(
			"this interval contains more than kappa = %d others; run again with a larger --param kappa", g.kappa)}
	}
	return nil
}

// keep is container/heap's work, without an allocation for each interval.
func (g *guard) keep(x exact.Number) {
	i := len(g.lefts)
	if i < g.kappa+2 {
		for g.lefts = append(g.lefts, x); i > 0 && x.Less(g.lefts[(i-1)/2]); i = (i - 1) / 2 {
			g.lefts[i] = g.lefts[(i-1)/2]
		}
	} else if g.lefts[0].Less(x) {
		for i = 0; 2*i+1 < len(g.lefts); {
			child := 2*i + 1
			if child+1 < len(g.lefts) && g.lefts[child+1].Less(g.lefts[child]) {
				child++
			}
			if !g.lefts[child].Less(x) {
				break
			}
			g.lefts[i], i = g.lefts[child], child
		}
	} else {
		return
	}
	g.lefts[i] = x
}
