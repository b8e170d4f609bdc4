package problem

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/optarium/optarium/plugins/internal/envelope"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk/exact"
)

// Parametric minimises weighted sums of one side's linear costs and factors over its family.
type Parametric struct {
	oracle  *family.Oracle
	vectors []exact.Vector // the linear costs, then the factors
	units   []exact.Number
	largest []float64   // of each vector over its unit; +Inf if it does not fit in int64
	wide    [][]big.Int // each vector over its unit, once needed
	costs   []big.Int
}

// NewParametric prepares a side. It fails with family.ErrTooHard if the numbers have no reasonable common denominator.
func NewParametric(in *Instance, oracles Oracles, factors *Factors, side int) (*Parametric, error) {
	p := &Parametric{oracle: oracles[side], vectors: append([]exact.Vector{in.Costs(side)}, factors.Side(side)...)}
	for _, v := range p.vectors {
		unit, largest := unitOf(v), math.Inf(1)
		if unit.IsZero() {
			return nil, family.ErrTooHard
		}
		if scaled, _, small := v.Scaled(); small {
			largest = 1
			for _, x := range scaled {
				largest = max(largest, math.Abs(float64(x)))
			}
		}
		p.units, p.largest = append(p.units, unit), append(p.largest, largest)
	}
	return p, nil
}

// Box returns limits on each factor's sum over any set.
func (p *Parametric) Box() (low, high []exact.Number) {
	for _, v := range p.vectors[1:] {
		var signed [3][]int32
		for e := range v.Len() {
			sign := v.At(e).Sign()
			signed[sign+1] = append(signed[sign+1], int32(e))
		}
		low, high = append(low, family.Sum(v, signed[0])), append(high, family.Sum(v, signed[2]))
	}
	return low, high
}

// Image is a set with the sums of the linear costs and of each factor over it.
type Image struct {
	Set    []int32
	Linear exact.Number
	Loads  []exact.Number
}

// Value returns the linear cost plus each load times its weight.
func (im Image) Value(weights []exact.Number) exact.Number {
	value := im.Linear
	for p, weight := range weights {
		value = value.Add(weight.Mul(im.Loads[p]))
	}
	return value
}

// ImageOf returns the sums over a set.
func (p *Parametric) ImageOf(set []int32) Image {
	image := Image{Set: set, Linear: family.Sum(p.vectors[0], set)}
	for _, v := range p.vectors[1:] {
		image.Loads = append(image.Loads, family.Sum(v, set))
	}
	return image
}

// Cheapest returns a set of least Value for the weights.
func (p *Parametric) Cheapest(ctx context.Context, weights []exact.Number) (Image, error) {
	return p.cheapest(ctx, envelope.Integers(append([]exact.Number{exact.Int(1)}, weights...)))
}

// AtVertex returns a set of least Value for a vertex's μ, and that value plus its t.
func (p *Parametric) AtVertex(ctx context.Context, v *envelope.Vertex) (Image, exact.Number, error) {
	last := len(v.Point) - 1
	image, err := p.cheapest(ctx, v.Point[:last])
	if err != nil {
		return image, exact.Number{}, err
	}
	sums := envelope.Integers(slices.Concat([]exact.Number{image.Linear}, image.Loads, []exact.Number{exact.Int(1)}))
	var total, product big.Int
	for i, x := range sums {
		total.Add(&total, product.Mul(x, v.Point[i]))
	}
	return image, exact.FromRat(new(big.Rat).SetFrac(&total, product.Mul(v.Point[0], sums[last]))), nil
}

func (p *Parametric) cheapest(ctx context.Context, weights []*big.Int) (Image, error) {
	weights, size := slices.Clone(weights), 0.0
	for k, multiple := range envelope.Integers(p.units) {
		weights[k] = multiple.Mul(multiple, weights[k])
		weight, _ := weights[k].Float64()
		size += max(1, math.Abs(weight)) * p.largest[k]
	}
	var costs exact.Vector
	if size < 1<<62 { // so nothing overflows
		sums := make([]int64, p.oracle.Size)
		for k, v := range p.vectors {
			scaled, _, _ := v.Scaled()
			weight := weights[k].Int64()
			for e, x := range scaled {
				sums[e] += weight * x
			}
		}
		costs = exact.Ints(sums...)
	} else {
		costs = p.wideCosts(weights)
	}
	set, err := p.oracle.Cheapest(ctx, costs)
	if err != nil {
		return Image{}, err
	}
	return p.ImageOf(set), nil
}

func (p *Parametric) wideCosts(weights []*big.Int) exact.Vector {
	n := p.oracle.Size
	for k := len(p.wide); k < len(p.vectors); k++ {
		p.wide, p.costs = append(p.wide, make([]big.Int, n)), make([]big.Int, n)
		for e := range n {
			if x := p.vectors[k].At(e).Quo(p.units[k]); x.Abs().Less(exact.Int(math.MaxInt64)) {
				small, _ := x.Int64()
				p.wide[k][e].SetInt64(small)
			} else {
				p.wide[k][e].Set(x.Rat().Num())
			}
		}
	}
	var product big.Int
	for e := range p.costs {
		cost := p.costs[e].SetInt64(0)
		for k, weight := range weights {
			cost.Add(cost, product.Mul(weight, &p.wide[k][e]))
		}
	}
	if !p.oracle.Greedy {
		return family.Tabulate(n, func(e int) exact.Number { return exact.FromBig(&p.costs[e]) })
	}
	// A greedy oracle needs only the signs and the order, which small integers can keep.
	stand, order := make([]int64, n), make([]int32, n)
	for e := range order {
		stand[e], order[e] = int64(p.costs[e].Sign()), int32(e)
	}
	if p.oracle.Matroid != nil {
		slices.SortFunc(order, func(e, f int32) int { return p.costs[e].Cmp(&p.costs[f]) })
		for rank, e := range order {
			stand[e] = int64(rank)
		}
	}
	return exact.Ints(stand...)
}
