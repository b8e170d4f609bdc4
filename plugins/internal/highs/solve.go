package highs

import (
	"context"
	"errors"
	"math"
)

// ErrOutOfMemory is the error of a solve that needed more than its limit.
var ErrOutOfMemory = errors.New("HiGHS ran out of memory")

// Status is how a solve ended.
type Status int

// The statuses.
const (
	Stopped Status = iota // by the context, or by a limit in Options.Settings
	Optimal               // with no gap
	Infeasible
	Unbounded
	UnboundedOrInfeasible // presolve did not find out which
)

// BasisStatus is the place of a column or a row in a simplex basis.
type BasisStatus int32

// The places, numbered as in HiGHS.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
	AtZero // a free variable outside the basis
)

// Options are the conditions of one solve. The time limit is the context's.
// The callbacks run on the goroutine that called Solve.
type Options struct {
	Start       []float64 // a feasible solution of a MIP to start from, by column
	Seed        uint64
	MemoryLimit int64             // in bytes; 0 for the 2 GiB that WebAssembly allows
	Settings    map[string]string // HiGHS's own options, such as "presolve": "off" or "solver": "ipm"
	WantRay     bool              // fill Result.Ray, which may take a second solve unless presolve is off

	OnSolution func(values []float64, objective float64) // each better solution of a MIP
	OnBound    func(bound float64)                       // each better bound of a MIP
	OnLog      func(line string)
}

// Result is what a solve found.
type Result struct {
	Status    Status
	Values    []float64 // the best feasible solution, by column; nil if there is none
	Objective float64   // its value
	Bound     float64   // on the optimum; infinite if there is none

	// For an optimal LP: cost = ColumnDuals + Aᵀ·RowDuals, whichever the sense.
	RowDuals, ColumnDuals []float64
	// For an optimal LP that was solved to a vertex.
	RowBasis, ColumnBasis []BasisStatus
	// Ray proves an LP infeasible. Weigh the rows with it, a positive weight
	// taking the row's lower limit and a negative one its upper: the sum is an
	// inequality "≥" that nothing within the columns' limits meets. It is nil if
	// HiGHS has none, as when a column's or a row's own limits cross.
	Ray []float64
}

// Solve solves a model once. See Session.Solve.
func Solve(ctx context.Context, m *Model, options Options) (Result, error) {
	session := Open(m)
	defer session.Close()
	return session.Solve(ctx, options)
}

// WholeBound rounds a bound on an objective whose values are all integers. It
// first gives way by more than HiGHS's tolerances, so 6.9999999 bounds a maximum by 7.
func (m *Model) WholeBound(bound float64) float64 {
	slack := 1e-4 + 1e-9*math.Abs(bound)
	switch {
	case math.IsInf(bound, 0):
		return bound
	case m.Maximise:
		return math.Floor(bound + slack)
	}
	return math.Ceil(bound - slack)
}
