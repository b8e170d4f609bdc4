package problem

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

const maxGeneratedCells = 25_000_000

var plantedParams = []sdk.Param{
	{Name: "class", Type: sdk.StringParam, Default: Monge, Choices: classes, Help: "the class"},
	{Name: "permute", Type: sdk.StringParam, Default: Fixed, Choices: permutes, Help: "how the lines are shuffled, and may be reordered"},
	{Name: "binary", Type: sdk.BoolParam, Default: "false", Help: "only 0 and 1"},
	{Name: "rows", Type: sdk.IntParam, Default: "12", Min: "1", Max: "1000000", Help: "the number of rows"},
	{Name: "columns", Type: sdk.IntParam, Default: "0", Min: "0", Max: "1000000", Help: "the number of columns; 0 for as many as rows"},
	{Name: "given", Type: sdk.NumberParam, Default: "1/2", Min: "0", Max: "1", Help: "the chance that a cell is given"},
	{Name: "ties", Type: sdk.NumberParam, Default: "1/2", Min: "0", Max: "1", Help: "the chance that an inequality between neighbours is tight"},
}

var planted = sdk.Generator[Instance]{
	Name: "planted", Summary: "a member of the class, shuffled, with cells hidden: always a yes", Params: plantedParams,
	Generate: func(random *rand.Rand, p sdk.Params) (*Instance, error) { return plantFrom(random, p, 0) },
}

var nearMiss = sdk.Generator[Instance]{
	Name: "near-miss", Summary: "a planted instance with a few given cells changed: often a no, and never by much",
	Params: append(slices.Clone(plantedParams),
		sdk.Param{Name: "changes", Type: sdk.IntParam, Default: "3", Min: "1", Max: "1000000", Help: "how many given cells are changed"}),
	Generate: func(random *rand.Rand, p sdk.Params) (*Instance, error) {
		return plantFrom(random, p, p.Int("changes"))
	},
}

// recipe describes a planted instance.
type recipe struct {
	random        *rand.Rand
	in            *Instance // without its matrix
	rows, columns int
	given, ties   float64
	changes       int
}

func plantFrom(random *rand.Rand, p sdk.Params, changes int) (*Instance, error) {
	r := recipe{
		random: random, in: &Instance{Class: p.Text("class"), Permute: p.Text("permute"), Binary: p.Bool("binary")},
		rows: p.Int("rows"), columns: p.Int("columns"), given: p.Number("given").Float64(), ties: p.Number("ties").Float64(), changes: changes,
	}
	if r.columns == 0 {
		r.columns = r.rows
	}
	if r.in.Permute == Same && r.rows != r.columns {
		return nil, fmt.Errorf("permute=same needs a square matrix, not %d×%d", r.rows, r.columns)
	}
	if err := checkGeneratedSize(r.rows, r.columns); err != nil {
		return nil, err
	}
	return r.plant(), nil
}

func checkGeneratedSize(rows, columns int) error {
	if rows*columns > maxGeneratedCells {
		return fmt.Errorf("%d×%d is beyond the generators' limit of %d cells", rows, columns, maxGeneratedCells)
	}
	return nil
}

func (r recipe) plant() *Instance {
	member, rows, columns := r.member(), identity(r.rows), identity(r.columns)
	if r.in.Permute != Fixed {
		for _, order := range [][]int32{rows, columns} {
			r.random.Shuffle(len(order), func(p, q int) { order[p], order[q] = order[q], order[p] })
		}
	}
	if r.in.Permute == Same {
		columns = rows
	}
	values, gaps, given := make([]int64, len(member)), make([]bool, len(member)), []int32{}
	for at := range values {
		if gaps[at] = r.random.Float64() >= r.given; !gaps[at] {
			values[at] = member[int(rows[at/r.columns])*r.columns+int(columns[at%r.columns])]
			given = append(given, int32(at))
		}
	}
	for done := range min(r.changes, len(given)) {
		pick := done + r.random.IntN(len(given)-done)
		at := given[pick]
		given[pick] = given[done]
		if r.in.Binary {
			values[at] ^= 1
		} else {
			values[at] += (1 + r.random.Int64N(8)) * (2*r.random.Int64N(2) - 1)
		}
	}
	r.in.Matrix = Matrix{Rows: r.rows, Columns: r.columns, Values: exact.FromScaled(values, 1), Gaps: gaps}
	return r.in
}

