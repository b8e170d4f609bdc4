package matching

import (
	"context"
	"math/bits"
)

// worklist is a set of vertices that wait for a visit. It hands them out in
// rounds, like a queue, but each round in blocks of 64 neighbouring numbers,
// which is far kinder to the cache.
type worklist struct {
	words  []uint64
	filled []int32 // the words that are not zero and not in the present round
}

func newWorklist(n int) worklist { return worklist{words: make([]uint64, (n+63)/64)} }

func (w *worklist) add(v int32) {
	if w.words[v>>6] == 0 {
		w.filled = append(w.filled, v>>6)
	}
	w.words[v>>6] |= 1 << (v & 63)
}

// drain visits vertices, which may add others, until none waits or ctx is done.
func (w *worklist) drain(ctx context.Context, visit func(v int32)) error {
	for round := []int32(nil); len(w.filled) > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		round, w.filled = w.filled, round[:0]
		for _, i := range round {
			for w.words[i] != 0 {
				v := i<<6 | int32(bits.TrailingZeros64(w.words[i]))
				w.words[i] &= w.words[i] - 1
				visit(v)
			}
		}
	}
	return nil
}
