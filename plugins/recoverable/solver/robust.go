package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/optarium/optarium/plugins/matroid"
	"github.com/optarium/optarium/plugins/recoverable/problem"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/adversary"
	"github.com/optarium/optarium/plugins/recoverable/solver/internal/queue"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

const (
	// mostProofWork limits nodes × elements in a tree that is kept as a proof, and so its size.
	mostProofWork = 500_000
	// mostRecoveries limits the evidence for one first choice.
	mostRecoveries = 100_000
	// mostRemembered limits elements × first choices whose worst scenarios are kept.
	mostRemembered = 1_000_000
	// roughFrom is the number of elements from which rationals are kept for the cases that need them.
	roughFrom = 40
)

// Robust runs Approximate, and then searches until it has the optimum. Improved,
// if not nil, is called with each better solution.
//
// The search is best first, and branches on the elements of the first choice.
// A node's bound lets the adversary commit to a scenario before the rest of that
// choice is made, which leaves a Pair. With the whole choice made, the bound is exact.
func Robust(ctx context.Context, game *problem.Game, improved func(problem.RobustResult)) (problem.RobustResult, error) {
	if err := game.Validate(); err != nil {
		return problem.RobustResult{}, err
	}
	s := newSearch(game, improved)
	_, err := s.approximate(ctx)
	if err == nil {
		err = s.branch(ctx)
	}
	return s.result(), err
}

type search struct {
	game      *problem.Game
	kind      string // of the game's Limit
	adversary adversary.Game
	penalty   exact.Number // for breaking a node's decisions; above every total
	effort    int          // the recoveries that a quick assessment gets
	improved  func(problem.RobustResult)

	best       *assessment
	refined    *assessment // the last best that got full attention
	remembered map[string][]exact.Number
	barrier    []int32 // set if the game is infeasible
	root       *node
	open       queue.Queue[*node]
	floor      *exact.Number // the least bound of a node that could be neither closed nor split
	nodes      int
	rootProof  *problem.ScenarioNode
}

type node struct {
	parent   *node
	element  int32 // that was decided on the way here
	taken    bool
	depth    int
	children []*node // kept only for the proof

	bound exact.Number
	proof *problem.ScenarioNode // of the bound
	known []*adversary.Reply
}

var errInfeasible = errors.New("no first choice has a recovery")

func ignore(err, harmless error) error {
	if errors.Is(err, harmless) {
		return nil
	}
	return err
}

func newSearch(game *problem.Game, improved func(problem.RobustResult)) *search {
	size, limit := game.First.Size(), game.Limit()
	s := &search{
		game: game, kind: limit.Kind, improved: improved, root: &node{}, nodes: 1, remembered: map[string][]exact.Number{},
		adversary: adversary.Game{Deviation: game.Deviation.Numbers(), Budget: count(size), ByAmount: limit.Kind == problem.KindAmount},
		penalty:   count(1), effort: min(500, 5+200_000/(1+size)),
	}
	if limit.Budget != nil {
		s.adversary.Budget = *limit.Budget
	}
	for e := range size {
		s.penalty = s.penalty.Add(game.FirstStage.At(e)).Add(game.Nominal.At(e)).Add(game.Deviation.At(e))
	}
	s.open.Less = func(a, b **node) bool {
		order := (*a).bound.Cmp((*b).bound)
		return order < 0 || order == 0 && (*a).depth > (*b).depth
	}
	return s
}

func (s *search) proving() bool { return s.nodes*s.game.First.Size() <= mostProofWork || s.nodes == 1 }

func (s *search) closed(n *node) bool { return !n.bound.Less(s.best.Upper) }

// reply solves a node for an allowed scenario, which may raise its bound.
func (s *search) reply(ctx context.Context, n *node, rises []exact.Number) (*adversary.Reply, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	pair := s.game.Scenario(rises)
	var refund exact.Number
	if n.parent != nil {
		costs := pair.C1.Numbers()
		for at := n; at.parent != nil; at = at.parent {
			if at.taken {
				costs[at.element], refund = costs[at.element].Sub(s.penalty), refund.Add(s.penalty)
			} else {
				costs[at.element] = costs[at.element].Add(s.penalty)
			}
		}
		pair.C1 = exact.VectorOf(costs...)
	}
	result, err := solveFastest(ctx, pair)
	if err != nil {
		if s.best == nil && result.Solution != nil { // stopped at the root, with nothing better to show
			n.bound, n.proof = *result.Bound, &problem.ScenarioNode{Rises: exact.VectorOf(rises...), Prices: result.Certificate.Prices}
			s.assess(ctx, result.Solution.First, rises, 1)
		}
		return nil, err
	} else if result.Status == sdk.Infeasible {
		s.barrier = result.Certificate.Barrier
		return nil, errInfeasible
	}
	reply := &adversary.Reply{First: result.Solution.First, Second: result.Solution.Second, Fixed: result.Objective.Add(refund)}
	if n.proof == nil || n.bound.Less(reply.Fixed) {
		n.bound, n.proof = reply.Fixed, &problem.ScenarioNode{Rises: exact.VectorOf(rises...), Prices: result.Certificate.Prices}
	}
	for _, e := range reply.Second {
		reply.Fixed = reply.Fixed.Sub(rises[e])
	}
	return reply, nil
}

// assess keeps a first choice, which has a recovery, if it is the best so far. It returns the worst scenario found for it.
func (s *search) assess(ctx context.Context, first []int32, start []exact.Number, recoveries int) []exact.Number {
	effort := attention{Recoveries: recoveries, Start: start, Rough: recoveries < mostRecoveries && s.game.First.Size() >= roughFrom}
	if s.best != nil {
		effort.Cutoff = &s.best.Upper
	}
	assessed, err := assessChoice(ctx, s.game, first, effort)
	if err != nil {
		return start
	}
	if s.best == nil || assessed.Upper.Less(s.best.Upper) {
		if s.best = &assessed; s.improved != nil {
			s.improved(problem.RobustResult{Status: sdk.Feasible, Solution: assessed.Solution, Objective: &assessed.Upper})
		}
	}
	return assessed.Worst
}

