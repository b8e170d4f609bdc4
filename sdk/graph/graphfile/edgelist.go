package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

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

// numberByValue numbers the vertices in ascending order if all are integers, so
// that a list of 0 to n − 1 keeps its numbers. Unused integers are no vertices.
func (f *File) numberByValue(ends [2][]string) bool {
	ids := make([]int64, 0, 2*len(ends[0]))
	for _, cells := range ends {
		for _, cell := range cells {
			id, ok := text.Int(cell)
			if !ok || len(cell) > 1 && cell[0] == '0' && cell[1]-'0' <= 9 { // "007" is a name
				return false
			}
			ids = append(ids, id)
		}
	}
	distinct, rank := rankIntegers(ids)
	for e := range f.Graph.Edges {
		f.Graph.Edges[e] = [2]int32{rank(ids[e]), rank(ids[len(ids)/2+e])}
	}
	f.Graph.Vertices = len(distinct)
	if distinct[len(distinct)-1]-distinct[0] == int64(len(distinct)-1) {
		f.Names.FirstLabel = int(distinct[0])
		return true
	}
	var digits strings.Builder // one allocation for all the labels
	digits.Grow(len(distinct) * len(strconv.FormatInt(distinct[len(distinct)-1], 10)))
	f.Names.Labels = make([]string, len(distinct))
	for v, buffer := 0, make([]byte, 0, 20); v < len(distinct); v++ {
		start := digits.Len()
		digits.Write(strconv.AppendInt(buffer, distinct[v], 10))
		f.Names.Labels[v] = digits.String()[start:]
	}
	return true
}

func rankIntegers(ids []int64) (distinct []int64, rank func(int64) int32) {
	low := slices.Min(ids)
	span := uint64(slices.Max(ids) - low)
	if span > 8*uint64(len(ids)) {
		distinct = slices.Compact(slices.Sorted(slices.Values(ids)))
		return distinct, func(id int64) int32 {
			i, _ := slices.BinarySearch(distinct, id)
			return int32(i)
		}
	}
	ranks := make([]int32, span+1)
	distinct = make([]int64, 0, min(len(ranks), len(ids)))
	for _, id := range ids {
		ranks[id-low] = 1
	}
	for i, used := range ranks {
		if used != 0 {
			ranks[i] = int32(len(distinct))
			distinct = append(distinct, low+int64(i))
		}
	}
	return distinct, func(id int64) int32 { return ranks[id-low] }
}

func (f *File) numberByAppearance(ends [2][]string) {
	index := map[string]int32{}
	for e := range f.Graph.Edges {
		for side, cells := range ends {
			v, known := index[cells[e]]
			if !known {
				v = int32(len(index))
				index[cells[e]] = v
				f.Names.Labels = append(f.Names.Labels, cells[e])
			}
			f.Graph.Edges[e][side] = v
		}
	}
	f.Graph.Vertices = len(index)
}

// noticeLookalikes warns of two vertices that are probably one, mistyped.
func noticeLookalikes(file *text.File, labels []string) {
	const most = 100_000 // more were not typed by hand
	seen := map[string]string{}
	for _, label := range labels[:min(len(labels), most)] {
		key := strings.TrimRight(strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(label)), " ")), ".")
		if other, alike := seen[key]; alike {
			file.Noticef("%q and %q look alike, but are read as two vertices", text.Clip(other), text.Clip(label))
			return
		}
		seen[key] = label
	}
}
