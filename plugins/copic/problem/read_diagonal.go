package problem

import (
	"cmp"
	"slices"
	"strings"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph/graphfile"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// readGraph makes the edges the elements of both sides.
func readGraph(file *text.File) (*Instance, error) {
	g, err := graphfile.Read(file)
	if err != nil {
		return nil, err
	}
	in := &Instance{}
	if err := in.readDiagonal(file, g.Columns, len(g.Graph.Edges)); err != nil {
		return nil, err
	}
	if in.C.IsZero() {
		if in.C, err = g.Lengths(); err != nil {
			return nil, err
		}
	}
	if in.D.IsZero() {
		in.D = in.C
	}
	descriptions := [2]string{file.Setting("first"), cmp.Or(file.Setting("second"), file.Setting("first"))}
	directed := false
	if slices.ContainsFunc(descriptions[:], func(d string) bool { return strings.EqualFold(d, KindPaths) }) {
		if directed, err = isDirected(file, g); err != nil {
			return nil, err
		}
	}
	if repeats, err := file.Choice("repeats", "merge", "keep"); err != nil {
		return nil, err
	} else if repeats == "keep" {
		g.Graph.Directed = g.Graph.Directed && directed
	} else if !directed {
		in.mergeRepeats(g)
	}
	for side, description := range descriptions {
		if err := in.readFamily(file, side, description, len(g.Graph.Edges), g); err != nil {
			return nil, err
		}
	}
	return in, nil
}

func (in *Instance) mergeRepeats(g *graphfile.File) {
	d := in.Q.Diagonal
	marks := family.Tabulate(d.Values.Len(), func(e int) exact.Number {
		if d.Forbids(e) {
			return exact.Int(1)
		}
		return exact.Number{}
	})
	g.MergeRepeats(&in.C, &in.D, &d.Values, &marks)
	d.Forbidden = nil
	for e := range marks.Len() {
		if !marks.At(e).IsZero() {
			d.forbid(e, marks.Len())
		}
	}
}

// readElements reads a table with a row for each element of both sides.
func readElements(file *text.File) (*Instance, error) {
	t, err := table.Read(file, table.Options{HeaderWords: []string{"a", "c", "d", "name", "label"}, Blanks: []string{"inf"}})
	if err != nil {
		return nil, err
	} else if t.Rows() == 0 {
		return nil, file.Errorf(t.HeaderLine, "lists no elements")
	}
	in := &Instance{}
	if first := t.Columns[0]; !first.IsNumeric() && !slices.ContainsFunc(first.Cells(), isInfinite) {
		in.FirstLabels, in.SecondLabels = first.Cells(), first.Cells()
	}
	for side, name := range sideNames {
		if err := in.readFamily(file, side, file.Setting(name), t.Rows(), nil); err != nil {
			return nil, err
		}
	}
	file.NoticeOpenEnd()
	return in, in.readDiagonal(file, t.Columns, t.Rows())
}

func (in *Instance) readDiagonal(file *text.File, columns []*table.Column, size int) (err error) {
	if in.Q.Diagonal, err = readList(file, "a", columns, size); err != nil {
		return err
	} else if in.Q.Diagonal.Values.IsZero() {
		return file.Errorf(0, "say what it costs if both sets hold an element, with --set a=COLUMN, a=NUMBER or a=inf; "+
			"if this file is Q, give its graph with --set graph=@FILE")
	}
	return in.readCosts(file, columns, size, size)
}

// readCosts leaves a vector absent if neither a setting nor a column gives it.
func (in *Instance) readCosts(file *text.File, columns []*table.Column, sizes ...int) error {
	for side, costs := range []*exact.Vector{&in.C, &in.D} {
		key := "cd"[side : side+1]
		list, err := readList(file, key, columns, sizes[side])
		if err != nil {
			return err
		} else if list.Forbidden != nil {
			return file.Errorf(0, "%s of element %d is infinite, which only a can be", key, slices.Index(list.Forbidden, true))
		}
		*costs = list.Values
	}
	return nil
}

// readList takes a number for each element from an attached file, from the
// setting itself, or from the column that the setting or the key names.
func readList(file *text.File, key string, columns []*table.Column, size int) (*Diagonal, error) {
	if attached := file.Attachment(key); attached != nil {
		m, err := readFull(attached)
		if err != nil {
			return nil, err
		} else if m.Cells != nil || min(m.Rows, m.Columns) > 1 || m.Values.Len() != size {
			return nil, attached.Errorf(0, "expected one full row or column of %d numbers for %s, found %d×%d", size, key, m.Rows, m.Columns)
		}
		return &Diagonal{Values: m.Values}, nil
	}
	setting := file.Setting(key)
	if setting != "" {
		cells := strings.Split(strings.Trim(setting, "[] "), ",")
		list, _, err := parseList(cells, exact.Parse)
		switch {
		case err != nil && columns != nil: // the name of a column
		case err != nil:
			return nil, file.Errorf(0, "--set %s: %v", key, err)
		case len(cells) == 1:
			return &Diagonal{exact.Repeat(list.Values.At(0), size), repeated(list.Forbidden, size)}, nil
		case len(cells) != size:
			return nil, file.Errorf(0, "--set %s: %d numbers given for %d elements", key, len(cells), size)
		default:
			return list, nil
		}
	}
	column, err := table.Choose(file, columns, key, key)
	if err != nil || column == nil {
		return &Diagonal{}, err
	}
	parse, err := table.NumberParser(column)
	if err != nil {
		return nil, err
	}
	list, row, err := parseList(column.Cells(), parse)
	if err != nil {
		return nil, file.Errorf(column.Line(row), "%s %v; choose another column with --set %s=NAME", key, err, key)
	}
	return list, nil
}

func repeated(forbidden []bool, size int) []bool {
	if forbidden == nil || size == 0 {
		return nil
	}
	return slices.Repeat(forbidden, size)
}

func parseList(cells []string, parse func(string) (exact.Number, error)) (list *Diagonal, failed int, err error) {
	list = &Diagonal{Values: exact.MakeVector(len(cells))}
	for e, cell := range cells {
		var x exact.Number
		if cell = strings.TrimSpace(cell); isInfinite(cell) {
			list.forbid(e, len(cells))
		} else if x, err = parse(cell); err != nil {
			return nil, e, err
		}
		list.Values.Append(x)
	}
	return list, 0, nil
}
