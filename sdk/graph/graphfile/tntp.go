package graphfile

import (
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// tntpColumns follow the two ends of a link. The format fixes their order, and files spell their names in many ways.
var tntpColumns = []string{"capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}

// readTNTP reads a road network of the Transportation Networks collection: metadata in <…>, then a link a line.
func readTNTP(file *text.File, content string) (*File, error) {
	f := &File{listed: true}
	f.Graph.Directed, f.Names.FirstLabel = true, 1
	metadata, links, last := map[string]string{}, -1, 0
	var fields []string
	for number, line := range text.Lines(content) {
		var err error
		switch line, last = strings.TrimSpace(line), number; {
		case line == "" || line[0] == '~':
		case line[0] == '<':
			key, value, _ := strings.Cut(line[1:], ">")
			metadata[strings.ToUpper(key)] = strings.TrimSpace(value)
		case links < 0:
			if f.Graph.Vertices, links, err = sizes(file, number, metadata["NUMBER OF NODES"], metadata["NUMBER OF LINKS"]); err != nil {
				return nil, err
			}
			fallthrough
		default:
			if len(f.lines) == links {
				return nil, file.Errorf(number, "more links than the %d that <NUMBER OF LINKS> announces", links)
			}
			fields = text.AppendFields(fields[:0], strings.TrimSuffix(line, ";"))
			err = f.addLink(file, number, fields)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(f.lines) != links {
		return nil, file.Errorf(last, "ends after %d links, but <NUMBER OF LINKS> is %q; is the file cut short?", len(f.lines), text.Clip(metadata["NUMBER OF LINKS"]))
	}
	if first, _ := text.Int(metadata["FIRST THRU NODE"]); first > 1 {
		file.Noticef("the zones, nodes 1 to %d, are read as vertices like any other", first-1)
	}
	file.NoticeOpenEnd()
	return f, nil
}

func (f *File) addLink(file *text.File, line int, fields []string) error {
	if len(f.lines) == 0 {
		for i := range min(len(fields)-2, maxAttributes) {
			name := "column " + strconv.Itoa(i+3)
			if i < len(tntpColumns) {
				name = tntpColumns[i]
			}
			f.Columns = append(f.Columns, table.NewColumn(file, name))
		}
	}
	if len(fields) != 2+len(f.Columns) {
		return file.Errorf(line, "has %s, but a link has %d", text.Count(len(fields), "value"), 2+len(f.Columns))
	}
	return f.addNumberedEdge(file, line, fields)
}
