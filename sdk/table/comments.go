package table

import "strings"

// cellsOf splits one line as the table's rows are split.
func (s *scanner) cellsOf(line string) []string {
	alone := scanner{file: s.file, separator: s.separator}
	alone.splitQuoted(line)
	return alone.cells
}

// commentedHeader returns the comment just above the first row if it names the
// columns, as numpy.savetxt, SNAP and BED write their headers.
func (s *scanner) commentedHeader(rows []row, options Options) (header row, found bool) {
	var last string
	ahead := *s
	ahead.cells, ahead.onComment = nil, func(comment string) { header.line, last = ahead.line, comment }
	if !ahead.next() || last == "" {
		return header, false
	}
	header.cells = s.cellsOf(strings.TrimLeft(last, "#% "))
	return header, len(header.cells) == len(ahead.cells) && isHeaderByName(header.cells, rows, options, 2)
}

// noticeRowlikeComment warns of the first comment that could be a row, as one that starts with the name "#7" is.
func (t *Table) noticeRowlikeComment(comment string) {
	s := t.rows
	isProse := s.separator == ' ' && (len(comment) == 1 || comment[1] <= ' ')
	if isProse || s.line <= t.HeaderLine || t.shape.least < 2 {
		return
	}
	if cells := len(s.cellsOf(comment)); cells >= t.shape.least && cells <= t.shape.width {
		t.file.Noticef("line %d starts with %c, and is left out as a comment like any other such line; if it is a row, put its first cell in quotes", s.line, comment[0])
		s.onComment = nil
	}
}
