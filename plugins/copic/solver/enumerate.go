package solver

import (
	"errors"

	"github.com/optarium/optarium/plugins/copic/problem"
	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/text"
)

// solveEnumerate is Theorem 4.2: each set of a small family, with its best response.
func solveEnumerate(t *task) error {
	side, sets, err := problem.SmallSide(t.ctx, t.in, t.oracles(), t.run.Params.Int("sets"))
	if errors.Is(err, family.ErrTooHard) {
		return sdk.Decline("both families have too many sets")
	} else if err != nil {
		return err
	}
	t.found("the %s family has only %s", [2]string{"first", "second"}[side], text.Count(len(sets), "set"))
	if err := t.prepare(); err != nil {
		return err
	}
	for _, set := range sets {
		if err := t.complete(side, set); err != nil {
			return err
		}
		t.report()
	}
	t.finish(nil)
	return nil
}
