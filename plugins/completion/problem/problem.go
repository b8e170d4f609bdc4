// Package problem defines matrix completion (Lendl's thesis, chapter 5): its
// instance, readers and generators, and the checker.
package problem

import (
	"embed"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/plugins/internal/matrixfile"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/text"
)

// The classes. Their inequalities hold for all rows i < k and columns j < l.
const (
	Large           = "large"            // a[i][j] = max(α[i], β[j]) for some α and β
	NDRC            = "ndrc"             // no row and no column ever falls
	Monge           = "monge"            // a[i][j] + a[k][l] ≤ a[i][l] + a[k][j]
	BottleneckMonge = "bottleneck-monge" // the same with max for +
)

// The ways in which lines may be reordered.
const (
	Fixed       = "none"
	Independent = "independent"
	Same        = "same"
)

var (
	classes  = []string{Large, NDRC, Monge, BottleneckMonge}
	permutes = []string{Fixed, Independent, Same}
)

// Instance asks whether the gaps of a matrix can be filled so that it lies in a class.
type Instance struct {
	Class        string   `json:"class" sdk:"required" help:"large, ndrc (non-decreasing rows and columns), monge or bottleneck-monge"`
	Permute      string   `json:"permute" help:"none (default), independent (any row order and any column order) or same (one order for both)"`
	Binary       bool     `json:"binary" help:"given and filled entries are all 0 or 1"`
	Matrix       Matrix   `json:"matrix" sdk:"required" help:"a list of rows, with null for a gap"`
	RowLabels    []string `json:"row_labels,omitzero" sdk:"annotation" help:"a name for each row"`
	ColumnLabels []string `json:"column_labels,omitzero" sdk:"annotation" help:"a name for each column"`
}

// Solution is a filled matrix, with the orders in which it lies in the class.
type Solution struct {
	Matrix  Matrix  `json:"matrix" help:"the filled matrix, as a list of rows in the instance's own order"`
	Rows    []int32 `json:"rows,omitzero" help:"rows[i] is the row that comes i-th (default: as given)"`
	Columns []int32 `json:"columns,omitzero" help:"the same for columns"`
}

// Cell is a row and a column.
type Cell = [2]int32

// Rectangle is the four cells in two rows and two columns, each pair rising.
type Rectangle struct {
	Rows    [2]int32 `json:"rows" sdk:"required"`
	Columns [2]int32 `json:"columns" sdk:"required"`
}

// Weighted is a rectangle's Monge inequality, times a weight.
type Weighted struct {
	Rows    [2]int32     `json:"rows" sdk:"required"`
	Columns [2]int32     `json:"columns" sdk:"required"`
	Weight  exact.Number `json:"weight" sdk:"required"`
}

// Submatrix is a choice of rows and columns, each list rising.
type Submatrix struct {
	Rows    []int32 `json:"rows"`
	Columns []int32 `json:"columns"`
}

// Certificate is the reason for a no. It has exactly one member.
type Certificate struct {
	Cells       []Cell      `json:"cells,omitzero" help:"given cells in conflict: 3 for large; in fixed order 2 for ndrc, 5 for bottleneck-monge, 12 for binary monge"`
	Precedences [][2]Cell   `json:"precedences,omitzero" help:"ndrc: pairs of a smaller and a larger cell of one line, which order lines in a cycle"`
	Weights     []Weighted  `json:"weights,omitzero" help:"monge in fixed order: inequalities whose sum has no gap and fails"`
	Parity      []Rectangle `json:"parity,omitzero" help:"monge, bottleneck-monge: given rectangles that no orders satisfy together"`
	OddCycles   [][]Cell    `json:"odd_cycles,omitzero" help:"binary monge: a cycle of cells for each of A, its transpose, 1 - A and its transpose"`
	Submatrix   *Submatrix  `json:"submatrix,omitzero" help:"rows and columns that have no completion by themselves"`
}

type (
	// Solver is a solver of Completion.
	Solver = sdk.Solver[Instance, Solution, Certificate]
	// Run is its link to the host.
	Run = sdk.Run[Solution, Certificate]
	// Result is its claim.
	Result = sdk.Result[Solution, Certificate]
)

//go:embed *.go
var source embed.FS

// Completion is the problem's definition.
var Completion = &sdk.Problem[Instance, Solution, Certificate]{
	Name:        "completion",
	Summary:     "whether a matrix's gaps can be filled to make it large, non-decreasing, Monge or bottleneck Monge",
	Sense:       sdk.Decide,
	Example:     `{"problem": "completion", "class": "monge", "permute": "independent", "matrix": [[1,null,6],[null,4,2],[3,3,null]]}`,
	Normalize:   normalize,
	Read:        read,
	Settings:    settings,
	Check:       check,
	Features:    features,
	Explain:     explain,
	Exports:     map[string]func(io.Writer, *Instance, Result) error{"svg": draw, "csv": writeCSV},
	Generators:  []sdk.Generator[Instance]{planted, nearMiss, threeSAT, betweenness},
	Sample:      sample,
	Collections: collections,
	Source: sdk.Source{Variable: "Completion", Starters: starters, Packages: map[string]fs.FS{
		"github.com/optarium/optarium/plugins/completion/problem": source,
		figure.ImportPath:     figure.Source,
		matrixfile.ImportPath: matrixfile.Source,
	}},
}

func normalize(in *Instance) error {
	if in.Permute == "" {
		in.Permute = Fixed
	}
	a := &in.Matrix
	switch {
	case !slices.Contains(classes, in.Class):
		return fmt.Errorf("class: %w", text.Unknown("class", in.Class, classes))
	case !slices.Contains(permutes, in.Permute):
		return fmt.Errorf("permute: %w", text.Unknown("value", in.Permute, permutes))
	case a.Rows < 0 || a.Columns < 0 || a.Values.Len() != a.Rows*a.Columns || a.Gaps != nil && len(a.Gaps) != a.Values.Len():
		return fmt.Errorf("matrix: its cells do not make %d×%d", a.Rows, a.Columns)
	case in.Permute == Same && a.Rows != a.Columns:
		return fmt.Errorf("permute: same needs a square matrix, and this one is %d×%d", a.Rows, a.Columns)
	case in.RowLabels != nil && len(in.RowLabels) != a.Rows:
		return fmt.Errorf("row_labels: %d given for %s", len(in.RowLabels), text.Count(a.Rows, "row"))
	case in.ColumnLabels != nil && len(in.ColumnLabels) != a.Columns:
		return fmt.Errorf("column_labels: %d given for %s", len(in.ColumnLabels), text.Count(a.Columns, "column"))
	}
	if in.Binary {
		if at := a.firstNotBinary(); at >= 0 {
			return fmt.Errorf("matrix[%d][%d]: %s", at/a.Columns, at%a.Columns, notBinary(a.Values.At(at)))
		}
	}
	return nil
}

func notBinary(x exact.Number) string {
	return fmt.Sprintf("binary allows only 0 and 1, not %s", text.Clip(x.Display()))
}

func features(in *Instance) map[string]any {
	a := &in.Matrix
	return map[string]any{
		"class": in.Class, "permute": in.Permute, "binary": in.Binary, "rows": a.Rows, "columns": a.Columns,
		"cells": a.Values.Len(), "given": a.Values.Len() - a.CountGaps(), "gaps": a.CountGaps(),
	}
}