func (r recipe) step() int64 {
	if r.random.Float64() < r.ties {
		return 0
	}
	return 1 + r.random.Int64N(2)
}

// grow returns a matrix in which each cell follows from those above it and to its left, which are 0 outside.
func (r recipe) grow(next func(i, j int, above, left, corner int64) int64) []int64 {
	x := make([]int64, r.rows*r.columns)
	at := func(i, j int) int64 {
		if i < 0 || j < 0 {
			return 0
		}
		return x[i*r.columns+j]
	}
	for i := range r.rows {
		for j := range r.columns {
			x[i*r.columns+j] = next(i, j, at(i-1, j), at(i, j-1), at(i-1, j-1))
		}
	}
	return x
}

func (r recipe) rising() []int64 {
	return r.grow(func(_, _ int, above, left, _ int64) int64 { return max(above, left) + r.step() })
}

func (r recipe) offsets(limit int64) (ofRow, ofColumn []int64) {
	all := make([]int64, r.rows+r.columns)
	for at := range all {
		all[at] = r.random.Int64N(limit + 1)
	}
	return all[:r.rows], all[r.rows:]
}

// member returns a full matrix of the class, row by row.
func (r recipe) member() []int64 {
	m, n := r.rows, r.columns
	var x []int64
	switch {
	case m*n == 0:
		return nil
	case r.in.Class == Monge && r.in.Binary:
		return r.binaryMonge()
	case r.in.Class == Monge:
		x = r.grow(func(_, _ int, above, left, corner int64) int64 { return above + left - corner - r.step() })
		u, v := r.offsets(int64(m + n))
		for at := range x {
			x[at] += u[at/n] + v[at%n]
		}
	case r.in.Class == NDRC:
		x = r.rising()
	case r.in.Class == Large:
		u, v := r.offsets(1 + int64((1-r.ties)*float64(m+n)))
		x = r.grow(func(i, j int, _, _, _ int64) int64 { return max(u[i], v[j]) })
	default: // a valley between a slope to the north-east and one to the south-west
		northEast, southWest := r.rising(), r.rising()
		u, v := r.offsets(northEast[m*n-1] * 5 / 8)
		x = r.grow(func(i, j int, _, _, _ int64) int64 {
			return max(northEast[(m-1-i)*n+j], southWest[i*n+n-1-j], u[i], v[j])
		})
	}
	if r.in.Binary {
		middle := (slices.Min(x) + slices.Max(x) + 1) / 2
		for at := range x {
			x[at] = bit(x[at] >= middle)
		}
	}
	return x
}

func (r recipe) binaryMonge() []int64 {
	axis, size := r.random.IntN(2), [2]int{r.rows, r.columns}
	lines, length := size[axis], size[1-axis]
	left, right := r.random.IntN(lines/2+1), lines-r.random.IntN(lines/2+1)
	rise, fall := r.random.IntN(length+1), r.random.IntN(length+1)
	u, v := r.offsets(1)
	return r.grow(func(i, j int, _, _, _ int64) int64 {
		switch c := [2]int{i, j}; {
		case c[axis] < left:
			return bit(c[1-axis] >= rise)
		case c[axis] >= right:
			return bit(c[1-axis] < fall)
		}
		return [2]int64{u[i], v[j]}[axis]
	})
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}

// sample covers all 24 combinations, with ties, fractions and numbers beyond 64 bits.
func sample(random *rand.Rand, size int) *Instance {
	side := 1
	for side*side < 2*size && side < 3000 {
		side++
	}
	r := recipe{
		random: random, in: &Instance{Class: classes[random.IntN(4)], Permute: permutes[random.IntN(3)], Binary: random.IntN(3) == 0},
		rows: min(size, side/2+1+random.IntN(side/2+1)), columns: min(size, side/2+1+random.IntN(side/2+1)),
		given: []float64{0.4, 0.7, 0.7, 1}[random.IntN(4)], ties: random.Float64(), changes: random.IntN(4),
	}
	if r.in.Permute == Same {
		r.columns = r.rows
	}
	in := r.plant()
	if !in.Binary {
		unit, scaled := exact.MustParse([]string{"1", "1", "1/3", "1e25"}[random.IntN(4)]), exact.MakeVector(0)
		for at := range in.Matrix.Values.Len() {
			scaled.Append(in.Matrix.Values.At(at).Mul(unit))
		}
		in.Matrix.Values = scaled
	}
	return in
}
