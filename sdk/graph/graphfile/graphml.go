package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"

	"github.com/optarium/optarium/sdk/text"
)

// graphMLReader reads nodes and edges at any depth, so nested graphs are flattened.
type graphMLReader struct {
	*attributedGraph
	file     *text.File
	keys     map[string]string // attribute names by key id
	defaults map[string]string // of the edges' attributes
	open     []*xmlElement
	graphs   int
}

type xmlElement struct {
	name       string
	line       int
	attributes map[string]string // the XML ones
	data       map[string]string
	text       []byte
}

func readGraphML(file *text.File, content string) (*File, error) {
	r := graphMLReader{attributedGraph: newAttributedGraph(file), file: file, keys: map[string]string{}, defaults: map[string]string{}}
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			if r.graphs == 0 {
				return nil, file.Errorf(line, "ends without a <graph>")
			}
			return r.finish()
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, file.Errorf(syntax.Line, "invalid XML: %s", strings.Replace(syntax.Msg, "unexpected EOF", "it ends too early; is the file cut short?", 1))
		} else if err != nil {
			return nil, file.Errorf(line, "%v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = r.start(token, line)
		case xml.EndElement:
			err = r.end()
		case xml.CharData:
			if len(r.open) > 0 {
				top := r.open[len(r.open)-1]
				top.text = append(top.text, token...)
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

func (r *graphMLReader) start(token xml.StartElement, line int) error {
	e := &xmlElement{name: token.Name.Local, line: line, attributes: map[string]string{}, data: map[string]string{}}
	for _, attribute := range token.Attr {
		e.attributes[attribute.Name.Local] = attribute.Value
	}
	r.open = append(r.open, e)
	switch {
	case len(r.open) > maxNesting:
		return r.file.Errorf(line, "elements are nested more than %d deep", maxNesting)
	case len(r.open) == 1 && e.name != "graphml":
		return r.file.Errorf(line, "expected <graphml>, found <%s>", text.Clip(e.name))
	case e.name == "hyperedge":
		return r.file.Errorf(line, "hyperedges cannot be read")
	case e.name == "graph" && len(r.open) == 2:
		if r.graphs++; r.graphs > 1 {
			return r.file.Errorf(line, "a second graph; a file may hold one")
		}
		r.Graph.Directed = e.attributes["edgedefault"] == "directed"
	case e.name == "node" && e.attributes["id"] == "":
		return r.file.Errorf(line, "a node has no id")
	case e.name == "node" && !r.node(e.attributes["id"], nil):
		r.file.Noticef("nodes that repeat an id are one vertex")
	}
	return nil
}

func (r *graphMLReader) end() error {
	e := r.open[len(r.open)-1]
	if r.open = r.open[:len(r.open)-1]; len(r.open) == 0 {
		return nil
	}
	parent, value := r.open[len(r.open)-1], strings.TrimSpace(string(e.text))
	switch e.name {
	case "default":
		parent.data["default"] = value
	case "key":
		name := cmp.Or(e.attributes["attr.name"], e.attributes["id"])
		r.keys[e.attributes["id"]] = name
		if fallback := e.data["default"]; fallback != "" && e.attributes["for"] != "node" && e.attributes["for"] != "graph" {
			r.defaults[name] = fallback
		}
	case "data":
		parent.data[cmp.Or(r.keys[e.attributes["key"]], e.attributes["key"])] = value
	case "node":
		r.node(e.attributes["id"], e.data)
	case "edge":
		values := maps.Clone(r.defaults)
		maps.Copy(values, e.data)
		return r.edge(e.attributes["source"], e.attributes["target"], values, e.line)
	}
	return nil
}
