package queue

import "github.com/optarium/optarium/sdk/exact"

// None is the predecessor of a node at which a path starts.
const None = -1

// Label is the best known path to a node.
type Label struct {
	Distance   exact.Number
	Hops       int
	Node, From int32
	Reached    bool
}

// before prefers the shorter path, and then the one with fewer arcs, which has no shortcut.
func before(a, b *Label) bool {
	if order := a.Distance.Cmp(b.Distance); order != 0 {
		return order < 0
	}
	return a.Hops < b.Hops || a.Hops == b.Hops && a.Node < b.Node
}

// Paths is the state of Dijkstra's algorithm.
type Paths struct {
	Labels  []Label
	pending Queue[Label]
}

// NewPaths has reached none of its nodes.
func NewPaths(nodes int) *Paths {
	return &Paths{Labels: make([]Label, nodes), pending: Queue[Label]{Less: before}}
}

// Reset forgets all paths.
func (p *Paths) Reset() {
	clear(p.Labels)
	p.pending.Clear()
}

// Offer extends the path to a settled node, or starts one from None, by an arc
// that is not negative. It reports whether that is the best path so far.
func (p *Paths) Offer(from, to int32, length exact.Number) bool {
	label := Label{Distance: length, Node: to, From: from, Reached: true}
	if from != None {
		label.Distance, label.Hops = length.Add(p.Labels[from].Distance), p.Labels[from].Hops+1
	}
	if old := &p.Labels[to]; !old.Reached || before(&label, old) {
		*old = label
		p.pending.Push(label)
		return true
	}
	return false
}

// Settle returns the nearest node that it has not returned before, or None.
func (p *Paths) Settle() int32 {
	for p.pending.Len() > 0 {
		if label := p.pending.Pop(); !before(&p.Labels[label.Node], &label) {
			return label.Node
		}
	}
	return None
}

// Lead returns by how much a node is nearer than the node end, or 0.
func (p *Paths) Lead(node, end int32) exact.Number {
	if own, far := &p.Labels[node], p.Labels[end].Distance; own.Reached && own.Distance.Less(far) {
		return far.Sub(own.Distance)
	}
	return exact.Number{}
}
