package solver

import "github.com/optarium/optarium/plugins/steiner/problem"

// sweep returns the fewest disjoint paths that hold every terminal. Intervals
// are named by their rank in sorted, the order by right end. It takes O(n) time,
// and overwrites reach, which holds the first rank that each interval meets.
//
// This is the deferred-query algorithm of Lendl's thesis, Theorem 3.6, except
// that only a terminal opens a path, and that each path is extended past its
// final terminal: the covers are a tight cut only then.
func sweep(sorted []problem.Interval, reach []int32) [][]int32 {
	// All paths form one linked list, which is divided after each open end.
	next, ends := reach, newRankSet(len(sorted))
	first, last := int32(none), int32(none)
	used, count := 0, 0
	for v := range int32(len(sorted)) {
		switch end := ends.next(reach[v]); {
		case end == none && !sorted[v].Terminal:
			continue
		case end == none:
			if count++; last == none {
				first = v
			} else {
				next[last] = v
			}
			ends.add(v)
			last = v
		case end == last:
			ends.add(v)
			ends.remove(end)
			next[end], last = v, v
		default: // v contains the start of the following path, and joins the two
			ends.remove(end)
			next[end], next[v] = v, next[end]
			count--
		}
		used++
	}
	order, paths := make([]int32, used), make([][]int32, 0, count)
	for i, start, v := 0, 0, first; i < used; i, v = i+1, next[v] {
		if order[i] = v; ends.has(v) {
			paths, start = append(paths, order[start:i+1:i+1]), i+1
		}
	}
	return paths
}

// covers returns the intervals of the sweep's paths that are followed on their
// path by one of lower rank, and that separate its islands (Lemma 3.4). For
// untrimmed paths, the islands outnumber the covers by the number of paths.
func covers(paths ...[]int32) []int32 {
	cut := []int32{}
	for _, path := range paths {
		end := path[len(path)-1]
		for i := len(path) - 2; i > 0; i-- {
			if path[i] > end {
				cut = append(cut, path[i])
				i--
				end = path[i]
			}
		}
	}
	return cut
}

// trim drops what follows a path's last terminal.
func trim(sorted []problem.Interval, path []int32) []int32 {
	for !sorted[path[len(path)-1]].Terminal {
		path = path[:len(path)-1]
	}
	return path
}
