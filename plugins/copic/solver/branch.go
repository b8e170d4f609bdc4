package solver

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk/exact"
)

// node is a partial choice for the side with fewer sets.
type node struct {
	state []family.Choice
	bound int64
}

// branch is exact for any families. It expands the node of least bound until
// there are many, and then searches below each of them, depth first and in parallel.
func (s *search) branch() error {
	shared, err := newBoundTables(s, s.meter(0))
	if err != nil {
		return err
	}
	bounders := make([]*bounder, s.provers)
	for worker := range bounders {
		bounders[worker] = newBounder(shared, s.meter(worker))
	}
	open, err := bounders[0].frontier()
	if err != nil {
		return err
	}
	var next atomic.Int64
	finished := make([]atomic.Bool, len(open))
	return inParallel(s.provers, func(worker int) error {
		for i, lowest := next.Add(1)-1, 0; int(i) < len(open); i = next.Add(1) - 1 {
			if err := bounders[worker].dive(open[i], 0); err != nil {
				return err
			}
			for finished[i].Store(true); lowest < len(open) && finished[lowest].Load(); {
				lowest++
			}
			if lowest < len(open) {
				s.raise(s.value(open[lowest].bound))
			}
		}
		return nil
	})
}

const mostOpenBytes = 1 << 27

// frontier returns open nodes by rising bound.
func (b *bounder) frontier() ([]node, error) {
	size := b.size(b.side)
	root := node{state: make([]family.Choice, size), bound: b.floor}
	b.oracle.Settle(root.state)
	nodes, queue := []node{root}, network.Queue{{Key: exact.Int(root.bound)}}
	for len(queue) > 0 && len(queue) < min(1<<12, mostOpenBytes/(size+1)) {
		at := queue.Pop().Value
		first := nodes[at]
		if nodes[at].state = nil; first.bound >= b.cutoff.Load() {
			return nil, nil
		}
		b.raise(b.value(first.bound))
		children, err := b.expand(first)
		if err != nil {
			return nil, err
		}
		for _, child := range children {
			queue.Push(network.Item{Key: exact.Int(child.bound), Tie: -int32(len(nodes)), Value: int32(len(nodes))})
			nodes = append(nodes, child)
		}
	}
	var open []node
	for len(queue) > 0 {
		open = append(open, nodes[queue.Pop().Value])
	}
	return open, nil
}

// expand returns the children that may hold a better solution, the more promising first. A leaf is offered.
func (b *bounder) expand(parent node) ([]node, error) {
	e := b.oracle.Next(parent.state, b.order)
	if e < 0 {
		return nil, b.complete(b.side, family.With(parent.state, family.In))
	}
	states := b.oracle.Children(parent.state, e)
	children := make([]node, 0, 2)
	for _, state := range states {
		bound, err := parent.bound, b.spend(oracleSteps(b.oracle)/4)
		if err == nil && (len(states) > 1 || b.oracle.Next(state, b.order) < 0) {
			bound, err = b.bound(state)
		}
		if err != nil {
			return nil, err
		} else if bound < b.cutoff.Load() {
			children = append(children, node{state, max(bound, parent.bound)})
		}
	}
	slices.SortStableFunc(children, func(x, y node) int { return cmp.Compare(x.bound, y.bound) })
	return children, nil
}

func (b *bounder) dive(n node, depth int) error {
	if n.bound >= b.cutoff.Load() {
		return nil
	} else if depth*len(n.state) > mostOpenBytes {
		return errTooDeep
	}
	children, err := b.expand(n)
	for i := 0; err == nil && i < len(children); i++ {
		err = b.dive(children[i], depth+1)
	}
	return err
}
