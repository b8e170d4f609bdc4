package problem

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/graph"
	"github.com/optarium/optarium/sdk/table"
)

// view is a result with two sets, as it is explained, exported and drawn.
type view struct {
	items    ItemNames
	graph    *graph.Graph // nil unless the elements are edges
	names    *graph.Names
	columns  []string // of the costs
	costs    []exact.Vector
	solution *Solution // may be nil
	headline string
	later    string // what the second set is
}

// The roles of an element: the sets that hold it.
const (
	unused = iota
	dropped
	added
	kept
)

var roleNames = [...]string{unused: "", dropped: "drop", added: "add", kept: "keep"}

func twoStageView(items ItemNames, c1, c2 exact.Vector, s *Solution, status sdk.Status, overlap Overlap) view {
	v := view{items: items, columns: []string{"c1", "c2"}, costs: []exact.Vector{c1, c2}, solution: s, later: "later"}
	if s != nil {
		now, later := costOf(c1, s.First), costOf(c2, s.Second)
		v.headline = fmt.Sprintf("cost %s: %s now and %s later, with %d kept", now.Add(later).Display(), now.Display(), later.Display(), s.Shared(c1.Len()))
	} else if status == sdk.Infeasible {
		v.headline = "no two choices have an overlap of " + overlap.words()
	}
	return v
}

func (in *SelectionInstance) view(result SelectionResult) view {
	return twoStageView(in.ItemNames, in.C1, in.C2, result.Solution, result.Status, AtLeast(in.Q))
}

func (in *MatroidInstance) view(result MatroidResult) view {
	v := twoStageView(in.ItemNames, in.C1, in.C2, result.Solution, result.Status, in.Overlap)
	v.graph, v.names = graphOf(&in.First, &in.Second), &in.Names
	return v
}

func (i ItemNames) name(e int32) string {
	if len(i.Items) > 0 {
		return i.Items[e]
	}
	return strconv.Itoa(int(e))
}

func (v view) name(e int32) string {
	if v.graph == nil || len(v.items.Items) > 0 {
		return v.items.name(e)
	}
	ends := v.graph.Edges[e]
	return v.names.Label(ends[0]) + "–" + v.names.Label(ends[1])
}

// list names at most so many elements. An edge that has a parallel one is given with its number.
func (v view) list(set []int32, most int) string {
	shown := slices.Sorted(slices.Values(set))[:min(most, len(set))]
	between := map[[2]int32]int{}
	key := func(ends [2]int32) [2]int32 { return [2]int32{min(ends[0], ends[1]), max(ends[0], ends[1])} }
	if v.graph != nil && len(v.items.Items) == 0 {
		for _, e := range shown {
			between[key(v.graph.Edges[e])] = 0
		}
		for _, ends := range v.graph.Edges {
			if n, wanted := between[key(ends)]; wanted {
				between[key(ends)] = n + 1
			}
		}
	}
	var names []string
	for _, e := range shown {
		if names = append(names, v.name(e)); len(between) > 0 && between[key(v.graph.Edges[e])] > 1 {
			names[len(names)-1] += fmt.Sprintf(" (edge %d)", e)
		}
	}
	if hidden := len(set) - len(shown); hidden > 0 {
		names = append(names, fmt.Sprintf("and %d more", hidden))
	} else if len(set) == 0 {
		return "nothing"
	}
	return strings.Join(names, ", ")
}

func (v view) roles() []uint8 {
	roles := make([]uint8, v.costs[0].Len())
	if v.solution != nil {
		for side, set := range [][]int32{v.solution.First, v.solution.Second} {
			for _, e := range set {
				roles[e] |= 1 << side
			}
		}
	}
	return roles
}

func (v view) byRole() (sets [len(roleNames)][]int32) {
	for e, role := range v.roles() {
		sets[role] = append(sets[role], int32(e))
	}
	return sets
}

func (v view) explain(w io.Writer, items int) {
	if v.headline != "" {
		fmt.Fprintln(w, v.headline)
	}
	if v.solution != nil {
		sets := v.byRole()
		fmt.Fprintf(w, "take now (%d): %s\n", len(v.solution.First), v.list(v.solution.First, items))
		fmt.Fprintf(w, "drop later (%d): %s\n", len(sets[dropped]), v.list(sets[dropped], items))
		fmt.Fprintf(w, "add later (%d): %s\n", len(sets[added]), v.list(sets[added], items))
	}
}

func exports[I, S, C any](viewOf func(*I, sdk.Result[S, C]) view) map[string]func(io.Writer, *I, sdk.Result[S, C]) error {
	return map[string]func(io.Writer, *I, sdk.Result[S, C]) error{
		"csv": func(w io.Writer, in *I, result sdk.Result[S, C]) error { return viewOf(in, result).writeTable(w) },
		"svg": func(w io.Writer, in *I, result sdk.Result[S, C]) error { return viewOf(in, result).draw(w) },
	}
}

// writeTable writes a row for each element, under names that the readers know.
func (v view) writeTable(w io.Writer) error {
	header := []string{"item"}
	if v.graph != nil {
		header = []string{"from", "to"}
	}
	roles := v.roles()
	return writeRows(w, slices.Concat(header, v.columns, []string{"take", "action"}), len(roles), func(e int) []string {
		row := []string{table.Inert(v.items.name(int32(e)))}
		if v.graph != nil {
			row = []string{table.Inert(v.names.Label(v.graph.Edges[e][0])), table.Inert(v.names.Label(v.graph.Edges[e][1]))}
		}
		for _, costs := range v.costs {
			row = append(row, costs.At(e).Display())
		}
		return append(row, [...]string{"no", "yes"}[roles[e]&dropped], roleNames[roles[e]])
	})
}

func writeRows(w io.Writer, header []string, rows int, row func(i int) []string) error {
	out := csv.NewWriter(w)
	err := out.Write(header)
	for i := 0; i < rows && err == nil; i++ {
		err = out.Write(row(i))
	}
	out.Flush()
	return out.Error()
}
