package problem

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
)

const mostGeneratedCells = 25_000_000

func intParam(name, value, least, most, help string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.IntParam, Default: value, Min: least, Max: most, Help: help}
}

var signsParam = sdk.Param{
	Name: "signs", Type: sdk.StringParam, Default: "mixed", Choices: []string{"mixed", "positive", "negative"}, Help: "of Q; with positive, c and d are not negative either",
}

// draft is an instance in the making, with its two families.
type draft struct {
	*Instance
	random  *rand.Rand
	params  sdk.Params
	m, n    int
	largest int64
}

// generator wraps what the structures share: sizes, families, and the range of the numbers.
func generator(name, summary, size, families string, fill func(d *draft) error, params ...sdk.Param) sdk.Generator[Instance] {
	const help = "subsets, uniform, uniform:K, partition, partition:SIZE:K, assignment, or on a random graph trees, cotrees, matchings, paths, dag or cuts"
	return sdk.Generator[Instance]{
		Name: name, Summary: summary,
		Params: append([]sdk.Param{
			intParam("size", size, "1", "5000000", "the elements of the first family"),
			intParam("columns", "0", "0", "5000000", "the elements of the second; 0 for as many"),
			{Name: "first", Type: sdk.StringParam, Default: families, Help: help},
			{Name: "second", Type: sdk.StringParam, Default: "same", Help: "likewise; same copies the first where the sizes agree"},
			intParam("largest", "100", "1", "1000000", "the largest magnitude of a random number"),
		}, params...),
		Generate: func(random *rand.Rand, params sdk.Params) (_ *Instance, err error) {
			d := &draft{Instance: &Instance{}, random: random, params: params, m: params.Int("size"), n: params.Int("columns"), largest: int64(params.Int("largest"))}
			if d.n == 0 {
				d.n = d.m
			}
			if d.First, err = randomFamily(random, params.Text("first"), d.m); err != nil {
				return nil, fmt.Errorf("parameter first: %w", err)
			}
			if second := params.Text("second"); second == "same" && d.m == d.n {
				d.Second = d.First
			} else if d.Second, err = randomFamily(random, strings.Replace(second, "same", params.Text("first"), 1), d.n); err != nil {
				return nil, fmt.Errorf("parameter second: %w", err)
			}
			return d.Instance, fill(d)
		},
	}
}

// randomFamily takes half the elements where no rank is given.
func randomFamily(random *rand.Rand, description string, size int) (Family, error) {
	switch description {
	case matroid.KindUniform:
		return Family{Spec: matroid.Uniform(size, size/2)}, nil
	case matroid.KindPartition:
		spec := matroid.Spec{Kind: description, Blocks: make([]int32, size), Ranks: make([]int, (size+5)/6)}
		for i, e := range random.Perm(size) {
			spec.Blocks[e] = int32(i / 6)
			spec.Ranks[i/6] += i % 2
		}
		return Family{Spec: spec}, nil
	}
	if description != "dag" && !slices.Contains(graphWords, description) {
		return parseFamily(description, size)
	}
	// A ring with chords is connected twice over.
	n := int32(min(size+1, size/3+2))
	g := graph.Graph{Vertices: int(n), Directed: description == "dag"}
	for e := range int32(size) {
		u, v := e, (e+1)%n
		if e >= n {
			u = random.Int32N(n)
			v = (u + 1 + random.Int32N(max(1, n/4))) % n
		}
		g.Edges = append(g.Edges, [2]int32{min(u, v), max(u, v)})
	}
	f := graphFamily(strings.Replace(description, "dag", KindPaths, 1), g)
	if f.Kind == KindPaths || f.Kind == KindCuts {
		f.Source, f.Target = new(int32(0)), new(n/2)
	}
	return f, nil
}

func (d *draft) number(signs string, largest int64) exact.Number {
	switch signs {
	case "positive":
		return exact.Int(d.random.Int64N(largest + 1))
	case "negative":
		return exact.Int(-d.random.Int64N(largest + 1))
	}
	return exact.Int(d.random.Int64N(2*largest+1) - largest)
}

func (d *draft) vector(n int, signs string, scale int64) exact.Vector {
	return family.Tabulate(n, func(int) exact.Number { return d.number(signs, scale*d.largest) })
}

// linear draws c and d. Against a negative Q they are positive, or everything would be chosen.
func (d *draft) linear(signs string, scale int64) {
	signs = strings.Replace(signs, "negative", "positive", 1)
	d.C, d.D = d.vector(d.m, signs, scale), d.vector(d.n, signs, scale)
}

func (d *draft) dense(cell func(i, j int) exact.Number) error {
	if d.m*d.n > mostGeneratedCells {
		return fmt.Errorf("a dense Q may have at most %d cells", mostGeneratedCells)
	}
	d.Q = Matrix{Dense: make([]exact.Vector, d.m)}
	for i := range d.Q.Dense {
		d.Q.Dense[i] = family.Tabulate(d.n, func(j int) exact.Number { return cell(i, j) })
	}
	return nil
}

var denseGenerator = generator("dense", "independent random entries, without structure", "20", KindSubsets, func(d *draft) error {
	signs := d.params.Text("signs")
	d.linear(signs, 1)
	return d.dense(func(int, int) exact.Number { return d.number(signs, d.largest) })
}, signsParam)

