package table

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/internal/jsonscan"
	"github.com/optarium/optarium/sdk/text"
)

// Numbers reads every cell as an exact number. In an error, what names the
// quantity ("length") and advice, if not empty, says what the user can do.
func (c *Column) Numbers(what, advice string) (exact.Vector, error) {
	parse, err := NumberParser(c)
	if err != nil {
		return exact.Vector{}, err
	}
	if advice != "" {
		advice = "; " + advice
	}
	numbers := exact.MakeVector(c.Len())
	for i, cell := range c.cells {
		x, err := parse(cell)
		switch {
		case cell == "":
			return exact.Vector{}, c.file.Errorf(c.Line(i), "the %s is missing%s", what, advice)
		case err != nil:
			return exact.Vector{}, c.file.Errorf(c.Line(i), "%s %v%s", what, err, advice)
		}
		numbers.Append(x)
	}
	return numbers, nil
}

// NumberParser returns the function that reads the cells of these columns, one
// or more of the same file, with the decimal mark that they use together.
func NumberParser(columns ...*Column) (func(cell string) (exact.Number, error), error) {
	mark, shown, err := decimalMark(columns)
	if shown {
		columns[0].shownMark = mark
	}
	grouped := groupedWithPoint
	if mark == ',' {
		grouped = groupedWithComma
	}
	noticed := false
	return func(cell string) (exact.Number, error) {
		if n, ok := jsonscan.Int(cell); ok {
			return exact.Int(n), nil
		}
		if shortest, isFloat := printedFloat(cell); isFloat {
			if !noticed && len(strings.TrimRight(cell[:strings.IndexByte(cell, 'e')], "0")) > len("-1.23456789012345") {
				columns[0].file.Noticef("numbers printed from floats, such as %s, are read as the shortest decimal of that float, %s", cell, shortest)
				noticed = true
			}
			cell = shortest
		}
		if mark == '.' {
			if x, err := exact.Parse(cell); err == nil {
				return x, nil
			}
		}
		plain := strings.Replace(cell, "−", "-", 1)
		if grouped.MatchString(plain) && (mark == '.' || !columns[0].file.IsWorkbook() || !couldBeThousands.MatchString(plain)) {
			plain = strings.Map(func(r rune) rune {
				if r != mark && strings.ContainsRune(groupMarks+".,", r) {
					return -1
				}
				return r
			}, plain)
		}
		if mark == ',' && strings.Contains(plain, ".") {
			return exact.Number{}, fmt.Errorf("%q has a decimal point among decimal commas", text.Clip(cell))
		}
		if x, err := exact.Parse(strings.Replace(plain, string(mark), ".", 1)); err == nil {
			return x, nil
		}
		return exact.Parse(cell) // for the error, in the cell's own spelling
	}, err
}

// printedFloat recognises numpy.savetxt's %.18e, which turns 1.74 into 1.739999999999999991e+00.
func printedFloat(cell string) (shortest string, ok bool) {
	const digits = 18
	if unsigned := strings.TrimPrefix(cell, "-"); len(unsigned) < digits+6 || unsigned[digits+2] != 'e' {
		return "", false
	}
	value, err := strconv.ParseFloat(cell, 64)
	return strconv.FormatFloat(value, 'g', -1, 64), err == nil && strconv.FormatFloat(value, 'e', digits, 64) == cell
}

const groupMarks = " '’\u00a0\u202f"

var (
	groupedWithPoint = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([,` + groupMarks + `]\d{3})+(\.\d*)?$`)
	groupedWithComma = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([.` + groupMarks + `]\d{3})+(,\d*)?$`)
	couldBeThousands = regexp.MustCompile(`^(-|\+|−)?[1-9]\d{0,2}[.,]\d{3}$`)
)

// decimalMark finds a cell that can be read in one way only. Without one,
// "1.234" has a decimal point, and "1,234" is an error.
func decimalMark(columns []*Column) (mark rune, shown bool, err error) {
	file := columns[0].file
	if columns[0].strict {
		return '.', false, nil
	} else if fixed := columns[0].fixedMark; fixed != 0 {
		return fixed, true, nil
	}
	switch setting, err := file.Choice("decimal", "point", "comma"); {
	case setting == "comma":
		return ',', false, nil
	case setting == "point" || err != nil:
		return '.', false, err
	}
	var doubt error
	var pointed string
	for _, c := range columns {
		for i, cell := range c.cells {
			last := len(cell) - 1
			for last >= 0 && cell[last] != '.' && cell[last] != ',' { // LastIndexAny is slow on short cells
				last--
			}
			switch {
			case last < 0 || !looksNumeric(cell):
			case strings.Count(cell, cell[last:last+1]) > 1: // 1,234,567
				return rune('.' + ',' - cell[last]), true, nil
			case !couldBeThousands.MatchString(cell):
				return rune(cell[last]), true, nil
			case cell[last] == ',' && doubt == nil:
				doubt = file.Errorf(c.Line(i), "the comma in %q may mark decimals or thousands; say which with --set decimal=comma or --set decimal=point", cell)
			default:
				pointed = cmp.Or(pointed, cell)
			}
		}
	}
	if pointed != "" && doubt == nil && columns[0].semicolons {
		file.Noticef("the point in %q is read as a decimal point; if it marks thousands, use --set decimal=comma", pointed)
	}
	return '.', pointed != "", doubt
}
