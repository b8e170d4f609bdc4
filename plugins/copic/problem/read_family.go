package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/graph/graphfile"
	"github.com/optarium/optarium/sdk/text"
)

const familySyntax = "subsets, uniform:K, partition:SIZE:K, assignment, trees, cotrees, matchings, paths, cuts"

var graphWords = []string{"trees", matroid.KindGraphic, "cotrees", KindMatchings, KindPaths, KindCuts}

func needsGraph(description string) bool {
	return slices.Contains(graphWords, strings.ToLower(description))
}

// readFamily sets a side's family from its description. The graph is nil unless its edges are the elements.
func (in *Instance) readFamily(file *text.File, side int, description string, size int, g *graphfile.File) (err error) {
	name, f := sideNames[side], in.Family(side)
	switch attached := file.Attachment(name); {
	case attached != nil:
		if description, err = attached.Text(); err == nil {
			*f, err = decodeFamily(description)
		}
	case strings.HasPrefix(strings.TrimSpace(description), "{"):
		*f, err = decodeFamily(description)
	case needsGraph(description) && g != nil:
		*f, err = readGraphFamily(file, side, strings.ToLower(description), g)
	default:
		if description == "" {
			file.Noticef("any set of %s may be chosen; restrict them with --set %s=FAMILY", [2]string{"rows", "columns"}[side], name)
		}
		*f, err = parseFamily(cmp.Or(description, KindSubsets), size)
	}
	if err == nil && f.Elements() != size {
		err = fmt.Errorf("the family has %d elements, but the file has %d %s", f.Elements(), size, [2]string{"rows", "columns"}[side])
	}
	if err != nil {
		return file.Errorf(0, "--set %s: %v", name, err)
	}
	if labels := [2]*[]string{&in.FirstLabels, &in.SecondLabels}[side]; *labels == nil && g != nil {
		for _, ends := range g.Graph.Edges {
			*labels = append(*labels, g.Names.Label(ends[0])+"–"+g.Names.Label(ends[1]))
		}
	}
	return nil
}

// decodeFamily reads the JSON of a family as strictly as that of an instance.
func decodeFamily(document string) (Family, error) {
	type holder struct {
		Family Family `json:"family"`
	}
	wrapper := sdk.Problem[holder, struct{}, struct{}]{Name: "family"}
	held, err := wrapper.Decode([]byte(`{"problem": "family", "family": ` + document + "}"))
	if err != nil {
		return Family{}, err
	}
	return held.Family, held.Family.normalize("family")
}

// parseFamily reads the descriptions that need no graph.
func parseFamily(description string, size int) (Family, error) {
	words := strings.Split(strings.ToLower(description), ":")
	var args []int
	for _, word := range words[1:] {
		n, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || n < 0 || n > size {
			return Family{}, fmt.Errorf("%q is not a whole number from 0 to the %d elements", text.Clip(word), size)
		}
		args = append(args, n)
	}
	switch kind := words[0]; {
	case kind == KindSubsets && len(args) == 0:
		return subsetsOf(size), nil
	case kind == matroid.KindUniform && len(args) == 1:
		return Family{Spec: matroid.Uniform(size, args[0])}, nil
	case kind == matroid.KindPartition && len(args) == 2:
		if args[0] == 0 || size%args[0] != 0 || args[1] > args[0] {
			return Family{}, fmt.Errorf("%d elements cannot be split into blocks of %d from which %d are taken", size, args[0], args[1])
		}
		spec := matroid.Spec{Kind: kind, Blocks: make([]int32, size), Ranks: slices.Repeat([]int{args[1]}, size/args[0])}
		for e := range spec.Blocks {
			spec.Blocks[e] = int32(e / args[0])
		}
		return Family{Spec: spec}, nil
	case kind == "assignment" && len(args) == 0:
		if n := int(math.Round(math.Sqrt(float64(size)))); n*n == size {
			return assignments(n), nil
		}
		return Family{}, fmt.Errorf("an assignment needs n² elements, not %d", size)
	}
	return Family{}, fmt.Errorf("%q is none of %s; any other family is given as JSON", text.Clip(description), familySyntax)
}

func subsetsOf(size int) Family { return Family{Spec: matroid.Spec{Kind: KindSubsets, Size: &size}} }

// assignments are the perfect matchings of K(n,n). Element n·i + j assigns i to j.
func assignments(n int) Family {
	g := &graph.Graph{Vertices: 2 * n, Edges: make([][2]int32, n*n)}
	for e := range g.Edges {
		g.Edges[e] = [2]int32{int32(e / n), int32(n + e%n)}
	}
	return Family{Spec: matroid.Spec{Kind: KindMatchings, Graph: g}}
}

// graphFamily returns the family that one of the graphWords names, without a source or a target.
func graphFamily(word string, g graph.Graph) Family {
	switch word {
	case "trees", matroid.KindGraphic:
		return Family{Spec: matroid.Graphic(g)}
	case "cotrees":
		return Family{Spec: matroid.Spec{Kind: matroid.KindDual, Of: new(matroid.Graphic(g))}}
	}
	return Family{Spec: matroid.Spec{Kind: word, Graph: &g}}
}

func readGraphFamily(file *text.File, side int, word string, read *graphfile.File) (Family, error) {
	g := read.Graph
	var err error
	if g.Directed = false; word == KindPaths {
		if g.Directed, err = isDirected(file, read); err != nil {
			return Family{}, err
		}
	}
	f := graphFamily(word, g)
	if word != KindPaths && word != KindCuts {
		return f, nil
	}
	for i, end := range []**int32{&f.Source, &f.Target} {
		key := [2]string{"source", "target"}[i]
		name := file.Setting(key)
		if side == 1 {
			name = cmp.Or(file.Setting("second-"+key), name)
		}
		for v := int32(0); name != "" && *end == nil && int(v) < g.Vertices; v++ {
			if read.Names.Label(v) == name {
				*end = new(v)
			}
		}
		if name != "" && *end == nil {
			return f, fmt.Errorf("the graph has no vertex %q to be the %s", text.Clip(name), key)
		}
	}
	if (f.Source == nil) != (f.Target == nil) || f.Source == nil && word == KindPaths {
		return f, errors.New("name both ends, with --set source=VERTEX --set target=VERTEX")
	}
	return f, nil
}

func isDirected(file *text.File, read *graphfile.File) (bool, error) {
	setting, err := file.Choice("directed", "yes", "no")
	return setting == "yes" || setting == "" && read.Graph.Directed, err
}
