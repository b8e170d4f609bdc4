package graphfile

import (
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// dimacsReader takes any "p KIND n m" header, and edges as "a u v …", "e u v …" or PACE's bare "u v …".
type dimacsReader struct {
	File
	file       *text.File
	headerLine int
	kind       string
	edges      int
	nodeLines  int
}

func readDIMACS(file *text.File, content string) (*File, error) {
	r := dimacsReader{file: file, File: File{listed: true}}
	r.Names.FirstLabel = 1
	var fields []string
	last := 0
	for number, line := range text.Lines(content) {
		if fields, last = text.AppendFields(fields[:0], line), number; len(fields) == 0 {
			continue
		}
		if err := r.line(number, fields, content); err != nil {
			return nil, err
		}
	}
	switch {
	case r.headerLine == 0:
		return nil, file.Errorf(last, `ends without a header such as "p edge 4 3"`)
	case len(r.lines) < r.edges:
		return nil, file.Errorf(last, "ends after %d of the %d edges that line %d announces; is the file cut short?", len(r.lines), r.edges, r.headerLine)
	case r.nodeLines > 0:
		file.Noticef("%s about single vertices left out", text.Count(r.nodeLines, "line"))
	}
	file.NoticeOpenEnd()
	return &r.File, nil
}

func (r *dimacsReader) line(number int, fields []string, content string) (err error) {
	if first := fields[0][0]; first-'0' <= 9 {
		return r.edge(number, fields)
	} else if first|0x20 == 'c' || first == '#' || first == '%' {
		return nil
	}
	switch strings.ToLower(fields[0]) {
	case "p":
		if r.headerLine != 0 {
			return r.file.Errorf(number, "a second header; the first is on line %d", r.headerLine)
		} else if len(fields) < 4 {
			return r.file.Errorf(number, `expected a header such as "p edge 4 3"`)
		}
		r.headerLine, r.kind = number, fields[1]
		r.Graph.Vertices, r.edges, err = sizes(r.file, number, fields[2], fields[3])
		r.reserve(r.edges, content)
		return err
	case "a":
		r.Graph.Directed = true
		return r.edge(number, fields[1:])
	case "e":
		return r.edge(number, fields[1:])
	case "n", "v":
		r.nodeLines++
		return nil
	}
	return r.file.Errorf(number, "a DIMACS line starts with c, p, a, e, n, v or a vertex, not with %q", text.Clip(fields[0]))
}

func (r *dimacsReader) edge(line int, fields []string) error {
	switch {
	case r.headerLine == 0:
		return r.file.Errorf(line, `an edge comes before the header "p KIND VERTICES EDGES"; for a plain list use --set format=edges`)
	case len(r.lines) == r.edges:
		return r.file.Errorf(line, "more edges than the %d that line %d announces", r.edges, r.headerLine)
	case len(fields) < 2:
		return r.file.Errorf(line, "an edge needs two vertices")
	case len(r.lines) == 0:
		if err := r.nameColumns(line, len(fields)-2); err != nil {
			return err
		}
	case len(fields)-2 != len(r.Columns):
		return r.file.Errorf(line, "this edge has %s, but the one on line %d has %d", text.Count(len(fields)-2, "value"), r.Line(0), len(r.Columns))
	}
	return r.addNumberedEdge(r.file, line, fields)
}

func (r *dimacsReader) nameColumns(line, count int) error {
	var names []string
	switch {
	case count > maxAttributes:
		return r.file.Errorf(line, "an edge has more than the limit of %d values", maxAttributes)
	case r.kind == "min" && count == 3:
		names = []string{"lower", "capacity", "cost"}
	case r.kind == "max" && count == 1:
		names = []string{"capacity"}
	case count == 1:
		names = []string{"weight"}
	default:
		for i := range count {
			names = append(names, "weight "+strconv.Itoa(i+1))
		}
	}
	for _, name := range names {
		r.Columns = append(r.Columns, table.NewColumn(r.file, name))
	}
	return nil
}
