package problem

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

func sizeParam(name, value, most, help string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.IntParam, Default: value, Min: "1", Max: most, Help: help}
}

func shareParam(name, value, help string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.NumberParam, Default: value, Min: "0", Max: "1", Help: help}
}

func choiceParam(name, help string, choices ...string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.StringParam, Default: choices[0], Choices: choices, Help: help}
}

var (
	costParams = []sdk.Param{
		choiceParam("costs", "how the second cost follows the first", "independent", "correlated", "opposed"),
		sizeParam("range", "1000", "1000000000000000", "costs are whole numbers from 1 to this"),
	}
	itemParams  = []sdk.Param{sizeParam("items", "100", "20000000", "how many"), shareParam("chosen", "0.5", "the share of the items in a choice")}
	graphParams = []sdk.Param{
		choiceParam("shape", "a connected random graph, or a square grid", "random", "grid"),
		sizeParam("vertices", "30", "1000000", "how many; a grid takes the largest square within it"),
		sizeParam("density", "4", "20", "edges for each vertex of a random graph"),
	}
	relationParam = choiceParam("relation", "the condition on the overlap", "at_least", "at_most", "exactly")
	tightParam    = shareParam("tightness", "0.5", "how far k lies from the greedy overlap towards the rank, or for at_most towards 0")
	robustParams  = []sdk.Param{
		choiceParam("uncertainty", "the adversary's limit", KindCount, KindFraction, KindAmount, KindInterval),
		{Name: "budget", Type: sdk.NumberParam, Default: "3", Min: "0", Help: "for amount, in units of half the range"},
		{Name: "recovery", Type: sdk.IntParam, Default: "2", Min: "0", Help: "the most elements that a recovery adds"},
	}
)

var selectionGenerators = []sdk.Generator[SelectionInstance]{{
	Name: "items", Summary: "items with independent, correlated or opposed costs",
	Params: slices.Concat(itemParams, []sdk.Param{shareParam("kept", "0.8", "q as a share of p")}, costParams),
	Generate: func(random *rand.Rand, params sdk.Params) (*SelectionInstance, error) {
		in := &SelectionInstance{P: shareOf(params, "chosen", params.Int("items"))}
		in.Q = shareOf(params, "kept", in.P)
		in.C1, in.C2 = randomCosts(random, params, params.Int("items"))
		return in, nil
	},
}}

var matroidGenerators = []sdk.Generator[MatroidInstance]{{
	Name: "trees", Summary: "two spanning trees of one graph, with independent, correlated or opposed costs",
	Params: slices.Concat(graphParams, []sdk.Param{relationParam, tightParam}, costParams),
	Generate: func(random *rand.Rand, params sdk.Params) (*MatroidInstance, error) {
		family, names := randomGraph(random, params)
		in := twoBases(random, params, family, family)
		in.Names = names
		return in, nil
	},
}, {
	Name: "kinds", Summary: "random matroids of any two kinds",
	Params: slices.Concat([]sdk.Param{
		sizeParam("elements", "50", "100000", "how many"), choiceParam("first", "the first kind", matroid.Kinds()...),
		choiceParam("second", "the second kind", matroid.Kinds()...), relationParam, tightParam,
	}, costParams),
	Generate: func(random *rand.Rand, params sdk.Params) (*MatroidInstance, error) {
		size := params.Int("elements")
		return twoBases(random, params, matroid.Sample(random, params.Text("first"), size), matroid.Sample(random, params.Text("second"), size)), nil
	},
}}

var capParam = sizeParam("cap", "1000000000", "1000000000000000", "caps are whole numbers from 1 to this")

var polymatroidGenerators = []sdk.Generator[PolymatroidInstance]{{
	Name: "boxes", Summary: "half of the total capacity, spread over capped elements",
	Params: slices.Concat([]sdk.Param{sizeParam("elements", "20", "1000000", "how many"), capParam, relationParam, tightParam}, costParams),
	Generate: func(random *rand.Rand, params sdk.Params) (*PolymatroidInstance, error) {
		box := halfFull(randomVector(random, params.Int("elements"), params.Int("cap")))
		in := &PolymatroidInstance{First: box, Second: box}
		in.C1, in.C2 = randomCosts(random, params, box.Elements())
		greedy := func(costs exact.Vector) exact.Vector {
			return exact.VectorOf(box.Greedy()(matroid.Ascending(costs))...)
		}
		in.Overlap = tightOverlap(params, (&PolymatroidSolution{First: greedy(in.C1), Second: greedy(in.C2)}).Shared(), *box.Total)
		return in, nil
	},
}, {
	Name: "partition", Summary: "the reduction from Partition: two disjoint bases exist if and only if the caps split into equal halves",
	Params: []sdk.Param{
		sizeParam("elements", "14", "1000", "how many"), capParam,
		{Name: "planted", Type: sdk.BoolParam, Default: "true", Help: "whether to make sure that a split exists"},
	},
	Generate: func(random *rand.Rand, params sdk.Params) (*PolymatroidInstance, error) {
		size := params.Int("elements")
		if size < 2 {
			return nil, errors.New("elements: a split needs at least 2")
		}
		caps, last := randomVector(random, size-1, params.Int("cap")), zero
		for _, c := range caps.Numbers() {
			if last = last.Add(c); params.Bool("planted") && random.IntN(2) == 0 {
				last = last.Sub(c).Sub(c)
			}
		}
		if !params.Bool("planted") { // any cap that makes the total even
			last = last.Sub(last.Quo(count(2)).Floor().Mul(count(2))).Add(count(2 * random.IntN(1+params.Int("cap")/2)))
		}
		caps.Append(last.Abs())
		box, free := halfFull(caps), exact.Repeat(zero, size)
		return &PolymatroidInstance{First: box, Second: box, C1: free, C2: free, Overlap: AtMost(0)}, nil
	},
}}

