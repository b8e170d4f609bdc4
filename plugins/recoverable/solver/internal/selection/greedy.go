package selection

import (
	"cmp"
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/queue"
)

// Greedy returns an optimal pair of sets in O(n log n) time.
//
// This is Algorithm 6.1 of Lendl's thesis: p times, add the cheapest pair of
// items after which the overlap can still reach q.
func Greedy(ctx context.Context, c *Costs, p, q int) (first, second []int32, err error) {
	role := make([]uint8, len(c.a))
	byA, byB, bySum := sorted(c.a), sorted(c.b), sorted(c.sum)
	next := func(list *[]int32, taken uint8) int32 {
		for role[(*list)[0]]&taken != 0 {
			*list = (*list)[1:]
		}
		return (*list)[0]
	}
	// The items that one set has and the other lacks, by their cost for the other.
	onlyFirst := queue.Queue[int32]{Less: func(e, f *int32) bool { return c.b[*e] < c.b[*f] }}
	onlySecond := queue.Queue[int32]{Less: func(e, f *int32) bool { return c.a[*e] < c.a[*f] }}
	filling := func(items *queue.Queue[int32]) (int32, bool) {
		for items.Len() > 0 && role[items.Least()] == inBoth {
			items.Pop()
		}
		if items.Len() == 0 {
			return 0, false
		}
		return items.Least(), true
	}
	shared := 0
	take := func(e int32, side uint8, only *queue.Queue[int32]) {
		if role[e] |= side; role[e] == inBoth {
			shared++
		} else {
			only.Push(e)
		}
	}
	for step := 1; step <= p; step++ {
		if step%4096 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		i, j := next(&byA, inFirst), next(&byB, inSecond)
		if shared < q-(p-step) && i != j && role[i] == 0 && role[j] == 0 { // this step must add to the overlap
			cheapestA, cheapestB := i, j
			i = next(&bySum, inBoth)
			j = i
			if f, ok := filling(&onlyFirst); ok && c.pair(cheapestA, f).Less(c.pair(i, j)) {
				i, j = cheapestA, f
			}
			if f, ok := filling(&onlySecond); ok && c.pair(f, cheapestB).Less(c.pair(i, j)) {
				i, j = f, cheapestB
			}
		}
		take(i, inFirst, &onlyFirst)
		take(j, inSecond, &onlySecond)
	}
	first, second = sets(role, p)
	return first, second, nil
}

func sorted(key []int64) []int32 {
	order := matroid.Complement(len(key), nil)
	slices.SortFunc(order, func(e, f int32) int { return cmp.Compare(key[e], key[f]) })
	return order
}
