package problem

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

// generateGadget is the reduction of Lendl's thesis, section 2.3, with each path
// and cycle as one edge. Every edge of a cubic graph H gets a middle vertex, x1
// from both ends and with a loop of length x2. The optimum is α(H) + (2·y1 + y2)·|E(H)|.
func generateGadget(random *rand.Rand, params sdk.Params) (*Instance, error) {
	const largestTerm = 1_000_000
	delta, n := params.Number("delta"), params.Int("vertices")
	a, smallA := delta.Numerator().Int64()
	b, smallB := delta.Denominator().Int64()
	if !smallA || !smallB || a < 3 || max(a, b) > largestTerm {
		return nil, fmt.Errorf("delta: the reduction needs a fraction with a numerator from 3, and both terms up to %d", largestTerm)
	} else if n%10 != 0 {
		return nil, errors.New("vertices: must be a multiple of 10")
	}
	// The least positive x and y with b·x − a·y = rest.
	bezout := func(rest int64) (x, y int64) {
		for y = 1; (rest+a*y)%b != 0; y++ {
		}
		return (rest + a*y) / b, y
	}
	x1, y1 := bezout((a - 1) / 2)
	x2, y2 := bezout(2 - a%2)
	edges := plantedCubic(random, int32(n))
	in := &Instance{Delta: delta, Graph: graph.Graph{Vertices: n + len(edges)}, Lengths: exact.MakeVector(3 * len(edges))}
	for e, ends := range edges {
		middle := int32(n + e)
		in.Graph.Edges = append(in.Graph.Edges, [2]int32{ends[0], middle}, [2]int32{ends[1], middle}, [2]int32{middle, middle})
		for _, length := range []int64{x1, x1, x2} {
			in.Lengths.Append(exact.Int(length))
		}
	}
	in.Note = fmt.Sprintf("for delta = %v, the optimum is %d by construction", delta, int64(2*n/5)+(2*y1+y2)*int64(len(edges)))
	return in, nil
}

// plantedCubic returns a cubic graph whose largest independent set has exactly
// 2n/5 vertices: n/5 pentagons, which hold no more, and a random perfect
// matching that never joins two of their first and third corners.
func plantedCubic(random *rand.Rand, n int32) (edges [][2]int32) {
	var planted, others []int32
	for v := range n {
		if edges = append(edges, [2]int32{v, v - v%5 + (v+1)%5}); v%5 == 0 || v%5 == 2 {
			planted = append(planted, v)
		} else {
			others = append(others, v)
		}
	}
	for simple := false; !simple; {
		random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
		edges, simple = edges[:n], true
		firsts := slices.Concat(planted, others[n/2:])
		for i, v := range firsts {
			edges, simple = append(edges, [2]int32{v, others[i]}), simple && v/5 != others[i]/5
		}
	}
	// Renumbering hides the pentagons.
	names := random.Perm(int(n))
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	for e, ends := range edges {
		edges[e] = [2]int32{int32(names[ends[0]]), int32(names[ends[1]])}
	}
	return edges
}
