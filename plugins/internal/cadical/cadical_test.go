package cadical

import (
	"context"
	"errors"
	"testing"
	"time"
)

// pigeons puts one more pigeon than there are holes, or as many, each into a hole of its own.
func pigeons(count, holes int) (*Formula, [][]Literal) {
	f, sits := &Formula{}, make([][]Literal, count)
	for p := range sits {
		for hole := range holes {
			sits[p] = append(sits[p], f.NewVariable())
			for _, other := range sits[:p] {
				f.Add(-sits[p][hole], -other[hole], False)
			}
		}
		f.Add(sits[p]...)
	}
	return f, sits
}

func TestModelsAndRefutations(t *testing.T) {
	f, sits := pigeons(2, 2)
	f.Add(sits[0][1])
	f.Add(True, sits[0][0])
	model, err := Solve(t.Context(), f, 1)
	if err != nil || !model.Holds(sits[1][0]) || !model.Holds(-sits[0][0]) || model.Holds(False) {
		t.Fatalf("got %v, %v", model, err)
	}
	f.Add(False)
	crowded, _ := pigeons(4, 3)
	for _, impossible := range []*Formula{f, crowded} {
		if model, err := Solve(t.Context(), impossible, 1<<63); model != nil || err != nil {
			t.Errorf("got %v, %v", model, err)
		}
	}
}

func TestATimeLimitIsNoRefutation(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	f, _ := pigeons(21, 20)
	if _, err := Solve(ctx, f, 0); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestBrokenModelsAreRefused(t *testing.T) {
	for _, output := range []string{"", "v 1 2\n", "v 9 0\n", "v x 0\n"} {
		if make(Model, 3).read(output) == nil {
			t.Errorf("%q was accepted", output)
		}
	}
}
