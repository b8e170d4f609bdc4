package packing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/optarium/optarium/plugins/internal/highs"
)

func randomPacking(seed uint64, columns int) *Packing {
	random, rows := rand.New(rand.NewPCG(seed, 0)), 2+columns
	var lists Lists
	for range columns {
		own := random.Perm(rows)[:1+random.IntN(3)]
		slices.Sort(own)
		for _, row := range own {
			lists.Items = append(lists.Items, int32(row))
		}
		lists.End()
	}
	return FromColumns(lists, rows)
}

// optimum tries every subset of the given columns.
func optimum(p *Packing, columns []int32, used uint64) int {
	if len(columns) == 0 {
		return 0
	}
	var rows uint64
	for _, row := range p.Columns.At(columns[0]) {
		rows |= 1 << row
	}
	best := optimum(p, columns[1:], used)
	if rows&used == 0 {
		best = max(best, 1+optimum(p, columns[1:], used|rows))
	}
	return best
}

func all(p *Packing) (columns []int32) {
	for column := range int32(p.Columns.Len()) {
		columns = append(columns, column)
	}
	return columns
}

func TestKernelAndBlocksKeepTheOptimum(t *testing.T) {
	for seed := range uint64(500) {
		p := randomPacking(seed, 1+int(seed%16))
		kernel := randomPacking(seed, 1+int(seed%16)).Kernel(t.Context())
		blocks, free := kernel.Blocks()
		got := len(free)
		for _, b := range blocks {
			got += optimum(b.Packing, all(b.Packing), 0)
		}
		if want := optimum(p, all(p), 0); got != want || optimum(p, kernel.Original, 0) != want {
			t.Fatalf("seed %d: %d, want %d", seed, got, want)
		}
	}
}

func TestMergeTakesTheBestOfTheUnion(t *testing.T) {
	for seed := range uint64(500) {
		p := randomPacking(seed, 18)
		incumbent := NewIncumbent(p)
		order := all(p)
		rand.New(rand.NewPCG(seed, 1)).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		other := p.Greedy(order)
		want := optimum(p, slices.Concat(incumbent.Columns(), other), 0)
		incumbent.Merge(other)
		if got := incumbent.Columns(); len(got) != want || incumbent.Size() != want || optimum(p, got, 0) != want {
			t.Fatalf("seed %d: %v, want %d columns", seed, got, want)
		}
	}
}

func TestFractionalBoundStaysAboveTheLPAndReachesIt(t *testing.T) {
	for seed := range uint64(20) {
		p := randomPacking(seed, 150)
		m := &highs.Model{Maximise: true}
		for range p.Columns.Len() {
			m.AddColumn(highs.Column{Cost: 1, Upper: 1})
		}
		for row := range int32(p.Rows.Len()) {
			m.AddRow(0, 1, p.Rows.At(row), nil)
		}
		lp, err := highs.Solve(t.Context(), m, highs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		f, bound := NewFractional(p.RowRanges()), 0.0
		for step := range 1025 {
			if f.Step(); step&(step-1) == 0 {
				if bound = f.Bound(t.Context()); bound < lp.Objective-1e-6 {
					t.Fatalf("seed %d, step %d: the bound %v is below %v", seed, step, bound, lp.Objective)
				}
			}
		}
		if math.Abs(bound-lp.Objective) > 0.05 {
			t.Errorf("seed %d: the bound %v stays above %v", seed, bound, lp.Objective)
		}
	}
}
