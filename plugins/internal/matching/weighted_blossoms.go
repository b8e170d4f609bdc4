package matching

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

func (w *weighted) eachVertex(node int32, visit func(v int32)) {
	if node < w.n {
		visit(node)
	}
	for _, child := range w.children[node] {
		w.eachVertex(child, visit)
	}
}

// above returns a node's parent in the tree.
func (w *weighted) above(node int32) int32 {
	if w.via[node] == none {
		return none
	}
	return w.top[w.tail(w.via[node])]
}

// shrink makes a blossom of the cycle that a half between two even nodes closes.
func (w *weighted) shrink(h int32) {
	var down, up []int32
	for node := w.top[w.tail(h)]; node != none; node = w.above(node) {
		w.marked[node], down = true, append(down, node)
	}
	apex := w.top[w.head(h)]
	for ; !w.marked[apex]; apex = w.above(apex) {
		up = append(up, apex)
	}
	for _, node := range down {
		w.marked[node] = false
	}
	down = down[:slices.Index(down, apex)+1]
	slices.Reverse(down)
	var links []int32
	for _, node := range down[1:] {
		links = append(links, w.via[node])
	}
	links = append(links, h)
	for _, node := range up {
		links = append(links, w.via[node]^1)
	}
	b := w.unused[len(w.unused)-1]
	w.unused = w.unused[:len(w.unused)-1]
	w.children[b], w.links[b], w.base[b], w.value[b] = slices.Concat(down, up), links, w.base[apex], exact.Number{}
	w.label[b], w.via[b] = Even, w.via[apex]
	w.list(b)
	w.eachVertex(b, func(v int32) { w.top[v] = b })
	for _, child := range w.children[b] {
		if w.label[child] == Odd {
			w.eachVertex(child, w.scan)
		}
		w.parent[child], w.label[child] = b, Covered
	}
}

// expand dissolves an odd blossom. The children on the even way from its entry to its base stay in the tree.
func (w *weighted) expand(b int32) {
	children, links, entry := w.children[b], w.links[b], w.via[b]
	for _, child := range children {
		w.parent[child] = none
		w.eachVertex(child, func(v int32) { w.top[v] = child })
	}
	w.children[b], w.links[b], w.label[b], w.unused = nil, nil, Covered, append(w.unused, b)
	i := slices.Index(children, w.top[w.head(entry)])
	way, vias := []int32{children[i]}, []int32{entry}
	for forward := i%2 == 1; i != 0; way = append(way, children[i]) {
		if forward {
			vias, i = append(vias, links[i]), (i+1)%len(children)
		} else {
			vias, i = append(vias, links[i-1]^1), i-1
		}
	}
	for _, label := range []Class{Odd, Even} { // the odd ones first, so that no scan takes them for unlabelled
		for k, node := range way {
			if (k%2 == 0) == (label == Odd) {
				w.setLabel(node, label, vias[k])
			}
		}
	}
	for _, child := range children {
		if w.label[child] == Odd {
			continue
		}
		w.eachVertex(child, func(v int32) {
			for _, h := range w.leaving[v] {
				if w.label[w.top[w.head(h)]] == Even {
					w.watch(h ^ 1)
				}
			}
		})
	}
}

// rebase rematches a node inside so that v becomes its base.
func (w *weighted) rebase(b, v int32) {
	if b < w.n {
		return
	}
	child := v
	for w.parent[child] != b {
		child = w.parent[child]
	}
	w.rebase(child, v)
	children, links := w.children[b], w.links[b]
	i := slices.Index(children, child)
	from, to := 0, i
	if i%2 == 1 {
		from, to = i+1, len(children)
	}
	for j := from; j < to; j += 2 {
		w.match(links[j], children[j], children[(j+1)%len(children)])
	}
	w.children[b], w.links[b], w.base[b] = slices.Concat(children[i:], children[:i]), slices.Concat(links[i:], links[:i]), v
}

func (w *weighted) match(h, from, to int32) {
	w.rebase(from, w.tail(h))
	w.rebase(to, w.head(h))
	w.mate[w.tail(h)], w.mate[w.head(h)] = h, h^1
}

// flipToRoot matches the root instead of the even vertex v, whose mate the caller sets.
func (w *weighted) flipToRoot(v int32) {
	w.rebase(w.top[v], v)
	for odd := w.above(w.top[v]); odd != none; odd = w.above(w.above(odd)) {
		w.match(w.via[odd], w.above(odd), odd)
	}
}

func (w *weighted) duals() Duals {
	d := Duals{Value: w.value[:w.n:w.n], Parent: slices.Repeat([]int32{none}, int(w.n))}
	var number func(node int32) int32
	number = func(node int32) int32 {
		if node < w.n {
			return node
		}
		inside := make([]int32, len(w.children[node]))
		for i, child := range w.children[node] {
			inside[i] = number(child)
		}
		own := int32(len(d.Parent))
		for _, child := range inside {
			d.Parent[child] = own
		}
		d.Value, d.Parent = append(d.Value, w.value[node]), append(d.Parent, none)
		return own
	}
	for b := w.n; b < 2*w.n; b++ {
		if w.children[b] != nil && w.parent[b] == none {
			number(b)
		}
	}
	return d
}
