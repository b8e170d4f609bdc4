package solver

import (
	"slices"

	"github.com/optarium/optarium/plugins/steiner/problem"
)

// steinerCycle turns the sweep's paths into a cycle through every terminal, or
// a cut that rules one out, in O(n) time. It returns neither if the terminals
// are one vertex or one edge in no triangle. Intervals are named by rank.
//
// This is Theorem 3.7 of Lendl's thesis, which holds only for a path of three or
// more intervals. A shorter one is decided by a search for a triangle.
func steinerCycle(sorted []problem.Interval, paths [][]int32) (cycle, cut []int32) {
	if len(paths) > 1 {
		return nil, covers(paths...)
	}
	path := trim(sorted, paths[0])
	if len(path) < 3 {
		return triangle(sorted, path), nil
	}
	// One strand fills the cycle from its start, and the other from its end.
	cycle = make([]int32, len(path)+1)
	cycle[0], cycle[len(path)] = path[0], path[1]
	front, back, atFront := 1, len(path), false
	waiting := 0 // the position on the path of the other strand's end
	for j := 2; j < len(path); j++ {
		if sorted[path[j]].Meets(sorted[path[waiting]]) {
			waiting, atFront = j-1, !atFront
		}
		if atFront {
			cycle[front] = path[j]
			front++
		} else {
			back--
			cycle[back] = path[j]
		}
	}
	if waiting == len(path)-2 {
		return slices.Delete(cycle, front, back), nil
	}
	// What the sweep appended after the last terminal holds every interval that could close the gap.
	for _, v := range paths[0][len(path):] {
		if sorted[v].Meets(sorted[cycle[front-1]]) && sorted[v].Meets(sorted[cycle[back]]) {
			cycle[front] = v
			return cycle, nil
		}
	}
	return nil, append(covers(path[:waiting+1]), path[waiting+1])
}

// triangle returns three intervals that meet each other and include the given one or two, or nil.
func triangle(sorted []problem.Interval, given []int32) []int32 {
	first, last := given[0], given[len(given)-1]
	previous := int32(none) // of all earlier neighbours, it reaches furthest
	for v := range int32(len(sorted)) {
		switch {
		case v == first || v == last || !sorted[v].Meets(sorted[first]) || !sorted[v].Meets(sorted[last]):
		case first != last:
			return []int32{first, last, v}
		case previous != none && sorted[v].Meets(sorted[previous]):
			return []int32{first, previous, v}
		default:
			previous = v
		}
	}
	return nil
}
