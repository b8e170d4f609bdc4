package problem

import (
	"cmp"
	"slices"

	"github.com/optarium/optarium/plugins/internal/figure"
	"github.com/optarium/optarium/sdk/exact"
)

// claim is a stretch of an edge, in shares of it, that is within δ/2 of a point.
type claim struct {
	edge     int
	from, to float64
	point    int32
}

// territories shades what is within δ/2 of each point. These balls never
// overlap, and two that follow each other on an edge get different tints where the palette allows.
func (d *drawing) territories(points *Solution) {
	tints := []string{"#b5dcf5", "#b3e2d0", "#f7dfa6", "#ebc9dc", "#cfcbea"}
	claims, count := d.claims(points)
	slices.SortFunc(claims, func(a, b claim) int { return cmp.Or(a.edge-b.edge, cmp.Compare(a.from, b.from)) })
	rivals, lines := make([][]int32, count), make([][][]figure.Point, count)
	for i, c := range claims {
		lines[c.point] = append(lines[c.point], d.line(c.edge, c.from, c.to))
		if i > 0 && claims[i-1].edge == c.edge {
			other := claims[i-1].point
			rivals[c.point], rivals[other] = append(rivals[c.point], other), append(rivals[other], c.point)
		}
	}
	tint, byTint := make([]int, count), make([][][]figure.Point, len(tints))
	for point := range count {
		taken := func(other int32) bool { return other < point && tint[other] == tint[point] }
		tint[point] = int(point) % len(tints)
		for tries := len(tints); tries > 0 && slices.ContainsFunc(rivals[point], taken); tries-- {
			tint[point] = (tint[point] + 1) % len(tints)
		}
		byTint[tint[point]] = append(byTint[tint[point]], lines[point]...)
	}
	for i, lines := range byTint {
		d.Lines(figure.Style{Stroke: tints[i], Width: 7 * d.pen}, lines...)
	}
}

func (d *drawing) claims(points *Solution) (claims []claim, count int32) {
	in, radius := d.in, d.in.Delta.Quo(two)
	add := func(e int, from, to exact.Number, point int32) {
		claims = append(claims, claim{e, d.share(e, from), d.share(e, to), point})
	}
	var stubs []stub
	for _, v := range points.Vertices {
		stubs, count = append(stubs, stub{vertex: v, source: count}), count+1
	}
	for _, run := range points.Runs {
		ends, length := in.Graph.Edges[run.Edge], in.Lengths.At(run.Edge)
		for ; run.Count.Sign() > 0; run.Offset, run.Count, count = run.Offset.Add(in.Delta), run.Count.Sub(one), count+1 {
			add(run.Edge, run.Offset.Sub(radius), run.Offset.Add(radius), count)
			stubs = append(stubs, stub{vertex: ends[0], source: count, length: run.Offset}, stub{vertex: ends[1], source: count, length: length.Sub(run.Offset)})
		}
	}
	nearest := nearestSources(in, stubs, make([]bool, len(in.Graph.Edges)), radius)
	for e, ends := range in.Graph.Edges {
		if near := nearest[ends[0]]; near.source != noSource {
			add(e, exact.Number{}, radius.Sub(near.distance), near.source)
		}
		if near, length := nearest[ends[1]], in.Lengths.At(e); near.source != noSource {
			add(e, length.Sub(radius.Sub(near.distance)), length, near.source)
		}
	}
	return claims, count
}
