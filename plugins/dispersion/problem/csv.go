package problem

import (
	"encoding/csv"
	"errors"
	"io"
	"strconv"

	"github.com/optarium/optarium/sdk/exact"
	"github.com/optarium/optarium/sdk/table"
)

// mostListed is the most points that get a row each. Beyond it a row stands for a run.
var mostListed = exact.Int(1_000_000)

// writeCSV lists the points, with coordinates on the straight line between an edge's ends.
func writeCSV(w io.Writer, in *Instance, result Result) error {
	points := result.Solution
	if points == nil {
		return errors.New("there is no solution to list")
	}
	out := csv.NewWriter(w)
	// Flush returns the first error of all writes.
	_ = out.Write([]string{"vertex", "edge", "from", "to", "offset", "count", "x", "y"})
	write := func(ends [2]int32, share float64, cells ...string) {
		place := []string{"", ""}
		if len(in.Coordinates) > 0 && in.Coordinates[ends[0]] != nil && in.Coordinates[ends[1]] != nil {
			for axis, from := range in.Coordinates[ends[0]] {
				place[axis] = strconv.FormatFloat(from+share*(in.Coordinates[ends[1]][axis]-from), 'g', 12, 64)
			}
		}
		_ = out.Write(append(cells, place...))
	}
	for _, v := range points.Vertices {
		write([2]int32{v, v}, 0, table.Inert(in.Label(v)), "", "", "", "", "1")
	}
	singly := !mostListed.Less(points.Size())
	for _, run := range points.Runs {
		ends, each := in.Graph.Edges[run.Edge], run.Count
		if singly {
			each = one
		}
		for ; run.Count.Sign() > 0; run.Offset, run.Count = run.Offset.Add(in.Delta), run.Count.Sub(each) {
			write(ends, run.Offset.Quo(in.Lengths.At(run.Edge)).Float64(), "", strconv.Itoa(run.Edge),
				table.Inert(in.Label(ends[0])), table.Inert(in.Label(ends[1])), run.Offset.Display(), each.String())
		}
	}
	out.Flush()
	return out.Error()
}
