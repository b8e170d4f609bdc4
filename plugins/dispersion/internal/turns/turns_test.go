package turns

import "testing"

func TestOneThreadIsSharedByWeightAndSpareTasksComeLast(t *testing.T) {
	order := ""
	task := func(name string, steps int) func(*Turn) {
		return func(turn *Turn) {
			for range steps {
				turn.Spend(t.Context(), 60)
				order += name
			}
		}
	}
	Run(1, func(turn *Turn) {
		turn.GoSpare(100, task("s", 2))
		turn.Go(1, task("a", 2))
		turn.Go(3, task("b", 6))
	})
	if order != "bbabbbabss" {
		t.Errorf("order: %s", order)
	}
}
