package codec

import (
	"bytes"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/optarium/optarium/sdk/internal/jsonscan"
)

// pathOf spells /graph/edges/3 as graph.edges[3].
func pathOf(pointer jsontext.Pointer) string {
	const deepest = 8
	var path strings.Builder
	depth := 0
	for token := range pointer.Tokens() {
		if depth++; depth > deepest {
			path.WriteString("…")
			break
		}
		if _, isIndex := jsonscan.Int(token); isIndex {
			path.WriteString("[" + token + "]")
		} else {
			path.WriteString("." + token)
		}
	}
	return strings.TrimPrefix(path.String(), ".")
}

// LineOf returns the line on which the value at a path such as graph.edges[3]
// starts, or 0 if the document has no such value.
func LineOf(data []byte, path string) int {
	want := jsontext.Pointer("/" + strings.NewReplacer(".", "/", "[", "/", "]", "").Replace(path))
	d := jsontext.NewDecoder(bytes.NewBuffer(data))
	depth := strings.Count(string(want), "/")
	for {
		if _, err := d.ReadToken(); err != nil {
			return 0
		}
		if d.StackDepth() >= depth && d.StackPointer() == want {
			return lineAt(data, int(d.InputOffset()))
		}
	}
}
