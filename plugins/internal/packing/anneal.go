package packing

import (
	"math"
	"math/rand/v2"
	"slices"
)

const nobody = -1

// Annealer searches by simulated annealing. A column enters in place of those
// that it clashes with: always if that loses nothing, and at times if it loses one.
type Annealer struct {
	p      *Packing
	random *rand.Rand
	owner  []int32 // by row: the chosen column in it, or nobody
	size   int
	best   []int32
	bestAt int
}

// NewAnnealer starts from a solution. Every column must have a row.
func NewAnnealer(p *Packing, start []int32, random *rand.Rand) *Annealer {
	a := &Annealer{p: p, random: random, owner: slices.Repeat([]int32{nobody}, p.Rows.Len()), size: len(start)}
	for _, column := range start {
		a.assign(column, column)
	}
	return a
}

func (a *Annealer) assign(column, owner int32) {
	for _, row := range a.p.Columns.At(column) {
		a.owner[row] = owner
	}
}

// Sweep offers every column once. The progress of the cooling runs from 0 to 1.
func (a *Annealer) Sweep(progress float64) {
	const hot, cold = 5.5, 10 // minus the logarithm of the chance of a loss
	loss := uint64(math.Exp(-hot-(cold-hot)*progress) * (1 << 32))
	state := a.random.Uint64() | 1
columns:
	for column := range int32(a.p.Columns.Len()) {
		state *= 0xd1342543de82ef95 // a generator that is cheap enough for this loop
		mayLose := state>>32 < loss
		first, second := int32(nobody), int32(nobody)
		for _, row := range a.p.Columns.At(column) {
			switch owner := a.owner[row]; {
			case owner == nobody || owner == first || owner == second:
			case first == nobody:
				first = owner
			case second == nobody && mayLose:
				second = owner
			default:
				continue columns
			}
		}
		// Taking every swap would only ever carry a point to its last place in the sweep.
		if first == column || first != nobody && second == nobody && state>>31&1 == 0 {
			continue
		}
		for _, leaving := range [2]int32{first, second} {
			if leaving != nobody {
				a.assign(leaving, nobody)
				a.size--
			}
		}
		a.assign(column, column)
		a.size++
	}
	if a.size > a.bestAt {
		a.best, a.bestAt = append(a.best[:0], a.owner...), a.size
	}
}

// Best returns the best solution after any sweep.
func (a *Annealer) Best() []int32 { return owners(a.p, a.best) }

// owners lists the columns that own rows.
func owners(p *Packing, owner []int32) (columns []int32) {
	for row, column := range owner {
		if column != nobody && p.Columns.At(column)[0] == int32(row) {
			columns = append(columns, column)
		}
	}
	return columns
}