var linearizableGenerator = generator("linearizable", "a dense Q that linear costs can replace, or a near miss", "30", "trees", func(d *draft) error {
	d.linear("mixed", 1)
	oracles := d.Oracles()
	// With weights that are constant on a family, each row or column of Q may be a multiple of them.
	var normals [2]exact.Vector
	for side, oracle := range oracles {
		normal, unit := oracle.Normal(), exact.Number{}
		for _, x := range normal {
			unit = exact.GCD(unit, x)
		}
		if normals[side] = exact.Repeat(exact.Number{}, oracle.Size); !unit.IsZero() {
			normals[side] = family.Tabulate(oracle.Size, func(e int) exact.Number { return normal[e].Quo(unit) })
		}
	}
	a, b := d.vector(d.m, "mixed", 1), d.vector(d.n, "mixed", 1)
	spoilt := map[[2]int]int64{}
	for range d.params.Int("spoilt") {
		spoilt[[2]int{d.random.IntN(d.m), d.random.IntN(d.n)}]++
	}
	return d.dense(func(i, j int) exact.Number {
		return a.At(i).Mul(normals[1].At(j)).Add(normals[0].At(i).Mul(b.At(j))).Add(exact.Int(spoilt[[2]int{i, j}]))
	})
}, intParam("spoilt", "0", "0", "1000000", "how many random entries are then raised by 1"))

var generators = []sdk.Generator[Instance]{
	denseGenerator,
	generator("low-rank", "a sum of a few random products", "50", KindSubsets, func(d *draft) error {
		signs, f := d.params.Text("signs"), &Factors{}
		if d.linear(signs, d.largest); d.params.Int("rank")*(d.m+d.n) > mostGeneratedCells {
			return fmt.Errorf("the factors may have at most %d entries", mostGeneratedCells)
		}
		for range d.params.Int("rank") {
			f.A, f.B = append(f.A, d.vector(d.m, signs, 1)), append(f.B, d.vector(d.n, strings.Replace(signs, "negative", "positive", 1), 1))
		}
		if d.Q.Factors = f; d.params.Bool("dense") {
			return d.dense((&Matrix{Factors: f}).cell)
		}
		return nil
	}, intParam("rank", "2", "1", "1000", "how many products"), signsParam,
		sdk.Param{Name: "dense", Type: sdk.BoolParam, Default: "false", Help: "write Q out, so that its rank must be recognised"}),
	generator("diagonal", "a cost for each shared element", "100", matroid.KindUniform, func(d *draft) error {
		if d.m != d.n {
			return errors.New("a diagonal Q needs as many columns as rows")
		}
		signs, values := d.params.Text("signs"), make([]exact.Number, d.m)
		d.Q.Diagonal = &Diagonal{}
		for e := range values {
			if d.random.IntN(100) < d.params.Int("forbidden") {
				d.Q.Diagonal.forbid(e, d.m)
			} else {
				values[e] = d.number(signs, d.largest)
			}
		}
		if d.Q.Diagonal.Values = exact.VectorOf(values...); d.params.Text("linear") != "zero" {
			d.linear(signs, 1)
		}
		if d.params.Text("linear") == "equal" {
			d.D = d.C
		}
		return nil
	}, signsParam, intParam("forbidden", "0", "0", "100", "the percentage of elements that may not be shared"),
		sdk.Param{Name: "linear", Type: sdk.StringParam, Default: "random", Choices: []string{"random", "equal", "zero"}, Help: "c and d"}),
	generator("band", "random entries on a few adjacent diagonals", "100", KindSubsets, func(d *draft) error {
		width := d.params.Int("width")
		if d.linear("mixed", 1); width*d.m > mostGeneratedCells {
			return fmt.Errorf("the band may have at most %d entries", mostGeneratedCells)
		}
		d.Q.Entries = []Entry{}
		for i := range d.m {
			for j := max(0, i-width/2); j < min(d.n, i-width/2+width); j++ {
				d.Q.Entries = append(d.Q.Entries, Entry{int32(i), int32(j), d.number("mixed", d.largest)})
			}
		}
		return nil
	}, intParam("width", "5", "1", "1000", "how many diagonals")),
	generator("sparse", "a few random entries in each row; with negative signs, a minimum cut", "100", KindSubsets, func(d *draft) error {
		signs, count := d.params.Text("signs"), d.params.Int("entries")
		if d.linear(signs, int64(count+1)/2); count*d.m > mostGeneratedCells {
			return fmt.Errorf("there may be at most %d entries", mostGeneratedCells)
		}
		for k := range count * d.m {
			d.Q.Entries = append(d.Q.Entries, Entry{int32(k / count), d.random.Int32N(int32(d.n)), d.number(signs, d.largest)})
		}
		return nil
	}, signsParam, intParam("entries", "4", "1", "1000", "in each row")),
	linearizableGenerator,
	{
		Name: "assignment", Summary: "bilinear assignment with random flows and distances",
		Params: []sdk.Param{intParam("facilities", "6", "1", fmt.Sprint(mostFacilities), "how many, and as many locations")},
		Generate: func(random *rand.Rand, params sdk.Params) (*Instance, error) {
			n, d := params.Int("facilities"), &draft{random: random, largest: 9}
			return bilinearAssignment(n, d.vector(n*n, "positive", 1), d.vector(n*n, "positive", 1)), nil
		},
	},
}
