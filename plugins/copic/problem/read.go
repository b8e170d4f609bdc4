package problem

import (
	"slices"
	"strings"

	"github.com/optarium/optarium/plugins/internal/matrixfile"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph/graphfile"
	"github.com/optarium/optarium/sdk/text"
)

func settings() []text.Setting {
	all := slices.Concat([]text.Setting{
		{Name: "input", Help: "what the file holds: matrix, graph, elements, qaplib or bqp (default: detected)"},
		{Name: "first", Help: "the first family: " + familySyntax + ", its JSON, or @FILE with that JSON (default: subsets)"},
		{Name: "second", Help: "the second family, likewise (default for a graph: as the first)"},
		{Name: "c", Help: "the first side's costs: one number, a list such as 3,1,4, @FILE, or a column of a graph or of elements"},
		{Name: "d", Help: "the second side's costs, likewise (default for a graph: as c)"},
		{Name: "a", Help: "a graph or elements: the cost of sharing each element, likewise; inf forbids sharing"},
		{Name: "graph", Help: "a matrix: @FILE with the graph whose edges are the rows or columns, in order"},
		{Name: "second-graph", Help: "a matrix: @FILE with another graph for the second family"},
		{Name: "source", Help: "paths, cuts: the vertex s, by its name in the graph file"},
		{Name: "target", Help: "paths, cuts: the vertex t"},
		{Name: "second-source", Help: "another s for the second family"},
		{Name: "second-target", Help: "another t for the second family"},
		{Name: "directed", Help: "whether paths follow the direction of edges: yes or no (default: as the file's format says)"},
		{Name: "lengths", Help: "a graph without c: the column of lengths that serves as c, or unit"},
		{Name: "repeats", Help: "a graph: undirected edges that repeat another's ends and costs: merge (default) or keep"},
		{Name: "instance", Help: "bqp: which one of an OR-Library file with several, from 1"},
		{Name: "sense", Help: "bqp: whether the file is to be minimised or maximised: min or max (default: max for OR-Library's own layout)"},
	}, graphfile.Settings(), matrixfile.Settings())
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(s text.Setting) bool {
		repeated := seen[s.Name]
		seen[s.Name] = true
		return repeated
	})
}

func read(file *text.File) (*Instance, error) {
	input, err := file.Choice("input", "matrix", "graph", "elements", "qaplib", "bqp")
	if err == nil && input == "" {
		input, err = detectInput(file)
	}
	if err != nil {
		return nil, err
	}
	return map[string]func(*text.File) (*Instance, error){
		"matrix": readMatrix, "graph": readGraph, "elements": readElements, "qaplib": readQAPLIB, "bqp": readBQP,
	}[input](file)
}

func detectInput(file *text.File) (string, error) {
	first, second := file.Setting("first"), file.Setting("second")
	switch {
	case matrixfile.IsNumPy(file) || file.Setting("graph") != "" || file.Setting("second-graph") != "":
		return "matrix", nil
	case needsGraph(first) || needsGraph(second):
		return "graph", nil
	case file.Setting("a") != "":
		return "elements", nil
	}
	content, err := file.Text()
	if err != nil {
		return "", err
	}
	return detectLibrary(content), nil
}

func readMatrix(file *text.File) (*Instance, error) {
	m, err := readFull(file)
	if err != nil {
		return nil, err
	}
	if slices.Equal(slices.Sorted(slices.Values(m.ColumnLabels)), []string{"a", "c", "d"}) {
		file.Noticef("the columns a, c and d are read as a matrix Q; if they are the costs of each element, use --set input=elements")
	}
	in := &Instance{FirstLabels: m.RowLabels, SecondLabels: m.ColumnLabels}
	if m.Cells != nil {
		in.Q.Entries = make([]Entry, len(m.Cells))
		for k, cell := range m.Cells {
			in.Q.Entries[k] = Entry{cell[0], cell[1], m.Values.At(k)}
		}
	} else {
		in.Q.Dense = make([]exact.Vector, m.Rows)
		for i := range in.Q.Dense {
			in.Q.Dense[i] = exact.MakeVector(m.Columns)
			for j := range m.Columns {
				in.Q.Dense[i].Append(m.Values.At(i*m.Columns + j))
			}
		}
	}
	for side, size := range []int{m.Rows, m.Columns} {
		g, err := attachedGraph(file, side)
		if err == nil {
			err = in.readFamily(file, side, file.Setting(sideNames[side]), size, g)
		}
		if err != nil {
			return nil, err
		}
	}
	return in, in.readCosts(file, nil, m.Rows, m.Columns)
}

// readFull reads a matrix without gaps. The absent entries of a sparse one are zeros.
func readFull(file *text.File) (*matrixfile.Matrix, error) {
	m, err := matrixfile.Read(file)
	switch {
	case err != nil:
		return nil, err
	case m.Rows > maxElements || m.Columns > maxElements:
		return nil, file.Errorf(0, "a %d×%d matrix is beyond the limit of %d on a side", m.Rows, m.Columns, maxElements)
	case m.Gaps != nil:
		return nil, m.Errorf(file, slices.Index(m.Gaps, true), "the cost is missing; write 0 if there is none")
	}
	return m, nil
}

func attachedGraph(file *text.File, side int) (*graphfile.File, error) {
	if !needsGraph(file.Setting(sideNames[side])) {
		return nil, nil
	}
	key := "graph"
	if side == 1 && file.Setting("second-graph") != "" {
		key = "second-graph"
	}
	attached := file.Attachment(key)
	if attached == nil {
		return nil, file.Errorf(0, "--set %s: needs a graph, whose edges are the %s of Q; give it with --set %s=@FILE", sideNames[side], [2]string{"rows", "columns"}[side], key)
	}
	return graphfile.Read(attached)
}

func isInfinite(cell string) bool {
	return slices.Contains([]string{"inf", "infinity", "∞"}, strings.ToLower(strings.TrimPrefix(cell, "+")))
}
