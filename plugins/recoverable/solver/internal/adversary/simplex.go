package adversary

import (
	"context"
	"slices"
)

// number is exact.Number, or a float that stands in for it.
type number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Neg() T
	Abs() T
	Cmp(T) int
	Sign() int
}

// The variables that every tableau has, and their rows.
const (
	total = iota
	spareBudget
)

// tableau is the adversary's linear programme against some replies: maximise
// the total, which no reply undercuts, over shares in [0, 1] within the budget.
// It stays dual feasible, so its prices are always the weights of a mixture.
type tableau[T number[T]] struct {
	one     T
	rows    [][]T
	basic   []int // each row's variable
	columns []variable[T]
}

type variable[T any] struct {
	value   T
	isShare bool   // and so at most 1
	isBasic bool   // the others stand at a bound
	reply   *Reply // if this is its slack
}

func newTableau[T number[T]](one, budget T) *tableau[T] {
	var zero T
	return &tableau[T]{
		one: one, rows: [][]T{{one, zero}, {zero, one}}, basic: []int{total, spareBudget},
		columns: []variable[T]{{isBasic: true}, {value: budget, isBasic: true}},
	}
}

// addShare adds a variable that no reply holds yet.
func (t *tableau[T]) addShare(charge T) int {
	for i, row := range t.rows {
		t.rows[i] = append(row, row[spareBudget].Mul(charge))
	}
	t.columns = append(t.columns, variable[T]{isShare: true})
	return len(t.columns) - 1
}

// addReply adds: total + slack = fixed + Σ gain·share.
func (t *tableau[T]) addReply(reply *Reply, fixed T, shares []int, gains []T) {
	first := !slices.ContainsFunc(t.columns, func(v variable[T]) bool { return v.reply != nil })
	slack := slices.IndexFunc(t.columns[spareBudget+1:], func(v variable[T]) bool { return !v.isShare && v.reply == nil }) + spareBudget + 1
	if slack == spareBudget { // no dropped reply has left its column
		var zero T
		slack = t.addShare(zero)
	}
	row := make([]T, len(t.columns))
	row[total], row[slack] = t.one, t.one
	for i, j := range shares {
		row[j], fixed = gains[i].Neg(), fixed.Add(gains[i].Mul(t.columns[j].value))
	}
	if first {
		t.rows[total], t.columns[total].value, t.columns[slack] = row, fixed, variable[T]{reply: reply}
		for _, j := range shares {
			t.move(j, t.one)
		}
		return
	}
	for i, j := range t.basic {
		eliminate(row, j, t.rows[i])
	}
	t.columns[slack] = variable[T]{value: fixed.Sub(t.columns[total].value), isBasic: true, reply: reply}
	t.rows, t.basic = append(t.rows, row), append(t.basic, slack)
}

// dropIdle forgets the replies that cost more than the total.
func (t *tableau[T]) dropIdle() {
	for i := len(t.rows) - 1; i > total; i-- {
		if v := &t.columns[t.basic[i]]; v.reply != nil && v.value.Sign() > 0 {
			*v = variable[T]{}
			t.rows, t.basic = slices.Delete(t.rows, i, i+1), slices.Delete(t.basic, i, i+1)
		}
	}
}

func eliminate[T number[T]](row []T, j int, unit []T) {
	var zero T
	if factor := row[j]; factor.Sign() != 0 {
		for k, x := range unit {
			if x.Sign() != 0 {
				row[k] = row[k].Sub(factor.Mul(x))
			}
		}
	}
	row[j] = zero
}

// move changes a variable that is not basic.
func (t *tableau[T]) move(j int, by T) {
	t.columns[j].value = t.columns[j].value.Add(by)
	for i, row := range t.rows {
		if row[j].Sign() != 0 {
			v := &t.columns[t.basic[i]]
			v.value = v.value.Sub(row[j].Mul(by))
		}
	}
}

// optimise runs the dual simplex method, and reports whether it finished within
// the given pivots. After a while it turns to Bland's rule, which cannot cycle.
func (t *tableau[T]) optimise(ctx context.Context, pivots int) bool {
	for done := 0; done < pivots && ctx.Err() == nil; done++ {
		careful := done > 20*len(t.rows)
		leaving := -1
		for i := total + 1; i < len(t.rows); i++ {
			if t.violation(i).Sign() != 0 && (leaving < 0 || careful && t.basic[i] < t.basic[leaving] ||
				!careful && t.violation(i).Abs().Cmp(t.violation(leaving).Abs()) > 0) {
				leaving = i
			}
		}
		if leaving < 0 {
			return true
		}
		if !t.repair(leaving, careful) {
			break
		}
	}
	return false
}

// violation returns the change that brings a row's variable within its bounds.
func (t *tableau[T]) violation(i int) (change T) {
	switch v := t.columns[t.basic[i]]; {
	case v.value.Sign() < 0:
		return v.value.Neg()
	case v.isShare && v.value.Sub(t.one).Sign() > 0:
		return t.one.Sub(v.value)
	}
	return change
}

// repair pivots on row i. Unless careful, it first sends to their other bound the shares that cannot repair it alone.
func (t *tableau[T]) repair(i int, careful bool) bool {
	type candidate struct {
		column      int
		ratio, step T
	}
	var candidates []candidate
	row, need := t.rows[i], t.violation(i)
	for j, v := range t.columns {
		step := t.one
		if v.value.Sign() > 0 {
			step = step.Neg()
		}
		if !v.isBasic && row[j].Sign()*step.Sign() == -need.Sign() {
			candidates = append(candidates, candidate{j, t.rows[total][j].Quo(row[j]).Abs(), step})
		}
	}
	if len(candidates) == 0 {
		return false // only by rounding
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.ratio.Cmp(b.ratio) })
	for len(candidates) > 1 && !careful {
		c := candidates[0]
		if !t.columns[c.column].isShare || row[c.column].Abs().Cmp(need.Abs()) >= 0 {
			break
		}
		t.move(c.column, c.step)
		need, candidates = need.Add(row[c.column].Mul(c.step)), candidates[1:]
	}
	j := candidates[0].column
	pivot := row[j]
	t.move(j, need.Quo(pivot).Neg())
	for k := range row {
		row[k] = row[k].Quo(pivot)
	}
	for k, other := range t.rows {
		if k != i {
			eliminate(other, j, row)
		}
	}
	t.columns[t.basic[i]].isBasic, t.columns[j].isBasic, t.basic[i] = false, true, j
	return true
}
