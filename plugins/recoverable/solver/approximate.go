package solver

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/adversary"
	"github.com/optarium/optarium/sdk/exact"
)

// Guarantee holds factors by which the objective of Approximate can at most
// exceed the optimum. A factor is nil where its theorem gives nothing.
type Guarantee struct {
	Alpha *exact.Number // 1/α, the largest (nominal + deviation) / nominal
	Beta  *exact.Number // 1/β, where the budget can raise all costs by the share β; not for count
	Gamma *exact.Number // 1/(1 − γ), where the most that all costs can rise is the share γ of the objective
}

// Approximate returns the best of the first choices that are optimal for the
// nominal costs c, for c + βd and for c + d, with a lower bound and evidence for the upper one.
//
// These are Theorems 6.28 and 6.29 of Lendl's thesis, except that each factor
// needs its own costs, β differs between amount and fraction, and γ refers to the objective found.
func Approximate(ctx context.Context, game *problem.Game) (problem.RobustResult, Guarantee, error) {
	if err := game.Validate(); err != nil {
		return problem.RobustResult{}, Guarantee{}, err
	}
	s := newSearch(game, nil)
	guarantee, err := s.approximate(ctx)
	return s.result(), guarantee, err
}

func (s *search) approximate(ctx context.Context) (Guarantee, error) {
	deviation := s.adversary.Deviation
	scenarios := [][]exact.Number{make([]exact.Number, len(deviation))}
	beta := s.beta()
	if s.kind == problem.KindInterval {
		scenarios = nil
	}
	if beta.Sign() > 0 {
		spread := make([]exact.Number, len(deviation))
		for e, d := range deviation {
			spread[e] = d.Mul(beta)
		}
		scenarios = append(scenarios, spread)
	}
	// One recovery each is enough for the guarantee, so all candidates get that before any gets more.
	var candidates [][]int32
	for _, rises := range scenarios {
		reply, err := s.reply(ctx, s.root, rises)
		if err != nil {
			return Guarantee{}, ignore(err, errInfeasible)
		}
		s.assess(ctx, reply.First, rises, 1)
		candidates = append(candidates, reply.First)
	}
	guarantee := s.guarantee(beta)
	if s.closed(s.root) {
		return guarantee, nil
	}
	// The highest costs are no allowed scenario, and so give no lower bound.
	highest, err := solveFastest(ctx, s.game.Scenario(deviation))
	if err != nil {
		return guarantee, err
	}
	s.assess(ctx, highest.Solution.First, nil, 1)
	for _, first := range slices.Backward(slices.Insert(candidates, 0, highest.Solution.First)) {
		if ctx.Err() == nil {
			s.assess(ctx, first, scenarios[len(scenarios)-1], s.effort)
		}
	}
	_, err = s.reply(ctx, s.root, s.best.Worst)
	return s.guarantee(beta), err
}

// beta returns the share by which the adversary can raise all costs at once.
func (s *search) beta() exact.Number {
	var all exact.Number
	for _, d := range s.adversary.Deviation {
		if s.kind != problem.KindAmount {
			d = count(d.Sign())
		}
		all = all.Add(d)
	}
	switch s.kind {
	case problem.KindInterval:
		return count(1)
	case problem.KindCount:
		return exact.Number{}
	}
	return s.adversary.Budget.Quo(all)
}

func (s *search) guarantee(beta exact.Number) (g Guarantee) {
	g.Alpha = new(count(1))
	for e, d := range s.adversary.Deviation {
		if nominal := s.game.Nominal.At(e); nominal.Sign() > 0 {
			*g.Alpha = exact.Max(*g.Alpha, nominal.Add(d).Quo(nominal))
		} else if d.Sign() > 0 {
			g.Alpha = nil
			break
		}
	}
	if beta.Sign() > 0 {
		g.Beta = new(count(1).Quo(beta))
	}
	everything := &adversary.Reply{Second: matroid.Complement(s.game.First.Size(), nil)}
	if _, rise := s.adversary.Against([]adversary.Share{{Reply: everything, Weight: count(1)}}); rise.Less(s.best.Upper) {
		g.Gamma = new(s.best.Upper.Quo(s.best.Upper.Sub(rise)))
	}
	return g
}

// String names the best factor, and then all.
func (g Guarantee) String() string {
	var factors []exact.Number
	var terms []string
	for i, factor := range []*exact.Number{g.Alpha, g.Beta, g.Gamma} {
		if factor != nil {
			factors, terms = append(factors, *factor), append(terms, []string{"1/α", "1/β", "1/(1−γ)"}[i]+" = "+roundedUp(*factor))
		}
	}
	if factors == nil {
		return "no approximation factor holds for this instance"
	}
	return fmt.Sprintf("the approximation costs at most %s times the optimum (%s)", roundedUp(slices.MinFunc(factors, exact.Number.Cmp)), strings.Join(terms, ", "))
}

func roundedUp(x exact.Number) string {
	places := count(10_000)
	return x.Mul(places).Ceil().Quo(places).Display()
}

func solveBudgeted(exactly bool) func(context.Context, *problem.RobustInstance, *problem.RobustRun) (problem.RobustResult, error) {
	return func(ctx context.Context, in *problem.RobustInstance, run *problem.RobustRun) (problem.RobustResult, error) {
		s := newSearch(in.Game(), run.Report)
		guarantee, err := s.approximate(ctx)
		if s.best != nil && (err == nil || guarantee != Guarantee{}) {
			run.Notef("%v", guarantee)
			run.Notef("the approximation has a worst total of at most %s, and no choice has less than %s", roundedUp(s.best.Upper), roundedDown(s.root.bound))
		}
		if err == nil && exactly {
			err = s.branch(ctx)
			if run.Logf("%d nodes", s.nodes); !s.proving() {
				run.Notef("the search tree has %d nodes, too many to keep as a proof", s.nodes)
			}
		}
		return s.result(), unlessStopped(ctx, err)
	}
}

func roundedDown(x exact.Number) string {
	places := count(10_000)
	return x.Mul(places).Floor().Quo(places).Display()
}
