package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

var (
	fromNames = []string{"from", "source", "src", "u", "tail", "origin", "start", "node1", "vertex1", "nodea"}
	toNames   = []string{"to", "target", "dst", "dest", "v", "head", "destination", "end", "node2", "vertex2", "nodeb"}

	networkXStart = regexp.MustCompile(`^(#.*\n)*.*\S[ \t]+\{.*\}[ \t]*(\n|$)`)
	snapCounts    = regexp.MustCompile(`(?m)^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)`)
)

func readEdgeList(file *text.File, content string) (*File, error) {
	start := content[:min(len(content), 1<<12)]
	read := readEdgeTable
	if networkXStart.MatchString(start) {
		read = readNetworkX
	}
	from, to, others, err := read(file, content)
	if err != nil {
		return nil, err
	}
	if at := snapCounts.FindStringSubmatchIndex(start); at != nil {
		if announced, _ := text.Int(start[at[2]:at[3]]); int64(from.Len()) != announced && int64(from.Len()) != 2*announced {
			return nil, file.Errorf(text.LineAt(start, at[0]), "announces %d edges, but the file lists %d; is it cut short?", announced, from.Len())
		}
	}
	f := &File{Columns: others, listed: true, tableRows: true, lines: make([]int32, from.Len())}
	f.Graph.Edges = make([][2]int32, from.Len())
	for e := range f.lines {
		if f.lines[e] = int32(from.Line(e)); from.Cells()[e] == "" || to.Cells()[e] == "" {
			return nil, file.Errorf(f.Line(e), "an endpoint is missing")
		}
	}
	ends := [2][]string{from.Cells(), to.Cells()}
	if !f.numberByValue(ends) {
		f.numberByAppearance(ends)
		f.noticeFooter(file)
		noticeMissingValues(file, f.Names.Labels)
		noticeLookalikes(file, f.Names.Labels)
	}
	if m, ok := text.Int(ends[1][0]); ok && m > 2 && m == int64(from.Len()-1) && ends[0][0] == strconv.Itoa(f.Graph.Vertices) {
		file.Noticef("line %d is read as an edge; if it counts the vertices and edges, use --set header=yes", f.Line(0))
	}
	file.NoticeOpenEnd()
	return f, nil
}

func readEdgeTable(file *text.File, _ string) (from, to *table.Column, others []*table.Column, err error) {
	t, err := table.Read(file, table.Options{HeaderWords: slices.Concat(fromNames, toNames, lengthNames)})
	switch {
	case err != nil:
		return nil, nil, nil, err
	case t.Rows() == 0:
		return nil, nil, nil, file.Errorf(t.HeaderLine, "lists no edges")
	case len(t.Columns) < 2:
		return nil, nil, nil, file.Errorf(t.Columns[0].Line(0), "expected the two endpoints of an edge; for another format, use --set format=NAME")
	}
	if from, err = table.Choose(file, t.Columns, "from", fromNames...); err != nil {
		return nil, nil, nil, err
	}
	if to, err = table.Choose(file, t.Columns, "to", toNames...); err != nil {
		return nil, nil, nil, err
	}
	switch first, second := t.Columns[0], t.Columns[1]; {
	case from != nil && to != nil && from != to:
	case (from == nil || from == first) && (to == nil || to == second):
		if from, to = first, second; t.HeaderLine > 0 && len(t.Columns) > 2 {
			file.Noticef("the endpoints are taken from %s and %s; choose others with --set from=NAME --set to=NAME", from.Title(), to.Title())
		}
	default:
		return nil, nil, nil, file.Errorf(t.HeaderLine, "cannot tell which two columns hold the endpoints; choose them with --set from=NAME --set to=NAME")
	}
	return from, to, slices.DeleteFunc(t.Columns, func(c *table.Column) bool { return c == from || c == to }), nil
}

var networkXItem = regexp.MustCompile(`['"]([^'"]*)['"]:\s*(?:np\.\w+\(([^)]*)\)|'([^']*)'|"([^"]*)"|([\[(][^\])]*[\])]|[^,}]*))`)

// readNetworkX reads lines such as "a b {'weight': 3}".
func readNetworkX(file *text.File, content string) (from, to *table.Column, others []*table.Column, err error) {
	from, to = table.NewColumn(file, "from"), table.NewColumn(file, "to")
	attributes := attributeColumns{file: file}
	for number, line := range text.Lines(content) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		head, dictionary, _ := strings.Cut(line, "{")
		ends := strings.Fields(head)
		if len(ends) != 2 || !strings.HasSuffix(dictionary, "}") {
			return nil, nil, nil, file.Errorf(number, "expected two vertices and a dictionary, as in: a b {'weight': 3}")
		}
		from.Append(ends[0], number)
		to.Append(ends[1], number)
		values := map[string]string{}
		for _, item := range networkXItem.FindAllStringSubmatch(dictionary, -1) {
			values[item[1]] = strings.TrimSpace(strings.Join(item[2:], ""))
		}
		if err := attributes.add(values, number); err != nil {
			return nil, nil, nil, err
		}
	}
	if from.Len() == 0 {
		return nil, nil, nil, file.Errorf(0, "lists no edges")
	}
	return from, to, attributes.columns, nil
}
