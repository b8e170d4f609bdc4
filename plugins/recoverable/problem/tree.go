package problem

import (
	"context"
	"errors"
	"fmt"
)

// decision is what the path to a node says about an element.
type decision uint8

const (
	undecided decision = iota
	firstChild
	secondChild
)

// walkTree checks a binary search tree that is listed in preorder, and returns
// the least bound of its leaves. Branch gives a node's element, or nil for a
// leaf. A leaf without solutions has the bound nil.
func walkTree(ctx context.Context, nodes, size int, branch func(node int) *int32, leaf func(node int, path []decision) (extreme, error)) (bound extreme, err error) {
	path := make([]decision, size)
	var open []int32
	for i := range nodes {
		if i > 0 && len(open) == 0 {
			return nil, fmt.Errorf("tree[%d]: follows the last leaf", i)
		}
		if e := branch(i); e != nil {
			if *e < 0 || int(*e) >= size || path[*e] != undecided {
				return nil, fmt.Errorf("tree[%d].branch: %d is no element, or is decided already", i, *e)
			}
			path[*e], open = firstChild, append(open, *e)
			continue
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		own, err := leaf(i, path)
		if err != nil {
			return nil, fmt.Errorf("tree[%d]: %w", i, err)
		}
		bound = least(bound, own)
		for len(open) > 0 && path[open[len(open)-1]] == secondChild {
			path[open[len(open)-1]], open = undecided, open[:len(open)-1]
		}
		if len(open) > 0 {
			path[open[len(open)-1]] = secondChild
		}
	}
	if len(open) > 0 {
		return nil, errors.New("tree: ends before every branch has two subtrees")
	}
	return bound, nil
}
