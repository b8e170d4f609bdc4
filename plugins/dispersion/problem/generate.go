package problem

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

const mostGenerated = 5_000_000 // vertices

func deltaParam(value string) sdk.Param {
	return sdk.Param{Name: "delta", Type: sdk.NumberParam, Default: value, Help: "the least distance between two points"}
}

func sizeParam(name, value, least, help string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.IntParam, Default: value, Min: least, Max: fmt.Sprint(mostGenerated), Help: help}
}

var longestParam = sdk.Param{Name: "longest", Type: sdk.IntParam, Default: "1", Min: "1", Max: "1000000000000000", Help: "lengths are random whole numbers from 1 to this"}

var generators = []sdk.Generator[Instance]{
	{
		Name: "gadget", Summary: "the NP-hardness reduction from independent sets in cubic graphs; its note gives the optimum",
		Params:   []sdk.Param{deltaParam("3"), {Name: "vertices", Type: sdk.IntParam, Default: "20", Min: "10", Max: "1000000", Help: "of the cubic graph, a multiple of 10"}},
		Generate: generateGadget,
	},
	{
		Name: "grid", Summary: "a rectangular grid",
		Params:   []sdk.Param{deltaParam("3"), sizeParam("rows", "8", "1", "of vertices"), sizeParam("columns", "8", "1", "of vertices"), longestParam},
		Generate: generateGrid,
	},
	{
		Name: "tree", Summary: "a random tree",
		Params:   []sdk.Param{deltaParam("3"), sizeParam("vertices", "100", "1", "how many"), longestParam},
		Generate: generateTree,
	},
	{
		Name: "cubic", Summary: "a random connected graph with three edges at every vertex, which is hard for its size",
		Params:   []sdk.Param{deltaParam("3"), sizeParam("vertices", "50", "4", "an even number"), longestParam},
		Generate: generateCubic,
	},
	{
		Name: "road", Summary: "a connected planar network with 1.3 edges a vertex, junctions about 200 m apart, and coordinates",
		Params: []sdk.Param{deltaParam("500"), sizeParam("vertices", "200", "1", "how many"),
			{Name: "lengths", Type: sdk.StringParam, Default: "metres", Choices: []string{"metres", "unit"}, Help: "whole metres, or all 1"}},
		Generate: generateRoad,
	},
	{
		Name: "treewidth", Summary: "a random connected graph of small treewidth: a k-tree with some of its edges",
		Params: []sdk.Param{deltaParam("3"), sizeParam("edges", "1000", "1", "at least this many"),
			{Name: "width", Type: sdk.IntParam, Default: "4", Min: "1", Max: "20", Help: "the treewidth is at most this"}, longestParam},
		Generate: generateTreewidth,
	},
}

func withRandomLengths(g graph.Graph, random *rand.Rand, params sdk.Params) *Instance {
	in := &Instance{Delta: params.Number("delta"), Graph: g, Lengths: exact.MakeVector(len(g.Edges))}
	longest := int64(params.Int("longest"))
	for range g.Edges {
		in.Lengths.Append(exact.Int(1 + random.Int64N(longest)))
	}
	return in
}

// lattice joins each vertex to the one before it in its row and in its column.
func lattice(vertices, columns int32) graph.Graph {
	g := graph.Graph{Vertices: int(vertices)}
	for v := range vertices {
		if v%columns > 0 {
			g.Edges = append(g.Edges, [2]int32{v - 1, v})
		}
		if v >= columns {
			g.Edges = append(g.Edges, [2]int32{v - columns, v})
		}
	}
	return g
}

func generateGrid(random *rand.Rand, params sdk.Params) (*Instance, error) {
	rows, columns := params.Int("rows"), params.Int("columns")
	if rows*columns > mostGenerated {
		return nil, fmt.Errorf("%d rows of %d are more than the limit of %d vertices", rows, columns, mostGenerated)
	}
	in := withRandomLengths(lattice(int32(rows*columns), int32(columns)), random, params)
	for v := range rows * columns {
		in.Coordinates = append(in.Coordinates, &[2]float64{float64(v % columns), float64(v / columns)})
	}
	return in, nil
}

