package problem

import "fmt"

// needsOnlyTriangle reports whether the terminals are one vertex or one edge.
// Interval graphs are chordal, so either lies on a cycle exactly if it lies in a triangle.
func (a *audit) needsOnlyTriangle() bool {
	return len(a.terminals) == 1 || len(a.terminals) == 2 && a.ends.at(a.terminals[0]).Meets(a.ends.at(a.terminals[1]))
}

func (a *audit) requireNoTriangle() error {
	first, last := a.ends.at(a.terminals[0]), a.ends.at(a.terminals[len(a.terminals)-1])
	var neighbours []Interval
	for i, marks := range a.marks {
		if v := a.ends.at(int32(i)); marks&markTerminal == 0 && v.Meets(first) && v.Meets(last) {
			neighbours = append(neighbours, v)
		}
	}
	if len(a.terminals) == 2 && len(neighbours) > 0 {
		return triangleError(first, last, neighbours[0])
	}
	// If any two neighbours meet, then two do that follow each other in this order.
	neighbours = sortByLeftEnd(neighbours)
	for i := 1; i < len(neighbours); i++ {
		if neighbours[i-1].Meets(neighbours[i]) {
			return triangleError(first, neighbours[i-1], neighbours[i])
		}
	}
	return nil
}

func triangleError(u, v, w Interval) error {
	return fmt.Errorf("intervals %d, %d and %d form a cycle through every terminal", u.Index, v.Index, w.Index)
}
