package graphfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// metisReader reads a header "n m [fmt [ncon]]", then one line of neighbours for each vertex.
type metisReader struct {
	File
	file       *text.File
	headerLine int
	edges      int
	skip       int // the vertex's own size and weights, before its neighbours
	weighted   bool
	vertexLine []int32
	arcs       [2][]metisArc // to a higher vertex, and to a lower one
}

type metisArc struct {
	low, high int32
	weight    string
}

func readMETIS(file *text.File, content string) (*File, error) {
	r := metisReader{file: file}
	r.Names.FirstLabel = 1
	var fields []string
	last := 0
	for number, line := range text.Lines(content) {
		var err error
		switch fields, last = text.AppendFields(fields[:0], line), number; {
		case len(fields) > 0 && (fields[0][0] == '%' || fields[0][0] == '#'):
		case r.headerLine > 0 && len(r.vertexLine) < r.Graph.Vertices:
			err = r.neighbours(number, fields)
		case len(fields) == 0:
		case r.headerLine == 0:
			err = r.header(number, fields)
		default:
			err = file.Errorf(number, "more vertex lines than the %d that line %d announces", r.Graph.Vertices, r.headerLine)
		}
		if err != nil {
			return nil, err
		}
	}
	if r.headerLine == 0 {
		return nil, file.Errorf(last, "ends without a header")
	} else if len(r.vertexLine) < r.Graph.Vertices {
		return nil, file.Errorf(last, "ends after %d of the %d vertex lines that line %d announces (an isolated vertex needs an empty one); is the file cut short?",
			len(r.vertexLine), r.Graph.Vertices, r.headerLine)
	}
	if err := r.pairArcs(); err != nil {
		return nil, err
	}
	if r.skip > 0 {
		file.Noticef("vertex weights left out")
	}
	return &r.File, nil
}

func (r *metisReader) header(line int, fields []string) (err error) {
	malformed := r.file.Errorf(line, `expected a METIS header "VERTICES EDGES [FORMAT [WEIGHTS]]"; for another format, use --set format=NAME`)
	if len(fields) < 2 || len(fields) > 4 {
		return malformed
	}
	code, constraints := "000", int64(1)
	if len(fields) > 2 {
		if code += fields[2]; len(code) > 6 || strings.Trim(code, "01") != "" {
			return malformed
		}
		code = code[len(code)-3:]
	}
	if len(fields) > 3 {
		var ok bool
		if constraints, ok = text.Int(fields[3]); !ok || constraints < 0 || constraints > maxAttributes {
			return malformed
		}
	}
	r.headerLine, r.weighted = line, code[2] == '1'
	r.skip = int(code[0]-'0') + int(code[1]-'0')*int(max(1, constraints))
	r.Graph.Vertices, r.edges, err = sizes(r.file, line, fields[0], fields[1])
	return err
}

func (r *metisReader) neighbours(line int, fields []string) error {
	u := int32(len(r.vertexLine))
	r.vertexLine = append(r.vertexLine, int32(line))
	step := 1
	if r.weighted {
		step = 2
	}
	if len(fields) < r.skip || (len(fields)-r.skip)%step != 0 {
		return r.file.Errorf(line, "a weight is missing for vertex %d", u+1)
	}
	for i := r.skip; i < len(fields); i += step {
		v, err := r.vertex(r.file, line, fields[i])
		if err != nil {
			return err
		} else if v == u {
			return r.file.Errorf(line, "vertex %d is its own neighbour, but METIS has no loops", u+1)
		}
		arc, side := metisArc{low: min(u, v), high: max(u, v)}, 0
		if r.weighted {
			arc.weight = fields[i+1]
		}
		if v < u {
			side = 1
		}
		r.arcs[side] = append(r.arcs[side], arc)
	}
	return nil
}

// pairArcs makes one edge of each two arcs, and insists that all have their partner.
func (r *metisReader) pairArcs() error {
	weights := table.NewColumn(r.file, "weight")
	for _, arc := range r.arcs[0] {
		r.addEdge(arc.low, arc.high, int(r.vertexLine[arc.low]))
		if r.weighted {
			weights.Append(arc.weight, int(r.vertexLine[arc.low]))
		}
	}
	if r.weighted {
		r.Columns = []*table.Column{weights}
	}
	up, down := r.arcs[0], r.arcs[1]
	slices.SortFunc(up, compareArcs)
	slices.SortFunc(down, compareArcs)
	for i := range max(len(up), len(down)) {
		switch {
		case i >= len(down) || i < len(up) && compareArcs(up[i], down[i]) < 0:
			return r.oneWay(up[i].low, up[i].high)
		case i >= len(up) || compareArcs(up[i], down[i]) > 0:
			return r.oneWay(down[i].high, down[i].low)
		}
	}
	if len(up) != r.edges {
		return r.file.Errorf(r.headerLine, "announces %d edges, but the file lists %d", r.edges, len(up))
	}
	return nil
}

func compareArcs(a, b metisArc) int {
	order := cmp.Or(cmp.Compare(a.low, b.low), cmp.Compare(a.high, b.high))
	if order != 0 || a.weight == b.weight {
		return order
	}
	x, xErr := exact.Parse(a.weight)
	y, yErr := exact.Parse(b.weight)
	if xErr != nil || yErr != nil {
		return strings.Compare(a.weight, b.weight)
	}
	return x.Cmp(y)
}

func (r *metisReader) oneWay(u, v int32) error {
	weight := ""
	if r.weighted {
		weight = " with the same weight"
	}
	return r.file.Errorf(int(r.vertexLine[u]), "vertex %d lists %d, but vertex %d (line %d) does not list %d%s", u+1, v+1, v+1, r.vertexLine[v], u+1, weight)
}
