package envelope

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/optarium/optarium/sdk/exact"
)

// meet solves the equations row·(1, μ, t) = 0, or returns nil if they have no single solution.
func meet(rows [][]exact.Number) []exact.Number {
	point := []exact.Number{exact.Int(1)}
	for k := range rows {
		at := slices.IndexFunc(rows[k:], func(row []exact.Number) bool { return !row[k+1].IsZero() })
		if at < 0 {
			return nil
		}
		rows[k], rows[k+at] = rows[k+at], rows[k]
		for i := range rows {
			factor := rows[i][k+1].Quo(rows[k][k+1])
			for j := 0; i != k && j < len(rows[i]); j++ {
				rows[i][j] = rows[i][j].Sub(factor.Mul(rows[k][j]))
			}
		}
	}
	for k, row := range rows {
		point = append(point, row[0].Neg().Quo(row[k+1]))
	}
	return point
}

// verticesByBruteForce intersects every choice of constraints.
func verticesByBruteForce(constraints [][]exact.Number, rank int) []string {
	found := map[string]bool{}
	for mask := range 1 << len(constraints) {
		var rows [][]exact.Number
		for i, row := range constraints {
			if mask>>i&1 == 1 {
				rows = append(rows, slices.Clone(row))
			}
		}
		if len(rows) != rank+1 {
			continue
		}
		point := meet(rows)
		if point != nil && !slices.ContainsFunc(constraints, func(row []exact.Number) bool {
			var slack exact.Number
			for i, x := range row {
				slack = slack.Add(x.Mul(point[i]))
			}
			return slack.Sign() < 0
		}) {
			found[fmt.Sprint(Integers(point))] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// Solver and checker share this package, so it is compared with an independent method, on cuts full of ties.
func TestVerticesAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		random, rank := rand.New(rand.NewPCG(seed, 0)), int(seed%4)
		var constraints [][]exact.Number
		for k := range 2 * rank {
			row := make([]exact.Number, rank+2)
			row[0], row[1+k/2] = exact.Int(2), exact.Int(int64(1-k%2*2))
			constraints = append(constraints, row)
		}
		var e *Envelope
		for range 5 {
			level, slope := exact.Fraction(random.Int64N(4), 2), make([]exact.Number, rank)
			for p := range slope {
				slope[p] = exact.Int(random.Int64N(3) - 1)
			}
			constraints = append(constraints, slices.Concat([]exact.Number{level.Neg()}, slope, []exact.Number{exact.Int(1)}))
			if e == nil {
				e = New(slices.Repeat([]exact.Number{exact.Int(-2)}, rank), slices.Repeat([]exact.Number{exact.Int(2)}, rank), slope, level)
			} else if _, err := e.Cut(t.Context(), slope, level); err != nil {
				t.Fatal(err)
			}
		}
		var got []string
		for _, v := range e.Vertices() {
			got = append(got, fmt.Sprint(v.Point))
		}
		if slices.Sort(got); !slices.Equal(got, verticesByBruteForce(constraints, rank)) {
			t.Fatalf("seed %d: %v, want %v", seed, got, verticesByBruteForce(constraints, rank))
		}
	}
}
