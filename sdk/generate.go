package sdk

import (
	"math/rand/v2"
	"slices"

	"github.com/optarium/optarium/sdk/text"
)

// SampleGenerator is the name under which Problem.Sample is offered.
const SampleGenerator = "sample"

// Generate makes a normalised instance with one of the problem's generators.
func (p *Problem[I, S, C]) Generate(generator string, params map[string]string, seed uint64) (*I, error) {
	var names []string
	for _, g := range p.generators() {
		if names = append(names, g.Name); g.Name != generator {
			continue
		}
		resolved, err := ResolveParams(g.Params, params)
		if err != nil {
			return nil, err
		}
		in, err := g.Generate(NewRandom(seed), resolved)
		if err != nil {
			return nil, err
		}
		return in, p.normalize(in)
	}
	return nil, text.Unknown("generator", generator, names)
}

func (p *Problem[I, S, C]) generators() []Generator[I] {
	if p.Sample == nil {
		return p.Generators
	}
	return append(slices.Clone(p.Generators), Generator[I]{
		Name:    SampleGenerator,
		Summary: "a small instance rich in special cases, for testing solvers",
		Params:  []Param{{Name: "size", Type: IntParam, Default: "8", Min: "0", Max: "1000", Help: "about how many elements"}},
		Generate: func(random *rand.Rand, params Params) (*I, error) {
			return p.Sample(random, params.Int("size")), nil
		},
	})
}
