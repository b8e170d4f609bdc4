package problem

import (
	"cmp"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/table"
)

// The usual names of columns.
var (
	startNames    = strings.Fields("start starts started begin from left l lo low lower min pickup chromstart")
	endNames      = strings.Fields("end ends ended stop finish to until right r hi high upper max dropoff chromend")
	terminalNames = strings.Fields("terminal terminals steiner required mandatory")
	labelNames    = strings.Fields("label name id")
)

func (s *sheet) chooseColumns(bed, listed bool) error {
	chooseEnds := s.chooseEnds
	if bed {
		chooseEnds = s.chooseBEDColumns
	}
	if err := chooseEnds(); err != nil {
		return err
	}
	if s.start == s.end {
		s.file.Noticef("%s gives both ends, so every interval is a point", s.start.Title())
	}
	if !listed {
		if err := s.chooseTerminals(bed); err != nil {
			return err
		}
	}
	if err := s.chooseLabels(bed); err != nil || bed {
		return err
	}
	var titles []string
	for _, c := range s.free() {
		titles = append(titles, strings.TrimPrefix(c.Title(), "column "))
	}
	if len(titles) > 0 {
		s.file.Noticef("columns left out: %s", strings.Join(titles[:min(len(titles), 20)], ", "))
	}
	return s.refuseUnmarkedBED()
}

// free returns the columns that have no role yet.
func (s *sheet) free() []*table.Column {
	return where(s.table.Columns, func(c *table.Column) bool {
		return c != s.start && c != s.end && c != s.labels && c != s.terminals && c != s.chromosome
	})
}

func where(columns []*table.Column, keep func(*table.Column) bool) []*table.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *table.Column) bool { return !keep(c) })
}

// choose takes the user's choice among all columns, or else a usual name among the candidates.
func (s *sheet) choose(key string, candidates []*table.Column, usual ...string) (*table.Column, error) {
	if s.file.Setting(key) != "" {
		candidates = s.table.Columns
	}
	return table.Choose(s.file, candidates, key, usual...)
}

func (s *sheet) chooseEnds() (err error) {
	values := where(s.table.Columns, func(c *table.Column) bool { return c.IsNumeric() || c.IsTime() })
	// "Start time" beats "Start station", and a "start" full of words is an error at its line.
	for _, candidates := range [][]*table.Column{where(values, (*table.Column).IsTime), values, s.table.Columns} {
		if s.start, err = s.choose("start", candidates, startNames...); err != nil {
			return err
		}
		if s.end, err = s.choose("end", candidates, endNames...); err != nil || s.start != nil && s.end != nil {
			return err
		}
	}
	if times := where(values, (*table.Column).IsTime); len(times) == 2 {
		values = times
	} else if len(values) == 3 && s.table.HeaderLine == 0 && holdsMarks(values[2]) {
		values = values[:2]
	}
	// A named start beside an unknown name may well be a start and a duration.
	if len(values) != 2 || s.start != nil || s.end != nil {
		return s.file.Errorf(0, "cannot tell which columns hold the ends; choose them with --set start=COLUMN --set end=COLUMN, or use --set format=bed")
	}
	s.start, s.end = values[0], values[1]
	if s.table.HeaderLine > 0 {
		s.file.Noticef("%s is read as the start and %s as the end; --set start=COLUMN and --set end=COLUMN choose others", s.start.Title(), s.end.Title())
	}
	return nil
}

// holdsMarks reports whether a column says yes or no in every row.
func holdsMarks(c *table.Column) bool {
	return !slices.ContainsFunc(c.Cells(), func(cell string) bool {
		_, known := truth(cell)
		return !known
	})
}

func (s *sheet) chooseTerminals(bed bool) (err error) {
	if strings.EqualFold(s.file.Setting("terminals"), "all") {
		return nil
	}
	if s.terminals, err = s.choose("terminals", s.free(), terminalNames...); s.terminals != nil || err != nil || bed || s.table.HeaderLine > 0 {
		return err
	}
	switch marks := where(s.free(), holdsMarks); len(marks) {
	case 0:
	case 1:
		s.terminals = marks[0]
		s.file.Noticef("%s marks the terminals; if it does not, use --set terminals=all", s.terminals.Title())
	default:
		return table.Ambiguous(s.file, marks, "terminals")
	}
	return nil
}

// chooseLabels never fails for want of a clear choice, as labels do not change the answer.
func (s *sheet) chooseLabels(bed bool) (err error) {
	switch setting := s.file.Setting("labels"); {
	case strings.EqualFold(setting, "none"):
	case setting != "":
		s.labels, err = s.choose("labels", nil)
	case bed && len(s.free()) > 0:
		s.labels = s.free()[0]
	default:
		for _, name := range labelNames {
			named, _ := s.choose("labels", s.free(), name)
			s.labels = cmp.Or(s.labels, named)
		}
		if words := where(s.free(), func(c *table.Column) bool { return !c.IsNumeric() }); s.labels == nil && len(words) == 1 {
			s.labels = words[0]
		}
	}
	return err
}
