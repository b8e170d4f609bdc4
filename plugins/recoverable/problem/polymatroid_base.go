package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// maxEnumerated is the most elements of a scaled matroid whose subsets are all tried for lack of a witness.
const maxEnumerated = 16

var errNoWitness = errors.New("a vector of a scaled matroid of this size can be checked only with its bases, first_bases or second_bases")

// checkBase returns an error, which starts with path, unless amounts is an integer base.
func (s *PolymatroidSpec) checkBase(ctx context.Context, path string, amounts exact.Vector, witness []WeightedBase) error {
	size := s.Elements()
	if err := cmp.Or(checkLength(path, amounts.Len(), size), checkAllWhole(path, amounts)); err != nil {
		return err
	}
	x := amounts.Numbers()
	if total := sum(s.Greedy()(matroid.Complement(size, nil))); !sum(x).Equal(total) {
		return fmt.Errorf("%s: a base adds up to %v, not to %v", path, total, sum(x))
	}
	switch {
	case len(witness) > 0 && s.Kind != KindScaled:
		return fmt.Errorf("%s_bases: belongs to the kind scaled, not %s", path, s.Kind)
	case len(witness) > 0:
		return s.checkWitness(path+"_bases", x, witness)
	case s.Kind == KindScaled:
		return s.checkScaled(path, s.Of, x)
	case s.Kind == KindCoverage:
		return s.checkCoverage(ctx, path, x)
	case s.Kind == KindTable:
		return checkSubsets(path, x, s.Values.At)
	}
	return s.CapTree().check(path, x)
}

func (t CapTree) check(path string, x []exact.Number) error {
	load := make([]exact.Number, len(t.Cap))
	for e, amount := range x {
		for node := int32(e); node >= 0; node = t.Parent[node] {
			if load[node] = load[node].Add(amount); t.Cap[node].Less(load[node]) {
				return fmt.Errorf("%s[%d]: %v breaks a cap of %v", path, e, amount, t.Cap[node])
			}
		}
	}
	return nil
}

func elementsOf(set int) (elements []int32) {
	for ; set != 0; set &= set - 1 {
		elements = append(elements, int32(bits.TrailingZeros(uint(set))))
	}
	return elements
}

func checkSubsets(path string, x []exact.Number, f func(set int) exact.Number) error {
	load := make([]exact.Number, 1<<len(x))
	for set := 1; set < len(load); set++ {
		if load[set] = load[set&(set-1)].Add(x[bits.TrailingZeros(uint(set))]); f(set).Less(load[set]) {
			return fmt.Errorf("%s: puts %v on the elements %v, where %v fit", path, load[set], elementsOf(set), f(set))
		}
	}
	return nil
}

func (s *PolymatroidSpec) checkWitness(path string, x []exact.Number, witness []WeightedBase) error {
	m, left, weights := s.Of.Matroid(), slices.Clone(x), zero
	for i, base := range witness {
		if base.Weight.Sign() <= 0 {
			return fmt.Errorf("%s[%d].weight: must be above 0", path, i)
		}
		if err := matroid.CheckBase(fmt.Sprintf("%s[%d].elements", path, i), m, base.Elements); err != nil {
			return err
		}
		for _, e := range base.Elements {
			left[e] = left[e].Sub(base.Weight)
		}
		weights = weights.Add(base.Weight)
	}
	if !weights.Equal(*s.Factor) {
		return fmt.Errorf("%s: the weights add up to %v, but the factor is %v", path, weights, s.Factor)
	}
	if e := slices.IndexFunc(left, func(rest exact.Number) bool { return !rest.IsZero() }); e >= 0 {
		return fmt.Errorf("%s: element %d adds up to %v, not to %v", path, e, x[e].Sub(left[e]), x[e])
	}
	return nil
}