// worstFor is a quick assess that is made once for each first choice.
func (s *search) worstFor(ctx context.Context, first []int32, start []exact.Number) []exact.Number {
	key := fmt.Sprint(first)
	if s.remembered[key] == nil {
		if len(s.remembered)*len(start) > mostRemembered {
			clear(s.remembered)
		}
		s.remembered[key] = s.assess(ctx, first, start, s.effort)
	}
	return s.remembered[key]
}

func (s *search) branch(ctx context.Context) error {
	if s.barrier != nil {
		return nil
	}
	s.open.Push(s.root)
	for round := 1; s.open.Len() > 0 && !s.closed(s.open.Least()); round++ {
		s.refineBest(ctx, round)
		n := s.open.Pop()
		if err := s.expand(ctx, n); err != nil {
			s.open.Push(n)
			return err
		}
	}
	return nil
}

// refineBest gives the best choice ever more attention, and all that it needs once the bound is about to reach it.
func (s *search) refineBest(ctx context.Context, round int) {
	b := s.best
	if !b.Lower.Less(b.Upper) || b == s.refined {
		return
	}
	if near := b.Lower.Mul(exact.Fraction(9999, 10_000)); near.Less(s.open.Least().bound) {
		s.assess(ctx, b.Solution.First, b.Worst, mostRecoveries)
		s.refined = s.best
	} else if round&(round-1) == 0 {
		s.assess(ctx, b.Solution.First, b.Worst, min(mostRecoveries-1, 4*s.effort*round))
	}
}

// relax raises a node's bound, and returns the replies that it rests on, with weights that add up to 1.
func (s *search) relax(ctx context.Context, n *node) []adversary.Share {
	oracle := func(rises []exact.Number) (*adversary.Reply, error) { return s.reply(ctx, n, rises) }
	options := adversary.Options{Start: n.proof.Rises.Numbers(), Known: n.known, Replies: s.effort, Cutoff: &s.best.Upper}
	if s.kind == problem.KindCount {
		budget, _ := s.adversary.Budget.Int64()
		options.Replies = 4*int(budget) + 4
		var shares []adversary.Share
		s.adversary.Enumerate(func(rises []exact.Number) (*adversary.Reply, error) {
			reply, err := oracle(rises)
			if err == nil {
				shares = append(shares, adversary.Share{Reply: reply})
			}
			return reply, err
		}, options)
		for i := range shares {
			shares[i].Weight = exact.Fraction(1, int64(len(shares)))
		}
		slices.Reverse(shares)
		return shares
	}
	outcome := s.adversary.Mix(ctx, oracle, options)
	if outcome.Bounded() {
		s.worstFor(ctx, outcome.Mixture[0].First, outcome.Worst)
	}
	if outcome.Bounded() && !s.closed(n) && !outcome.Upper.Less(s.best.Upper) { // only rounding may keep the node open
		options.Start, options.Known, options.Cutoff, options.Exact = outcome.Worst, replies(outcome.Mixture, nil), &s.best.Upper, true
		outcome = s.adversary.Mix(ctx, oracle, options)
	}
	return outcome.Mixture
}

func replies(shares []adversary.Share, n *node) (list []*adversary.Reply) {
	for _, share := range shares {
		if n == nil || slices.Contains(share.First, n.element) == n.taken {
			list = append(list, share.Reply)
		}
	}
	return list
}

func (s *search) expand(ctx context.Context, n *node) error {
	shares := s.relax(ctx, n)
	if ctx.Err() != nil || s.closed(n) {
		return ctx.Err()
	}
	first := shares[0].First
	element, found := s.undecided(n, shares)
	worst := s.worstFor(ctx, first, n.proof.Rises.Numbers())
	if !found {
		worst = s.assess(ctx, first, worst, mostRecoveries)
	}
	if _, err := s.reply(ctx, n, worst); err != nil || s.closed(n) {
		return err
	}
	if !found {
		if s.floor == nil || n.bound.Less(*s.floor) {
			s.floor = &n.bound
		}
		return nil
	}
	if n == s.root {
		s.rootProof = n.proof
	}
	for _, taken := range []bool{true, false} {
		child := &node{parent: n, element: element, taken: taken, depth: n.depth + 1, bound: n.bound, proof: n.proof}
		child.known = replies(shares, child)
		if s.open.Push(child); s.proving() {
			n.children = append(n.children, child)
		}
	}
	s.nodes, n.proof, n.known = s.nodes+2, nil, nil
	return nil
}

// undecided returns the element on which the replies disagree most, or else one that all take and the node leaves open.
func (s *search) undecided(n *node, shares []adversary.Share) (element int32, found bool) {
	var decided []int32
	for at := n; at.parent != nil; at = at.parent {
		decided = append(decided, at.element)
	}
	weight := make([]float64, s.game.First.Size())
	for _, share := range shares {
		for _, e := range share.First {
			weight[e] += share.Weight.Float64()
		}
	}
	best := -1.0
	for _, e := range matroid.Complement(len(weight), decided) {
		const agreed = 1e-6 // where all agree, the deviation decides
		score := (weight[e]*(1-weight[e]) + agreed) * (s.adversary.Deviation[e].Quo(s.penalty).Float64() + agreed)
		if weight[e] > 0 && score > best {
			element, found, best = e, true, score
		}
	}
	return element, found
}
