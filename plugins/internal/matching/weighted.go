package matching

import (
	"context"

	"github.com/optarium/optarium/plugins/internal/network"
	"github.com/optarium/optarium/sdk/exact"
)

// Duals show that a matching is the cheapest. Nodes are the vertices, and after
// them the blossoms, which are odd sets of vertices. No edge costs less than the
// values of its ends minus those of the blossoms that hold both.
type Duals struct {
	Value  []exact.Number
	Parent []int32 // the smallest blossom around a node, which comes later; or −1
}

// Cheapest returns the edges of a matching of least cost among those that cover
// the most required vertices, and fails only if ctx is done. If it covers them
// all, its cost is the sum of the vertices' values minus ⌊size/2⌋ times each blossom's.
//
// This is Edmonds' primal-dual algorithm, with one tree at a time and its events
// in a heap. On a bipartite graph no blossom forms, and it is the Hungarian method.
// A vertex may stay single at a price: 0, or more than all costs if it is required.
func Cheapest(ctx context.Context, edges [][2]int32, costs exact.Vector, required []bool) ([]int32, Duals, error) {
	w := newWeighted(edges, costs, required)
	for root := range w.n {
		if w.mate[root] != none || !w.value[root].Less(w.ceiling[root]) {
			continue
		}
		if err := w.grow(ctx, root); err != nil {
			return nil, Duals{}, err
		}
	}
	chosen := []int32{}
	for _, half := range w.mate {
		if half != none && half%2 == 0 {
			chosen = append(chosen, half/2)
		}
	}
	return chosen, w.duals(), nil
}

// weighted numbers the vertices from 0 and the blossoms from n. Edge e has the
// halves 2e and 2e+1, one for each direction.
type weighted struct {
	n       int32
	edges   [][2]int32
	costs   exact.Vector
	leaving [][]int32
	mate    []int32 // the half that leaves a vertex
	ceiling []exact.Number
	value   []exact.Number

	top      []int32   // the outermost node around a vertex
	parent   []int32   // by node, as all below
	base     []int32   // the vertex that is not matched inside
	children [][]int32 // round the blossom from its base
	links    [][]int32 // the half from each child to the next
	unused   []int32

	label  []Class // Even or Odd for the outermost nodes of the tree
	via    []int32 // the half from the tree's parent node
	listed []bool
	marked []bool
	tree   []int32
	now    exact.Number // how far the values have moved
	limit  exact.Number // the time by which the tree ends
	events network.Queue
}

// The kinds of event, in the order in which ties are taken.
const (
	ceilingMet = iota
	singleMet
	edgeTight
	blossomSpent
)

var half = exact.Fraction(1, 2)

func newWeighted(edges [][2]int32, costs exact.Vector, required []bool) *weighted {
	n := len(required)
	w := &weighted{
		n: int32(n), edges: edges, costs: costs, leaving: make([][]int32, n), mate: make([]int32, n),
		ceiling: make([]exact.Number, n), value: make([]exact.Number, 2*n), top: make([]int32, n),
		parent: make([]int32, 2*n), base: make([]int32, 2*n), children: make([][]int32, 2*n), links: make([][]int32, 2*n),
		label: make([]Class, 2*n), via: make([]int32, 2*n), listed: make([]bool, 2*n), marked: make([]bool, 2*n),
	}
	total := exact.Int(1)
	for e, ends := range edges {
		if total = total.Add(costs.At(e).Abs()); ends[0] != ends[1] {
			w.leaving[ends[0]], w.leaving[ends[1]] = append(w.leaving[ends[0]], int32(2*e)), append(w.leaving[ends[1]], int32(2*e+1))
		}
	}
	for v := range w.n {
		w.mate[v], w.top[v], w.base[v], w.parent[v], w.parent[w.n+v] = none, v, v, none, none
		if w.unused = append(w.unused, w.n+v); required[v] {
			w.ceiling[v] = total.Ceil()
		}
		least := w.ceiling[v]
		for _, h := range w.leaving[v] {
			least = exact.Min(least, costs.At(int(h/2)))
		}
		w.value[v] = least.Mul(half).Floor()
	}
	return w
}

