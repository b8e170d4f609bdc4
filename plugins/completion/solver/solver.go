// Package solver holds the solvers of matrix completion. Each permuted case
// only finds orders; the methods for fixed order then fill the gaps.
package solver

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/plugins/internal/cadical"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

const defaultTimeLimit = 5 * time.Minute

// Sweep decides the cases that take a few passes over the matrix.
var Sweep = &problem.Solver{
	Problem: problem.Completion, Name: "sweep", Priority: 50, Solve: solveSweep,
	Summary: "large matrices, and in fixed order NDRC, bottleneck Monge and binary Monge, in O(mn) time",
}

// LP decides real Monge completion in fixed order.
var LP = &problem.Solver{
	Problem: problem.Completion, Name: "lp", Priority: 40, Solve: solveLP, DefaultTimeLimit: defaultTimeLimit,
	Summary: "real Monge in fixed order, by linear programming in HiGHS that is made exact",
}

// Recognition orders matrices without gaps.
var Recognition = &problem.Solver{
	Problem: problem.Completion, Name: "recognition", Priority: 30, Solve: solveRecognition, DefaultTimeLimit: defaultTimeLimit,
	Summary: "permuted matrices without gaps, in polynomial time; not bottleneck Monge with permute=same",
}

// Binary decides the permuted 0/1 cases that are known to be easy.
var Binary = &problem.Solver{
	Problem: problem.Completion, Name: "binary", Priority: 20, Solve: solveBinary, DefaultTimeLimit: defaultTimeLimit,
	Summary: "permuted binary Monge, and binary NDRC with permute=independent, in O(mn) time",
}

// SAT decides the permuted cases that are NP-complete or open.
var SAT = &problem.Solver{
	Problem: problem.Completion, Name: "sat", Priority: 10, Solve: solveSAT, DefaultTimeLimit: time.Minute,
	Summary: "permuted NDRC, bottleneck Monge and real Monge, by SAT in CaDiCaL, with cuts from HiGHS for Monge",
	Params: []sdk.Param{
		{Name: "shrink", Type: sdk.IntParam, Default: "5", Min: "0", Max: "1000000", Help: "the seconds spent at most on shrinking a no to a small submatrix"},
	},
}

func isRealMonge(in *problem.Instance) bool { return in.Class == problem.Monge && !in.Binary }

func isPermuted(in *problem.Instance) bool {
	return in.Permute != problem.Fixed && in.Class != problem.Large && in.Matrix.Values.Len() > 0
}

func isFull(in *problem.Instance) bool { return !slices.Contains(in.Matrix.Gaps, true) }

var errNotPermuted = sdk.Decline("the order is fixed or does not matter")

func solveSweep(_ context.Context, in *problem.Instance, _ *problem.Run) (problem.Result, error) {
	switch {
	case in.Matrix.Values.Len() == 0:
		return yes(in, in.Matrix.Values, orders{identity(in.Matrix.Rows), identity(in.Matrix.Columns)})
	case isPermuted(in):
		return problem.Result{}, sdk.Decline("the order is open")
	case isRealMonge(in):
		return problem.Result{}, sdk.Decline("real Monge completion needs linear programming")
	}
	g := newGrid(&in.Matrix)
	filled, conflict := sweeps[in.Class](g)
	if conflict != nil {
		return no(&problem.Certificate{Cells: conflict})
	}
	return yes(in, g.vector(filled), g.lines())
}

func solveLP(ctx context.Context, in *problem.Instance, _ *problem.Run) (problem.Result, error) {
	if !isRealMonge(in) || in.Permute != problem.Fixed {
		return problem.Result{}, sdk.Decline("this is not real Monge completion in fixed order")
	}
	g := newGrid(&in.Matrix)
	if isFull(in) && violatedRectangle(g, 1) == nil {
		return yes(in, in.Matrix.Values, g.lines())
	}
	filled, refutation, err := completeMonge(ctx, g, false)
	if err != nil {
		return problem.Result{}, declinedWithoutHiGHS(err)
	} else if refutation == nil {
		return yesMonge(in, g, g.lines(), filled)
	}
	return no(farkasCertificate(g, refutation))
}

