package graphfile

import (
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/matrixmarket"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// readMatrixMarket reads an adjacency matrix, in which a zero is no edge.
func readMatrixMarket(file *text.File, _ string) (*File, error) {
	m, err := matrixmarket.Read(file)
	switch {
	case err != nil:
		return nil, err
	case m.Rows != m.Columns:
		return nil, file.Errorf(0, "an adjacency matrix must be square, not %d×%d", m.Rows, m.Columns)
	case m.Rows > graph.MaxVertices:
		return nil, file.Errorf(0, "%d vertices are more than the limit of %d", m.Rows, graph.MaxVertices)
	}
	f := &File{listed: true, Graph: graph.Graph{Vertices: m.Rows, Directed: m.Symmetry == "general"}, Names: graph.Names{FirstLabel: 1}}
	weights := table.NewColumn(file, "weight")
	for i, value := range m.Values.Cells() {
		if x, err := exact.Parse(value); err != nil || !x.IsZero() {
			f.addEdge(m.Cells[i][0], m.Cells[i][1], m.Values.Line(i))
			weights.Append(value, m.Values.Line(i))
		}
	}
	if zeros := len(m.Cells) - len(f.lines); zeros > 0 && !m.Dense {
		file.Noticef("%s read as no edge", text.Count(zeros, "stored zero"))
	}
	if !m.Pattern {
		f.Columns = []*table.Column{weights}
	}
	return f, nil
}
