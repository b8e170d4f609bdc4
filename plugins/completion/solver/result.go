package solver

import (
	"errors"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func no(certificate *problem.Certificate) (problem.Result, error) {
	return problem.Result{Status: sdk.Infeasible, Certificate: certificate}, nil
}

func yes(in *problem.Instance, values exact.Vector, o orders) (problem.Result, error) {
	filled := problem.Matrix{Rows: in.Matrix.Rows, Columns: in.Matrix.Columns, Values: values}
	return problem.Result{Status: sdk.Feasible, Solution: &problem.Solution{Matrix: filled, Rows: o[rowAxis], Columns: o[columnAxis]}}, nil
}

var sweeps = map[string]sweep{
	problem.Large: sweepLarge, problem.NDRC: sweepNDRC, problem.BottleneckMonge: sweepBottleneck, problem.Monge: sweepBinaryMonge,
}

// yesInOrders fills the gaps, for orders that are known to allow it. For real Monge there must be none.
func yesInOrders(in *problem.Instance, g grid, o orders) (problem.Result, error) {
	if isFull(in) {
		return yes(in, in.Matrix.Values, o)
	}
	filled, conflict := sweeps[in.Class](g.pick(o))
	if conflict != nil {
		return problem.Result{}, errors.New("the orders that were found allow no completion")
	}
	return yes(in, g.vector(filled), o)
}

// yesMonge takes what completeMonge returned for the view in the given orders.
func yesMonge(in *problem.Instance, g grid, o orders, filled []exact.Number) (problem.Result, error) {
	var position [2][]int
	for axis, lines := range o {
		position[axis] = make([]int, len(lines))
		for at, line := range lines {
			position[axis][line] = at
		}
	}
	values, unit := exact.MakeVector(len(filled)), exact.Int(g.denominator)
	for at := range filled {
		x := filled[position[rowAxis][at/g.n]*g.n+position[columnAxis][at%g.n]]
		if g.denominator > 1 {
			x = x.Quo(unit)
		}
		values.Append(x)
	}
	return yes(in, values, o)
}

func farkasCertificate(g grid, refutation []weighted) *problem.Certificate {
	weights := make([]problem.Weighted, len(refutation))
	for at, w := range refutation {
		r := g.rectangle(w.rows[0], w.rows[1], w.columns[0], w.columns[1])
		weights[at] = problem.Weighted{Rows: r.Rows, Columns: r.Columns, Weight: w.weight}
	}
	return &problem.Certificate{Weights: weights}
}
