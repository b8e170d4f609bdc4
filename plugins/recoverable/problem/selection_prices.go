package problem

import (
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// extreme is the largest or the least of some numbers. It is nil for none.
type extreme = *exact.Number

func largest(values ...extreme) (best extreme) {
	for _, x := range values {
		if x != nil && (best == nil || best.Less(*x)) {
			best = x
		}
	}
	return best
}

func least(values ...extreme) (best extreme) {
	for _, x := range values {
		if x != nil && (best == nil || x.Less(*best)) {
			best = x
		}
	}
	return best
}

func plus(x, y extreme) extreme {
	if x == nil || y == nil {
		return nil
	}
	return new(x.Add(*y))
}

func minus(x, y extreme) extreme {
	if y == nil {
		return nil
	}
	return plus(x, new(y.Neg()))
}

// note keeps x if it lies further in the direction, 1 or −1, than the extreme so far.
func note(best *extreme, x exact.Number, direction int) {
	if *best == nil {
		*best = new(x)
	} else if x.Cmp(**best) == direction {
		**best = x
	}
}

// Prices derives a certificate from a feasible solution in linear time. Its
// bound meets the solution's cost exactly if the solution is optimal.
//
// These are the least prices at which no item gains by changing its role.
func (in *SelectionInstance) Prices(s *Solution) *SelectionCertificate {
	var both, neither struct{ c1, c2, sum extreme } // the largest of the shared items, the least of the unused
	var droppedC1, addedC2, addedLeastC1 extreme
	first, second := matroid.Members(in.C1.Len(), s.First), matroid.Members(in.C1.Len(), s.Second)
	for i := range first {
		switch c1, c2 := in.C1.At(i), in.C2.At(i); {
		case first[i] && second[i]:
			note(&both.c1, c1, 1)
			note(&both.c2, c2, 1)
			note(&both.sum, c1.Add(c2), 1)
		case first[i]:
			note(&droppedC1, c1, 1)
		case second[i]:
			note(&addedC2, c2, 1)
			note(&addedLeastC1, c1, -1)
		default:
			note(&neither.c1, c1, -1)
			note(&neither.c2, c2, -1)
			note(&neither.sum, c1.Add(c2), -1)
		}
	}
	if len(first) == 0 {
		return &SelectionCertificate{}
	} else if in.P == 0 {
		return &SelectionCertificate{U: *neither.c1, V: *neither.c2}
	}
	lambda := largest(&zero, minus(both.c1, neither.c1), minus(both.c2, neither.c2),
		minus(both.sum, plus(neither.c1, neither.c2)), minus(plus(both.c1, both.c2), neither.sum))
	u, v := largest(droppedC1, minus(both.c1, lambda)), largest(addedC2, minus(both.c2, lambda))
	if together := minus(both.sum, lambda); together != nil {
		u = largest(u, least(neither.c1, minus(addedLeastC1, lambda), minus(together, v)))
		v = largest(v, minus(together, u))
	}
	return &SelectionCertificate{U: *u, V: *v, Lambda: *lambda}
}
