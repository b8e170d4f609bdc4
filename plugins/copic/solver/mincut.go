package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// needFreeEntries declines unless both sides are unconstrained and Q can be read entry by entry.
func (t *task) needFreeEntries() error {
	switch {
	case !t.bothFree():
		return sdk.Decline("the families are not both all subsets")
	case !t.in.Listable():
		return sdk.Decline("Q is given by factors, and too large to write out")
	case t.in.Forbids():
		return errInfinite
	}
	return nil
}

// complements finds rows and columns whose complement leaves no positive entry.
// Columns are numbered after the rows. It returns nil if there are none.
func complements(in *problem.Instance) []bool {
	m, n := int32(in.Size(0)), int32(in.Size(1))
	alike := graph.NewUnionFind(2 * int(m+n))
	for entry := range in.NonZeros() {
		u, v := 2*entry.Row, 2*(m+entry.Column)+int32(max(0, entry.Value.Sign()))
		alike.Union(u, v)
		if alike.Union(u^1, v^1); alike.Find(u) == alike.Find(u^1) {
			return nil
		}
	}
	flipped := make([]bool, m+n)
	for v := range m + n {
		flipped[v] = alike.Find(2*v) > alike.Find(2*v+1)
	}
	return flipped
}

// solveMinCut writes q·x·y, for q < 0, as q·x + |q|·x·(1 − y): an arc from the
// row to the column, with the chosen elements on the source's side.
func solveMinCut(t *task) error {
	if err := t.needFreeEntries(); err != nil {
		return err
	}
	flipped := complements(t.in)
	if flipped == nil {
		return sdk.Decline("Q has positive entries, whichever rows and columns are complemented")
	}
	t.found("both sides are unconstrained, and Q has no positive entry, at least after complementing some rows and columns")
	m, source, sink := int32(t.in.Size(0)), int32(len(flipped)), int32(len(flipped)+1)
	flow, linear := network.NewFlow(len(flipped)+2), slices.Concat(t.in.C.Numbers(), t.in.D.Numbers())
	for v := range linear {
		if flipped[v] {
			linear[v] = linear[v].Neg()
		}
	}
	var columns []int32
	for entry := range t.in.NonZeros() {
		u, v, weight := entry.Row, m+entry.Column, entry.Value.Abs()
		if !flipped[v] {
			linear[u] = linear[u].Sub(weight)
		}
		if flipped[u] {
			linear[v] = linear[v].Add(weight)
		}
		flow.Add(u, v, weight, exact.Number{})
		columns = append(columns, v)
	}
	for v, cost := range linear {
		if cost.Sign() < 0 {
			flow.Add(source, int32(v), cost.Neg(), exact.Number{})
		} else {
			flow.Add(int32(v), sink, cost, exact.Number{})
		}
	}
	err := flow.Maximise(t.ctx, source, sink)
	var sets pair
	for v, chosen := range flow.Side(source)[:source] {
		if chosen != flipped[v] && int32(v) < m {
			sets[0] = append(sets[0], int32(v))
		} else if chosen != flipped[v] {
			sets[1] = append(sets[1], int32(v)-m)
		}
	}
	if t.offer(sets); err != nil {
		return err
	}
	t.finish(&problem.Certificate{Flow: new(family.Tabulate(len(columns), func(k int) exact.Number {
		if flipped[columns[k]] {
			return flow.Room[2*k+1]
		}
		return flow.Room[2*k]
	}))})
	return nil
}
