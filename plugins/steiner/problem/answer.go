package problem

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// answer is an accepted result of either problem, ready to be shown.
type answer struct {
	*Instance
	headline string
	reason   string // what the cut or the triangle rule shows
	walks    [][]int32
	closed   bool // the one walk is a cycle
	cut      []int32
	islands  []Interval // with integer ends; nil unless the cut proves something
}

// islandsOf counts for an accepted cut, which newAudit cannot refuse.
func islandsOf(in *Instance, cut []int32) []Interval {
	a, err := newAudit(in, cut)
	if err != nil {
		return nil
	}
	islands := slices.Collect(a.islands)
	slices.Reverse(islands)
	return islands
}

func newAnswer(in *Instance) *answer {
	return &answer{Instance: in, headline: text.Count(in.Intervals.Len(), "interval") + ", " + text.Count(len(in.Terminals), "terminal")}
}

func (a *answer) describeCut() string {
	if len(a.cut) == 0 {
		return "the terminals lie in " + text.Count(len(a.islands), "separate island")
	}
	return fmt.Sprintf("without a cut of %s, the terminals lie in %s", text.Count(len(a.cut), "interval"), text.Count(len(a.islands), "separate island"))
}

func coverAnswer(in *Instance, result CoverResult) *answer {
	a := newAnswer(in)
	if result.Solution == nil {
		return a
	}
	a.walks = result.Solution.Paths
	a.headline = fmt.Sprintf("%s through %s among %s", text.Count(len(a.walks), "path"), text.Count(len(in.Terminals), "terminal"), text.Count(in.Intervals.Len(), "interval"))
	if len(a.walks) < 2 {
		return a
	}
	if cut := result.Certificate.cut(); result.Certificate != nil {
		a.cut, a.islands = cut, islandsOf(in, cut)
		a.reason = fmt.Sprintf("at least %d are needed: %s", max(0, len(a.islands)-len(cut)), a.describeCut())
	}
	return a
}

func cycleAnswer(in *Instance, result CycleResult) *answer {
	a := newAnswer(in)
	if result.Solution != nil {
		a.walks, a.closed = [][]int32{result.Solution.Cycle}, true
		a.headline = fmt.Sprintf("yes: a cycle of %d intervals through %s", len(a.walks[0]), text.Count(len(in.Terminals), "terminal"))
	}
	if result.Status != sdk.Infeasible {
		return a
	}
	a.headline = "no cycle passes through every terminal (" + a.headline + ")"
	cut := result.Certificate.cut()
	if islands := islandsOf(in, cut); len(islands) > max(1, len(cut)) {
		a.cut, a.islands = cut, islands
		a.reason = fmt.Sprintf("%s; a cycle could visit only %d", a.describeCut(), max(1, len(cut)))
	} else if audit, err := newAudit(in, nil); err == nil && audit.needsOnlyTriangle() {
		a.reason = "no triangle holds " + a.list(in.Terminals, " and ", 2) + "; in an interval graph, that rules out longer cycles too"
	}
	return a
}

func (a *answer) list(intervals []int32, separator string, items int) string {
	var names []string
	for _, v := range intervals[:min(items, len(intervals))] {
		names = append(names, a.name(v))
	}
	if hidden := len(intervals) - len(names); hidden > 0 {
		names = append(names, fmt.Sprintf("… %d more", hidden))
	}
	return strings.Join(names, separator)
}

func (a *answer) explain(w io.Writer, items int) {
	fmt.Fprintln(w, a.headline)
	for p, walk := range a.walks[:min(items, len(a.walks))] {
		if a.closed {
			fmt.Fprintf(w, "  %s → %s\n", a.list(walk, " → ", items), a.name(walk[0]))
		} else {
			fmt.Fprintf(w, "  path %d: %s\n", p+1, a.list(walk, " → ", items))
		}
	}
	if hidden := len(a.walks) - items; hidden > 0 {
		fmt.Fprintf(w, "  and %d more\n", hidden)
	}
	if a.reason != "" {
		fmt.Fprintln(w, a.reason)
	}
	if len(a.cut) > 0 {
		fmt.Fprintf(w, "  cut: %s\n", a.list(a.cut, ", ", items))
	}
}

// writeCSV lists the walks in order, and then the other intervals.
func (a *answer) writeCSV(w io.Writer) error {
	out := bufio.NewWriter(w)
	n := a.Intervals.Len()
	inCut, written := make([]bool, n), make([]bool, n)
	for _, v := range a.cut {
		inCut[v] = true
	}
	row := func(place string, v int32) {
		start, end := a.Intervals.At(int(v))
		fmt.Fprintf(out, "%s,%d,%s,%s,%s,%t,%t\n", place, v, quoted(table.Inert(a.coordinate(start, false))), quoted(table.Inert(a.coordinate(end, true))),
			quoted(table.Inert(a.name(v))), a.isTerminal(v), inCut[v])
		written[v] = true
	}
	fmt.Fprintln(out, "path,step,index,start,end,label,terminal,cut")
	for p, walk := range a.walks {
		for step, v := range walk {
			row(fmt.Sprintf("%d,%d", p+1, step+1), v)
		}
	}
	for v := range int32(n) {
		if !written[v] {
			row(",", v)
		}
	}
	return out.Flush()
}
