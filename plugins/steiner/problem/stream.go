package problem

import (
	"errors"
	"io"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// Row is an interval of a stream.
type Row struct {
	Start, End exact.Number
	Terminal   bool
	Index      int64 // from 0, as in an instance read from the same text
	Line       int
	Text       string // its start, end and label as the stream spells them, as three cells of CSV
}

// Stream reads a table or a BED file of any length in bounded memory.
type Stream struct {
	pieces   pieces
	settings map[string]string
	notify   func(notice string)

	sheet    *sheet
	lines    int // before the current piece
	count    int64
	notified int
	rows     []Row
}

// NewStream returns a reader that honours Settings, and tells notify of the choices that it makes.
func NewStream(source io.Reader, settings map[string]string, notify func(notice string)) *Stream {
	return &Stream{pieces: pieces{source: source}, settings: settings, notify: notify}
}

// Next returns the intervals that have arrived, valid until the next call, or io.EOF.
// Bad input is a *text.Error.
func (s *Stream) Next() ([]Row, error) {
	err := s.readPiece()
	if s.sheet != nil {
		for _, notice := range s.sheet.file.Notices()[s.notified:] {
			s.notify(forStream(notice))
			s.notified++
		}
	}
	if placed, ok := errors.AsType[*text.Error](err); ok {
		if placed.Line > 0 {
			placed.Line += s.lines
		}
		placed.File, placed.Message = "", forStream(placed.Message)
	}
	return s.rows, err
}

func forStream(message string) string { return strings.ReplaceAll(message, "--set ", "--param ") }

func (s *Stream) readPiece() error {
	s.rows = s.rows[:0]
	piece, err := s.pieces.next(s.sheet == nil)
	if err != nil {
		return err
	}
	file, err := text.Open("stdin", piece, s.settings)
	if err != nil {
		return err
	}
	content, err := file.Text()
	if err != nil {
		return err
	}
	if s.sheet == nil && strings.HasPrefix(strings.TrimSpace(content), "{") {
		return file.Errorf(0, "a stream is a table or BED, not JSON; use `optarium solve -`")
	} else if s.sheet == nil {
		s.sheet, err = openSheet(file, false)
	} else {
		err = s.sheet.table.Continue(content)
	}
	if err == nil {
		err = s.sheet.each(s.addRow)
	}
	if err == nil {
		s.lines += strings.Count(content, "\n")
	}
	return err
}

func (s *Stream) addRow(i int, start, end exact.Number, terminal bool) {
	label := ""
	if s.sheet.labels != nil {
		label = quoted(table.Inert(s.sheet.labels.Cells()[i]))
	}
	s.rows = append(s.rows, Row{
		Start: start, End: end, Terminal: terminal, Index: s.count, Line: s.lines + s.sheet.start.Line(i),
		Text: quoted(s.sheet.start.Cells()[i]) + "," + quoted(s.sheet.end.Cells()[i]) + "," + label,
	})
	s.count++
}

// quoted returns a cell as CSV spells it.
func quoted(cell string) string {
	for i := range len(cell) {
		if c := cell[i]; c == ',' || c == '"' || c == '\n' || c == '\r' {
			return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	return cell
}
