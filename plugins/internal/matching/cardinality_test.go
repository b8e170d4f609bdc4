package matching

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomGraph(random *rand.Rand, n, m int) Graph {
	edges := make([][2]int32, m)
	for e := range edges {
		edges[e] = [2]int32{random.Int32N(int32(n)), random.Int32N(int32(n))}
	}
	return NewGraph(n, edges)
}

// matchingNumbers returns the size of a maximum matching on each set of vertices.
func matchingNumbers(g Graph) []int {
	size := make([]int, 1<<g.Len())
	for set := 1; set < len(size); set++ {
		v, rest := bits.TrailingZeros(uint(set)), set&(set-1)
		size[set] = size[rest]
		for _, w := range g.Neighbours(int32(v)) {
			if rest>>w&1 == 1 {
				size[set] = max(size[set], 1+size[rest&^(1<<w)])
			}
		}
	}
	return size
}

func TestMaximiseAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(12)
		g := randomGraph(random, n, random.IntN(2*n+1))
		mate := slices.Repeat([]int32{Unmatched}, n)
		if seed%2 == 0 {
			mate = Greedy(g)
		}
		class, err := Maximise(t.Context(), g, mate, nil)
		if err != nil {
			t.Fatal(err)
		}
		size, all, matched := matchingNumbers(g), 1<<n-1, 0
		missable := func(v int32) bool { return size[all&^(1<<v)] == size[all] }
		for v := range int32(n) {
			if w := mate[v]; w != Unmatched {
				if matched++; mate[w] != v || !slices.Contains(g.Neighbours(v), w) {
					t.Fatalf("seed %d: %v is no matching", seed, mate)
				}
			}
			want := Covered
			if missable(v) {
				want = Even
			} else if slices.ContainsFunc(g.Neighbours(v), missable) {
				want = Odd
			}
			if class[v] != want {
				t.Fatalf("seed %d: vertex %d has class %d, want %d", seed, v, class[v], want)
			}
		}
		if matched != 2*size[all] {
			t.Fatalf("seed %d: %d vertices are matched, want %d", seed, matched, 2*size[all])
		}
	}
}

func TestMaximiseStopsWhenCancelled(t *testing.T) {
	const n = 50_000
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := randomGraph(rand.New(rand.NewPCG(1, 0)), n, 2*n)
	if _, err := Maximise(ctx, g, slices.Repeat([]int32{Unmatched}, n), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
