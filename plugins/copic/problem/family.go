package problem

import (
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/text"
)

// The kinds of Family besides the matroids.
const (
	KindSubsets   = "subsets"
	KindMatchings = "matchings"
	KindPaths     = "paths"
	KindCuts      = "cuts"
)

// maxElements keeps a short file from asking for endless memory.
const maxElements = 10_000_000

// Kinds returns the ten kinds of Family.
func Kinds() []string {
	return append(matroid.Kinds(), KindSubsets, KindMatchings, KindPaths, KindCuts)
}

// Family describes the feasible sets of one side.
type Family struct {
	matroid.Spec
	Source *int32 `json:"source,omitzero" help:"paths, cuts: the vertex s"`
	Target *int32 `json:"target,omitzero" help:"paths, cuts: the vertex t; cuts without s and t leave any proper set of vertices"`
}

// Oracles are the two families of an instance, ready for questions.
type Oracles [2]*family.Oracle

// Elements returns the size of a normalised family's ground set.
func (f *Family) Elements() int {
	switch f.Kind {
	case KindSubsets:
		return *f.Size
	case KindMatchings, KindPaths, KindCuts:
		return len(f.Graph.Edges)
	}
	return f.Spec.Elements()
}

// Oracle prepares a normalised family. Its methods Any, Check and Cheapest give
// some set, test a set, and minimise linear costs exactly.
func (f *Family) Oracle() *family.Oracle {
	switch {
	case f.Kind == KindSubsets:
		return family.Subsets(*f.Size)
	case f.Kind == KindMatchings:
		return family.Matchings(*f.Graph)
	case f.Kind == KindPaths:
		return family.Paths(*f.Graph, *f.Source, *f.Target)
	case f.Kind == KindCuts && f.Source == nil:
		return family.Cuts(*f.Graph, -1, -1)
	case f.Kind == KindCuts:
		return family.Cuts(*f.Graph, *f.Source, *f.Target)
	}
	return family.Bases(f.Matroid())
}

// IsMatroid reports whether the sets are the bases of a matroid.
func (f *Family) IsMatroid() bool { return slices.Contains(matroid.Kinds(), f.Kind) }

func (f *Family) normalize(path string) (err error) {
	hasEnds := f.Source != nil || f.Target != nil
	switch {
	case !slices.Contains(Kinds(), f.Kind):
		return fmt.Errorf("%s.kind: %w", path, text.Unknown("kind of family", f.Kind, Kinds()))
	case hasEnds && f.Kind != KindPaths && f.Kind != KindCuts:
		return fmt.Errorf("%s: the kind %s has no source and no target", path, f.Kind)
	case f.IsMatroid():
		err = f.Normalize(path)
	case f.Kind == KindSubsets:
		err = f.CheckFields(path, "size")
	default:
		err = f.checkGraph(path, hasEnds || f.Kind == KindPaths)
	}
	if err == nil && (f.Elements() < 0 || f.Elements() > maxElements) {
		return fmt.Errorf("%s: must have from 0 to %d elements, not %d", path, maxElements, f.Elements())
	}
	return err
}

func (f *Family) checkGraph(path string, needsEnds bool) error {
	if err := f.CheckFields(path, "graph"); err != nil {
		return err
	}
	if f.Graph.Directed && f.Kind != KindPaths {
		return fmt.Errorf("%s.graph.directed: only paths can take a directed graph", path)
	}
	if err := f.Graph.Validate(path + ".graph"); err != nil || !needsEnds {
		return err
	}
	for i, v := range []*int32{f.Source, f.Target} {
		if name := [2]string{"source", "target"}[i]; v == nil {
			return fmt.Errorf("%s: the field %q is missing", path, name)
		} else if *v < 0 || int(*v) >= f.Graph.Vertices {
			return fmt.Errorf("%s.%s: there is no vertex %d among %d, numbered from 0", path, name, *v, f.Graph.Vertices)
		}
	}
	if *f.Source == *f.Target {
		return fmt.Errorf("%s.target: must differ from the source", path)
	}
	return nil
}
