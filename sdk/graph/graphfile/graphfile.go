// Package graphfile reads graphs from edge lists and CSV, DIMACS and PACE,
// METIS, Matrix Market, GraphML, GML, DOT, graph6 and TNTP.
package graphfile

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/matrixmarket"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// File is a graph as its file gives it. Graph.Directed says whether the format
// spoke of arcs; a problem on undirected graphs calls MergeRepeats.
type File struct {
	Graph graph.Graph
	Names graph.Names
	// Columns hold what the file says about each edge besides its ends.
	Columns []*table.Column

	source    *text.File
	lines     []int32 // of the edges
	listed    bool    // the format has no way to tell a parallel edge from a repeat
	tableRows bool    // the columns' names are the user's own, not a format's
}

type reader func(file *text.File, content string) (*File, error)

var readers = map[string]reader{
	"edges": readEdgeList, "dimacs": readDIMACS, "metis": readMETIS, "mtx": readMatrixMarket,
	"graphml": readGraphML, "gml": readGML, "dot": readDOT, "graph6": readGraph6, "tntp": readTNTP,
}

var formatOfExtension = map[string]string{
	"csv": "edges", "tsv": "edges", "edges": "edges", "edgelist": "edges", "el": "edges",
	"gr": "dimacs", "col": "dimacs", "clq": "dimacs", "dimacs": "dimacs", "graph": "metis", "metis": "metis",
	"mtx": "mtx", "graphml": "graphml", "gml": "gml", "dot": "dot", "gv": "dot", "g6": "graph6", "graph6": "graph6",
	"tntp": "tntp", "xlsx": "edges",
}

func formats() []string { return slices.Sorted(maps.Keys(readers)) }

// Settings are the keys that Read honours.
func Settings() []text.Setting {
	return append([]text.Setting{
		{Name: "format", Help: "the graph file's format: " + strings.Join(formats(), ", ") + " (default: detected)"},
		{Name: "from", Help: "an edge list's column of first endpoints, by name or position"},
		{Name: "to", Help: "an edge list's column of second endpoints"},
	}, table.Settings()...)
}

// Read parses a graph file, whose format it takes from the content or else the extension.
func Read(file *text.File) (*File, error) {
	content, err := file.Text()
	if err != nil {
		return nil, err
	}
	format, err := file.Choice("format", formats()...)
	switch {
	case err != nil:
		return nil, err
	case strings.TrimSpace(content) == "":
		return nil, file.Errorf(0, "is empty")
	case format == "":
		format = detect(file, content)
	}
	read := readers[format]
	if read == nil {
		read = readEdgeListOrMETIS
	}
	f, err := read(file, content)
	if err == nil {
		f.source = file
	}
	return f, err
}

var signatures = []struct {
	format string
	start  *regexp.Regexp
}{
	{"graphml", regexp.MustCompile(`^\s*<(\?xml|graphml|!--|!DOCTYPE)`)},
	{"tntp", regexp.MustCompile(`^\s*(?i:<NUMBER OF )`)},
	{"graph6", regexp.MustCompile(`^>>graph6<<`)},
	{"dimacs", regexp.MustCompile(`^(\s*[cC#%].*\n)*\s*[pP][ \t]+[A-Za-z]\S*[ \t]+\d+[ \t]+\d`)},
	{"gml", regexp.MustCompile(`^(\s*(#|Creator|Version).*\n)*\s*graph\s*\[`)},
	{"dot", regexp.MustCompile(`^(\s|//.*|#.*|/\*(?s:.*?)\*/)*(?i:(strict\s+)?(di)?graph)\b\s*("[^"]*"|[\w.]*)\s*\{`)},
}

func detect(file *text.File, content string) string {
	if matrixmarket.Is(content) {
		return "mtx"
	}
	start := content[:min(len(content), 1<<14)]
	for _, signature := range signatures {
		if signature.start.MatchString(start) {
			return signature.format
		}
	}
	if format := formatOfExtension[file.Ext()]; format != "" {
		return format
	}
	if isGraph6(strings.TrimSpace(content)) {
		return "graph6"
	}
	return ""
}

// readEdgeListOrMETIS decides between the two formats that are bare numbers.
func readEdgeListOrMETIS(file *text.File, content string) (*File, error) {
	metis, err := readMETIS(file, content)
	if err != nil {
		return readEdgeList(file, content)
	}
	if _, err := readEdgeList(file, content); err == nil {
		return nil, file.Errorf(0, "is valid both as METIS and as an edge list; say which with --set format=metis or --set format=edges")
	}
	return metis, nil
}

func (f *File) addEdge(u, v int32, line int) {
	f.Graph.Edges, f.lines = append(f.Graph.Edges, [2]int32{u, v}), append(f.lines, int32(line))
}

// reserve makes room for the edges that a header announces, as far as the file can hold them.
func (f *File) reserve(edges int, content string) {
	edges = min(edges, len(content)/4)
	f.Graph.Edges, f.lines = make([][2]int32, 0, edges), make([]int32, 0, edges)
}

// Line returns the line of an edge.
func (f *File) Line(edge int) int { return int(f.lines[edge]) }

// sizes reads the counts of vertices and edges in a header.
func sizes(file *text.File, line int, vertexField, edgeField string) (vertices, edges int, err error) {
	var counts [2]int
	for i, count := range []struct {
		field, what string
		limit       int64
	}{{vertexField, "vertices", graph.MaxVertices}, {edgeField, "edges", graph.MaxEdges}} {
		n, ok := text.Int(count.field)
		if !ok || n < 0 || n > count.limit {
			return 0, 0, file.Errorf(line, "the number of %s, %q, is not between 0 and the limit of %d", count.what, text.Clip(count.field), count.limit)
		}
		counts[i] = int(n)
	}
	return counts[0], counts[1], nil
}

// vertex reads a vertex of a format that numbers them from 1.
func (f *File) vertex(file *text.File, line int, field string) (int32, error) {
	n, ok := text.Int(field)
	if !ok || n < 1 || n > int64(f.Graph.Vertices) {
		return 0, file.Errorf(line, "vertex %q is not between 1 and %d", text.Clip(field), f.Graph.Vertices)
	}
	return int32(n - 1), nil
}

// addNumberedEdge takes two such vertices, and then a value for each column.
func (f *File) addNumberedEdge(file *text.File, line int, fields []string) error {
	u, uErr := f.vertex(file, line, fields[0])
	v, vErr := f.vertex(file, line, fields[1])
	if uErr != nil || vErr != nil {
		return cmp.Or(uErr, vErr)
	}
	f.addEdge(u, v, line)
	for i, column := range f.Columns {
		column.Append(fields[2+i], line)
	}
	return nil
}
