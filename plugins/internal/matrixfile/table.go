package matrixfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

var gapWords = []string{"*", "?", "NA", "N/A", "#N/A", "NaN", "null"}

func isGap(cell string) bool {
	if cell == "" || cell[0]-'0' <= 9 || cell[0] == '-' {
		return cell == ""
	}
	return slices.ContainsFunc(gapWords, func(word string) bool { return strings.EqualFold(word, cell) })
}

func readTable(file *text.File, content string, partial bool) (*Matrix, error) {
	t, err := table.Read(file, table.Options{Blanks: gapWords, KeepIndex: true})
	if err != nil {
		return nil, err
	}
	if t.Rows() == 0 {
		return nil, file.Errorf(t.HeaderLine, "holds no matrix")
	}
	columns, skipped, m := t.Columns, 0, &Matrix{}
	labelled, err := hasRowLabels(file, t)
	if err != nil {
		return nil, err
	}
	if labelled {
		m.RowLabels, columns = clones(columns[0].Cells()), columns[1:]
	}
	switch {
	case len(columns) == 0:
		return nil, file.Errorf(t.Columns[0].Line(0), "holds no numbers; if the cells are not told apart, use --set separator=NAME")
	case t.HeaderLine > 0:
		for _, column := range columns {
			m.ColumnLabels = append(m.ColumnLabels, strings.Clone(column.Name))
		}
	case file.Setting("header") != "":
	case labelled && m.RowLabels[0] == "" && t.Rows() > 1: // an empty corner: the columns are named by numbers
		skipped, m.RowLabels = 1, m.RowLabels[1:]
		for _, column := range columns {
			m.ColumnLabels = append(m.ColumnLabels, strings.Clone(column.Cells()[0]))
		}
	case labelled || countsUp(columns):
		file.Noticef("line %d is read as data; if it names the columns, use --set header=yes", columns[0].Line(0))
	}
	var gapLines []int
	for number, line := range text.Lines(content) {
		if !partial || labelled || number >= columns[0].Line(t.Rows()-1) {
			break
		}
		// A spreadsheet writes an empty cell of a single column as a blank line.
		blankCell := len(columns) == 1 && number > columns[0].Line(0) && strings.TrimSpace(line) == ""
		if number > t.HeaderLine && (blankCell || hasOnlyEmptyCells(line)) {
			gapLines = append(gapLines, number)
		}
	}
	if gapLines != nil {
		file.Noticef("line %d has only empty cells and is read as a row of gaps", gapLines[0])
	}
	m.Rows, m.Columns = t.Rows()-skipped+len(gapLines), len(columns)
	if err := m.fill(file, columns, skipped, gapLines); err != nil {
		return nil, err
	}
	noticeEmptyEdges(file, content, t, gapLines)
	file.NoticeOpenEnd()
	return m, nil
}

func (m *Matrix) fill(file *text.File, columns []*table.Column, next int, gapLines []int) error {
	if err := checkCells(file, m.Rows, m.Columns); err != nil {
		return err
	}
	parse, err := table.NumberParser(columns...)
	if err != nil {
		return err
	}
	lines := make([]int, m.Rows)
	m.line = func(entry int) int { return lines[entry/m.Columns] }
	m.Values = exact.MakeVector(m.Rows * m.Columns)
	for i := range lines {
		if lines[i] = columns[0].Line(next); len(gapLines) > 0 && gapLines[0] < lines[i] {
			lines[i], gapLines = gapLines[0], gapLines[1:]
			for range columns {
				m.appendGap(m.Rows * m.Columns)
			}
			continue
		}
		next++
		for _, column := range columns {
			cell := column.Cells()[next-1]
			if isGap(cell) {
				m.appendGap(m.Rows * m.Columns)
				continue
			}
			x, err := parse(cell)
			if err != nil {
				return m.Errorf(file, m.Values.Len(), "%v", err)
			}
			m.Values.Append(x)
		}
	}
	return nil
}

// hasRowLabels takes a first column for labels if it is mostly words, or lies below an empty name.
func hasRowLabels(file *text.File, t *table.Table) (bool, error) {
	if setting, err := file.Choice("row-labels", "yes", "no"); setting != "" || err != nil {
		return setting == "yes", err
	}
	first := t.Columns[0]
	if t.HeaderLine > 0 && (first.Name == "" || first.Name == "Unnamed: 0") {
		return true, nil
	}
	words, counts := 0, t.HeaderLine > 0 && t.Rows() > 2
	start, _ := text.Int(first.Cells()[0])
	for i, cell := range first.Cells() {
		counts = counts && cell == strconv.Itoa(int(start)+i)
		if strings.Trim(cell, "0123456789+-−.,/ 'eE\u00a0\u202f") != "" && !isGap(cell) || strings.EqualFold(cell, "e") {
			words++
		} else if !isGap(cell) {
			words--
		}
	}
	if counts {
		file.Noticef("%s is read as data; if it numbers the rows, use --set row-labels=yes", first.Title())
	} else if words > 0 && t.HeaderLine == 0 {
		file.Noticef("the first column is taken for row labels; if it is data, use --set row-labels=no")
	}
	return words > 0, nil
}

// countsUp recognises the header 0,1,2 that pandas writes for unnamed columns.
func countsUp(columns []*table.Column) bool {
	for j, column := range columns {
		if column.Cells()[0] != strconv.Itoa(j) {
			return false
		}
	}
	return len(columns) > 2
}

const separators = ",;\t|"

func hasOnlyEmptyCells(line string) bool {
	return strings.TrimLeft(line, separators+` "`) == "" && strings.ContainsAny(line, separators+`"`) && strings.Count(line, `"`)%2 == 0
}

// noticeEmptyEdges warns of rows and columns of nothing but empty cells. A
// table leaves them out, although they may have been meant as gaps.
func noticeEmptyEdges(file *text.File, content string, t *table.Table, gapLines []int) {
	first, emptyRow := t.Columns[0].Line(0), 0
	for number, line := range text.Lines(content) {
		line = strings.TrimRight(line, " ")
		if _, kept := slices.BinarySearch(gapLines, number); number >= first && emptyRow == 0 && !kept && hasOnlyEmptyCells(line) {
			emptyRow = number
			file.Noticef("line %d has only empty cells and is left out; for a row of gaps, write * in one of them", number)
		}
		if number == first && line != "" && strings.Contains(separators, line[len(line)-1:]) &&
			t.Columns[len(t.Columns)-1].Cells()[0] != "" {
			file.Noticef("a last column of empty cells is left out; for a column of gaps, write * in one of them")
		}
	}
}

// clones lets go of the file's text.
func clones(cells []string) []string {
	labels := make([]string, len(cells))
	for i, cell := range cells {
		labels[i] = strings.Clone(cell)
	}
	return labels
}
