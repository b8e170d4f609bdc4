package problem

import (
	"slices"
	"testing"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/graph"
)

func TestCollectionIsValidAndConnected(t *testing.T) {
	for _, m := range collections[0].Members {
		in, err := Dispersion.Decode([]byte(m.JSON))
		if m.Generator != "" {
			in, err = Dispersion.Generate(m.Generator, m.Params, m.Seed)
		}
		if err != nil {
			t.Fatalf("%s: %v", m.Name, err)
		}
		if _, count := in.Graph.Components(); count != 1 {
			t.Errorf("%s has %d components", m.Name, count)
		}
	}
}

func TestCubicGraphsAreSimpleAndCubic(t *testing.T) {
	for seed := range uint64(30) {
		in, err := Dispersion.Generate("cubic", map[string]string{"vertices": "10"}, seed)
		if err != nil {
			t.Fatal(err)
		}
		for _, g := range []graph.Graph{in.Graph, {Vertices: 20, Edges: plantedCubic(sdk.NewRandom(seed), 20)}} {
			incidence := g.Incidence()
			for v := range int32(g.Vertices) {
				near := []int32{v}
				for _, e := range incidence.At(v) {
					near = append(near, g.Other(e, v))
				}
				if slices.Sort(near); len(near) != 4 || len(slices.Compact(near)) != 4 {
					t.Fatalf("seed %d: vertex %d of %v", seed, v, g)
				}
			}
		}
	}
}

func TestGeneratorsRefuseImpossibleParameters(t *testing.T) {
	for _, m := range []sdk.Member{
		sdk.Generated("", "gadget", "delta=2/3"), sdk.Generated("", "gadget", "vertices=14"), sdk.Generated("", "cubic", "vertices=7"),
		sdk.Generated("", "grid", "rows=100000", "columns=100000"), sdk.Generated("", "road", "delta=0"),
	} {
		if _, err := Dispersion.Generate(m.Generator, m.Params, 1); err == nil {
			t.Errorf("%s accepts %v", m.Generator, m.Params)
		}
	}
}
