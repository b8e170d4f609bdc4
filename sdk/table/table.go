// Package table reads delimited text as people and spreadsheets save it. It
// finds the separator, the header and the decimal mark, and stops with the name
// of the deciding setting where a file leaves one of them open.
package table

import (
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/text"
)

// Settings are the keys that Read and Column.Numbers honour.
func Settings() []text.Setting {
	return []text.Setting{
		{Name: "separator", Help: "between a table's cells: comma, semicolon, tab, pipe or space (default: detected)"},
		{Name: "header", Help: "whether a table's first row names its columns: yes or no (default: detected)"},
		{Name: "decimal", Help: "the decimal mark in a table: point or comma (default: detected)"},
	}
}

// Options adapt Read to a kind of table.
type Options struct {
	// HeaderWords are column names, as Words gives them, that mark a row as the header.
	HeaderWords []string
	// Blanks are cell values, such as "NA", that stand for a missing number.
	Blanks []string
	// KeepIndex keeps columns under an empty name: row numbers as pandas writes them, and empty ones between others.
	KeepIndex bool
	// Directives are first words of lines that are no rows, as "track" is in BED.
	Directives []string
}

// Table is a rectangle of cells.
type Table struct {
	Columns    []*Column
	HeaderLine int // 0 if there is no header
	file       *text.File
	rows       *scanner
	shape      shape
	all        []*Column // with those that were left out
}

// Rows returns the number of rows below the header.
func (t *Table) Rows() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return t.Columns[0].Len()
}

// Read parses a file as a table. Empty rows, and lines that start with # or %, are skipped.
func Read(file *text.File, options Options) (*Table, error) {
	content, err := file.Text()
	if err != nil {
		return nil, err
	}
	file.Setting("decimal") // it applies to the table, whether or not numbers are read from it
	rows, err := newScanner(file, content, options.Directives)
	if err != nil {
		return nil, err
	}
	shape, err := findShape(rows, options)
	if err != nil {
		return nil, err
	}
	t := &Table{file: file, HeaderLine: shape.headerLine, rows: rows, shape: shape}
	for i := range shape.width {
		t.all = append(t.all, &Column{file: file, semicolons: rows.separator == ';'})
		if i < len(shape.names) {
			t.all[i].Name = shape.names[i]
		}
	}
	rows.onComment = t.noticeRowlikeComment
	if err := t.fill(); err != nil {
		return nil, err
	}
	t.Columns, rows.onComment = t.all, nil // later pieces number their lines anew
	// A trailing separator leaves a last column without a name or a value.
	for n := len(t.Columns); n > 0 && t.Columns[n-1].Name == "" && t.Columns[n-1].isEmpty(); n-- {
		t.Columns = t.Columns[:n-1]
	}
	if !options.KeepIndex && t.HeaderLine > 0 {
		t.Columns = slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return c.Name == "" && c.Len() > 0 && c.isEmpty() })
	}
	if !options.KeepIndex && t.HeaderLine > 0 && len(t.Columns) > 1 && t.Columns[0].isRowIndex() {
		file.Noticef("the unnamed first column is taken for row numbers, and left out")
		t.Columns = t.Columns[1:]
	}
	for i, column := range t.Columns {
		column.position = i + 1
	}
	return t, nil
}

// Continue replaces the cells of every column by the rows in a later piece of
// the same table, as a reader of streams needs. The piece is decoded text, and
// its lines are numbered from 1 again.
func (t *Table) Continue(piece string) error {
	t.rows.rest, t.rows.nextLine, t.shape.firstLine = piece, 1, 1
	if err := t.fill(); err != nil {
		return err
	}
	for i, column := range t.all {
		column.fixedMark = column.shownMark
		if i > 0 && !slices.Contains(t.Columns, column) && !column.isEmpty() {
			row := slices.IndexFunc(column.cells, func(cell string) bool { return cell != "" })
			return t.file.Errorf(column.Line(row), "has a value in column %d, which was empty at the start and so left out; give the table a header", i+1)
		}
	}
	return nil
}

func (t *Table) fill() error {
	rows, shape := t.rows, t.shape
	capacity := min(strings.Count(rows.rest, "\n")+1, len(rows.rest)/max(1, shape.width)+1)
	lines := make([]int32, 0, capacity)
	for _, column := range t.all {
		column.cells = slices.Grow(column.cells[:0], capacity)
	}
	for rows.next() {
		if rows.line < shape.firstLine {
			continue
		}
		cells := rows.cells
		if len(cells) < shape.least || len(cells) > shape.width && len(trimEmpty(cells)) > shape.width {
			return t.file.Errorf(rows.line, "has %s, but the table has %s",
				text.Count(len(cells), "cell"), text.Count(shape.least, "column"))
		}
		for i, column := range t.all {
			cell := ""
			if i < len(cells) {
				cell = cells[i]
			}
			column.cells = append(column.cells, cell)
		}
		lines = append(lines, int32(rows.line))
	}
	for _, column := range t.all {
		column.lines = lines
	}
	return rows.err
}

// Choose returns the column that the user picked with --set key=NAME or
// key=POSITION, or else the one whose name is among the usual ones, or else nil.
// Several usual names are an error: the file does not say which is meant.
func Choose(file *text.File, columns []*Column, key string, usual ...string) (*Column, error) {
	if chosen := file.Setting(key); chosen != "" {
		return named(file, columns, key, chosen)
	}
	// A whole name ("length") beats a first word ("Length (km)").
	for _, matches := range []func(words []string) bool{
		func(words []string) bool { return slices.Contains(usual, strings.Join(words, "")) },
		func(words []string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 && slices.Contains(usual, word) })
		},
	} {
		found := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return !matches(Words(c.Name)) })
		if len(found) > 1 {
			return nil, Ambiguous(file, found, key)
		} else if len(found) == 1 {
			return found[0], nil
		}
	}
	return nil, nil
}

// Ambiguous returns the error for several columns that could each be the one that key selects.
func Ambiguous(file *text.File, candidates []*Column, key string) error {
	titles := make([]string, len(candidates))
	for i, c := range candidates {
		titles[i] = c.Title()
	}
	return file.Errorf(0, "%s could each give the %s; choose with --set %s=COLUMN", strings.Join(titles, " and "), key, key)
}

func named(file *text.File, columns []*Column, key, name string) (*Column, error) {
	position, isPosition := text.Int(name)
	for _, matches := range []func(*Column) bool{
		func(c *Column) bool { return c.Name == name },
		func(c *Column) bool { return strings.EqualFold(c.Name, name) },
		func(c *Column) bool { return isPosition && position > 0 && int64(c.position) == position },
	} {
		switch found := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return !matches(c) }); {
		case len(found) == 1:
			return found[0], nil
		case len(found) > 1:
			return nil, file.Errorf(0, "--set %s: several columns are named %q; give its position instead", key, name)
		}
	}
	var names []string
	for _, c := range columns {
		names = append(names, c.key())
	}
	return nil, file.Errorf(0, "--set %s: %v", key, text.Unknown("column", name, names))
}
