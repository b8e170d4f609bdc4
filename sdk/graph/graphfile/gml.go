package graphfile

import (
	"html"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk/text"
)

// gmlReader reads the Graph Modelling Language: nested lists of key-value pairs.
type gmlReader struct {
	*attributedGraph
	file   *text.File
	rest   string
	line   int
	graphs int
}

func readGML(file *text.File, content string) (*File, error) {
	r := gmlReader{attributedGraph: newAttributedGraph(file), file: file, rest: content, line: 1}
	if _, err := r.list("", 0); err != nil {
		return nil, err
	}
	if r.graphs == 0 {
		return nil, file.Errorf(r.line, `ends without a "graph [ … ]"`)
	}
	return r.finish()
}

// list reads pairs up to the closing bracket, and returns those with plain values.
func (r *gmlReader) list(path string, depth int) (map[string]string, error) {
	if depth > maxNesting {
		return nil, r.file.Errorf(r.line, "lists are nested more than %d deep", maxNesting)
	}
	values := map[string]string{}
	for opened := r.line; ; {
		key, err := r.token()
		switch {
		case err != nil:
			return nil, err
		case key == "" && depth > 0:
			return nil, r.file.Errorf(r.line, "ends inside the list opened on line %d; is the file cut short?", opened)
		case key == "" || key == "]" && depth > 0:
			return values, nil
		case key[0] != '_' && (key[0]|0x20)-'a' >= 26:
			return nil, r.file.Errorf(r.line, "expected a key, found %q", text.Clip(key))
		}
		if err := r.pair(path, key, depth, values); err != nil {
			return nil, err
		}
	}
}

func (r *gmlReader) pair(path, key string, depth int, values map[string]string) error {
	line := r.line
	value, err := r.token()
	switch {
	case err != nil:
		return err
	case value == "" || value == "]":
		return r.file.Errorf(line, "the key %q has no value", text.Clip(key))
	case value != "[":
		value = html.UnescapeString(strings.Trim(value, `"`))
		if earlier, twice := values[key]; twice && earlier != value && (key == "id" || key == "source" || key == "target") {
			return r.file.Errorf(line, "%s is given twice", key)
		}
		values[key] = value
		return nil
	}
	path += "/" + key
	inner, err := r.list(path, depth+1)
	if err != nil {
		return err
	}
	if path == "/graph/node/graphics" {
		values["x"], values["y"] = inner["x"], inner["y"]
	}
	return r.element(path, inner, line)
}

func (r *gmlReader) element(path string, values map[string]string, line int) error {
	switch path {
	case "/graph":
		if r.graphs++; r.graphs > 1 {
			return r.file.Errorf(line, "a second graph; a file may hold one")
		}
		r.Graph.Directed = values["directed"] == "1"
	case "/graph/node":
		if id := gmlID(values["id"]); id == "" {
			return r.file.Errorf(line, "a node has no id")
		} else if !r.node(id, values) {
			return r.file.Errorf(line, "a second node has the id %s", text.Clip(id))
		}
	case "/graph/edge":
		from, to := gmlID(values["source"]), gmlID(values["target"])
		if from == "" || to == "" {
			return r.file.Errorf(line, "an edge needs a source and a target")
		}
		for _, key := range []string{"source", "target", "id", "key"} {
			delete(values, key)
		}
		return r.edge(from, to, values, line)
	}
	return nil
}

func gmlID(id string) string {
	if n, ok := text.Int(id); ok {
		return strconv.FormatInt(n, 10)
	}
	return id
}

// token returns the next bracket, word or quoted string, or "" at the end.
func (r *gmlReader) token() (string, error) {
	for r.rest != "" && (r.rest[0] <= ' ' || r.rest[0] == '#') {
		if r.rest[0] == '#' {
			comment, _, _ := strings.Cut(r.rest, "\n")
			r.take(len(comment))
		} else {
			r.take(1)
		}
	}
	switch {
	case r.rest == "":
		return "", nil
	case r.rest[0] == '[' || r.rest[0] == ']':
		return r.take(1), nil
	case r.rest[0] == '"':
		if end := strings.IndexByte(r.rest[1:], '"'); end >= 0 {
			return r.take(end + 2), nil
		}
		return "", r.file.Errorf(r.line, "a quotation mark is never closed; is the file cut short?")
	}
	if end := strings.IndexAny(r.rest, " \t\n[]\""); end >= 0 {
		return r.take(end), nil
	}
	return r.take(len(r.rest)), nil
}

func (r *gmlReader) take(n int) string {
	taken := r.rest[:n]
	r.rest, r.line = r.rest[n:], r.line+strings.Count(taken, "\n")
	return taken
}
