package adversary

import (
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Node is a reply in a tree that is listed in preorder. Each element of Raise
// has a child, for the scenarios that raise it and none of those before it.
type Node struct {
	*Reply
	Raise []int32

	bounds []exact.Number // of the reply, with none, one, two, … of its children
}

// Enumerate plays the game in which shares are 0 or 1, by branch and bound. Only
// a rise inside a reply can hurt it, so the tree has at most about rank^budget nodes.
func (g *Game) Enumerate(oracle Oracle, options Options) Outcome {
	e := enumeration{
		play:  play{Game: g, Options: options, oracle: oracle},
		rises: make([]exact.Number, len(g.Deviation)), decided: make([]bool, len(g.Deviation)),
	}
	if options.Start != nil {
		e.ask(options.Start)
	}
	budget, _ := exact.Min(g.Budget.Floor(), exact.Int(int64(len(g.Deviation)))).Int64()
	if e.visit(int(budget)) {
		full, enough := e.Tree, e.Upper
		e.Tree, e.Upper = nil, exact.Number{}
		e.prune(full, enough, true)
	}
	return e.Outcome
}

type enumeration struct {
	play
	rises   []exact.Number
	decided []bool // raised or barred
}

func (e *enumeration) visit(budget int) (answered bool) {
	reply, cost := e.ask(e.rises)
	if reply == nil {
		return false
	}
	node := len(e.Tree)
	e.Tree = append(e.Tree, Node{Reply: reply})
	open := slices.DeleteFunc(slices.Clone(reply.Second), func(f int32) bool { return e.decided[f] || e.Deviation[f].IsZero() })
	slices.SortStableFunc(open, func(f, g int32) int { return e.Deviation[g].Cmp(e.Deviation[f]) })
	bound := cost // of this reply, against the scenarios that no child takes
	for _, f := range open[:min(budget, len(open))] {
		bound = bound.Add(e.Deviation[f])
	}
	children := 0
	for ; e.Lower.Less(bound) && !e.over(); children++ {
		f := open[children]
		e.decided[f], e.rises[f] = true, e.Deviation[f]
		answered := e.visit(budget - 1)
		if e.rises[f] = (exact.Number{}); !answered {
			e.decided[f] = false
			break
		}
		e.Tree[node].bounds = append(e.Tree[node].bounds, bound)
		if bound = bound.Sub(e.Deviation[f]); children+budget < len(open) {
			bound = bound.Add(e.Deviation[open[children+budget]])
		}
	}
	for _, f := range open[:children] {
		e.decided[f] = false
	}
	e.Tree[node].bounds = append(e.Tree[node].bounds, bound)
	e.Tree[node].Raise, e.Upper = slices.Clone(open[:children]), exact.Max(e.Upper, bound)
	return true
}

// prune keeps the first subtree of rest, if wanted, with just the children that
// a bound of enough needs. It returns what follows the subtree.
func (e *enumeration) prune(rest []Node, enough exact.Number, wanted bool) []Node {
	node, rest := rest[0], rest[1:]
	needed := 0
	if wanted {
		needed = slices.IndexFunc(node.bounds, func(bound exact.Number) bool { return !enough.Less(bound) })
		e.Tree, e.Upper = append(e.Tree, Node{Reply: node.Reply, Raise: node.Raise[:needed]}), exact.Max(e.Upper, node.bounds[needed])
	}
	for child := range node.Raise {
		rest = e.prune(rest, enough, child < needed)
	}
	return rest
}
