package primaldual

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/exchange"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/plugins/matroid"
)

// windows cuts time into spans. Within one, α changes by less than its width, so
// most edges of a graph keep their role, and the walk can work on a small minor.
// The width adapts so that the work inside a window stays near that of opening it.
//
// A nil *windows is one window without end.
type windows[T number[T]] struct {
	whole   func(float64) T
	width   float64
	end     T
	endless bool
	idle    int // windows in a row in which nothing happened
	opening int // the work that this one took to open
	from    int // the walk's work when it was open
	weights []float64
}

// graphOf returns the graph of a graphic matroid or of its dual, or nil.
func graphOf(m matroid.Matroid) (g *structure.Forests, isDual bool) {
	switch m := m.(type) {
	case *structure.Forests:
		return m, false
	case matroid.Dual:
		g, isDual = graphOf(m.Of)
		return g, !isDual
	}
	return nil, false
}

func (w *walk[T]) planWindows(whole func(float64) T) {
	first, _ := graphOf(w.matroids[0])
	second, _ := graphOf(w.matroids[1])
	if first == nil && second == nil {
		return
	}
	// The first width is a small part of the spread of the costs, outliers aside.
	const samples, parts = 64, 64
	var spread float64
	for _, level := range w.level {
		var sample []float64
		for e := 0; e < len(level); e += 1 + len(level)/samples {
			sample = append(sample, level[e].Float64())
		}
		slices.Sort(sample)
		spread = max(spread, sample[len(sample)*3/4]-sample[len(sample)/4])
	}
	w.windows = &windows[T]{whole: whole, width: max(1, spread/parts), weights: make([]float64, len(w.source))}
}

func (s *windows[T]) holds(time T) bool { return s == nil || s.endless || time.Cmp(s.end) < 0 }

func (s *windows[T]) opened(before, after int) {
	const workPerEdge = 12 // of a reduction, in arcs listed
	if s != nil {
		s.opening, s.from = after-before+workPerEdge*len(s.weights), after
	}
}

// overrun reports whether to leave a window early for a narrower one.
func (s *windows[T]) overrun(work int) bool {
	if s == nil || work-s.from <= 3*s.opening || s.width == 1 && !s.endless {
		return false
	}
	s.width, s.endless, s.idle = max(1, s.width/2), false, 0
	return true
}

// passWindow moves on once no alarm is left, and reports whether there is a later window.
func (w *walk[T]) passWindow() bool {
	const mostIdle = 4 // then one look at the whole graph finds the next event, or that there is none
	s := w.windows
	if s == nil || s.endless {
		return false
	}
	switch inside := w.work - s.from; {
	case inside == 0:
		s.width, s.idle = 4*s.width, s.idle+1
	case inside < s.opening/2:
		s.width, s.idle = 2*s.width, 0
	case inside > 2*s.opening:
		s.width, s.idle = max(1, s.width/2), 0
	default:
		s.idle = 0
	}
	w.lambda, s.endless = s.end, s.idle >= mostIdle
	w.rebuild()
	return true
}

// reduce returns a base that has just the arcs that can get tight in a window
// that starts now, or nil if this side has no windows.
func (w *walk[T]) reduce(side int, base []int32) matroid.Base {
	s := w.windows
	g, isDual := graphOf(w.matroids[side])
	if s == nil || g == nil {
		return nil
	} else if s.endless {
		return exchange.New(w.matroids[side], base)
	}
	width := s.whole(s.width)
	s.end = w.lambda.Add(width)
	for e := range s.weights {
		if s.weights[e] = w.levelNow(side, e).Float64(); isDual != (side == 1) {
			s.weights[e] = -s.weights[e]
		}
	}
	if isDual {
		return exchange.Complement(exchange.New(minor(g, matroid.Complement(g.Size(), base), s.weights, width.Float64())))
	}
	return exchange.New(minor(g, base, s.weights, width.Float64()))
}
