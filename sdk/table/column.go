package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/optarium/optarium/sdk/text"
)

// Column is a list of cells that remember their lines.
type Column struct {
	Name string // empty if the file gives none

	file     *text.File
	position int // from 1; 0 outside a table
	cells    []string
	lines    []int32
	strict   bool // from a format that fixes the spelling of numbers
	// Spreadsheets write semicolons where the decimal mark is a comma, and a point marks thousands.
	semicolons bool

	// The decimal mark that the cells have shown, and the one that binds later pieces of a stream.
	shownMark, fixedMark rune
}

// NewColumn returns an empty column, for readers of formats other than tables.
func NewColumn(file *text.File, name string) *Column {
	return &Column{Name: name, file: file, strict: true}
}

// Append adds a cell to a column made by NewColumn.
func (c *Column) Append(cell string, line int) {
	c.cells, c.lines = append(c.cells, cell), append(c.lines, int32(line))
}

// Len returns the number of cells.
func (c *Column) Len() int { return len(c.cells) }

// Cells returns the cells, without surrounding blanks and quotes. Do not change them.
func (c *Column) Cells() []string { return c.cells }

// Line returns the line of cell i.
func (c *Column) Line(i int) int { return int(c.lines[i]) }

// Title names the column in a message: `column "Length"`, or "column 3".
func (c *Column) Title() string {
	if c.Name == "" {
		return "column " + c.key()
	}
	return fmt.Sprintf("column %q", text.Clip(c.Name))
}

// key is what a user types to choose the column.
func (c *Column) key() string { return cmp.Or(c.Name, strconv.Itoa(c.position)) }

// IsNumeric reports whether most of the first cells look like numbers, dates or times.
func (c *Column) IsNumeric() bool {
	balance := 0
	for _, cell := range c.cells[:min(len(c.cells), sampleRows)] {
		if looksNumeric(cell) {
			balance++
		} else if cell != "" {
			balance--
		}
	}
	return balance > 0
}

func (c *Column) isEmpty() bool {
	return !slices.ContainsFunc(c.cells, func(cell string) bool { return cell != "" })
}

func (c *Column) isRowIndex() bool {
	if c.Name != "" && c.Name != "Unnamed: 0" {
		return false
	}
	return !slices.ContainsFunc(c.cells, func(cell string) bool {
		_, isInt := text.Int(cell)
		return !isInt && cell != ""
	})
}
