package problem

import (
	"fmt"
	"io"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// view shows the first recovery of the evidence as the second set.
func (in *RobustInstance) view(result RobustResult) view {
	v := view{
		items: in.ItemNames, graph: graphOf(&in.Family, in.SecondFamily), names: &in.Names,
		columns: robustCosts, costs: []exact.Vector{in.FirstStage, in.Nominal, in.Deviation}, later: "later, in one recovery",
	}
	s := result.Solution
	if s == nil {
		if result.Status == sdk.Infeasible {
			v.headline = "no first choice has an allowed recovery"
		}
		return v
	}
	var recovery Recovery
	if len(s.Mixture) > 0 {
		recovery = s.Mixture[0].Recovery
	} else if len(s.Tree) > 0 {
		recovery = s.Tree[0].Recovery
	} else {
		game := in.Game()
		second, _ := game.cheapestRecovery(s.First, in.Nominal)
		recovery = game.Difference(s.First, second)
	}
	v.solution, v.headline = &Solution{s.First, recovery.Apply(s.First)}, "cost "+costOf(in.FirstStage, s.First).Display()+" now"
	if result.Objective != nil {
		v.headline += ", and at most " + brief(*result.Objective) + " in all, whichever costs rise"
	}
	return v
}

// brief rounds a long fraction up.
func brief(x exact.Number) string {
	const longest = 14
	if full := x.Display(); len(full) <= longest {
		return full
	}
	places := count(10_000)
	return x.Mul(places).Ceil().Quo(places).Display()
}

func explainRobust(w io.Writer, in *RobustInstance, result RobustResult, items int) {
	v := in.view(result)
	if v.headline != "" {
		fmt.Fprintln(w, v.headline)
	}
	s := result.Solution
	if s == nil {
		return
	}
	fmt.Fprintf(w, "take now (%d): %s\n", len(s.First), v.list(s.First, items))
	change := func(r Recovery) string {
		if len(r.Drop)+len(r.Add) == 0 {
			return "change nothing"
		}
		return "drop " + v.list(r.Drop, items) + "; add " + v.list(r.Add, items)
	}
	var lines []string
	for _, part := range s.Mixture[:min(items, len(s.Mixture))] {
		lines = append(lines, change(part.Recovery))
	}
	var listed func(raised []int32, next int) int
	listed = func(raised []int32, next int) int { // children first, so that the first line that fits is the one to follow
		node := s.Tree[next]
		next++
		for _, e := range node.Raise {
			next = listed(append(slices.Clone(raised), e), next)
		}
		if len(lines) < items && len(raised) > 0 {
			lines = append(lines, "on a rise of "+v.list(raised, len(raised))+": "+change(node.Recovery))
		} else if len(lines) < items {
			lines = append(lines, "otherwise: "+change(node.Recovery))
		}
		return next
	}
	switch all := len(s.Mixture) + len(s.Tree); {
	case all == 1:
		fmt.Fprintln(w, "later:", change(v.recovery()))
		return
	case len(s.Tree) > 0:
		listed(nil, 0)
		fmt.Fprintf(w, "later, the first of these %s that applies:\n", text.Count(all, "case"))
	case all > 0:
		fmt.Fprintf(w, "later, the cheapest of these %s:\n", text.Count(all, "recovery", "recoveries"))
	}
	for _, line := range lines {
		fmt.Fprintln(w, " ", line)
	}
	if hidden := len(s.Mixture) + len(s.Tree) - len(lines); hidden > 0 {
		fmt.Fprintf(w, "  and %d more\n", hidden)
	}
}

func (v view) recovery() Recovery {
	sets := v.byRole()
	return Recovery{Drop: sets[dropped], Add: sets[added]}
}
