package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// Limits on a workbook, which costs far more memory than its size suggests.
const (
	maxWorkbookSize = 256 << 20 // unpacked
	maxSheetCells   = 20_000_000
)

// IsWorkbook reports whether Text gives a sheet, whose numeric cells always have a decimal point.
func (f *File) IsWorkbook() bool { return bytes.HasPrefix(f.Data, []byte("PK\x03\x04")) }

// sheetText returns a sheet of an .xlsx workbook as tab-separated text, in which line n is row n.
func (f *File) sheetText() (content string, err error) {
	defer func() {
		if panicked := recover(); panicked != nil { // the library indexes by what the file says
			err = fmt.Errorf("the workbook is damaged: %v", panicked)
		}
		if err != nil {
			err = f.Errorf(0, "%v", err)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(f.Data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbookSize, UnzipXMLSizeLimit: maxWorkbookSize})
	if err != nil {
		return "", fmt.Errorf("is no whole .xlsx workbook of at most %d MiB unpacked: %w", maxWorkbookSize>>20, err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	s, err := chooseSheet(book, f.Setting("sheet"))
	if err != nil {
		return "", err
	}
	return s.text()
}

type sheet struct {
	book  *excelize.File
	name  string
	rows  [][]string
	width int
	dates map[int]bool // by style
}

func chooseSheet(book *excelize.File, wanted string) (*sheet, error) {
	names := book.GetSheetList()
	if wanted != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
			return readSheet(book, names[i])
		}
		return nil, fmt.Errorf("--set sheet: %w", Unknown("sheet", wanted, names))
	}
	var chosen *sheet
	for _, name := range names {
		switch s, err := readSheet(book, name); {
		case err != nil:
			return nil, err
		case s.width > 0 && chosen != nil:
			return nil, fmt.Errorf("both the sheets %q and %q hold data; choose one with --set sheet=NAME", chosen.name, name)
		case s.width > 0:
			chosen = s
		}
	}
	if chosen == nil {
		return nil, errors.New("holds no sheet with data")
	}
	return chosen, nil
}

func readSheet(book *excelize.File, name string) (*sheet, error) {
	s := &sheet{book: book, name: name, dates: map[int]bool{}}
	rows, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	for err == nil && rows.Next() {
		var cells []string
		cells, err = rows.Columns(excelize.Options{RawCellValue: true})
		if s.rows, s.width = append(s.rows, cells), max(s.width, len(cells)); len(s.rows)*max(1, s.width) > maxSheetCells {
			err = fmt.Errorf("the sheet %q spans more than the limit of %d cells", name, maxSheetCells)
		}
	}
	return s, errors.Join(err, rows.Error(), rows.Close())
}

var cellEscapes = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ", "\x00", "")

func (s *sheet) text() (string, error) {
	var out strings.Builder
	for r, cells := range s.rows {
		for c := range s.width {
			if c > 0 {
				out.WriteByte('\t')
			}
			if c >= len(cells) || cells[c] == "" {
				continue
			}
			number, isNumber, err := s.number(cells[c], r, c)
			if err != nil {
				return "", err
			} else if isNumber {
				out.WriteString(number)
			} else {
				out.WriteString(`"` + cellEscapes.Replace(cells[c]) + `"`)
			}
		}
		out.WriteByte('\n')
	}
	return out.String(), nil
}

// number spells a numeric cell as it was typed: 0.1 where the file has 0.10000000000000001, and a date as a date.
func (s *sheet) number(raw string, row, column int) (spelling string, isNumber bool, err error) {
	value, parseErr := strconv.ParseFloat(raw, 64)
	if parseErr != nil {
		return "", false, nil
	}
	address, err := excelize.CoordinatesToCellName(column+1, row+1)
	if err != nil {
		return "", false, err
	}
	kind, err := s.book.GetCellType(s.name, address)
	if err != nil || kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		return "", false, err
	}
	style, err := s.book.GetCellStyle(s.name, address)
	if err != nil || !s.isDate(style) {
		return strconv.FormatFloat(value, 'f', -1, 64), true, err
	}
	epoch, layout := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), "2006-01-02T15:04:05.999"
	if properties, err := s.book.GetWorkbookProps(); err == nil && properties.Date1904 != nil && *properties.Date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	if value >= 0 && value < 1 {
		layout = "15:04:05.999"
	}
	const millisecondsPerDay = 24 * 60 * 60 * 1000
	return time.UnixMilli(epoch.UnixMilli() + int64(math.Round(value*millisecondsPerDay))).UTC().Format(layout), true, nil
}

var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|General`)

func (s *sheet) isDate(styleID int) bool {
	isDate, known := s.dates[styleID]
	if known {
		return isDate
	}
	if style, err := s.book.GetStyle(styleID); err == nil && style.CustomNumFmt != nil {
		isDate = strings.ContainsAny(formatLiterals.ReplaceAllString(*style.CustomNumFmt, ""), "ymdhsYMDHS")
	} else if err == nil { // the built-in formats of ECMA-376
		id := style.NumFmt
		isDate = id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
	}
	s.dates[styleID] = isDate
	return isDate
}
