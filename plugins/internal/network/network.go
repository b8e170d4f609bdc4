// Package network finds shortest paths, flows and cuts in exact arithmetic.
// Its functions fail only if their context is done.
package network

import (
	"embed"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// ImportPath is the key of Source in sdk.Source.Packages.
const ImportPath = "github.com/optarium/optarium/plugins/internal/network"

// Source is this package, for the sdk.Source of a problem that imports it.
//
//go:embed *.go
var Source embed.FS

// Digraph holds arcs, numbered in the order in which they were added.
type Digraph struct {
	Tail, Head []int32
	Out        [][]int32 // by vertex
}

// NewDigraph returns n vertices without arcs.
func NewDigraph(n int) *Digraph { return &Digraph{Out: make([][]int32, n)} }

// Add adds an arc and returns its number.
func (g *Digraph) Add(tail, head int32) int32 {
	arc := int32(len(g.Tail))
	g.Tail, g.Head, g.Out[tail] = append(g.Tail, tail), append(g.Head, head), append(g.Out[tail], arc)
	return arc
}

// Reach marks the vertices to which the open arcs lead from start. Nil opens all.
func (g *Digraph) Reach(start int32, open func(arc int32) bool) []bool {
	seen := make([]bool, len(g.Out))
	seen[start] = true
	for stack := []int32{start}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, arc := range g.Out[v] {
			if w := g.Head[arc]; !seen[w] && (open == nil || open(arc)) {
				seen[w], stack = true, append(stack, w)
			}
		}
	}
	return seen
}

// Reversed returns g with every arc turned round, under the same number.
func (g *Digraph) Reversed() *Digraph {
	reversed := NewDigraph(len(g.Out))
	for arc, tail := range g.Tail {
		reversed.Add(g.Head[arc], tail)
	}
	return reversed
}

// Postorder lists the vertices as a depth-first search leaves them. In an
// acyclic graph, every arc leads to an earlier one.
func (g *Digraph) Postorder() []int32 {
	var order, stack []int32
	next := make([]int, len(g.Out)) // 1 + the arcs tried; 0 if not yet seen
	for root := range int32(len(g.Out)) {
		if next[root] == 0 {
			next[root], stack = 1, append(stack, root)
		}
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			if next[v] > len(g.Out[v]) {
				order, stack = append(order, v), stack[:len(stack)-1]
				continue
			}
			w := g.Head[g.Out[v][next[v]-1]]
			if next[v]++; next[w] == 0 {
				next[w], stack = 1, append(stack, w)
			}
		}
	}
	return order
}

// StrongComponents gives two vertices the same positive number iff each reaches the other.
func (g *Digraph) StrongComponents() []int32 {
	component, reversed, order := make([]int32, len(g.Out)), g.Reversed(), g.Postorder()
	for _, root := range slices.Backward(order) {
		for stack := []int32{root}; len(stack) > 0; {
			v := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; component[v] == 0 {
				component[v] = root + 1
				for _, arc := range reversed.Out[v] {
					stack = append(stack, reversed.Head[arc])
				}
			}
		}
	}
	return component
}

// Item is an entry of a Queue, which orders them by Key and then by Tie.
type Item struct {
	Key        exact.Number
	Tie, Value int32
}

// Before reports whether a leaves a Queue before b.
func (a Item) Before(b Item) bool {
	order := a.Key.Cmp(b.Key)
	return order < 0 || order == 0 && a.Tie < b.Tie
}

// Queue is a binary heap.
type Queue []Item

// Push adds an item.
func (q *Queue) Push(item Item) {
	heap := append(*q, item)
	i := len(heap) - 1
	for ; i > 0 && item.Before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = item, heap
}

// Pop removes and returns the first item.
func (q *Queue) Pop() Item {
	heap := *q
	first, last, n, i := heap[0], heap[len(heap)-1], len(heap)-1, 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].Before(heap[child]) {
			child++
		}
		if !heap[child].Before(last) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = last, heap[:n]
	return first
}
