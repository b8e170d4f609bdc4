package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// printable replaces the control characters with which a label or a log could command the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return '\ufffd'
		}
		return r
	}, s)
}

func printableLine(s string) string {
	return printable(strings.NewReplacer("\n", " ", "\t", " ").Replace(s))
}

func marshal(value any) ([]byte, error) {
	data, err := json.Marshal(value, json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	return append(data, '\n'), err
}

func (a *app) printJSON(value any) error { return a.printMarshalled(marshal(value)) }

func (a *app) printMarshalled(data []byte, err error) error {
	if a.progress.hide(); err == nil {
		_, err = a.stdout.Write(data)
	}
	return err
}

// printTable aligns rows of cells, after an indent.
func (a *app) printTable(indent string, rows [][]string) {
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = printableLine(cell)
		}
		_, _ = fmt.Fprintln(w, indent+strings.Join(cells, "\t"))
	}
	_ = w.Flush() // a Builder cannot fail
	for line := range strings.Lines(aligned.String()) {
		a.printf("%s\n", strings.TrimRight(line, " \n"))
	}
}

// list prints items as JSON, or as a table with a hint if there are none.
func list[T any](a *app, asJSON bool, items []T, none string, header []string, row func(T) []string) error {
	switch {
	case asJSON:
		return a.printJSON(items)
	case len(items) == 0:
		a.printf("%s\n", none)
		return nil
	}
	rows := [][]string{header}
	for _, item := range items {
		rows = append(rows, row(item))
	}
	a.printTable("", rows)
	return nil
}
