package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/optarium/optarium/sdk/text"
)

// shape is where a table's parts lie.
type shape struct {
	names      []string
	headerLine int
	firstLine  int // of the data
	width      int // the most cells in a row, with those of trailing separators
	least      int // the fewest
}

func findShape(s *scanner, options Options) (shape, error) {
	rows, file := s.sample(), s.file
	setting, err := file.Choice("header", "yes", "no")
	if err != nil || len(rows) == 0 {
		return shape{}, err
	}
	header := -1
	if setting != "no" {
		titles := countTitles(rows, options)
		if titles > 0 && isHeader(rows[titles].cells, rows[titles+1:], options) && !isHeaderByName(rows[0].cells, rows[1:], options, 2) {
			header = titles
			file.Noticef("the header is on line %d; %s above it left out", rows[header].line, text.Count(titles, "line"))
		} else if setting == "yes" || isHeader(rows[0].cells, rows[1:], options) {
			header = 0
		}
	}
	if header >= 0 {
		return shapeBelow(rows[header]), nil
	}
	if comment, isHeader := s.commentedHeader(rows, options); isHeader && setting == "" {
		file.Noticef("the comment on line %d is read as the header; if it is none, use --set header=no", comment.line)
		return shapeBelow(comment), nil
	}
	first := rows[0].cells
	if setting == "" && !slices.ContainsFunc(first, looksNumeric) {
		file.Noticef("line %d is read as data; if it names the columns, use --set header=yes", rows[0].line)
	}
	return shape{firstLine: rows[0].line, width: len(first), least: len(trimEmpty(first))}, nil
}

func shapeBelow(header row) shape {
	names := header.cells
	return shape{names: names, headerLine: header.line, firstLine: header.line + 1, width: len(names), least: len(trimEmpty(names))}
}

// countTitles returns how many rows may stand above the header.
func countTitles(rows []row, options Options) (titles int) {
	width, _ := commonWidth(rows)
	for titles < len(rows)-1 && isTitle(rows[titles].cells, width) {
		titles++
	}
	// A title as wide as the table shows only by the names below it. Single letters are too often data.
	if titles == 0 && len(rows) > 2 && !slices.ContainsFunc(rows[1].cells, func(cell string) bool { return len(cell) == 1 }) &&
		isHeaderByName(rows[1].cells, slices.Concat(rows[:1], rows[2:]), options, 2) {
		return 1
	}
	return titles
}

// isTitle reports whether a row has one cell, in whichever column, or another width than the table.
func isTitle(cells []string, width int) bool {
	first, filled := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }), len(trimEmpty(cells))
	return !looksNumeric(cells[first]) && (filled == first+1 && width > 1 || len(cells) != width && filled != width)
}

// isHeader reports whether cells hold known column names, or words above columns of numbers.
func isHeader(cells []string, below []row, options Options) bool {
	if isHeaderByName(cells, below, options, 1) {
		return true
	}
	wordsAboveNumbers := false
	for i, cell := range cells {
		numbers, others := 0, 0
		for _, r := range below {
			switch {
			case i >= len(r.cells) || isBlank(r.cells[i], options):
			case looksNumeric(r.cells[i]):
				numbers++
			default:
				others++
			}
		}
		switch {
		case numbers <= others:
		case looksNumeric(cell):
			// A number above numbers is data, except in pandas' header ",0,1,2".
			return isDefaultHeader(cells, below)
		case !isBlank(cell, options) && !occursIn(below, cell):
			wordsAboveNumbers = true
		}
	}
	return wordsAboveNumbers
}

func isHeaderByName(cells []string, below []row, options Options, needed int) bool {
	if slices.ContainsFunc(cells, looksNumeric) {
		return false
	}
	for _, cell := range cells {
		words := Words(cell)
		known := slices.ContainsFunc(append(words, strings.Join(words, "")), func(word string) bool {
			return (len(word) > 1 || len(words) == 1) && slices.Contains(options.HeaderWords, word)
		})
		if occursIn(below, cell) {
			return false // "u" may be a column or a vertex, but only a vertex comes again
		} else if known {
			needed--
		}
	}
	return needed <= 0
}

func isDefaultHeader(cells []string, below []row) bool {
	for i, cell := range cells[1:] {
		if n, ok := text.Int(cell); !ok || n != int64(i) {
			return false
		}
	}
	return cells[0] == "" && !slices.ContainsFunc(below, func(r row) bool { return r.cells[0] == "" })
}

func occursIn(rows []row, cell string) bool {
	return cell != "" && slices.ContainsFunc(rows, func(r row) bool { return slices.Contains(r.cells, cell) })
}

func isBlank(cell string, options Options) bool {
	return cell == "" || slices.ContainsFunc(options.Blanks, func(blank string) bool { return strings.EqualFold(blank, cell) })
}

// looksNumeric is generous: dates and times count too.
func looksNumeric(cell string) bool {
	cell = strings.TrimLeft(cell, "+-−.,")
	return cell != "" && cell[0]-'0' <= 9 && strings.Trim(cell, "0123456789+-.,:/ 'eETZ\u00a0\u202f") == ""
}

// Words splits a column name into lower-case words: "Station from (A)" and "stationFrom_a" give the same.
func Words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
