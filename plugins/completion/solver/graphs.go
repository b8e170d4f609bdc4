package solver

import (
	"iter"
	"slices"
)

// topologicalOrder sorts the nodes of a directed graph, or returns a cycle: a shortest one through some node.
func topologicalOrder(nodes int, successors func(u int) iter.Seq[int]) (order, cycle []int) {
	const open, done = 1, 2
	state, onCycle := make([]int8, nodes), -1
	var visit func(u int)
	visit = func(u int) {
		state[u] = open
		for v := range successors(u) {
			switch state[v] {
			case 0:
				visit(v)
			case open:
				onCycle = v
			}
			if onCycle >= 0 {
				return
			}
		}
		state[u], order = done, append(order, u)
	}
	for u := nodes - 1; u >= 0; u-- {
		if state[u] == 0 {
			visit(u)
		}
		if onCycle >= 0 {
			return nil, shortestCycle(nodes, onCycle, successors)
		}
	}
	slices.Reverse(order)
	return order, nil
}

// shortestCycle needs start to lie on a cycle.
func shortestCycle(nodes, start int, successors func(u int) iter.Seq[int]) []int {
	parent := slices.Repeat([]int{-1}, nodes)
	for queue := []int{start}; parent[start] < 0; queue = queue[1:] {
		for v := range successors(queue[0]) {
			if parent[v] < 0 {
				parent[v], queue = queue[0], append(queue, v)
			}
		}
	}
	cycle := []int{start}
	for u := parent[start]; u != start; u = parent[u] {
		cycle = append(cycle, u)
	}
	slices.Reverse(cycle)
	return cycle
}

// link demands that a node and the node to have equal colours, or different ones.
type link struct {
	to      int
	differs bool
	id      int
}

// colouring gives each node one of two colours, and the first node of its component.
type colouring struct {
	colour []bool
	root   []int
}

// twoColour satisfies all links, which must be listed at both their ends. If
// that is impossible, it returns the ids along a cycle with an odd number that differ.
func twoColour(nodes int, links func(u int) iter.Seq[link]) (c colouring, oddCycle []int) {
	c = colouring{colour: make([]bool, nodes), root: slices.Repeat([]int{-1}, nodes)}
	up, depth := make([]link, nodes), make([]int32, nodes)
	for root := range nodes {
		if c.root[root] >= 0 {
			continue
		}
		c.root[root] = root
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			u := queue[0]
			for l := range links(u) {
				want := c.colour[u] != l.differs
				if c.root[l.to] < 0 {
					c.root[l.to], c.colour[l.to], up[l.to], depth[l.to] = root, want, link{to: u, id: l.id}, depth[u]+1
					queue = append(queue, l.to)
				} else if c.colour[l.to] != want {
					return colouring{}, closeCycle(u, l, up, depth)
				}
			}
		}
	}
	return c, nil
}

// closeCycle joins a link from u with the tree's path between its ends.
func closeCycle(u int, closing link, up []link, depth []int32) []int {
	ends, sides := [2]int{u, closing.to}, [2][]int{{closing.id}, nil}
	for ends[0] != ends[1] {
		side := bit(depth[ends[1]] > depth[ends[0]])
		sides[side], ends[side] = append(sides[side], up[ends[side]].id), up[ends[side]].to
	}
	slices.Reverse(sides[0])
	return append(sides[0], sides[1]...)
}
