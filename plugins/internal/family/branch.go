package family

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/optarium/optarium/plugins/internal/structure"
)

// Choice is what a search has decided about an element.
type Choice uint8

// The choices.
const (
	Free Choice = iota
	In
	Out
)

// With lists the elements that have a choice.
func With(state []Choice, choice Choice) []int32 {
	elements := []int32{}
	for e, c := range state {
		if c == choice {
			elements = append(elements, int32(e))
		}
	}
	return elements
}

func fixFree(state []Choice, choice Choice) {
	for e, c := range state {
		if c == Free {
			state[e] = choice
		}
	}
}

// Next returns the element of a settled state to branch on, or −1 if none is
// free. It is the first free one in order, except that a path grows at its end.
func (o *Oracle) Next(state []Choice, order []int32) int32 {
	if p, isPaths := o.shape.(*paths); isPaths {
		return p.next(state)
	}
	for _, e := range order {
		if state[e] == Free {
			return e
		}
	}
	return -1
}

// Children returns the settled states in which e is in and out, as far as sets agree with them.
func (o *Oracle) Children(state []Choice, e int32) [][]Choice {
	children := make([][]Choice, 0, 2)
	for _, choice := range []Choice{In, Out} {
		child := slices.Clone(state)
		if child[e] = choice; o.Settle(child) {
			children = append(children, child)
		}
	}
	return children
}

// List returns all sets, with polynomial delay, or ErrTooHard if there are more than limit.
func (o *Oracle) List(ctx context.Context, limit int) ([][]int32, error) {
	if count, known := o.LogCount(); known && count > math.Log2(float64(limit))+1e-6 {
		return nil, ErrTooHard
	} else if b, isBases := o.shape.(*bases); isBases && b.leastLogCount() >= bits.Len(uint(limit)) {
		return nil, ErrTooHard // the budget does not see that each step may be a Gaussian elimination
	}
	root, order := make([]Choice, o.Size), With(make([]Choice, o.Size), Free)
	if !o.Settle(root) {
		return nil, nil
	}
	var sets [][]int32
	for stack := [][]Choice{root}; len(stack) > 0; {
		if len(sets)+len(stack) > limit { // every open state holds a set
			return nil, ErrTooHard
		}
		if err := (work{ctx, o.budget}).spend(o.Size + 1); err != nil {
			return nil, err
		}
		state := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if e := o.Next(state, order); e >= 0 {
			children := o.Children(state, e)
			slices.Reverse(children) // taking an element settles more, which keeps the stack short
			stack = append(stack, children...)
		} else {
			sets = append(sets, With(state, In))
		}
	}
	return sets, nil
}

// Quota says that a set has from Least to Most elements, and from Lower[b] to Upper[b] in block b.
type Quota struct {
	Block        []int32
	Lower, Upper []int
	Least, Most  int
}

func oneBlock(size, least, most int) Quota {
	return Quota{Block: make([]int32, size), Lower: []int{least}, Upper: []int{most}, Least: least, Most: most}
}

// Sizes returns the number of elements in each block.
func Sizes(block []int32, blocks int) []int {
	sizes := make([]int, blocks)
	for _, b := range block {
		sizes[b]++
	}
	return sizes
}

// LogCount returns the binary logarithm of the number of sets if a formula
// gives it, and otherwise a rough estimate from above.
func (o *Oracle) LogCount() (count float64, known bool) {
	switch s := o.shape.(type) {
	case subsets:
		return float64(o.Size), true
	case *cuts:
		return float64(min(o.Size, s.graph.Vertices)), false
	}
	choose := func(n, k int) float64 {
		whole, _ := math.Lgamma(float64(n + 1))
		chosen, _ := math.Lgamma(float64(k + 1))
		left, _ := math.Lgamma(float64(n - k + 1))
		return (whole - chosen - left) / math.Ln2
	}
	quota := o.Quota()
	for b, size := range Sizes(quota.Block, len(quota.Lower)) {
		count += choose(size, min(max(size/2, quota.Lower[b]), quota.Upper[b])) + math.Log2(float64(quota.Upper[b]-quota.Lower[b]+1))
	}
	_, isBlocks := o.Matroid.(*structure.Blocks)
	return count, isBlocks && slices.Equal(quota.Lower, quota.Upper)
}
