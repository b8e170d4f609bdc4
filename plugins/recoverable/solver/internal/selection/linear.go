package selection

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
)

// Linear returns an optimal pair of sets in O(n) time.
//
// This restores Theorem 6.19 of Lendl's thesis, whose preprocessing (Algorithm
// 6.2) can lose the optimum. Let P and Q hold the items that are among the p
// cheapest by a alone and by b alone. Only the union of both sets is chosen: the
// p − q items of P in it with the largest b then go to the first set alone,
// likewise for Q, and the rest to both. The union grows greedily, each step is
// of one of three kinds with rising costs, and so a third of the remaining steps
// can be taken at once, as in selection from three sorted lists.
func Linear(ctx context.Context, c *Costs, p, q int) (first, second []int32, err error) {
	n := len(c.a)
	s := newSelector(n)
	all, home := matroid.Complement(n, nil), make([]uint8, n)
	buffer := make([]int32, n+1)
	for side, key := range [][]int64{c.a, c.b} {
		for _, e := range s.least(buffer, all, key, p) {
			home[e] |= inFirst << side
		}
	}
	onlyA, onlyB := withRole(home, inFirst), withRole(home, inSecond)
	if p-len(onlyA) >= q {
		first, second = sets(home, p)
		return first, second, nil
	}
	role := make([]uint8, n) // inBoth for the union, until the end
	wings := [2]*wing{
		{own: c.a, other: c.b, side: inFirst, open: onlyA},
		{own: c.b, other: c.a, side: inSecond, open: onlyB},
	}
	for _, w := range wings {
		w.single = slices.Clone(s.least(buffer, w.open, w.own, p-q))
		join(role, w.single)
	}
	for left := q; left > 0; {
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		steps := (left + 2) / 3
		all = s.trim(all, role, c.sum, left)
		batch := s.least(buffer, all, c.sum, steps)
		price := c.pair(s.last, s.last)
		for _, w := range wings {
			w.open, w.single = s.trim(w.open, role, w.own, left), s.atMost(w.single, w.other, left)
			if len(w.open) < steps {
				continue
			}
			i, j := w.offer(s, steps)
			if w.side == inSecond {
				i, j = j, i
			}
			if c.pair(i, j).Less(price) {
				batch, price = w.batch, c.pair(i, j)
			}
		}
		join(role, batch)
		for _, w := range wings {
			w.admit(s, batch, home)
		}
		left -= steps
	}
	for _, w := range wings {
		size := 0
		for e, r := range role {
			buffer[size] = int32(e)
			size += oneIf(r != 0) & oneIf(home[e] == w.side)
		}
		for _, e := range s.without(buffer[:size], w.other, size-(p-q)) {
			role[e] = w.side
		}
	}
	first, second = sets(role, p)
	return first, second, nil
}

// wing is P or Q.
type wing struct {
	own, other []int64
	side       uint8
	open       []int32 // outside the union
	single     []int32 // in one set alone, as far as they can still become shared
	batch      []int32
}

// offer prepares the next steps that bring in items of this wing. The last of
// them pays for one item by its own cost, and for one by the other.
func (w *wing) offer(s *selector, steps int) (own, other int32) {
	w.batch = s.least(slices.Grow(w.batch[:0], steps+1), w.open, w.own, steps)
	candidates := append(w.single, w.batch...) //nolint:gocritic // w.single must not grow yet
	w.single = candidates[:len(w.single)]
	own = s.last
	s.threshold(candidates, w.other, steps)
	return own, s.last
}

// admit lets the wing's items in a batch displace as many single ones, which become shared.
func (w *wing) admit(s *selector, batch []int32, home []uint8) {
	size := len(w.single)
	for _, e := range batch {
		if home[e] == w.side {
			w.single = append(w.single, e)
		}
	}
	w.single = s.without(w.single, w.other, len(w.single)-size)
}

func withRole(role []uint8, r uint8) []int32 {
	size := 0
	for _, own := range role {
		size += oneIf(own == r)
	}
	list, size := make([]int32, size+1), 0
	for e, own := range role {
		list[size] = int32(e)
		size += oneIf(own == r)
	}
	return list[:size]
}

func join(role []uint8, items []int32) {
	for _, e := range items {
		role[e] = inBoth
	}
}
