package problem

import (
	"math/rand/v2"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

func sizeParam(name, value, least, help string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.IntParam, Default: value, Min: least, Max: "20000000", Help: help}
}

func shareParam(name, value, help string) sdk.Param {
	return sdk.Param{Name: name, Type: sdk.NumberParam, Default: value, Min: "0", Max: "1", Help: help}
}

// draft is an instance in the making. Generators use integers only, so that a
// seed gives the same instance on every machine.
type draft struct {
	random    *rand.Rand
	intervals []Interval
}

func (d *draft) add(left, right int64, terminal bool) {
	d.intervals = append(d.intervals, Interval{Left: left, Right: right, Terminal: terminal})
}

// between returns a random integer from least to most.
func (d *draft) between(least, most int64) int64 { return least + d.random.Int64N(most-least+1) }

// chance returns a function that is true with the given probability.
func (d *draft) chance(share exact.Number) func() bool {
	const steps = 1 << 30
	threshold, _ := share.Mul(exact.Int(steps)).Floor().Int64()
	return func() bool { return d.random.Int64N(steps) < threshold }
}

func (d *draft) shuffle() *draft {
	d.random.Shuffle(len(d.intervals), func(i, j int) { d.intervals[i], d.intervals[j] = d.intervals[j], d.intervals[i] })
	return d
}

func (d *draft) instance() *Instance {
	in := &Instance{Intervals: exact.Pairs{Flat: exact.MakeVector(2 * len(d.intervals))}, Terminals: []int32{}}
	for i, v := range d.intervals {
		in.Intervals.Append(exact.Int(v.Left), exact.Int(v.Right))
		if v.Terminal {
			in.Terminals = append(in.Terminals, int32(i))
		}
	}
	return in
}

var randomIntervals = sdk.Generator[Instance]{
	Name:    "random",
	Summary: "intervals at random places, in random order",
	Params: []sdk.Param{
		sizeParam("intervals", "100", "1", "how many"),
		{Name: "density", Type: sdk.NumberParam, Default: "4", Min: "0", Max: "10000000", Help: "how many intervals lie over a point, on average"},
		{Name: "nesting", Type: sdk.IntParam, Default: "3", Min: "0", Max: "20", Help: "how often a length may double, each time half as likely; 0 gives equal lengths"},
		shareParam("terminals", "1/2", "the chance that an interval is a terminal; above 0, there is at least one"),
	},
	Generate: func(random *rand.Rand, params sdk.Params) (*Instance, error) {
		const spacing = 1000
		n, nesting := params.Int("intervals"), params.Int("nesting")
		d := &draft{random: random, intervals: make([]Interval, 0, n)}
		isTerminal := d.chance(params.Number("terminals"))
		// Each of the doublings adds half the shortest length to the mean.
		shortest, _ := params.Number("density").Mul(exact.Fraction(2*spacing, int64(nesting)+2)).Floor().Int64()
		for i := range n {
			doublings := 0
			for doublings < nesting && random.IntN(2) == 0 {
				doublings++
			}
			left := random.Int64N(spacing * int64(n))
			d.add(left, left+shortest<<doublings, isTerminal() || i == 0 && params.Number("terminals").Sign() > 0)
		}
		return d.instance(), nil
	},
}

// sample is rich in ties, points, equal intervals and small sets of terminals.
func sample(random *rand.Rand, size int) *Instance {
	d := &draft{random: random}
	n := max(0, size-random.IntN(2))
	span, longest := d.between(1, 2*int64(n)+1), d.between(1, 8)
	isTerminal := d.chance(exact.Fraction(d.between(1, 5), 5))
	for range n {
		left, length := d.between(0, span), d.between(0, longest)
		switch random.IntN(8) {
		case 0:
			length = d.between(0, span)
		case 1, 2:
			length = 0
		}
		d.add(left-length/2, left-length/2+length, isTerminal())
	}
	return d.instance()
}

func sampleWithTerminal(random *rand.Rand, size int) *Instance {
	in := sample(random, max(2, size))
	if len(in.Terminals) == 0 {
		in.Terminals = []int32{random.Int32N(int32(in.Intervals.Len()))}
	}
	return in
}
