package graphfile

import (
	"maps"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/optarium/optarium/sdk/text"
)

// maxDOTEdges stops "{a b …} -- {c d …}" from multiplying a small file into a huge graph.
const maxDOTEdges = 10_000_000

// dotReader walks gonum's syntax tree, which keeps the order and the parallel
// edges that its graph types would lose.
type dotReader struct {
	*attributedGraph
	file      *text.File
	edgeLines []int // of the edge operators that are still to come
}

var dotError = regexp.MustCompile(`(?s)^(\d+):\d+: error: (.*)`)

func readDOT(file *text.File, content string) (*File, error) {
	r := dotReader{attributedGraph: newAttributedGraph(file), file: file}
	if err := r.survey(content); err != nil {
		return nil, err
	}
	tree, err := dot.ParseString(content + "\n")
	if err != nil {
		if parts := dotError.FindStringSubmatch(err.Error()); parts != nil {
			line, _ := strconv.Atoi(parts[1])
			return nil, file.Errorf(min(line, text.LineAt(content, len(content))), "invalid DOT: %s", parts[2])
		}
		return nil, file.Errorf(0, "invalid DOT: %v", err)
	}
	if len(tree.Graphs) != 1 {
		return nil, file.Errorf(0, "holds %d graphs; a file may hold one", len(tree.Graphs))
	}
	r.Graph.Directed, r.listed = tree.Graphs[0].Directed, tree.Graphs[0].Strict
	if _, err := r.statements(tree.Graphs[0].Stmts, map[string]string{}); err != nil {
		return nil, err
	}
	return r.finish()
}

// Strings, comments and HTML labels come first, so that what they hold is passed over.
var dotToken = regexp.MustCompile(`"(?:[^"\\]|\\(?s:.))*"|//.*|(?m:^#.*)|/\*(?s:.*?)\*/|<(?:[^<>]|<[^<>]*>)*>|--|->|[{}]`)

// survey finds the lines of the edges, which the syntax tree lacks, and limits the nesting.
func (r *dotReader) survey(content string) error {
	line, depth, at := 1, 0, 0
	for _, span := range dotToken.FindAllStringIndex(content, -1) {
		line, at = line+strings.Count(content[at:span[0]], "\n"), span[0]
		switch content[span[0]:span[1]] {
		case "--", "->":
			r.edgeLines = append(r.edgeLines, line)
		case "{":
			if depth++; depth > maxNesting {
				return r.file.Errorf(line, "subgraphs are nested more than %d deep", maxNesting)
			}
		case "}":
			depth--
		}
	}
	return nil
}

// statements returns the ids of the vertices that they mention.
func (r *dotReader) statements(statements []ast.Stmt, edgeDefaults map[string]string) (ids []string, err error) {
	for _, statement := range statements {
		var mentioned []string
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				edgeDefaults = withAttributes(edgeDefaults, s.Attrs)
			}
		case *ast.NodeStmt:
			values := withAttributes(map[string]string{}, s.Attrs)
			if x, y, placed := strings.Cut(strings.TrimSuffix(values["pos"], "!"), ","); placed {
				values["x"], values["y"] = strings.TrimSpace(x), strings.TrimSpace(y)
			}
			mentioned = []string{dotText(s.Node.ID)}
			r.node(mentioned[0], values)
		case *ast.Subgraph:
			mentioned, err = r.statements(s.Stmts, edgeDefaults)
		case *ast.EdgeStmt:
			mentioned, err = r.chain(s, edgeDefaults)
		}
		if err != nil {
			return nil, err
		}
		ids = append(ids, mentioned...)
	}
	return ids, nil
}

func (r *dotReader) chain(s *ast.EdgeStmt, edgeDefaults map[string]string) ([]string, error) {
	values := withAttributes(edgeDefaults, s.Attrs)
	tails, err := r.endpoint(s.From, edgeDefaults)
	ids := tails
	for link := s.To; link != nil && err == nil; link = link.To {
		line := 0
		if len(r.edgeLines) > 0 {
			line, r.edgeLines = r.edgeLines[0], r.edgeLines[1:]
		}
		var heads []string
		if heads, err = r.endpoint(link.Vertex, edgeDefaults); len(r.ends)+len(tails)*len(heads) > maxDOTEdges {
			return nil, r.file.Errorf(line, "more than the limit of %d edges in a DOT file", maxDOTEdges)
		}
		for i := 0; i < len(tails)*len(heads) && err == nil; i++ {
			err = r.edge(tails[i/len(heads)], heads[i%len(heads)], values, line)
		}
		ids, tails = append(ids, heads...), heads
	}
	return ids, err
}

// endpoint returns the distinct vertices at one side of an edge operator.
func (r *dotReader) endpoint(vertex ast.Vertex, edgeDefaults map[string]string) ([]string, error) {
	if node, ok := vertex.(*ast.Node); ok {
		r.node(dotText(node.ID), nil)
		return []string{dotText(node.ID)}, nil
	}
	mentioned, err := r.statements(vertex.(*ast.Subgraph).Stmts, edgeDefaults)
	var ids []string
	seen := map[string]bool{}
	for _, id := range mentioned {
		if !seen[id] {
			seen[id], ids = true, append(ids, id)
		}
	}
	return ids, err
}

func withAttributes(values map[string]string, attributes []*ast.Attr) map[string]string {
	values = maps.Clone(values)
	for _, attribute := range attributes {
		if value := dotText(attribute.Val); value != `\N` { // Graphviz's placeholder for the node's id
			values[dotText(attribute.Key)] = value
		}
	}
	return values
}

func dotText(id string) string {
	if len(id) >= 2 && id[0] == '"' {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}
