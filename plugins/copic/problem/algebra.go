package problem

import (
	"iter"
	"sort"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/sdk/exact"
)

// Row yields the columns and values in row i of Q that are not 0. "inf" counts as 0.
func (in *Instance) Row(i int) iter.Seq2[int, exact.Number] {
	return func(yield func(int, exact.Number) bool) {
		switch q := &in.Q; {
		case q.Diagonal != nil:
			if x := q.Diagonal.Values.At(i); !x.IsZero() {
				yield(i, x)
			}
		case q.Entries != nil:
			k := sort.Search(len(q.Entries), func(k int) bool { return int(q.Entries[k].Row) >= i })
			for k < len(q.Entries) && int(q.Entries[k].Row) == i && yield(int(q.Entries[k].Column), q.Entries[k].Value) {
				k++
			}
		default:
			for j := range in.Size(1) {
				if x := q.cell(i, j); !x.IsZero() && !yield(j, x) {
					return
				}
			}
		}
	}
}

// cell reads a dense or factored matrix.
func (q *Matrix) cell(i, j int) (x exact.Number) {
	if q.Dense != nil {
		return q.Dense[i].At(j)
	}
	for p, a := range q.Factors.A {
		x = x.Add(a.At(i).Mul(q.Factors.B[p].At(j)))
	}
	return x
}

// NonZeros yields the entries of Q row by row. Ask Listable first.
func (in *Instance) NonZeros() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for i := range in.Size(0) {
			for j, x := range in.Row(i) {
				if !yield(Entry{int32(i), int32(j), x}) {
					return
				}
			}
		}
	}
}

// Listable reports whether NonZeros is cheap. It is not for any but small factors.
func (in *Instance) Listable() bool {
	return in.Q.Factors == nil || in.Size(0)*in.Size(1)*max(1, len(in.Q.Factors.A)) <= 1<<16
}

// Apply returns the sum of a side's rows (or columns) of Q, each times its weight.
func (in *Instance) Apply(side int, weights []exact.Number) []exact.Number {
	product := make([]exact.Number, in.Size(1-side))
	add := func(i, j int, x exact.Number) {
		if at := [2]int{i, j}; !weights[at[side]].IsZero() {
			product[at[1-side]] = product[at[1-side]].Add(x.Mul(weights[at[side]]))
		}
	}
	switch q := &in.Q; {
	case q.Factors != nil:
		for p, near := range q.Factors.Side(side) {
			load, far := dot(near, weights), q.Factors.Side(1 - side)[p]
			for e := range product {
				product[e] = product[e].Add(load.Mul(far.At(e)))
			}
		}
	case q.Entries != nil:
		for _, entry := range q.Entries {
			add(int(entry.Row), int(entry.Column), entry.Value)
		}
	default:
		for i := range in.Size(0) {
			if side == 0 && weights[i].IsZero() {
				continue
			}
			for j, x := range in.Row(i) {
				add(i, j, x)
			}
		}
	}
	return product
}

func dot(v exact.Vector, weights []exact.Number) (sum exact.Number) {
	for e, weight := range weights {
		if !weight.IsZero() {
			sum = sum.Add(weight.Mul(v.At(e)))
		}
	}
	return sum
}

// Load returns the interaction of a side's set with each element of the other side.
func (in *Instance) Load(side int, set []int32) []exact.Number {
	return in.Apply(side, family.Difference(set, nil).Dense(in.Size(side)))
}

// Interaction returns the sum of Q over two sets, without "inf".
func (in *Instance) Interaction(first, second []int32) (sum exact.Number) {
	switch q := &in.Q; {
	case q.Dense != nil:
		for _, i := range first {
			sum = sum.Add(family.Sum(q.Dense[i], second))
		}
	case q.Factors != nil:
		for p, a := range q.Factors.A {
			sum = sum.Add(family.Sum(a, first).Mul(family.Sum(q.Factors.B[p], second)))
		}
	case q.Diagonal != nil:
		return family.Sum(q.Diagonal.Values, in.shared(first, second))
	default:
		x, y := matroid.Members(in.Size(0), first), matroid.Members(in.Size(1), second)
		for _, entry := range q.Entries {
			if x[entry.Row] && y[entry.Column] {
				sum = sum.Add(entry.Value)
			}
		}
	}
	return sum
}

