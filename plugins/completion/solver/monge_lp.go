package solver

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

const (
	// Each programme is scaled so that the worst violation is worstViolation, and leaves out rows with more slack than maxSlack.
	worstViolation = 1 << 10
	maxSlack       = 1e9
	// A round gains several digits, and an instance's numbers have up to 20,000.
	maxRounds   = 5000
	maxSetbacks = 30
	// Up to this many cells, a second programme that makes a refutation short is worth its time.
	maxShortenedCells = 2500
	maxGaps           = 1_000_000
)

// mongeSystem is the inequalities of the adjacent rectangles, each known by its
// top left cell, with an exact point that moves towards satisfying them.
type mongeSystem struct {
	m, n  int
	x     []exact.Number
	isGap []bool
	gaps  int
}

// cornerSigns are the factors of mongeSystem.corners in an inequality "≤ 0".
var cornerSigns = [4]int64{1, -1, -1, 1}

func newMongeSystem(g grid) *mongeSystem {
	s := &mongeSystem{m: g.m, n: g.n, x: make([]exact.Number, g.m*g.n), isGap: make([]bool, g.m*g.n)}
	for at := range s.x {
		if key := g.at(at/g.n, at%g.n); key != gap {
			s.x[at] = g.number(key)
		} else {
			s.isGap[at] = true
			s.gaps++
		}
	}
	return s
}

func (s *mongeSystem) corners(rectangle int) [4]int {
	return [4]int{rectangle, rectangle + 1, rectangle + s.n, rectangle + s.n + 1}
}

// slacks returns each rectangle's slack at the point, and the least of them and 0.
func (s *mongeSystem) slacks(ctx context.Context) (slack []exact.Number, least exact.Number) {
	slack = make([]exact.Number, len(s.x))
	above := make([]exact.Number, s.n)
	for i := 0; i < s.m && ctx.Err() == nil; i++ {
		for j := range s.n - 1 {
			step := s.x[i*s.n+j+1].Sub(s.x[i*s.n+j])
			if i > 0 {
				slack[(i-1)*s.n+j] = above[j].Sub(step)
				if x := slack[(i-1)*s.n+j]; x.Sign() < 0 {
					least = exact.Min(least, x)
				}
			}
			above[j] = step
		}
	}
	return slack, least
}

// solve moves the point until it satisfies every inequality exactly, or returns an exact refutation.
//
// HiGHS only proposes. Each round asks it for a correction of the exact
// residual, at the scale of the worst violation, so data beyond the precision
// of a float take more rounds and no tolerance decides anything.
func (s *mongeSystem) solve(ctx context.Context, refuteOnly bool) ([]weighted, error) {
	for round, setbacks := 0, 0; round < maxRounds && setbacks < maxSetbacks; round++ {
		slack, least := s.slacks(ctx)
		if least.IsZero() || ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if s.gaps > maxGaps {
			return nil, sdk.Decline("%d gaps need a linear programme, and the limit is %d", s.gaps, maxGaps)
		}
		scale := least.Abs().Quo(exact.Int(worstViolation))
		p, small := s.newProgramme(slack, scale, false), len(s.x) <= maxShortenedCells
		result, err := p.solve(ctx, highs.Options{WantRay: !small})
		switch {
		case err != nil || result.Status == highs.Optimal && refuteOnly:
			return nil, err
		case result.Status == highs.Optimal:
			s.moveToVertex(ctx, p, result, slack, scale)
			continue
		}
		if refutation := s.refutation(ctx, p.rectangles, result.Ray); refutation != nil {
			return refutation, nil
		}
		p = s.newProgramme(slack, scale, true)
		if result, err = p.solve(ctx, highs.Options{}); err != nil {
			return nil, err
		}
		if refutation := s.refutation(ctx, p.rectangles, result.RowDuals); refutation != nil || refuteOnly {
			return refutation, nil
		} else if result.Values == nil {
			break
		}
		s.move(p, corrections(result.Values, scale))
		setbacks++
	}
	return nil, errors.New("HiGHS's proposals led to neither an exact completion nor an exact refutation")
}

// programme is the linear programme for one correction. Its first rows are the rectangles.
type programme struct {
	highs.Model
	rectangles []int
	column     []int32 // by cell; −1 for one that cannot change
}

