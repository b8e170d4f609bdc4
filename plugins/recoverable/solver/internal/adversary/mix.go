package adversary

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/optarium/optarium/sdk/exact"
)

// Mix plays the game in which shares may be fractions. It solves the adversary's
// linear programme, with one row for each reply so far, and asks for a reply to
// the optimum. Floats find the way; both bounds are always computed exactly.
func (g *Game) Mix(ctx context.Context, oracle Oracle, options Options) Outcome {
	p := &play{Game: g, Options: options, oracle: oracle}
	reply, _ := p.ask(options.Start)
	if reply == nil {
		return p.Outcome
	}
	p.offer([]Share{{reply, one}})
	if p.Settled() || p.over() {
		return p.Outcome
	}
	var scale exact.Number
	for _, d := range g.Deviation {
		scale = exact.Max(scale, d)
	}
	generate(ctx, p, append([]*Reply{reply}, options.Known...), arithmetic[float]{
		from: func(x exact.Number) float { return float(x.Float64()) }, share: float.onGrid, scale: scale, pivots: 10_000,
	})
	if options.Exact && !p.Settled() && !p.over() {
		var active []*Reply
		for _, share := range p.Mixture {
			active = append(active, share.Reply)
		}
		same := func(x exact.Number) exact.Number { return x }
		generate(ctx, p, active, arithmetic[exact.Number]{from: same, share: same, scale: one, pivots: math.MaxInt})
	}
	return p.Outcome
}

// offer keeps a mixture if it gives the best upper bound so far.
func (p *play) offer(mixture []Share) {
	if _, cost := p.Against(mixture); !p.Bounded() || cost.Less(p.Upper) {
		p.Upper, p.Mixture = cost, mixture
	}
}

type arithmetic[T any] struct {
	from   func(exact.Number) T
	share  func(T) exact.Number // of a number in [0, 1]
	scale  exact.Number         // costs are divided by it
	pivots int
}

// programme ties a tableau to the game's elements.
type programme[T number[T]] struct {
	*tableau[T]
	arithmetic[T]
	game     *Game
	origin   exact.Number // costs count from here
	column   map[int32]int
	elements []int32 // those with a column
}

func generate[T number[T]](ctx context.Context, p *play, replies []*Reply, a arithmetic[T]) {
	lp := programme[T]{arithmetic: a, game: p.Game, origin: replies[0].Fixed, column: map[int32]int{}}
	lp.tableau = newTableau(a.from(one), lp.inBudget(p.Budget))
	for _, reply := range replies {
		lp.add(reply)
	}
	previous := lp.columns[total].value
	for lp.optimise(ctx, a.pivots) && !p.over() {
		value := lp.columns[total].value
		reply, cost := p.ask(lp.scenario())
		if reply == nil || lp.holds(reply) || lp.inCost(cost.Sub(lp.origin)).Sub(value).Sign() >= 0 {
			break
		}
		if value.Sub(previous).Sign() < 0 && len(lp.rows)%8 == 0 { // only after progress, or replies could return for ever
			lp.dropIdle()
		}
		lp.add(reply)
		previous = value
	}
	if mixture := lp.mixture(); mixture != nil {
		p.offer(mixture)
	}
}

func (lp *programme[T]) inCost(x exact.Number) T { return lp.from(x.Quo(lp.scale)) }

func (lp *programme[T]) inBudget(x exact.Number) T {
	if lp.game.ByAmount {
		return lp.inCost(x)
	}
	return lp.from(x)
}

// holds reports whether a reply has a row already, which only rounding brings about.
func (lp *programme[T]) holds(reply *Reply) bool {
	for _, v := range lp.columns {
		if v.reply != nil && v.reply.Fixed.Equal(reply.Fixed) && slices.Equal(v.reply.Second, reply.Second) {
			return true
		}
	}
	return false
}

func (lp *programme[T]) add(reply *Reply) {
	var shares []int
	var gains []T
	for _, e := range reply.Second {
		if lp.game.Deviation[e].IsZero() {
			continue
		}
		if _, known := lp.column[e]; !known {
			lp.column[e], lp.elements = lp.addShare(lp.inBudget(lp.game.charge(e))), append(lp.elements, e)
		}
		shares, gains = append(shares, lp.column[e]), append(gains, lp.inCost(lp.game.Deviation[e]))
	}
	lp.addReply(reply, lp.inCost(reply.Fixed.Sub(lp.origin)), shares, gains)
}

// scenario returns the optimum's rises, cut to the budget in case of rounding.
func (lp *programme[T]) scenario() []exact.Number {
	rises, left := make([]exact.Number, len(lp.game.Deviation)), lp.game.Budget
	for _, e := range lp.elements {
		if value := lp.columns[lp.column[e]].value; value.Sign() > 0 {
			share, charge := lp.share(value), lp.game.charge(e)
			if left.Less(share.Mul(charge)) {
				share = left.Quo(charge)
			}
			rises[e], left = share.Mul(lp.game.Deviation[e]), left.Sub(share.Mul(charge))
		}
	}
	return rises
}

// mixture returns the replies' prices, which are made to add up to 1 in case of rounding.
func (lp *programme[T]) mixture() []Share {
	var mixture []Share
	var sum exact.Number
	for j, v := range lp.columns {
		if v.reply == nil {
			continue
		}
		if weight := lp.share(lp.rows[total][j]); weight.Sign() > 0 {
			mixture, sum = append(mixture, Share{v.reply, weight}), sum.Add(weight)
		}
	}
	for i := range mixture {
		mixture[i].Weight = mixture[i].Weight.Quo(sum)
	}
	slices.SortStableFunc(mixture, func(a, b Share) int { return b.Weight.Cmp(a.Weight) })
	return mixture
}

// float is a number whose sign ignores rounding errors.
type float float64

func (x float) Add(y float) float { return x + y }
func (x float) Sub(y float) float { return x - y }
func (x float) Mul(y float) float { return x * y }
func (x float) Quo(y float) float { return x / y }
func (x float) Neg() float        { return -x }
func (x float) Abs() float        { return float(math.Abs(float64(x))) }
func (x float) Cmp(y float) int   { return cmp.Compare(x, y) }

func (x float) Sign() int {
	const noise = 1e-9
	switch {
	case x > noise:
		return 1
	case x < -noise:
		return -1
	}
	return 0
}

// onGrid rounds to a short decimal in [0, 1].
func (x float) onGrid() exact.Number {
	const steps = 1_000_000
	if x.Sign() <= 0 {
		return exact.Number{}
	}
	return exact.Fraction(int64(math.Round(min(float64(x), 1)*steps)), steps)
}
