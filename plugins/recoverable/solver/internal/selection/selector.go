package selection

import (
	"math"
	"slices"
)

// selector filters lists of items by key. Reading the keys is what takes time,
// so it keeps the lists in order and reads each key once.
type selector struct {
	keys   []int64 // of the list at hand
	middle []int64 // those near the threshold
	last   int32   // an item with the last threshold's key
}

func newSelector(n int) *selector { return &selector{keys: make([]int64, n)} }

// threshold returns the k-th least key, and how many of the k least have it.
func (s *selector) threshold(items []int32, key []int64, k int) (value int64, ties int) {
	keys := s.keys[:len(items)]
	gather := func() {
		for i, e := range items {
			keys[i] = key[e]
		}
	}
	gather()
	candidates, below := s.bracket(keys, k)
	inPlace := candidates == nil
	if inPlace {
		candidates = keys
	}
	value, ties = nth(candidates, k-below-1), k-below
	for _, x := range candidates[:k-below] { // nth leaves the smaller values in front
		ties -= oneIf(x < value)
	}
	if inPlace {
		gather()
	}
	s.last = items[slices.Index(keys, value)]
	return value, ties
}

// bracket copies the keys between two that a sample puts around the k-th least,
// as Floyd and Rivest do, and counts those below. It returns nil if it missed.
func (s *selector) bracket(keys []int64, k int) (between []int64, below int) {
	const samples, margin = 2048, 80
	if len(keys) < 16*samples {
		s.middle = append(s.middle[:0], keys...)
		return s.middle, 0
	}
	room := len(keys) / 8
	between = slices.Grow(s.middle[:0], room+1)[:room+1]
	s.middle = between
	sample := between[:samples]
	for i := range sample {
		sample[i] = keys[i*(len(keys)/samples)]
	}
	low, high, at := int64(math.MinInt64), int64(math.MaxInt64), k*samples/len(keys)
	if at-margin >= 0 {
		low = nth(sample, at-margin)
	}
	if at+margin < samples {
		high = nth(sample, at+margin)
	}
	size := 0
	for _, x := range keys {
		between[size] = x
		below += oneIf(x < low)
		if size += oneIf(x >= low) & oneIf(x <= high); size > room {
			return nil, 0
		}
	}
	if k <= below || k > below+size {
		return nil, 0
	}
	return between[:size], below
}

// filter writes the k least items, or the others, to out. That may be items itself, and needs room for one more than it gets.
func (s *selector) filter(out, items []int32, key []int64, k int, keepLeast bool) []int32 {
	value, ties := s.threshold(items, key, k)
	out, size, flip := out[:cap(out)], 0, oneIf(!keepLeast)
	for i, x := range s.keys[:len(items)] {
		tie := oneIf(x == value) & oneIf(ties > 0)
		out[size] = items[i]
		size, ties = size+((oneIf(x < value)|tie)^flip), ties-tie
	}
	return out[:size]
}

func (s *selector) least(out, items []int32, key []int64, k int) []int32 {
	if k == 0 {
		return out[:0]
	}
	return s.filter(out, items, key, k, true)
}

// atMost keeps the k least items in place.
func (s *selector) atMost(items []int32, key []int64, k int) []int32 {
	if len(items) <= k {
		return items
	}
	return s.least(items, items, key, k)
}

// without removes the k least items in place.
func (s *selector) without(items []int32, key []int64, k int) []int32 {
	if k == 0 {
		return items
	}
	return s.filter(items, items, key, k, false)
}

// trim keeps, in place, the k least items that have no role.
func (s *selector) trim(items []int32, role []uint8, key []int64, k int) []int32 {
	size := 0
	for _, e := range items {
		items[size] = e
		size += oneIf(role[e] == 0)
	}
	return s.atMost(items[:size], key, k)
}
