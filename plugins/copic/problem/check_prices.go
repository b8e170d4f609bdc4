package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

var errNotDiagonal = errors.New("Q is not diagonal") //nolint:staticcheck // Q is a name

// priceTree returns the least bound of a leaf that some set of the first family agrees with.
func (c checker) priceTree(nodes []PriceNode) (least exact.Number, err error) {
	diagonal := c.in.AsDiagonal()
	if diagonal == nil {
		return least, errNotDiagonal
	}
	n := c.in.Size(0)
	state, bounded := make([]family.Choice, n), false
	var open []int32 // the branches above the next node
	for i, node := range nodes {
		if e := node.Branch; e != nil {
			if *e < 0 || int(*e) >= n || state[*e] != family.Free || node.Alpha.Len()+node.Beta.Len() > 0 {
				return least, fmt.Errorf("node %d must branch on an element that is not yet fixed, and have no prices", i)
			}
			state[*e], open = family.Out, append(open, *e)
			continue
		}
		if node.Alpha.Len() != n || node.Beta.Len() != n {
			return least, fmt.Errorf("node %d needs %d prices in alpha and in beta", i, n)
		}
		bound, possible, err := c.leaf(diagonal, node, state)
		if err != nil {
			return least, err
		} else if possible && (!bounded || bound.Less(least)) {
			least, bounded = bound, true
		}
		for ; len(open) > 0 && state[open[len(open)-1]] == family.In; open = open[:len(open)-1] {
			state[open[len(open)-1]] = family.Free
		}
		if len(open) > 0 {
			state[open[len(open)-1]] = family.In
		} else if i == len(nodes)-1 {
			return least, nil
		} else {
			return least, fmt.Errorf("the tree is complete before node %d", i+1)
		}
	}
	return least, errors.New("the tree is incomplete")
}

// leaf lets each set pay its prices, and adds for each element the least that its sharing cost can exceed them by.
func (c checker) leaf(diagonal *Diagonal, node PriceNode, state []family.Choice) (bound exact.Number, possible bool, err error) {
	force := exact.Int(1)
	for e, choice := range state {
		alpha, beta := node.Alpha.At(e), node.Beta.At(e)
		without, with := exact.Min(exact.Number{}, beta.Neg()), alpha.Neg()
		if !diagonal.Forbids(e) {
			with = exact.Min(with, diagonal.Values.At(e).Sub(alpha).Sub(beta))
		}
		bound = bound.Add([...]exact.Number{family.Free: exact.Min(with, without), family.In: with, family.Out: without}[choice])
		force = force.Add(c.in.C.At(e).Add(alpha).Abs().Ceil())
	}
	// With these terms, the cheapest set agrees with the branches if any set does.
	forces := [...]exact.Number{family.In: force.Neg(), family.Out: force}
	costs := family.Tabulate(len(state), func(e int) exact.Number { return c.in.C.At(e).Add(node.Alpha.At(e)).Add(forces[state[e]]) })
	set, err := c.oracles[0].Cheapest(c.ctx, costs)
	if err != nil {
		return bound, false, err
	}
	for e, member := range matroid.Members(len(state), set) {
		if state[e] != family.Free && member != (state[e] == family.In) {
			return bound, false, nil
		}
	}
	second, err := c.least(1, node.Beta.At)
	return bound.Add(family.Sum(c.in.C, set)).Add(family.Sum(node.Alpha, set)).Add(second), true, err
}

func (c checker) crowded(elements []int32) error {
	diagonal := c.in.Q.Diagonal
	if diagonal == nil {
		return errNotDiagonal
	}
	if err := matroid.CheckSet("", c.in.Size(0), elements); err != nil {
		return err
	}
	if i := slices.IndexFunc(elements, func(e int32) bool { return !diagonal.Forbids(int(e)) }); i >= 0 {
		return fmt.Errorf("element %d may be shared", elements[i])
	}
	inside, needed := exact.VectorOf(family.Difference(elements, nil).Dense(c.in.Size(0))...), exact.Number{}
	for _, oracle := range c.oracles {
		set, err := oracle.Cheapest(c.ctx, inside)
		if err != nil {
			return err
		}
		needed = needed.Add(family.Sum(inside, set))
	}
	if !exact.Int(int64(len(elements))).Less(needed) {
		return fmt.Errorf("the two sets need only %v of these %d elements", needed, len(elements))
	}
	return nil
}
