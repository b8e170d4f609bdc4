package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

type term struct {
	variable int32
	factor   exact.Number
}

// equation says that its terms, whose variables rise, add up to right.
type equation struct {
	terms []term
	right exact.Number
}

// solveEquations solves a sparse system exactly, and uses it up. Variables that
// it leaves open keep their values. It ignores equations that contradict the
// others, and stops when ctx is done, so the caller must check the result.
func solveEquations(ctx context.Context, equations []equation, values []exact.Number) {
	e := elimination{
		equations: equations, done: make([]bool, len(equations)),
		holders: make([][]int32, len(values)), count: make([]int32, len(values)), byLength: make([][]int32, len(values)+1),
	}
	for at, row := range equations {
		for _, t := range row.terms {
			e.holders[t.variable] = append(e.holders[t.variable], int32(at))
			e.count[t.variable]++
		}
		e.file(int32(at))
	}
	for variable, count := range e.count {
		if count == 1 {
			e.lonely = append(e.lonely, int32(variable))
		}
	}
	var pivots [][2]int32 // an equation, and its term
	for at := e.next(); at >= 0 && ctx.Err() == nil; at = e.next() {
		pivots = append(pivots, [2]int32{at, e.eliminate(at)})
	}
	for _, pivot := range slices.Backward(pivots) {
		if ctx.Err() != nil {
			return
		}
		row := equations[pivot[0]]
		for at, t := range row.terms {
			if at != int(pivot[1]) {
				row.right = row.right.Sub(t.factor.Mul(values[t.variable]))
			}
		}
		values[row.terms[pivot[1]].variable] = row.right.Quo(row.terms[pivot[1]].factor)
	}
}

// elimination is Gauss's, with pivots that cause little fill. Its lists may hold stale entries.
type elimination struct {
	equations []equation
	done      []bool
	holders   [][]int32 // the equations of each variable
	count     []int32   // how many open equations hold each variable
	lonely    []int32   // variables in just one
	byLength  [][]int32
	shortest  int
	scratch   []term
}

func (e *elimination) file(at int32) {
	if length := len(e.equations[at].terms); length > 0 {
		e.byLength[length], e.shortest = append(e.byLength[length], at), min(e.shortest, length)
	}
}

func (e *elimination) position(at, variable int32) (int, bool) {
	return slices.BinarySearchFunc(e.equations[at].terms, variable, func(t term, v int32) int { return int(t.variable - v) })
}

// next returns an equation with a variable of its own, else a shortest one, else −1.
func (e *elimination) next() int32 {
	for len(e.lonely) > 0 {
		variable := e.lonely[len(e.lonely)-1]
		e.lonely = e.lonely[:len(e.lonely)-1]
		for _, at := range e.holders[variable] {
			if _, holds := e.position(at, variable); holds && !e.done[at] && e.count[variable] == 1 {
				return at
			}
		}
	}
	for ; e.shortest < len(e.byLength); e.shortest++ {
		for list := &e.byLength[e.shortest]; len(*list) > 0; {
			at := (*list)[len(*list)-1]
			*list = (*list)[:len(*list)-1]
			if !e.done[at] && len(e.equations[at].terms) == e.shortest {
				return at
			}
		}
	}
	return -1
}

func (e *elimination) release(variable int32) {
	if e.count[variable]--; e.count[variable] == 1 {
		e.lonely = append(e.lonely, variable)
	}
}

// eliminate removes an equation's rarest variable from all others, and returns that term's position.
func (e *elimination) eliminate(at int32) int32 {
	row, rarest := e.equations[at], 0
	e.done[at] = true
	for position, t := range row.terms {
		e.release(t.variable)
		if e.count[t.variable] < e.count[row.terms[rarest].variable] {
			rarest = position
		}
	}
	pivot := row.terms[rarest]
	for _, other := range e.holders[pivot.variable] {
		if position, holds := e.position(other, pivot.variable); holds && !e.done[other] {
			e.addMultiple(other, row, e.equations[other].terms[position].factor.Quo(pivot.factor).Neg())
		}
	}
	return int32(rarest)
}

func (e *elimination) addMultiple(at int32, row equation, multiple exact.Number) {
	target, merged := &e.equations[at], e.scratch[:0]
	own := target.terms
	for _, t := range row.terms {
		for len(own) > 0 && own[0].variable < t.variable {
			merged, own = append(merged, own[0]), own[1:]
		}
		t.factor = t.factor.Mul(multiple)
		if len(own) > 0 && own[0].variable == t.variable {
			t.factor, own = t.factor.Add(own[0].factor), own[1:]
		} else {
			e.holders[t.variable] = append(e.holders[t.variable], at)
			e.count[t.variable]++
		}
		if t.factor.IsZero() {
			e.release(t.variable)
		} else {
			merged = append(merged, t)
		}
	}
	e.scratch = append(merged, own...) //nolint:gocritic // merged is the scratch slice
	target.terms, target.right = append(target.terms[:0], e.scratch...), target.right.Add(row.right.Mul(multiple))
	e.file(at)
}
