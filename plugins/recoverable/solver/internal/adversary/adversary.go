// Package adversary searches for the worst rise in costs against an opponent
// who replies to each scenario. What it finds comes with evidence, an allowed
// scenario and a set of replies, so that nobody has to trust the search.
package adversary

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Game is what the adversary may do: raise each cost by a share of its
// deviation, where the shares add up to at most the budget.
type Game struct {
	Deviation []exact.Number
	Budget    exact.Number
	// ByAmount charges the budget with the rises, not with the shares.
	ByAmount bool
}

// Reply is a pair of bases. The rises on Second are paid on top of Fixed.
type Reply struct {
	First, Second []int32
	Fixed         exact.Number
}

// Under returns the reply's cost in a scenario.
func (r *Reply) Under(rises []exact.Number) exact.Number {
	cost := r.Fixed
	for _, e := range r.Second {
		cost = cost.Add(rises[e])
	}
	return cost
}

// Oracle returns the cheapest reply to a scenario, and must not keep the slice.
// An error ends a search early, with what it has.
type Oracle func(rises []exact.Number) (*Reply, error)

// Options steer a search.
type Options struct {
	Start   []exact.Number // an allowed scenario to try first; nil for the nominal one
	Known   []*Reply       // replies that the oracle could give
	Replies int            // the most that are asked for
	Cutoff  *exact.Number  // a scenario that costs this much ends the search
	Exact   bool           // whether Mix goes on in rationals once floats are exhausted
}

// Outcome brackets the value of a game. Upper rests on Mixture or on Tree, and means nothing if both are empty.
type Outcome struct {
	Lower, Upper exact.Number
	Worst        []exact.Number // the scenario that costs Lower
	Mixture      []Share
	Tree         []Node
}

// Bounded reports whether Upper is known.
func (o *Outcome) Bounded() bool { return len(o.Mixture)+len(o.Tree) > 0 }

// Settled reports whether the value is known.
func (o *Outcome) Settled() bool { return o.Bounded() && o.Lower.Equal(o.Upper) }

// Share is a reply's part in a mixture.
type Share struct {
	*Reply
	Weight exact.Number
}

// play is the state that both searches keep.
type play struct {
	*Game
	Options
	Outcome
	oracle Oracle
	failed bool
}

func (p *play) over() bool {
	return p.failed || p.Replies <= 0 || p.Cutoff != nil && p.Worst != nil && !p.Lower.Less(*p.Cutoff)
}

// ask returns nil if the oracle fails.
func (p *play) ask(rises []exact.Number) (*Reply, exact.Number) {
	if rises == nil {
		rises = make([]exact.Number, len(p.Deviation))
	}
	p.Replies--
	reply, err := p.oracle(rises)
	if err != nil {
		p.failed = true
		return nil, exact.Number{}
	}
	cost := reply.Under(rises)
	if p.Worst == nil || p.Lower.Less(cost) {
		p.Lower, p.Worst = cost, slices.Clone(rises)
	}
	return reply, cost
}

var one = exact.Int(1)

// charge is what raising e in full takes from the budget.
func (g *Game) charge(e int32) exact.Number {
	if g.ByAmount {
		return g.Deviation[e]
	}
	return one
}

// Against returns the scenario that hurts a mixture most, a fractional
// knapsack, and the mixture's cost in it.
func (g *Game) Against(mixture []Share) (rises []exact.Number, cost exact.Number) {
	density := make([]exact.Number, len(g.Deviation)) // gain for each unit of the budget
	var used []int32
	for _, share := range mixture {
		for _, e := range share.Second {
			if g.Deviation[e].Sign() > 0 {
				if density[e].IsZero() {
					used = append(used, e)
				}
				density[e] = density[e].Add(share.Weight.Mul(g.Deviation[e].Quo(g.charge(e))))
			}
		}
		cost = cost.Add(share.Weight.Mul(share.Fixed))
	}
	slices.SortStableFunc(used, func(e, f int32) int { return density[f].Cmp(density[e]) })
	rises = make([]exact.Number, len(g.Deviation))
	left := g.Budget
	for _, e := range used {
		spent := exact.Min(left, g.charge(e))
		rises[e], left, cost = spent.Quo(g.charge(e)).Mul(g.Deviation[e]), left.Sub(spent), cost.Add(spent.Mul(density[e]))
	}
	return rises, cost
}
