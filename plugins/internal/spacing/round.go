package spacing

import (
	"slices"

	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/sdk/exact"
)

// roundDelta returns the least fraction from δ upwards whose numerator, with
// whole lengths, is at most twice the longest simple path plus 2. The optimum of
// a connected network is the same for both (after Hartmann and Lendl, MFCS 2022).
// If there is no such fraction, only one point fits.
func roundDelta(in *problem.Instance) (delta exact.Number, onePoint bool) {
	unit := commonUnit(in.Lengths)
	delta = in.Delta.Quo(unit)
	if n := min(in.Graph.Vertices, len(in.Graph.Edges)); !exact.Int(2 * int64(n)).Less(delta.Numerator()) {
		return in.Delta, false // within the limit below, whatever the lengths
	}
	lengths := make([]exact.Number, in.Lengths.Len())
	for e := range lengths {
		lengths[e] = in.Lengths.At(e)
	}
	slices.SortFunc(lengths, func(a, b exact.Number) int { return b.Cmp(a) })
	var longestPath exact.Number
	for _, length := range lengths[:min(len(lengths), in.Graph.Vertices)] {
		longestPath = longestPath.Add(length)
	}
	limit := longestPath.Quo(unit).Add(one).Mul(two)
	if limit.Less(delta) {
		return in.Delta, true
	}
	return fractionAbove(delta, limit).Mul(unit), false
}

// fractionAbove returns the least a/b ≥ x with a ≤ limit, for 0 < x ≤ limit. It
// descends the Stern–Brocot tree, taking each straight stretch in one step.
func fractionAbove(x, limit exact.Number) exact.Number {
	if !limit.Less(x.Numerator()) {
		return x
	}
	type fraction struct{ a, b exact.Number }
	below, above := fraction{b: one}, fraction{a: one}
	towards := func(f *fraction, other fraction) (moved bool) {
		steps := x.Mul(f.b).Sub(f.a).Quo(other.a.Sub(x.Mul(other.b))).Floor()
		if !other.a.IsZero() {
			steps = exact.Min(steps, limit.Sub(f.a).Quo(other.a).Floor())
		}
		f.a, f.b = f.a.Add(steps.Mul(other.a)), f.b.Add(steps.Mul(other.b))
		return steps.Sign() > 0
	}
	for moved := true; moved; {
		moved = towards(&below, above)
		moved = towards(&above, below) || moved
	}
	return above.a.Quo(above.b)
}
