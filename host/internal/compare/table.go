package compare

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// Table is a header and rows, whose first column is a name and the others figures.
type Table [][]string

func (v *Versus) ratio() string {
	if v.Interval == nil {
		return fmt.Sprintf("%.2f", v.TimeRatio)
	}
	return fmt.Sprintf("%.2f (%.2f to %.2f)", v.TimeRatio, v.Interval[0], v.Interval[1])
}

// Summary has a row for each entrant. For a machine to read, the interval has columns of its own and no digit is cut.
func (c *Comparison) Summary(forMachine bool) Table {
	t := Table{{"Solver", "Runs", "Solved", "Proved", "Best found", "Timeouts", "Failures", "Missing", "Mean time (s)", "Primal integral (s)", "Wins", "Losses", "Time ratio"}}
	digits := "%.3f"
	if forMachine {
		t[0], digits = append(t[0], "Ratio low", "Ratio high"), "%g"
	}
	for _, e := range c.Entrants {
		row := []string{e.Label}
		for _, count := range []int{e.Runs, e.Solved, e.Proved, e.BestFound, e.Timeouts, e.Failures, e.Missing} {
			row = append(row, fmt.Sprint(count))
		}
		row = append(row, fmt.Sprintf(digits, e.MeanTime), fmt.Sprintf(digits, e.PrimalIntegral))
		if v := e.Versus; v != nil && !forMachine {
			row = append(row, fmt.Sprint(v.Wins), fmt.Sprint(v.Losses), v.ratio())
		} else if v != nil {
			if row = append(row, fmt.Sprint(v.Wins), fmt.Sprint(v.Losses), fmt.Sprint(v.TimeRatio)); v.Interval != nil {
				row = append(row, fmt.Sprint(v.Interval[0]), fmt.Sprint(v.Interval[1]))
			}
		}
		t = append(t, append(row, make([]string, len(t[0])-len(row))...))
	}
	return t
}

// Explanation says how to read the summary.
func (c *Comparison) Explanation() string {
	against := "the first row"
	if c.gated {
		against = "the baseline"
	}
	return fmt.Sprintf("%s. The mean time is geometric, shifted by %g s, and charges the time limit for what is not solved.\n"+
		"Wins, losses and the time ratio, with its 95%% bootstrap interval, are against %s.", text.Count(c.Instances, "instance"), c.Shift, against)
}

// Detail has a row for each instance, with each entrant's objective, standing and charged time.
func (c *Comparison) Detail() Table {
	t := Table{{"Instance", "Best known"}}
	for _, e := range c.Entrants {
		t[0] = append(t[0], e.Label, e.Label+" state", e.Label+" (s)")
	}
	for i, target := range c.Targets {
		row := []string{target.Name, target.Best}
		for _, e := range c.Entrants {
			cell, objective := e.Cells[i], ""
			if cell.Objective != nil {
				objective = cell.Objective.String()
			}
			row = append(row, objective, cell.State(), fmt.Sprintf("%.3f", cell.Seconds))
		}
		t = append(t, row)
	}
	return t
}

// State says in a word how far an entrant got.
func (c Cell) State() string {
	switch {
	case c.Missing:
		return "missing"
	case c.Proved:
		return "proved"
	case c.Solved:
		return "claimed"
	case c.Answered:
		return "checked"
	}
	return "none"
}

// WriteCSV writes the table so that no cell becomes a formula in a spreadsheet.
func (t Table) WriteCSV(w io.Writer) error { return csv.NewWriter(w).WriteAll(t.escaped(table.Inert)) }

var markdownEscapes = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`, "<", "&lt;", ">", "&gt;", "&", "&amp;", "$", `\$`, "~", `\~`)

// WriteMarkdown writes a pipe table.
func (t Table) WriteMarkdown(w io.Writer) error {
	var out strings.Builder
	for i, row := range t.escaped(markdownEscapes.Replace) {
		if fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | ")); i == 0 {
			fmt.Fprintf(&out, "| --- |%s\n", strings.Repeat(" ---: |", len(row)-1))
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", // after \\ these would be read as its arguments
)

// notInOT1 are the letters of Latin-1 and Latin Extended-A that LaTeX's default font encoding cannot build.
const notInOT1 = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų"

// latex also spells out the characters for which pdfLaTeX has no glyph, and would stop.
func latex(cell string) string {
	var out strings.Builder
	for _, r := range latexEscapes.Replace(cell) {
		if r < 0x7f || r >= 'À' && r <= 'ž' && unicode.IsLetter(r) && !strings.ContainsRune(notInOT1, r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\texttt{U+%04X}`, r)
		}
	}
	return out.String()
}

// WriteLaTeX writes a tabular for the booktabs package.
func (t Table) WriteLaTeX(w io.Writer) error {
	var out strings.Builder
	fmt.Fprintf(&out, "\\begin{tabular}{l%s}\n\\toprule\n", strings.Repeat("r", len(t[0])-1))
	for i, row := range t.escaped(latex) {
		if fmt.Fprintf(&out, "%s \\\\\n", strings.Join(row, " & ")); i == 0 {
			out.WriteString("\\midrule\n")
		}
	}
	_, err := io.WriteString(w, out.String()+"\\bottomrule\n\\end{tabular}\n")
	return err
}

func (t Table) escaped(escape func(string) string) Table {
	escaped := make(Table, len(t))
	for i, row := range t {
		for _, cell := range row {
			escaped[i] = append(escaped[i], escape(strings.Map(func(r rune) rune {
				if unicode.IsControl(r) {
					return ' '
				}
				return r
			}, cell)))
		}
	}
	return escaped
}
