package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
	"github.com/optarium/optarium/plugins/internal/cadical"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

// The limits of a formula, whose text takes about 20 bytes a clause.
const (
	maxSATSide = 1000
	maxClauses = 25_000_000
)

// orderFormula has a literal "i comes before k" for each two rows and each two
// columns. Gaps need no variables: once the orders are known, they are filled as in fixed order.
type orderFormula struct {
	cadical.Formula
	ctx    context.Context
	g      grid
	class  string
	same   bool
	tables [2][]cadical.Literal
}

// verdict is what a search for orders found.
type verdict struct {
	feasible    bool
	orders      orders
	filled      []exact.Number       // for Monge, as completeMonge fills the view in these orders
	certificate *problem.Certificate // for a no that needed no search
	rounds      int
	clauses     int
}

// searchOrders decides a permuted case of NDRC, bottleneck Monge or real Monge, which
// Theorems 5.5 to 5.7 of Lendl's thesis show to be NP-complete.
func searchOrders(ctx context.Context, g grid, class string, same bool, seed uint64) (verdict, error) {
	f := &orderFormula{ctx: ctx, g: g, class: class, same: same}
	certificate, err := f.encode()
	if certificate != nil || err != nil {
		return verdict{certificate: certificate}, err
	}
	for v := (verdict{rounds: 1}); ; v.rounds++ {
		v.clauses = f.Clauses()
		model, err := cadical.Solve(ctx, &f.Formula, seed)
		if model == nil || err != nil {
			return v, err
		}
		v.orders, v.feasible = f.decode(model), true
		if class == problem.Monge {
			v.filled, v.feasible, err = f.fillOrCut(v.orders)
		}
		if v.feasible || err != nil {
			return v, err
		}
	}
}

// encode writes the formula, unless single lines or given rectangles already refute the instance.
func (f *orderFormula) encode() (*problem.Certificate, error) {
	f.tables = [2][]cadical.Literal{make([]cadical.Literal, f.g.m*f.g.m), make([]cadical.Literal, f.g.n*f.g.n)}
	if f.same {
		f.tables[columnAxis] = f.tables[rowAxis]
	}
	if f.class == problem.NDRC {
		if cycle := f.forceNDRC(); cycle != nil {
			return &problem.Certificate{Precedences: cycle}, nil
		}
	} else if c, cycle, err := solveParity(f.ctx, f.g, f.class, f.same); err != nil {
		return nil, err
	} else if cycle != nil {
		return &problem.Certificate{Parity: cycle}, nil
	} else {
		f.shareVariables(c)
	}
	for axis := range f.axes() {
		if err := f.forbidCycles(axis); err != nil {
			return nil, err
		}
	}
	return nil, map[string]func() error{problem.NDRC: f.encodeNDRC, problem.BottleneckMonge: f.encodeBottleneck, problem.Monge: f.encodeMonge}[f.class]()
}

// axes returns the number of orders.
func (f *orderFormula) axes() int { return 2 - int(bit(f.same)) }

func (f *orderFormula) before(axis, i, k int) cadical.Literal {
	if i == k {
		return cadical.False
	}
	return f.tables[axis][i*f.g.size(axis)+k]
}

func (f *orderFormula) define(axis, i, k int, before cadical.Literal) {
	f.tables[axis][i*f.g.size(axis)+k], f.tables[axis][k*f.g.size(axis)+i] = before, -before
}

// interrupted is asked often while clauses are written.
func (f *orderFormula) interrupted() error {
	if f.Clauses() > maxClauses {
		return sdk.Decline("the formula would have more than %d clauses", maxClauses)
	}
	return f.ctx.Err()
}

// shareVariables gives one variable to all pairs that given rectangles tie
// together. Reversing both orders changes nothing, so the largest group is fixed.
func (f *orderFormula) shareVariables(c colouring) {
	p, size := newPairs(f.g, f.same), make([]int, len(c.root))
	eachPair := func(visit func(axis, i, k, number int)) {
		for number := range p.count {
			for axis := range f.axes() {
				if i, k, ok := p.lines(axis, number); ok {
					visit(axis, i, k, number)
				}
			}
		}
	}
	eachPair(func(_, _, _, number int) { size[c.root[number]]++ })
	variables := make([]cadical.Literal, len(size))
	variables[slices.Index(size, slices.Max(size))] = cadical.True
	eachPair(func(axis, i, k, number int) {
		variable := &variables[c.root[number]]
		if *variable == 0 {
			*variable = f.NewVariable()
		}
		f.define(axis, i, k, *variable*cadical.Literal(1-2*bit(c.colour[number])))
	})
}

func (f *orderFormula) forbidCycles(axis int) error {
	for i := range f.g.size(axis) {
		for j := range i {
			for k := range j {
				a, b, c := f.before(axis, i, j), f.before(axis, j, k), -f.before(axis, i, k)
				if a != -b && b != -c && c != -a {
					f.Add(a, b, c)
					f.Add(-a, -b, -c)
				}
			}
		}
		if err := f.interrupted(); err != nil {
			return err
		}
	}
	return nil
}

func (f *orderFormula) decode(model cadical.Model) (o orders) {
	for axis := range o {
		o[axis] = sortedLines(f.g.size(axis), func(p, q int32) int { return 1 - 2*int(bit(model.Holds(f.before(axis, int(p), int(q))))) })
	}
	return o
}
