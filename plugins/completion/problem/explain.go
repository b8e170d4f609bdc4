package problem

import (
	"encoding/csv"
	"fmt"
	"io"
	"math/big"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// headline answers the instance's question in one sentence.
func headline(in *Instance, status sdk.Status) string {
	goal := map[string]string{Large: "large", NDRC: "non-decreasing in rows and columns", Monge: "Monge", BottleneckMonge: "bottleneck Monge"}[in.Class]
	goal += map[string]string{Independent: " in some order of rows and of columns", Same: " in some common order of rows and columns"}[in.Permute]
	matrix, gaps := fmt.Sprintf("the %d×%d matrix", in.Matrix.Rows, in.Matrix.Columns), in.Matrix.CountGaps()
	filled := "filled"
	if in.Binary {
		filled = "filled with 0 and 1"
	}
	switch {
	case status == sdk.Unknown:
		return fmt.Sprintf("Open: can %s, with %s, be made %s?", matrix, text.Count(gaps, "gap"), goal)
	case gaps == 0 && status == sdk.Feasible:
		return fmt.Sprintf("Yes: %s is %s.", matrix, goal)
	case gaps == 0:
		return fmt.Sprintf("No: %s is not %s.", matrix, strings.Replace(goal, "some", "any", 1))
	case status == sdk.Feasible:
		return fmt.Sprintf("Yes: with its %s %s, %s is %s.", text.Count(gaps, "gap"), filled, matrix, goal)
	}
	return fmt.Sprintf("No: %s cannot be %s so that it is %s.", matrix, filled, strings.Replace(goal, "some", "any", 1))
}

func explain(w io.Writer, in *Instance, result Result, items int) {
	fmt.Fprintln(w, headline(in, result.Status))
	if result.Solution != nil {
		explainSolution(w, in, result.Solution, items)
	}
	g := argumentOf(in, result)
	if g == nil {
		return
	}
	fmt.Fprintln(w, g.premise)
	for at, step := range g.steps {
		if at == items {
			fmt.Fprintf(w, "  … and %d more\n", len(g.steps)-at)
			break
		}
		fmt.Fprintln(w, " ", step)
	}
	if g.conclusion != "" {
		fmt.Fprintln(w, g.conclusion)
	}
}

// argumentOf returns nil for a result without a valid certificate.
func argumentOf(in *Instance, result Result) *argument {
	if result.Certificate == nil {
		return nil
	}
	g, _ := follow(in, result.Certificate)
	return g
}

func explainSolution(w io.Writer, in *Instance, s *Solution, items int) {
	rows, columns := s.orders()
	if len(rows) == 0 || len(columns) == 0 || items <= 0 {
		return
	}
	rows, columns = rows[:min(items, len(rows))], columns[:min(items, len(columns))]
	out := tabwriter.NewWriter(w, 0, 0, 1, ' ', tabwriter.AlignRight)
	for _, j := range columns {
		fmt.Fprintf(out, "\t%s ", short(in.label(1, j), 24))
	}
	fmt.Fprintln(out, "\t")
	for _, i := range rows {
		fmt.Fprintf(out, "  %s:", short(in.label(0, i), 24))
		for _, j := range columns {
			format := "\t%s "
			if in.Matrix.IsGap(int(i), int(j)) {
				format = "\t[%s]"
			}
			fmt.Fprintf(out, format, shortValue(&s.Matrix, Cell{i, j}, 24))
		}
		fmt.Fprintln(out, "\t")
	}
	_ = out.Flush() // plugins write to buffers
	if in.Matrix.CountGaps() > 0 {
		fmt.Fprintln(w, "Filled cells are in brackets.")
	}
	if len(rows) < in.Matrix.Rows || len(columns) < in.Matrix.Columns {
		fmt.Fprintf(w, "These are the first %d×%d cells; --out FILE.csv writes all.\n", len(rows), len(columns))
	}
}

// short returns a label on one line and of at most limit characters.
func short(label string, limit int) string {
	letters := []rune(strings.Join(strings.FieldsFunc(label, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " "))
	if len(letters) > limit {
		letters = append(letters[:limit-1], '…')
	}
	return string(letters)
}

// shortValue rounds, and says so, if the exact value has more than limit characters.
func shortValue(a *Matrix, c Cell, limit int) string {
	if word := a.cell(c).Display(); len(word) <= limit {
		return word
	}
	return fmt.Sprintf("≈%.*g", max(1, limit/4), new(big.Float).SetPrec(64).SetRat(a.cell(c).Rat()))
}

// writeCSV writes the filled matrix in the instance's order, or without a solution the instance.
func writeCSV(w io.Writer, in *Instance, result Result) error {
	a, out := &in.Matrix, csv.NewWriter(w)
	if result.Solution != nil {
		a = &result.Solution.Matrix
	}
	var record []string
	if in.ColumnLabels != nil {
		if in.RowLabels != nil {
			record = append(record, "")
		}
		for _, label := range in.ColumnLabels {
			record = append(record, table.Inert(label))
		}
		_ = out.Write(record) // Error reports it
	}
	for i := range a.Rows {
		if record = record[:0]; in.RowLabels != nil {
			record = append(record, table.Inert(in.RowLabels[i]))
		}
		for j := range a.Columns {
			if a.IsGap(i, j) {
				record = append(record, "*")
			} else {
				record = append(record, a.At(i, j).Display())
			}
		}
		_ = out.Write(record)
	}
	out.Flush()
	return out.Error()
}