func solveRecognition(ctx context.Context, in *problem.Instance, _ *problem.Run) (problem.Result, error) {
	same := in.Permute == problem.Same
	switch {
	case !isPermuted(in):
		return problem.Result{}, errNotPermuted
	case !isFull(in):
		return problem.Result{}, sdk.Decline("the matrix has gaps")
	}
	g := newGrid(&in.Matrix)
	if in.Class == problem.NDRC {
		o, cycle := recogniseNDRC(g, same)
		if cycle != nil {
			return no(&problem.Certificate{Precedences: cycle})
		}
		return yesInOrders(in, g, o)
	}
	recognise := func(ctx context.Context, g grid) (orders, bool, error) {
		if in.Class == problem.BottleneckMonge {
			return recogniseBottleneck(ctx, g)
		}
		o, ok := recogniseMonge(g, same)
		return o, ok, nil
	}
	o, ok, err := recognise(ctx, g)
	switch {
	case err != nil:
		return problem.Result{}, err
	case !ok:
		return no(shrunkCertificate(ctx, in, g, func(ctx context.Context, part grid) bool {
			_, ok, err := recognise(ctx, part)
			return !ok && err == nil
		}))
	case same && in.Class == problem.BottleneckMonge:
		if o, ok = commonOrder(g, o); !ok {
			return problem.Result{}, sdk.Decline("the matrix is bottleneck Monge in independent orders, but whether one order serves both needs a search")
		}
	}
	return yesInOrders(in, g, o)
}

// commonOrder tries each of two independent bottleneck Monge orders for both rows and columns.
func commonOrder(g grid, o orders) (orders, bool) {
	for _, lines := range o {
		if common := (orders{lines, lines}); isBottleneck(g.pick(common)) {
			return common, true
		}
	}
	return o, false
}

func solveBinary(ctx context.Context, in *problem.Instance, _ *problem.Run) (problem.Result, error) {
	switch {
	case !isPermuted(in):
		return problem.Result{}, errNotPermuted
	case !in.Binary:
		return problem.Result{}, sdk.Decline("the instance is not binary")
	case in.Class == problem.BottleneckMonge || in.Class == problem.NDRC && in.Permute == problem.Same:
		return problem.Result{}, sdk.Decline("no polynomial method is known for %s with permute=%s", in.Class, in.Permute)
	}
	g := newGrid(&in.Matrix)
	if in.Class == problem.NDRC {
		o, filled, cycle := completeBinaryNDRC(g)
		if cycle != nil {
			return no(&problem.Certificate{Precedences: cycle})
		}
		return yes(in, g.vector(filled), o)
	}
	form, cycles := findBlocks(g)
	if cycles != nil {
		return no(&problem.Certificate{OddCycles: cycles})
	} else if in.Permute == problem.Independent {
		return yes(in, g.vector(form.fill()), form.orders())
	}
	common, err := orderBinaryMongeSame(ctx, g)
	if err != nil {
		return problem.Result{}, err
	} else if common != nil {
		return yesInOrders(in, g, orders{common, common})
	}
	return no(shrunkCertificate(ctx, in, g, func(ctx context.Context, part grid) bool {
		common, err := orderBinaryMongeSame(ctx, part)
		return common == nil && err == nil
	}))
}

// declinedWithoutHiGHS keeps a missing HiGHS from being recorded as a crash.
func declinedWithoutHiGHS(err error) error {
	if missing := highs.Available(); missing != nil && errors.Is(err, missing) {
		return sdk.Decline("%v", missing)
	}
	return err
}

func solveSAT(ctx context.Context, in *problem.Instance, run *problem.Run) (problem.Result, error) {
	switch {
	case !isPermuted(in):
		return problem.Result{}, errNotPermuted
	case in.Class == problem.Monge && in.Binary:
		return problem.Result{}, sdk.Decline("binary Monge completion needs no search")
	case max(in.Matrix.Rows, in.Matrix.Columns) > maxSATSide:
		return problem.Result{}, sdk.Decline("the limit is %d rows and columns", maxSATSide)
	}
	if err := cadical.Available(); err != nil {
		return problem.Result{}, sdk.Decline("%v", err)
	}
	g, same := newGrid(&in.Matrix), in.Permute == problem.Same
	v, err := searchOrders(ctx, g, in.Class, same, run.Seed)
	if err != nil {
		return problem.Result{}, declinedWithoutHiGHS(err)
	} else if v.certificate != nil {
		return no(v.certificate)
	}
	run.Logf("%s after %s", text.Count(v.clauses, "clause"), text.Count(v.rounds, "round"))
	if v.feasible && in.Class == problem.Monge {
		return yesMonge(in, g, v.orders, v.filled)
	} else if v.feasible {
		return yesInOrders(in, g, v.orders)
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(run.Params.Int("shrink"))*time.Second)
	defer cancel()
	return no(shrunkCertificate(ctx, in, g, func(ctx context.Context, part grid) bool {
		v, err := searchOrders(ctx, part, in.Class, same, run.Seed)
		return !v.feasible && err == nil
	}))
}
