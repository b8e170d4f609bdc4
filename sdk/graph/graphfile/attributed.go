package graphfile

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

const (
	maxAttributes = 200 // different ones on edges
	maxNesting    = 100
)

// attributeColumns gathers edges' attributes into columns, with empty cells where one is absent.
type attributeColumns struct {
	file    *text.File
	columns []*table.Column
	lines   []int
}

func (a *attributeColumns) add(values map[string]string, line int) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if slices.ContainsFunc(a.columns, func(c *table.Column) bool { return c.Name == name }) {
			continue
		}
		if len(a.columns) == maxAttributes {
			return a.file.Errorf(line, "the edges have more than the limit of %d different attributes", maxAttributes)
		}
		column := table.NewColumn(a.file, name)
		for _, earlier := range a.lines {
			column.Append("", earlier)
		}
		a.columns = append(a.columns, column)
	}
	for _, column := range a.columns {
		column.Append(values[column.Name], line)
	}
	a.lines = append(a.lines, line)
	return nil
}

// attributedGraph is what GML, GraphML and DOT have in common: vertices with
// ids, edges that may name them before they are declared, and attributes on both.
type attributedGraph struct {
	File
	attributes attributeColumns
	index      map[string]int32
	ends       [][2]string
	placed     bool // whether any vertex has coordinates
}

func newAttributedGraph(file *text.File) *attributedGraph {
	return &attributedGraph{attributes: attributeColumns{file: file}, index: map[string]int32{}}
}

// node declares a vertex, or adds attributes to one; it reports whether the vertex is new.
func (g *attributedGraph) node(id string, values map[string]string) bool {
	v, known := g.index[id]
	if !known {
		v = int32(len(g.index))
		g.index[id] = v
		g.Names.Labels, g.Names.Coordinates = append(g.Names.Labels, id), append(g.Names.Coordinates, nil)
	}
	lower := make(map[string]string, len(values))
	for _, key := range slices.Sorted(maps.Keys(values)) {
		lower[strings.ToLower(key)] = values[key]
	}
	g.Names.Labels[v] = cmp.Or(lower["label"], lower["name"], g.Names.Labels[v])
	x, xErr := strconv.ParseFloat(cmp.Or(lower["x"], lower["longitude"], lower["lon"]), 64)
	y, yErr := strconv.ParseFloat(cmp.Or(lower["y"], lower["latitude"], lower["lat"]), 64)
	if xErr == nil && yErr == nil && !math.IsNaN(x+y) && !math.IsInf(x+y, 0) {
		g.Names.Coordinates[v], g.placed = &[2]float64{x, y}, true
	}
	return !known
}

func (g *attributedGraph) edge(from, to string, values map[string]string, line int) error {
	g.ends = append(g.ends, [2]string{from, to})
	return g.attributes.add(values, line)
}

func (g *attributedGraph) finish() (*File, error) {
	for e, ends := range g.ends {
		line := g.attributes.lines[e]
		for _, id := range ends {
			if _, declared := g.index[id]; !declared {
				return nil, g.attributes.file.Errorf(line, "an edge ends at %q, which is not declared as a node", text.Clip(id))
			}
		}
		g.addEdge(g.index[ends[0]], g.index[ends[1]], line)
	}
	if !g.placed {
		g.Names.Coordinates = nil
	}
	g.Graph.Vertices, g.Columns = len(g.index), g.attributes.columns
	return &g.File, nil
}