func generateTree(random *rand.Rand, params sdk.Params) (*Instance, error) {
	g := graph.Graph{Vertices: params.Int("vertices")}
	for v := int32(1); int(v) < g.Vertices; v++ {
		g.Edges = append(g.Edges, [2]int32{random.Int32N(v), v})
	}
	return withRandomLengths(g, random, params), nil
}

// generateCubic adds a random perfect matching to a cycle.
func generateCubic(random *rand.Rand, params sdk.Params) (*Instance, error) {
	n := params.Int("vertices")
	if n%2 != 0 {
		return nil, errors.New("vertices: a cubic graph has an even number of them")
	}
	for {
		g, order := graph.Graph{Vertices: n}, random.Perm(n)
		for i := 0; i < n; i += 2 {
			g.Edges = append(g.Edges, [2]int32{int32(min(order[i], order[i+1])), int32(max(order[i], order[i+1]))})
		}
		if slices.ContainsFunc(g.Edges, func(ends [2]int32) bool { return ends[1]-ends[0] == 1 || int(ends[1]-ends[0]) == n-1 }) {
			continue // about two draws in three repeat an edge of the cycle
		}
		for v := range int32(n) {
			g.Edges = append(g.Edges, [2]int32{v, (v + 1) % int32(n)})
		}
		return withRandomLengths(g, random, params), nil
	}
}

// generateRoad shakes a square lattice, and keeps a random spanning tree and some more of its edges.
func generateRoad(random *rand.Rand, params sdk.Params) (*Instance, error) {
	const block, shake = 200, 140 // metres
	n := params.Int("vertices")
	columns := int(math.Ceil(math.Sqrt(float64(n))))
	in := &Instance{Delta: params.Number("delta"), Graph: graph.Graph{Vertices: n}, Lengths: exact.MakeVector(0)}
	for v := range n {
		in.Coordinates = append(in.Coordinates, &[2]float64{float64(v%columns*block + random.IntN(shake)), float64(v/columns*block + random.IntN(shake))})
	}
	streets, sets, extra := lattice(int32(n), int32(columns)).Edges, graph.NewUnionFind(n), n*3/10
	random.Shuffle(len(streets), func(i, j int) { streets[i], streets[j] = streets[j], streets[i] })
	for _, ends := range streets {
		if sets.Union(ends[0], ends[1]) {
			in.Graph.Edges = append(in.Graph.Edges, ends)
		} else if extra > 0 {
			in.Graph.Edges, extra = append(in.Graph.Edges, ends), extra-1
		}
	}
	slices.SortFunc(in.Graph.Edges, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	for _, ends := range in.Graph.Edges {
		length, a, b := int64(1), in.Coordinates[ends[0]], in.Coordinates[ends[1]]
		if dx, dy := a[0]-b[0], a[1]-b[1]; params.Text("lengths") == "metres" {
			length = int64(math.Round(math.Sqrt(dx*dx + dy*dy)))
		}
		in.Lengths.Append(exact.Int(length))
	}
	return in, nil
}

// generateTreewidth joins each new vertex to one member of a recent bag, and to
// each other member by a coin toss. Recent bags keep the degrees small.
func generateTreewidth(random *rand.Rand, params sdk.Params) (*Instance, error) {
	const recent = 8
	g, bags := graph.Graph{Vertices: 1}, [][]int32{{0}}
	for edges, width := params.Int("edges"), params.Int("width"); len(g.Edges) < edges; g.Vertices++ {
		bag := slices.Clone(bags[random.IntN(len(bags))])
		random.Shuffle(len(bag), func(i, j int) { bag[i], bag[j] = bag[j], bag[i] })
		bag = bag[:min(len(bag), width)]
		for i, v := range bag {
			if i == 0 || random.IntN(2) == 0 {
				g.Edges = append(g.Edges, [2]int32{v, int32(g.Vertices)})
			}
		}
		bags = append(bags[max(0, len(bags)+1-recent):], append(bag, int32(g.Vertices)))
	}
	return withRandomLengths(g, random, params), nil
}
