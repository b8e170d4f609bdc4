package graphfile

import (
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

var lengthNames = []string{"length", "lengths", "len", "weight", "weights", "w", "distance", "dist", "cost", "value"}

// Lengths returns each edge's length, none negative: from the column that
// --set lengths names, else from the one that is named or placed like a length,
// else 1. The setting "unit" also gives 1.
func (f *File) Lengths() (exact.Vector, error) {
	column, err := f.lengthColumn()
	if err != nil || column == nil {
		return exact.Repeat(exact.Int(1), len(f.Graph.Edges)), err
	}
	const advice = "choose another column with --set lengths=NAME, or --set lengths=unit"
	lengths, err := column.Numbers("length", advice)
	for e := range lengths.Len() {
		if lengths.At(e).Sign() < 0 {
			return lengths, f.source.Errorf(column.Line(e), "length %s is negative; %s", text.Clip(column.Cells()[e]), advice)
		}
	}
	return lengths, err
}

func (f *File) lengthColumn() (*table.Column, error) {
	setting := f.source.Setting("lengths")
	if setting == "unit" {
		return nil, nil
	}
	column, err := table.Choose(f.source, f.Columns, "lengths", lengthNames...)
	if err != nil || setting != "" {
		return column, err
	}
	numeric := slices.DeleteFunc(slices.Clone(f.Columns), func(c *table.Column) bool { return !c.IsNumeric() })
	switch {
	case column != nil:
	case f.tableRows && len(numeric) > 1:
		return nil, table.Ambiguous(f.source, numeric, "lengths")
	case f.tableRows && len(numeric) == 1:
		column = numeric[0]
	case len(f.Columns) == 1 && f.Columns[0].Name == "":
		column = f.Columns[0] // so that a bad value is reported, not passed over
	case len(numeric) > 0 || f.tableRows && len(f.Columns) > 0:
		f.source.Noticef("nothing is named like a length, so every edge has length 1; choose a column with --set lengths=NAME")
	}
	if column != nil && !slices.Contains([]string{"length", "weight"}, strings.ToLower(column.Name)) {
		f.source.Noticef("lengths are taken from %s", column.Title())
	}
	return column, nil
}

// MergeRepeats makes the graph undirected. An edge that a list or an arc format
// gives again, in either direction and with the same values, becomes one edge.
// The vectors hold a value for each edge, and are shortened with them. Columns
// no longer match the edges afterwards, so read them first.
func (f *File) MergeRepeats(values ...*exact.Vector) {
	g := &f.Graph
	mayRepeat := f.listed || g.Directed
	if g.Directed = false; !mayRepeat {
		return
	}
	compare := func(a, b int32) int {
		for _, v := range values {
			if order := v.At(int(a)).Cmp(v.At(int(b))); order != 0 {
				return order
			}
		}
		return 0
	}
	// Edges are grouped by their lower end, with a counting sort.
	type arc struct{ higher, edge int32 }
	start, arcs := make([]int32, g.Vertices+2), make([]arc, len(g.Edges))
	for _, ends := range g.Edges {
		start[min(ends[0], ends[1])+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	for e, ends := range g.Edges {
		next := &start[min(ends[0], ends[1])+1]
		arcs[*next] = arc{max(ends[0], ends[1]), int32(e)}
		*next++
	}
	order := func(a, b arc) int {
		if a.higher != b.higher {
			return int(a.higher - b.higher)
		}
		return compare(a.edge, b.edge)
	}
	repeated := make([]bool, len(g.Edges))
	for v := range g.Vertices {
		if group := arcs[start[v]:start[v+1]]; len(group) > 1 {
			slices.SortStableFunc(group, order)
			for i := 1; i < len(group); i++ {
				if order(group[i-1], group[i]) == 0 {
					repeated[group[i].edge] = true
				}
			}
		}
	}
	if merged := f.dropEdges(repeated, values); merged > 0 {
		f.source.Noticef("%s merged with an earlier one between the same vertices", text.Count(merged, "repeated edge"))
	}
}

// ContractZeros removes the edges of length 0 and makes one vertex of their
// ends, which leaves all distances as they were.
func (f *File) ContractZeros(lengths *exact.Vector) {
	g := &f.Graph
	zero := make([]bool, len(g.Edges))
	glue := graph.Graph{Vertices: g.Vertices}
	for e, ends := range g.Edges {
		if zero[e] = lengths.At(e).IsZero(); zero[e] {
			glue.Edges = append(glue.Edges, ends)
		}
	}
	if len(glue.Edges) == 0 {
		return
	}
	f.source.Noticef("%s of length 0 contracted, the first on line %d", text.Count(len(glue.Edges), "edge"), f.Line(slices.Index(zero, true)))
	f.dropEdges(zero, []*exact.Vector{lengths})
	merged, count := glue.Components()
	var names graph.Names
	for v, into := range merged {
		if int(into) == len(names.Labels) { // the smallest vertex names them all
			names.Labels = append(names.Labels, f.Names.Label(int32(v)))
			if f.Names.Coordinates != nil {
				names.Coordinates = append(names.Coordinates, f.Names.Coordinates[v])
			}
		}
	}
	for e, ends := range g.Edges {
		g.Edges[e] = [2]int32{merged[ends[0]], merged[ends[1]]}
	}
	g.Vertices, f.Names = count, names
}

func (f *File) dropEdges(drop []bool, values []*exact.Vector) (dropped int) {
	if !slices.Contains(drop, true) {
		return 0
	}
	for _, v := range values {
		kept := exact.MakeVector(len(drop))
		for e := range drop {
			if !drop[e] {
				kept.Append(v.At(e))
			}
		}
		*v = kept
	}
	edges, lines := f.Graph.Edges, f.lines
	f.Graph.Edges, f.lines, f.Columns = edges[:0], lines[:0], nil
	for e, ends := range edges {
		if !drop[e] {
			f.addEdge(ends[0], ends[1], int(lines[e]))
		}
	}
	return len(drop) - len(f.lines)
}
