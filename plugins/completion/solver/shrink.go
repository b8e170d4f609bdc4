package solver

import (
	"context"
	"slices"

	"github.com/optarium/optarium/plugins/completion/problem"
)

// maxParitySide bounds the submatrices in which a parity cycle is sought.
const maxParitySide = 64

// shrink deletes lines, in ever smaller batches, for as long as the rest stays
// infeasible and ctx allows. If it finishes, no single line can go.
func shrink(ctx context.Context, g grid, same bool, infeasible func(context.Context, grid) bool) orders {
	kept := g.lines()
	for batch := max(g.m, g.n); batch > 1; {
		batch = (batch + 1) / 2
		for axis := range 2 - int(bit(same)) {
			for from := 0; from < len(kept[axis]) && ctx.Err() == nil; {
				fewer := kept
				fewer[axis] = slices.Delete(slices.Clone(kept[axis]), from, min(from+batch, len(kept[axis])))
				if same {
					fewer[columnAxis] = fewer[rowAxis]
				}
				if len(fewer[axis]) > 1 && infeasible(ctx, g.pick(fewer)) {
					kept = fewer
				} else {
					from += batch
				}
			}
		}
	}
	return kept
}

// shrunkCertificate returns a small infeasible submatrix, or better a parity cycle within it.
func shrunkCertificate(ctx context.Context, in *problem.Instance, g grid, infeasible func(context.Context, grid) bool) *problem.Certificate {
	same := in.Permute == problem.Same
	kept := shrink(ctx, g, same, infeasible)
	if core := g.pick(kept); in.Class != problem.NDRC && max(core.m, core.n) <= maxParitySide {
		if _, cycle, _ := solveParity(context.WithoutCancel(ctx), core, in.Class, same); cycle != nil {
			return &problem.Certificate{Parity: cycle}
		}
	}
	return &problem.Certificate{Submatrix: &problem.Submatrix{Rows: kept[rowAxis], Columns: kept[columnAxis]}}
}