// checkScaled checks a vector with the right total, without a witness.
func (s *PolymatroidSpec) checkScaled(path string, of *matroid.Spec, x []exact.Number) error {
	factor := *s.Factor
	var support []int32
	vertex := true
	for e, amount := range x {
		if factor.Less(amount) {
			return fmt.Errorf("%s[%d]: %v exceeds the factor %v", path, e, amount, factor)
		} else if amount.Sign() > 0 {
			support, vertex = append(support, int32(e)), vertex && amount.Equal(factor)
		}
	}
	switch m := of.Matroid(); {
	case factor.IsZero() || of.Kind == matroid.KindUniform:
		return nil
	case vertex:
		if len(m.Greedy(support)) < len(support) {
			return fmt.Errorf("%s: is no multiple of a base", path)
		}
		return nil
	case of.Kind == matroid.KindDual:
		complement := make([]exact.Number, len(x))
		for e := range x {
			complement[e] = factor.Sub(x[e])
		}
		return s.checkScaled(path+" (complemented)", of.Of, complement)
	case of.Blocks != nil:
		return checkScaledBlocks(path, of, factor, x)
	case len(x) <= maxEnumerated:
		return checkSubsets(path, x, func(set int) exact.Number { return factor.Mul(count(len(m.Greedy(elementsOf(set))))) })
	}
	return errNoWitness
}

func checkScaledBlocks(path string, of *matroid.Spec, factor exact.Number, x []exact.Number) error {
	lower, upper := of.Lower, of.Upper
	if of.Kind == matroid.KindPartition {
		lower, upper = of.Ranks, of.Ranks
	}
	load := make([]exact.Number, len(lower))
	for e, b := range of.Blocks {
		load[b] = load[b].Add(x[e])
	}
	for b := range load {
		if low, high := factor.Mul(count(lower[b])), factor.Mul(count(upper[b])); load[b].Less(low) || high.Less(load[b]) {
			return fmt.Errorf("%s: block %d holds %v, but must hold from %v to %v", path, b, load[b], low, high)
		}
	}
	return nil
}

// checkCoverage lets each element draw its amount from the items that it covers, along shortest augmenting paths.
func (s *PolymatroidSpec) checkCoverage(ctx context.Context, path string, x []exact.Number) error {
	type draw struct {
		element, item int32
		amount        exact.Number
	}
	// A step takes more through one draw, and hands as much back through the next.
	type step struct {
		take, giveBack *draw
		previous       int
	}
	spare := s.Weights.Numbers()
	byElement, byItem := make([][]*draw, len(x)), make([][]*draw, len(spare))
	for e, items := range s.Covers {
		for _, item := range items {
			d := &draw{element: int32(e), item: item}
			byElement[e], byItem[item] = append(byElement[e], d), append(byItem[item], d)
		}
	}
	search := func(e int32) []step {
		var steps []step
		seenItem, seenElement := map[int32]bool{}, map[int32]bool{}
		expand := func(element int32, giveBack *draw, previous int) {
			seenElement[element] = true
			for _, d := range byElement[element] {
				if !seenItem[d.item] {
					seenItem[d.item], steps = true, append(steps, step{d, giveBack, previous})
				}
			}
		}
		expand(e, nil, -1)
		for i := 0; i < len(steps); i++ {
			if spare[steps[i].take.item].Sign() > 0 {
				return steps[:i+1]
			}
			for _, d := range byItem[steps[i].take.item] {
				if d.amount.Sign() > 0 && !seenElement[d.element] {
					expand(d.element, d, i)
				}
			}
		}
		return nil
	}
	for e, need := range x {
		for need.Sign() > 0 && ctx.Err() == nil {
			steps := search(int32(e))
			if steps == nil {
				return fmt.Errorf("%s[%d]: together with the elements before it, it needs more than their items weigh", path, e)
			}
			last := steps[len(steps)-1]
			amount := exact.Min(need, spare[last.take.item])
			for at := last; at.giveBack != nil; at = steps[at.previous] {
				amount = exact.Min(amount, at.giveBack.amount)
			}
			need, spare[last.take.item] = need.Sub(amount), spare[last.take.item].Sub(amount)
			for at := last; ; at = steps[at.previous] {
				if at.take.amount = at.take.amount.Add(amount); at.giveBack == nil {
					break
				}
				at.giveBack.amount = at.giveBack.amount.Sub(amount)
			}
		}
	}
	return ctx.Err()
}
