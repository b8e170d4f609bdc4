package problem

import (
	"iter"
	"slices"
)

// Interval is an interval of an instance, with integer ends that compare as the exact ones do.
type Interval struct {
	Left, Right int64
	Index       int32 // in the instance
	Terminal    bool
}

// Meets reports whether two intervals share a point.
func (v Interval) Meets(w Interval) bool { return v.Left <= w.Right && w.Left <= v.Right }

// ByRightEnd returns the intervals of a normalised instance by rising right end, and ties by index.
func (in *Instance) ByRightEnd() []Interval { return sortByRightEnd(in.all(in.integerEnds())) }

// ends holds the left and right end of each interval in turn.
type ends []int64

func (e ends) at(i int32) Interval { return Interval{Left: e[2*i], Right: e[2*i+1], Index: i} }

// integerEnds scales the ends to integers or, where those would not fit, replaces them by their ranks.
func (in *Instance) integerEnds() ends {
	flat := in.Intervals.Flat
	if scaled, _, fits := flat.Scaled(); fits {
		return scaled
	}
	order := make([]int32, flat.Len())
	for i := range order {
		order[i] = int32(i)
	}
	compare := func(a, b int32) int { return flat.At(int(a)).Cmp(flat.At(int(b))) }
	slices.SortFunc(order, compare)
	ranks := make(ends, len(order))
	for i := 1; i < len(order); i++ {
		ranks[order[i]] = ranks[order[i-1]] + int64(compare(order[i], order[i-1]))
	}
	return ranks
}

func (in *Instance) all(e ends) iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		terminals := in.Terminals
		for i := range int32(len(e) / 2) {
			v := e.at(i)
			if v.Terminal = len(terminals) > 0 && terminals[0] == i; v.Terminal {
				terminals = terminals[1:]
			}
			if !yield(v) {
				return
			}
		}
	}
}

func (in *Instance) isTerminal(i int32) bool {
	_, found := slices.BinarySearch(in.Terminals, i)
	return found
}
