package problem

import (
	"fmt"
	"io"
	"strings"

	"github.com/optarium/optarium/sdk/exact"
)

func explain(w io.Writer, in *Instance, result Result, items int) {
	points := result.Solution
	if points == nil {
		return
	}
	size, noun := points.Size(), "points"
	if size.Equal(one) {
		noun = "point"
	}
	fmt.Fprintf(w, "%v %s at least %s apart\n", size, noun, in.Delta.Display())
	if in.Note != "" {
		fmt.Fprintf(w, "the instance's note: %s\n", in.Note)
	}
	if len(points.Vertices) > 0 {
		var labels []string
		for _, v := range points.Vertices[:min(items, len(points.Vertices))] {
			labels = append(labels, in.Label(v))
		}
		if hidden := len(points.Vertices) - len(labels); hidden > 0 {
			labels = append(labels, fmt.Sprintf("and %d more", hidden))
		}
		fmt.Fprintf(w, "%d on vertices: %s\n", len(points.Vertices), strings.Join(labels, ", "))
	}
	if len(points.Runs) == 0 {
		return
	}
	fmt.Fprintf(w, "%v along edges:\n", size.Sub(exact.Int(int64(len(points.Vertices)))))
	for _, run := range points.Runs[:min(items, len(points.Runs))] {
		from, to := in.Label(in.Graph.Edges[run.Edge][0]), in.Label(in.Graph.Edges[run.Edge][1])
		if run.Count.Equal(one) {
			fmt.Fprintf(w, "  %s → %s: at %s\n", from, to, run.Offset.Display())
		} else {
			fmt.Fprintf(w, "  %s → %s: %v points, from %s to %s\n", from, to, run.Count, run.Offset.Display(), run.Last(in.Delta).Display())
		}
	}
	if hidden := len(points.Runs) - items; hidden > 0 {
		fmt.Fprintf(w, "  and %d more\n", hidden)
	}
}

func features(in *Instance) map[string]any {
	form := NormalForm(in)
	cycles := len(in.Graph.Edges) - in.Graph.Vertices + len(form.Components)
	largestD := one
	for _, c := range form.Components {
		largestD = exact.Max(largestD, c.D)
	}
	const largestFeature = 1e300 // JSON has no infinity
	return map[string]any{
		"vertices": in.Graph.Vertices, "edges": len(in.Graph.Edges), "components": len(form.Components),
		"cycles": cycles, "delta": min(in.Delta.Float64(), largestFeature), "d": min(largestD.Float64(), largestFeature),
	}
}