// newProgramme has a free variable for each gap. An elastic one lets the given
// cells change too, and minimises the largest change, so that its duals refute with few cells.
func (s *mongeSystem) newProgramme(slack []exact.Number, scale exact.Number, elastic bool) *programme {
	p := &programme{column: slices.Repeat([]int32{-1}, len(s.x))}
	for at := range p.column {
		if elastic || s.isGap[at] {
			p.column[at] = p.AddColumn(highs.Column{Lower: -highs.Infinity, Upper: highs.Infinity})
		}
	}
	var columns []int32
	var factors []float64
	for rectangle := range (s.m - 1) * s.n {
		room := slack[rectangle].Quo(scale).Float64()
		if rectangle%s.n == s.n-1 || room > maxSlack {
			continue
		}
		columns, factors = columns[:0], factors[:0]
		for corner, at := range s.corners(rectangle) {
			if p.column[at] >= 0 {
				columns, factors = append(columns, p.column[at]), append(factors, float64(cornerSigns[corner]))
			}
		}
		p.AddRow(-highs.Infinity, room, columns, factors)
		p.rectangles = append(p.rectangles, rectangle)
	}
	if elastic {
		change := p.AddColumn(highs.Column{Cost: 1, Upper: highs.Infinity})
		for at, isGap := range s.isGap {
			if !isGap {
				p.AddRow(-highs.Infinity, 0, []int32{p.column[at], change}, []float64{1, -1})
				p.AddRow(0, highs.Infinity, []int32{p.column[at], change}, nil)
			}
		}
	}
	return p
}

func (p *programme) solve(ctx context.Context, options highs.Options) (highs.Result, error) {
	result, err := highs.Solve(ctx, &p.Model, options)
	if err == nil {
		err = ctx.Err()
	}
	return result, err
}

// moveToVertex solves the rows that are tight in HiGHS's basis exactly. Rounding
// its values would not do: their denominators reach dozens of digits.
func (s *mongeSystem) moveToVertex(ctx context.Context, p *programme, result highs.Result, slack []exact.Number, scale exact.Number) {
	changes := corrections(result.Values, scale)
	if result.RowBasis == nil {
		s.move(p, changes)
		return
	}
	var tight []equation
	for row, rectangle := range p.rectangles {
		if result.RowBasis[row] == highs.Basic {
			continue
		}
		e := equation{right: slack[rectangle]}
		for corner, at := range s.corners(rectangle) {
			if column, sign := p.column[at], exact.Int(cornerSigns[corner]); column >= 0 && result.ColumnBasis[column] == highs.Basic {
				e.terms = append(e.terms, term{column, sign})
			} else if column >= 0 {
				e.right = e.right.Sub(sign.Mul(changes[column]))
			}
		}
		tight = append(tight, e)
	}
	solveEquations(ctx, tight, changes)
	s.move(p, changes)
}

func (s *mongeSystem) move(p *programme, changes []exact.Number) {
	for at, isGap := range s.isGap {
		if isGap {
			s.x[at] = s.x[at].Add(changes[p.column[at]])
		}
	}
}

func corrections(values []float64, scale exact.Number) []exact.Number {
	changes := make([]exact.Number, len(values))
	for at, x := range values {
		changes[at] = nearFraction(x).Mul(scale)
	}
	return changes
}

// nearFraction returns the first convergent of x's continued fraction that is about as close as HiGHS works.
func nearFraction(x float64) exact.Number {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return exact.Number{}
	} else if math.Abs(x) > 1e12 {
		return exact.FromRat(new(big.Rat).SetFloat64(x))
	}
	numerator, denominator := [2]float64{0, 1}, [2]float64{1, 0}
	for rest := x; ; {
		whole := math.Floor(rest)
		numerator, denominator = [2]float64{numerator[1], whole*numerator[1] + numerator[0]}, [2]float64{denominator[1], whole*denominator[1] + denominator[0]}
		if rest == whole || math.Abs(numerator[1]/denominator[1]-x) <= 1e-10+1e-13*math.Abs(x) {
			return exact.Fraction(int64(numerator[1]), int64(denominator[1]))
		}
		rest = 1 / (rest - whole)
	}
}
