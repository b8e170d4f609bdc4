package problem

import (
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// Settings are the keys that the readers of files and streams understand.
func Settings() []text.Setting {
	return slices.Concat([]text.Setting{
		{Name: "format", Help: "table (closed intervals) or bed (half-open, chromosomes apart) (default: detected)"},
		{Name: "start", Help: "the column of the left ends (default: detected)"},
		{Name: "end", Help: "the column of the right ends (default: detected)"},
		{Name: "labels", Help: "the column of the intervals' names, or none (default: detected)"},
		{Name: "terminals", Help: "the column that marks terminals by 1/0, yes/no, true/false or x, or all (default: detected, else all)"},
	}, table.Settings(), table.TimeSettings())
}

func read(file *text.File) (*Instance, error) {
	listed := file.Attachment("terminals")
	s, err := openSheet(file, listed != nil)
	if err != nil {
		return nil, err
	}
	n := s.table.Rows()
	in := &Instance{Intervals: exact.Pairs{Flat: exact.MakeVector(2 * n)}, Terminals: []int32{}}
	err = s.each(func(i int, start, end exact.Number, terminal bool) {
		in.Intervals.Append(start, end)
		if terminal {
			in.Terminals = append(in.Terminals, int32(i))
		}
	})
	if err != nil {
		return nil, err
	}
	file.NoticeOpenEnd()
	if s.labels != nil {
		in.Labels = s.labels.Cells()
	}
	if s.times != nil && s.times.HasDates() {
		in.Axis = timeAxis
	} else if s.times != nil {
		in.Axis = clockAxis
	}
	in.Chromosomes = s.genome.names
	if listed != nil {
		in.Terminals, err = readTerminals(listed, in)
	}
	return in, err
}

// readTerminals reads one label a line, or one index where there are no labels.
func readTerminals(file *text.File, in *Instance) ([]int32, error) {
	content, err := file.Text()
	named := map[string][]int32{}
	for i := range int32(in.Intervals.Len()) {
		name := in.name(i)
		named[name] = append(named[name], i)
	}
	terminals := []int32{}
	for number, line := range text.Lines(content) {
		name := strings.TrimSpace(line)
		intervals, known := named[name]
		if !known && name != "" {
			return nil, file.Errorf(number, "no interval is called %q", text.Clip(name))
		}
		terminals, named[name] = append(terminals, intervals...), nil
	}
	return terminals, err
}

// sheet is a table whose columns have been given their roles.
type sheet struct {
	file  *text.File
	table *table.Table

	start, end                    *table.Column
	labels, terminals, chromosome *table.Column // each may be nil
	times                         *table.Times  // nil if the ends are numbers
	genome                        genome
}

// openSheet reads a table or a BED file. With listed, the terminals come from elsewhere.
func openSheet(file *text.File, listed bool) (*sheet, error) {
	bed, err := isBED(file)
	if err != nil {
		return nil, err
	}
	options := table.Options{HeaderWords: slices.Concat(startNames, endNames, terminalNames, labelNames)}
	if bed {
		options.Directives = []string{"track", "browser"}
	}
	s := &sheet{file: file}
	if s.table, err = table.Read(file, options); err != nil {
		return nil, err
	}
	if s.table.Rows() == 0 {
		file.Noticef("holds no intervals")
	}
	if len(s.table.Columns) == 0 && !bed {
		return nil, file.Errorf(0, "is empty; a table without intervals still has a header")
	} else if len(s.table.Columns) == 0 {
		return s, nil
	}
	if err := s.chooseColumns(bed, listed); err != nil {
		return nil, err
	}
	if !bed && (s.start.IsTime() || s.end.IsTime()) {
		s.times, err = table.NewTimes(file)
	}
	return s, err
}

// each visits the table's rows as closed intervals.
func (s *sheet) each(visit func(i int, start, end exact.Number, terminal bool)) error {
	if s.table.Rows() == 0 {
		return nil
	}
	parse, err := s.parser()
	if err != nil {
		return err
	}
	value := func(column *table.Column, i int, role string) (exact.Number, error) {
		x, err := parse(column.Cells()[i])
		if column.Cells()[i] == "" {
			return x, s.file.Errorf(column.Line(i), "the %s is missing", role)
		} else if err != nil {
			return x, s.file.Errorf(column.Line(i), "%s %v", role, err)
		}
		return x, nil
	}
	for i := range s.table.Rows() {
		start, err := value(s.start, i, "start")
		if err != nil {
			return err
		}
		end, err := value(s.end, i, "end")
		if err != nil {
			return err
		}
		if end.Less(start) {
			return s.file.Errorf(s.end.Line(i), "ends at %s, before its start at %s", text.Clip(s.end.Cells()[i]), text.Clip(s.start.Cells()[i]))
		}
		if s.chromosome != nil {
			if start, end, err = s.genome.place(s.file, s.chromosome.Cells()[i], start, end); err != nil {
				return s.file.Errorf(s.end.Line(i), "%v", err)
			}
		}
		terminal, known := true, true
		if s.terminals != nil {
			terminal, known = truth(s.terminals.Cells()[i])
		}
		if !known {
			return s.file.Errorf(s.end.Line(i), "%q in %s is neither yes nor no; choose another column with --set terminals=COLUMN, or use --set terminals=all",
				text.Clip(s.terminals.Cells()[i]), s.terminals.Title())
		}
		visit(i, start, end, terminal)
	}
	return nil
}

func (s *sheet) parser() (func(cell string) (exact.Number, error), error) {
	if s.times != nil {
		return s.times.Parse, s.times.Learn(s.start, s.end)
	}
	return table.NumberParser(s.start, s.end)
}

// truth reads a mark, also as spreadsheets in other languages write it.
func truth(cell string) (value, known bool) {
	switch strings.ToLower(cell) {
	case "1", "true", "t", "yes", "y", "x", "wahr", "ja", "vrai", "oui":
		return true, true
	case "0", "false", "f", "no", "n", "", "falsch", "nein", "faux", "non":
		return false, true
	}
	n, isInt := text.Int(strings.Replace(cell, ",", ".", 1))
	return n == 1, isInt && (n == 0 || n == 1)
}