func (in *Instance) shared(first, second []int32) (both []int32) {
	member := matroid.Members(in.Size(0), first)
	for _, e := range second {
		if member[e] {
			both = append(both, e)
		}
	}
	return both
}

// Forbids reports whether Q holds "inf".
func (in *Instance) Forbids() bool { return in.Q.Diagonal != nil && in.Q.Diagonal.Forbidden != nil }

// Clash returns an element that the sets share although "inf" forbids it, or −1.
func (in *Instance) Clash(s *Solution) int32 {
	if in.Forbids() {
		for _, e := range in.shared(s.First, s.Second) {
			if in.Q.Diagonal.Forbidden[e] {
				return e
			}
		}
	}
	return -1
}

// Cost returns the objective of two sets without a Clash.
func (in *Instance) Cost(s *Solution) exact.Number {
	return in.Interaction(s.First, s.Second).Add(family.Sum(in.C, s.First)).Add(family.Sum(in.D, s.Second))
}

// Unit returns a number of which every objective is a multiple: 1 over a common
// denominator. It is 0 if that denominator would be unreasonably large.
func (in *Instance) Unit() exact.Number {
	q := &in.Q
	unit := unitOf(append([]exact.Vector{in.C, in.D}, q.Dense...)...)
	join := func(x exact.Number) {
		if !unit.IsZero() && !x.IsZero() && !x.IsInt() {
			unit = bounded(exact.GCD(unit, x))
		} else if x.IsZero() {
			unit = x
		}
	}
	for _, entry := range q.Entries {
		join(entry.Value)
	}
	if q.Diagonal != nil {
		join(unitOf(q.Diagonal.Values))
	}
	for p := 0; q.Factors != nil && p < len(q.Factors.A); p++ {
		join(unitOf(q.Factors.A[p]).Mul(unitOf(q.Factors.B[p])))
	}
	return unit
}

var finestUnit = exact.MustParse("1e-1000")

func bounded(unit exact.Number) exact.Number {
	if _, small := unit.Denominator().Int64(); !small && unit.Less(finestUnit) {
		return exact.Number{}
	}
	return unit
}

// unitOf returns 1 over the common denominator, or 0 if that is too large.
func unitOf(vectors ...exact.Vector) exact.Number {
	unit := exact.Int(1)
	for _, v := range vectors {
		_, denominator, small := v.Scaled()
		if small && !unit.IsZero() {
			unit = bounded(exact.GCD(unit, exact.Fraction(1, denominator)))
		}
		seen := map[int64]bool{} // decimals have few denominators, and a wide gcd is slow
		for e := 0; !small && e < v.Len() && !unit.IsZero(); e++ {
			if denominator, fits := v.At(e).Denominator().Int64(); !fits || !seen[denominator] {
				unit, seen[denominator] = bounded(exact.GCD(unit, v.At(e))), true
			}
		}
	}
	return unit
}

// RoundUp returns the least multiple of a Unit that is at least bound.
func RoundUp(bound, unit exact.Number) exact.Number {
	if unit.IsZero() {
		return bound
	}
	return bound.Quo(unit).Ceil().Mul(unit)
}

// Penalty returns more than any two objectives can differ by, as a stand-in for "inf" in a diagonal Q.
func (in *Instance) Penalty() exact.Number {
	total := exact.Int(1)
	for _, v := range []exact.Vector{in.C, in.D, in.AsDiagonal().Values} {
		for e := range v.Len() {
			total = total.Add(v.At(e).Abs().Ceil())
		}
	}
	return total
}

// Response returns the linear costs that a side's set leaves to the other side, with Penalty for "inf".
func (in *Instance) Response(side int, set []int32) exact.Vector {
	load, linear := in.Load(side, set), in.Costs(1-side)
	if in.Forbids() {
		penalty := in.Penalty()
		for _, e := range set {
			if in.Q.Diagonal.Forbidden[e] {
				load[e] = penalty
			}
		}
	}
	return family.Tabulate(len(load), func(e int) exact.Number { return load[e].Add(linear.At(e)) })
}
