package solver

import (
	"math/bits"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
)

const (
	widestBand     = 20
	mostBandStates = 1 << 28 // in all steps together
)

// solveBand sweeps the rows and remembers the last width − 1 choices. A column is
// decided when its last row has been. That takes O((m + n)·2^width) time.
func solveBand(t *task) error {
	if err := t.needFreeEntries(); err != nil {
		return err
	}
	m, n := t.in.Size(0), t.in.Size(1)
	offset, width := t.in.Band(widestBand)
	if width = max(2, width); width > widestBand || (m+width)<<width > mostBandStates {
		return sdk.Decline("the entries of Q lie on too many diagonals")
	}
	t.found("both sides are unconstrained, and Q lies on %d adjacent diagonals", width)
	if err := t.start(); err != nil {
		return err
	}
	// Bit k of a window is the row k steps back. Step i completes column i + offset.
	states, steps := 1<<(width-1), m+width-1
	value, next, load := make([]exact.Number, states), make([]exact.Number, states), make([]exact.Number, 2*states)
	oldest, recent := make([]uint64, (steps*states+63)/64), make([][]exact.Number, width)
	for k := range recent {
		recent[k] = make([]exact.Number, width)
	}
	for i := range steps {
		if err := t.ctx.Err(); err != nil {
			return err
		}
		var own exact.Number
		if clear(recent[i%width]); i < m {
			own = t.in.C.At(i)
			for j, x := range t.in.Row(i) {
				recent[i%width][j-i-offset] = x
			}
		}
		if load[0] = (exact.Number{}); i+offset >= 0 && i+offset < n {
			load[0] = t.in.D.At(i + offset)
		}
		for window := 1; window < len(load); window++ {
			back := bits.TrailingZeros(uint(window))
			load[window] = load[window&(window-1)].Add(recent[(i-back+width)%width][back])
		}
		for state := range next {
			without := value[state>>1].Add(exact.Min(load[state], exact.Number{}))
			with := value[(state+states)>>1].Add(exact.Min(load[state+states], exact.Number{}))
			if next[state] = without; with.Less(without) {
				next[state] = with
				oldest[(i*states+state)/64] |= 1 << ((i*states + state) % 64)
			}
			if state&1 == 1 {
				next[state] = next[state].Add(own)
			}
		}
		value, next = next, value
	}
	var rows []int32
	for i, state := steps-1, 0; i >= 0; i-- { // the rows beyond the last cost nothing, so state 0 is as good as any
		if state&1 == 1 {
			rows = append(rows, int32(i))
		}
		at := i*states + state
		state = (state + int(oldest[at/64]>>(at%64)&1)*states) >> 1
	}
	if err := t.complete(0, rows); err != nil {
		return err
	}
	t.finish(nil)
	return nil
}
