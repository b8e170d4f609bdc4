package problem

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/sdk"
	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
	"github.com/optarium/optarium/sdk/text"
)

// list joins the first items of n, and says how many more there are.
func list(n, items int, item func(i int) string) string {
	words := make([]string, max(0, min(n, items)))
	for i := range words {
		words[i] = item(i)
	}
	if n == 0 {
		return "none"
	} else if n > len(words) {
		words = append(words, fmt.Sprintf("… (%d more)", n-len(words)))
	}
	return strings.Join(words, ", ")
}

func (in *Instance) listSet(side int, set []int32, items int) string {
	set = slices.Sorted(slices.Values(set))
	return list(len(set), items, func(i int) string { return in.label(side, set[i]) })
}

func explain(w io.Writer, in *Instance, r Result, items int) {
	s := r.Solution
	switch _, hasSets := in.Oracles().Some(); {
	case !hasSets:
		fmt.Fprintln(w, "No solution: one of the families has no set.")
	case r.Status == sdk.Infeasible:
		fmt.Fprintln(w, "No solution: any two sets share an element that may not be shared.")
		if r.Certificate != nil && r.Certificate.Crowded != nil {
			crowded := r.Certificate.Crowded
			fmt.Fprintf(w, "Together they need more than the %d there are of: %s\n", len(crowded), in.listSet(0, crowded, items))
		}
	case s == nil:
		fmt.Fprintln(w, "No solution was found.")
	default:
		fmt.Fprintf(w, "Cost %s: %s for the first set, %s for the second, and %s for their interaction.\n", in.Cost(s).Display(),
			family.Sum(in.C, s.First).Display(), family.Sum(in.D, s.Second).Display(), in.Interaction(s.First, s.Second).Display())
		for side, set := range s.Sets() {
			fmt.Fprintf(w, "%s (%s, %d of %d): %s\n", sideNames[side], in.Family(side).Kind, len(set), in.Size(side), in.listSet(side, set, items))
		}
		if in.AsDiagonal() != nil {
			fmt.Fprintf(w, "shared: %s\n", in.listSet(0, in.shared(s.First, s.Second), items))
		}
	}
}

func explainLinearization(w io.Writer, in *Instance, r LinearizationResult, items int) {
	switch o := r.Certificate; {
	case r.Solution != nil:
		fmt.Fprintln(w, "Yes: on every feasible pair, Q adds up to these linear costs.")
		for side, v := range []exact.Vector{r.Solution.A, r.Solution.B} {
			fmt.Fprintf(w, "%c: %s\n", "ab"[side], list(v.Len(), items, func(e int) string { return in.label(side, int32(e)) + ": " + v.At(e).Display() }))
		}
	case r.Status != sdk.Infeasible:
		fmt.Fprintln(w, "It is not known whether Q can be linearized.")
	case o == nil:
		fmt.Fprintln(w, "No: Q cannot be linearized.")
	default:
		change := func(j int) string {
			return in.Interaction(o.First[0], o.Second[j]).Sub(in.Interaction(o.First[1], o.Second[j])).Display()
		}
		fmt.Fprintf(w, "No: taking x for x′ changes the sum of Q by %s with y, but by %s with y′.\n", change(0), change(1))
		for side, sets := range [2][2][]int32{o.First, o.Second} {
			for i, set := range sets {
				fmt.Fprintf(w, "%c%s (%s): %s\n", "xy"[side], [2]string{"", "′"}[i], text.Count(len(set), "element"), in.listSet(side, set, items))
			}
		}
	}
}

func (in *Instance) record(side int, e int32, rest ...string) []string {
	return append([]string{sideNames[side], strconv.Itoa(int(e)), table.Inert(in.label(side, e))}, rest...)
}

// writeSolution lists each chosen element with its own cost and its interaction with the other set.
func writeSolution(w io.Writer, in *Instance, r Result) error {
	records := [][]string{{"side", "element", "label", "cost", "interaction"}}
	for side := 0; r.Solution != nil && side < 2; side++ {
		sets := r.Solution.Sets()
		load := in.Load(1-side, sets[1-side])
		for _, e := range slices.Sorted(slices.Values(sets[side])) {
			records = append(records, in.record(side, e, in.Costs(side).At(int(e)).Display(), load[e].Display()))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// writeVectors lists the linear costs of a yes, or the four sets of a no.
func writeVectors(w io.Writer, in *Instance, r LinearizationResult) error {
	records := [][]string{{"side", "element", "label", "cost"}}
	for side := range 2 {
		if r.Solution != nil {
			v := [2]exact.Vector{r.Solution.A, r.Solution.B}[side]
			for e := range v.Len() {
				records = append(records, in.record(side, int32(e), v.At(e).Display()))
			}
		} else if o := r.Certificate; o != nil {
			records[0][3] = "set"
			for i, set := range [2][2][]int32{o.First, o.Second}[side] {
				for _, e := range set {
					records = append(records, in.record(side, e, strconv.Itoa(i+1)))
				}
			}
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}
