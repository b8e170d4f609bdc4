package problem

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

var threeSAT = sdk.Generator[Instance]{
	Name: "3sat", Summary: "permuted NDRC completion that is a yes exactly if a random 3SAT formula is satisfiable (Theorem 5.5)",
	Params: []sdk.Param{
		{Name: "variables", Type: sdk.IntParam, Default: "5", Min: "3", Max: "1000", Help: "the number of variables"},
		{Name: "clauses", Type: sdk.IntParam, Default: "21", Min: "1", Max: "4000", Help: "the number of clauses"},
		{Name: "planted", Type: sdk.BoolParam, Default: "false", Help: "draw only clauses that a hidden assignment satisfies"},
	},
	Generate: func(random *rand.Rand, p sdk.Params) (*Instance, error) {
		n := p.Int("variables")
		hidden := make([]bool, n)
		for v := range hidden {
			hidden[v] = random.IntN(2) == 0
		}
		var clauses [][3]literal
		for len(clauses) < p.Int("clauses") {
			var clause [3]literal
			holds := false
			for at, v := range slices.Sorted(slices.Values(random.Perm(n)[:3])) {
				clause[at] = literal{variable: v, negated: random.IntN(2) == 0}
				holds = holds || hidden[v] != clause[at].negated
			}
			if holds || !p.Bool("planted") {
				clauses = append(clauses, clause)
			}
		}
		return reduceSAT(n, clauses), nil
	},
}

var betweenness = sdk.Generator[Instance]{
	Name: "betweenness", Summary: "permuted Monge or bottleneck Monge completion that is a yes exactly if random triples can be put in line (Theorems 5.6 and 5.7)",
	Params: []sdk.Param{
		{Name: "class", Type: sdk.StringParam, Default: BottleneckMonge, Choices: []string{Monge, BottleneckMonge}, Help: "the class"},
		{Name: "elements", Type: sdk.IntParam, Default: "6", Min: "3", Max: "500", Help: "the number of elements"},
		{Name: "triples", Type: sdk.IntParam, Default: "6", Min: "1", Max: "1000", Help: "the number of triples"},
		{Name: "planted", Type: sdk.BoolParam, Default: "false", Help: "draw only triples that a hidden order satisfies"},
	},
	Generate: func(random *rand.Rand, p sdk.Params) (*Instance, error) {
		n := p.Int("elements")
		position, triples := random.Perm(n), make([][3]int, p.Int("triples"))
		for at := range triples {
			triples[at] = [3]int(random.Perm(n))
			if p.Bool("planted") {
				direction := 2*random.IntN(2) - 1
				slices.SortFunc(triples[at][:], func(a, b int) int { return direction * (position[a] - position[b]) })
			}
		}
		return reduceBetweenness(p.Text("class"), n, triples), nil
	},
}

type literal struct {
	variable int
	negated  bool
}

func sparseMatrix(rows, columns int, given map[[2]int]exact.Number) Matrix {
	a := Matrix{Rows: rows, Columns: columns, Values: exact.MakeVector(rows * columns), Gaps: make([]bool, rows*columns)}
	for at := range a.Gaps {
		x, ok := given[[2]int{at / columns, at % columns}]
		a.Values.Append(x)
		a.Gaps[at] = !ok
	}
	return a
}

// reduceSAT is Theorem 5.5 with its indices corrected: counted from 1, variable i
// owns rows 2i−1 and 2i, and clause j columns 3j−2 to 3j. A clause's variables must rise.
func reduceSAT(variables int, clauses [][3]literal) *Instance {
	in := &Instance{Class: NDRC, Permute: Independent, RowLabels: []string{"frame"}, ColumnLabels: []string{"frame"}}
	given := map[[2]int]exact.Number{{0, 0}: {}}
	set := func(row, column, value int) { given[[2]int{row, column}] = exact.Int(int64(value)) }
	for i := 1; i <= variables; i++ {
		set(2*i-1, 0, i)
		set(2*i, 0, i)
		in.RowLabels = append(in.RowLabels, fmt.Sprintf("x%d", i), fmt.Sprintf("not x%d", i))
	}
	for index, clause := range clauses {
		j := index + 1
		for at, l := range clause {
			i, swap := l.variable+1, int(bit(l.negated))
			set(0, 3*j-2+at, j)
			set(2*i-1+swap, 3*j-2+at, 2*(i+j-1)-1)
			set(2*i-swap, 3*j-2+(at+1)%3, 2*(i+j-1))
			in.ColumnLabels = append(in.ColumnLabels, fmt.Sprintf("c%d.%d", j, at+1))
		}
	}
	in.Matrix = sparseMatrix(2*variables+1, 3*len(clauses)+1, given)
	return in
}

// reduceBetweenness gives each triple two rows. For Monge, those of triple i are
// scaled by n(10n)^i, which soon exceeds any float.
func reduceBetweenness(class string, n int, triples [][3]int) *Instance {
	in := &Instance{Class: class, Permute: Independent, Binary: class == BottleneckMonge}
	pattern, factor, growth := [2][3]int64{{0, 0, 1}, {1, 0, 0}}, exact.Int(1), exact.Int(1)
	if class == Monge {
		pattern, factor, growth = [2][3]int64{{1, 3, 5}, {6, 7, 8}}, exact.Int(int64(n)), exact.Int(int64(10*n))
	}
	given := map[[2]int]exact.Number{}
	for index, triple := range triples {
		factor = factor.Mul(growth)
		for half, values := range pattern {
			for at, element := range triple {
				given[[2]int{2*index + half, element}] = factor.Mul(exact.Int(values[at]))
			}
			in.RowLabels = append(in.RowLabels, fmt.Sprintf("t%d%c", index+1, 'a'+half))
		}
	}
	for element := range n {
		in.ColumnLabels = append(in.ColumnLabels, fmt.Sprintf("s%d", element+1))
	}
	in.Matrix = sparseMatrix(2*len(triples), n, given)
	return in
}
