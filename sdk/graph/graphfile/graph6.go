package graphfile

import (
	"strings"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/optarium/optarium/sdk/text"
)

func isGraph6(code string) bool { return graph6.IsValid(graph6.Graph(code)) }

func readGraph6(file *text.File, content string) (*File, error) {
	var code string
	var codeLine int
	for number, line := range text.Lines(strings.TrimPrefix(content, ">>graph6<<")) {
		if line = strings.TrimSpace(line); line != "" && code != "" {
			return nil, file.Errorf(number, "a second graph; a file may hold one")
		} else if line != "" {
			code, codeLine = line, number
		}
	}
	if !isGraph6(code) {
		return nil, file.Errorf(max(1, codeLine), "not valid graph6: a character is out of range, or the length does not fit the number of vertices")
	}
	f := &File{}
	n := graph6.Graph(code).Nodes().Len()
	if n > len(code)*6+1 { // gonum's size test overflows for absurd n
		return nil, file.Errorf(codeLine, "not valid graph6: too short for %d vertices", n)
	}
	f.Graph.Vertices = n
	// gonum's edge test validates the whole string at each call, so the bits are read here.
	bits, at := code[len(code)-(n*(n-1)/2+5)/6:], 0
	for v := range int32(n) {
		for u := range v {
			if (bits[at/6]-63)&(32>>(at%6)) != 0 {
				f.addEdge(u, v, codeLine)
			}
			at++
		}
	}
	return f, nil
}
