package problem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/sdk"
)

func check(ctx context.Context, in *Instance, claim Result) (sdk.Finding, error) {
	c := claim.Certificate
	switch {
	case c != nil && claim.Status != sdk.Infeasible:
		return sdk.Finding{}, errors.New("only a no has a certificate")
	case claim.Solution != nil:
		return sdk.Finding{}, checkSolution(in, claim.Solution)
	case claim.Status != sdk.Infeasible:
		return sdk.Finding{}, nil
	case c == nil:
		return searchOrders(ctx, in, &Submatrix{Rows: identity(in.Matrix.Rows), Columns: identity(in.Matrix.Columns)})
	}
	if _, err := follow(in, c); err != nil {
		return sdk.Finding{}, err
	}
	if c.Submatrix != nil {
		return searchOrders(ctx, in, c.Submatrix)
	}
	return sdk.Finding{Infeasible: true}, nil
}

func checkSolution(in *Instance, s *Solution) error {
	a, x := &in.Matrix, &s.Matrix
	if x.Rows != a.Rows || x.Columns != a.Columns {
		return fmt.Errorf("matrix: is %d×%d, but the instance's is %d×%d", x.Rows, x.Columns, a.Rows, a.Columns)
	}
	if at := slices.Index(x.Gaps, true); at >= 0 {
		return fmt.Errorf("matrix[%d][%d]: is not filled", at/a.Columns, at%a.Columns)
	}
	if at := firstChanged(a, x); at >= 0 {
		return fmt.Errorf("matrix[%d][%d]: is %v, but was given as %v", at/a.Columns, at%a.Columns, x.Values.At(at), a.Values.At(at))
	}
	if in.Binary {
		if at := x.firstNotBinary(); at >= 0 {
			return fmt.Errorf("matrix[%d][%d]: %s", at/a.Columns, at%a.Columns, notBinary(x.Values.At(at)))
		}
	}
	rows, columns := s.orders()
	if err := errors.Join(checkOrder("rows", rows, a.Rows), checkOrder("columns", columns, a.Columns)); err != nil {
		return err
	}
	switch {
	case in.Permute == Fixed && (!slices.IsSorted(rows) || !slices.IsSorted(columns)):
		return errors.New("permute is none, so rows and columns must keep their order")
	case in.Permute == Same && !slices.Equal(rows, columns):
		return errors.New("permute is same, so rows and columns must have one order")
	case a.Values.Len() == 0:
		return nil
	}
	return checkClass(in.Class, x, rows, columns)
}

// orders fills in the default for an order that is left out or empty.
func (s *Solution) orders() (rows, columns []int32) {
	if rows = s.Rows; len(rows) == 0 {
		rows = identity(s.Matrix.Rows)
	}
	if columns = s.Columns; len(columns) == 0 {
		columns = identity(s.Matrix.Columns)
	}
	return rows, columns
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

func checkOrder(name string, order []int32, n int) error {
	if len(order) != n {
		return fmt.Errorf("%s: lists %d of %d", name, len(order), n)
	}
	seen := make([]bool, n)
	for at, line := range order {
		if line < 0 || int(line) >= n || seen[line] {
			return fmt.Errorf("%s[%d]: %d is out of range or repeated", name, at, line)
		}
		seen[line] = true
	}
	return nil
}

// firstChanged returns the index of a given cell of a that x does not keep, or −1.
func firstChanged(a, x *Matrix) int {
	given, givenUnit, givenFits := a.Values.Scaled()
	filled, filledUnit, filledFits := x.Values.Scaled()
	if givenFits && filledFits && givenUnit == filledUnit && a.Gaps != nil {
		for at, gap := range a.Gaps {
			difference := given[at] ^ filled[at]
			if gap { // a conditional move: gaps are too irregular for a branch
				difference = 0
			}
			if difference != 0 {
				return at
			}
		}
		return -1
	}
	for at := range a.Values.Len() {
		if (a.Gaps == nil || !a.Gaps[at]) && !a.Values.At(at).Equal(x.Values.At(at)) {
			return at
		}
	}
	return -1
}