func (w *weighted) tail(h int32) int32 { return w.edges[h/2][h%2] }
func (w *weighted) head(h int32) int32 { return w.edges[h/2][1-h%2] }

// grow raises the values in a tree until its root is matched, or an even vertex can afford to be single.
func (w *weighted) grow(ctx context.Context, root int32) error {
	w.now, w.limit, w.events = exact.Number{}, w.ceiling[root].Sub(w.value[root]), w.events[:0]
	w.setLabel(w.top[root], Even, none)
	for steps, done := 0, false; !done; steps++ {
		if steps%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		done = w.handle(w.events.Pop())
	}
	for _, node := range w.tree {
		w.label[node], w.listed[node] = Covered, false
	}
	w.tree = w.tree[:0]
	return nil
}

// handle passes over an event that is out of date, and reports whether the tree is finished.
func (w *weighted) handle(event network.Item) bool {
	switch node, h := event.Value, event.Value; event.Tie {
	case ceilingMet:
		w.advance(event.Key)
		w.flipToRoot(node)
		w.mate[node] = none
		return true
	case blossomSpent:
		if w.label[node] == Odd && event.Key.Equal(w.now.Add(w.value[node].Mul(half))) {
			w.advance(event.Key)
			w.expand(node)
		}
	default:
		if due, live := w.due(h); !live || !due.Equal(event.Key) {
			return false
		}
		w.advance(event.Key)
		switch far := w.top[w.head(h)]; {
		case w.label[far] == Even:
			w.shrink(h)
		case w.mate[w.base[far]] == none:
			w.flipToRoot(w.tail(h))
			w.match(h, w.top[w.tail(h)], far)
			return true
		default:
			onward := w.mate[w.base[far]]
			w.setLabel(far, Odd, h)
			w.setLabel(w.top[w.head(onward)], Even, onward)
		}
	}
	return false
}

// due returns when a half from an even vertex becomes tight.
func (w *weighted) due(h int32) (exact.Number, bool) {
	u, v := w.tail(h), w.head(h)
	if w.top[u] == w.top[v] || w.label[w.top[v]] == Odd {
		return exact.Number{}, false
	}
	slack := w.costs.At(int(h / 2)).Sub(w.value[u]).Sub(w.value[v])
	if w.label[w.top[v]] == Even {
		slack = slack.Mul(half)
	}
	return w.now.Add(slack), true
}

func (w *weighted) watch(h int32) {
	if due, live := w.due(h); live {
		kind := int32(edgeTight)
		if far := w.top[w.head(h)]; w.label[far] != Even && w.mate[w.base[far]] == none {
			kind = singleMet
		}
		w.schedule(due, kind, h)
	}
}

func (w *weighted) schedule(due exact.Number, kind, subject int32) {
	if w.limit.Less(due) {
		return
	}
	if kind <= singleMet {
		w.limit = due
	}
	w.events.Push(network.Item{Key: due, Tie: kind, Value: subject})
}

func (w *weighted) advance(to exact.Number) {
	step := to.Sub(w.now)
	if w.now = to; step.IsZero() {
		return
	}
	for _, node := range w.tree {
		label, change := w.label[node], step
		if node < w.n {
			label = w.label[w.top[node]]
		} else {
			change = step.Add(step)
		}
		switch label {
		case Even:
			w.value[node] = w.value[node].Add(change)
		case Odd:
			w.value[node] = w.value[node].Sub(change)
		default:
		}
	}
}

func (w *weighted) setLabel(node int32, label Class, via int32) {
	w.label[node], w.via[node] = label, via
	w.list(node)
	w.eachVertex(node, w.list)
	if label == Even {
		w.eachVertex(node, w.scan)
	} else if node >= w.n {
		w.schedule(w.now.Add(w.value[node].Mul(half)), blossomSpent, node)
	}
}

func (w *weighted) list(node int32) {
	if !w.listed[node] {
		w.listed[node], w.tree = true, append(w.tree, node)
	}
}

func (w *weighted) scan(v int32) {
	w.schedule(w.now.Add(w.ceiling[v]).Sub(w.value[v]), ceilingMet, v)
	for _, h := range w.leaving[v] {
		w.watch(h)
	}
}