var robustGenerators = []sdk.Generator[RobustInstance]{{
	Name: "items", Summary: "a selection of items under uncertain costs", Params: slices.Concat(itemParams, robustParams, costParams),
	Generate: func(random *rand.Rand, params sdk.Params) (*RobustInstance, error) {
		return uncertain(random, params, matroid.Uniform(params.Int("items"), shareOf(params, "chosen", params.Int("items")))), nil
	},
}, {
	Name: "trees", Summary: "a spanning tree under uncertain costs", Params: slices.Concat(graphParams, robustParams, costParams),
	Generate: func(random *rand.Rand, params sdk.Params) (*RobustInstance, error) {
		family, names := randomGraph(random, params)
		in := uncertain(random, params, family)
		in.Names = names
		return in, nil
	},
}}

func shareOf(params sdk.Params, name string, whole int) int {
	part, _ := params.Number(name).Mul(count(whole)).Floor().Int64()
	return int(part)
}

func randomVector(random *rand.Rand, size, most int) exact.Vector {
	v := exact.MakeVector(size)
	for range size {
		v.Append(count(1 + random.IntN(most)))
	}
	return v
}

// randomCosts makes a dependent second cost from four fifths of the first, or of its mirror image, and one fifth of noise.
func randomCosts(random *rand.Rand, params sdk.Params, size int) (c1, c2 exact.Vector) {
	most, relation := params.Int("range"), params.Text("costs")
	c1, c2 = exact.MakeVector(size), exact.MakeVector(size)
	for range size {
		first, second := random.IntN(most), random.IntN(most)
		switch relation {
		case "correlated":
			second = (4*first + second) / 5
		case "opposed":
			second = (4*(most-1-first) + second) / 5
		}
		c1.Append(count(1 + first))
		c2.Append(count(1 + second))
	}
	return c1, c2
}

func randomGraph(random *rand.Rand, params sdk.Params) (matroid.Spec, graph.Names) {
	g := graph.Graph{Vertices: params.Int("vertices"), Edges: [][2]int32{}}
	var names graph.Names
	if params.Text("shape") == "grid" {
		side := int32(math.Sqrt(float64(g.Vertices)))
		g.Vertices = int(side * side)
		for v := range side * side {
			if names.Coordinates = append(names.Coordinates, &[2]float64{float64(v % side), float64(v / side)}); v%side > 0 {
				g.Edges = append(g.Edges, [2]int32{v - 1, v})
			}
			if v >= side {
				g.Edges = append(g.Edges, [2]int32{v - side, v})
			}
		}
		return matroid.Graphic(g), names
	}
	n := int32(g.Vertices)
	for v := int32(1); v < n; v++ {
		g.Edges = append(g.Edges, [2]int32{random.Int32N(v), v})
	}
	for n > 1 && len(g.Edges) < g.Vertices*params.Int("density") {
		u := random.Int32N(n)
		g.Edges = append(g.Edges, [2]int32{u, (u + 1 + random.Int32N(n-1)) % n})
	}
	return matroid.Graphic(g), names
}

func tightOverlap(params sdk.Params, greedy, most exact.Number) Overlap {
	towards := func(end exact.Number) *exact.Number {
		return new(greedy.Add(end.Sub(greedy).Mul(params.Number("tightness"))).Floor())
	}
	switch params.Text("relation") {
	case "at_most":
		return Overlap{AtMost: towards(zero)}
	case "exactly":
		return Overlap{Exactly: towards(most)}
	}
	return Overlap{AtLeast: towards(most)}
}

func twoBases(random *rand.Rand, params sdk.Params, first, second matroid.Spec) *MatroidInstance {
	in := &MatroidInstance{First: first, Second: second}
	in.C1, in.C2 = randomCosts(random, params, first.Elements())
	var greedy Solution
	greedy.First, _ = matroid.Cheapest(first.Matroid(), in.C1)
	greedy.Second, _ = matroid.Cheapest(second.Matroid(), in.C2)
	in.Overlap = tightOverlap(params, count(greedy.Shared(first.Elements())), count(min(len(greedy.First), len(greedy.Second))))
	return in
}

func halfFull(caps exact.Vector) PolymatroidSpec {
	return PolymatroidSpec{Kind: KindBox, Caps: caps, Total: new(sum(caps.Numbers()).Quo(count(2)).Floor())}
}

func uncertain(random *rand.Rand, params sdk.Params, family matroid.Spec) *RobustInstance {
	in := &RobustInstance{Family: family, Recovery: new(params.Number("recovery")), Uncertainty: Uncertainty{Kind: params.Text("uncertainty")}}
	in.FirstStage, in.Nominal = randomCosts(random, params, family.Elements())
	in.Deviation = randomVector(random, family.Elements(), params.Int("range"))
	if budget := params.Number("budget"); in.Uncertainty.Kind == KindAmount {
		in.Uncertainty.Budget = new(budget.Mul(params.Number("range")).Quo(count(2)))
	} else if in.Uncertainty.Kind != KindInterval {
		in.Uncertainty.Budget = &budget
	}
	return in
}
