package spacing

import (
	"context"

	"github.com/optarium/optarium/plugins/internal/packing"
)

// RestrictedKernel returns a Restriction without its dominated points and rows, if it has at most limit entries with them.
func RestrictedKernel(ctx context.Context, g *Grid, spacing int64, limit int) (packing.Block, []Point, error) {
	columns, points, err := Restriction(ctx, g, spacing, limit)
	if err != nil {
		return packing.Block{}, nil, err
	} else if columns.Entries() > limit {
		return packing.Block{}, nil, ErrTooLarge
	}
	return packing.FromColumns(columns.Lists(), columns.Width).Kernel(ctx), points, nil
}

// RelaxedKernel does the same for a Relaxation.
func RelaxedKernel(ctx context.Context, g *Grid, spacing int64, limit int) (packing.Block, error) {
	rows, err := Relaxation(ctx, g, spacing, limit)
	if err != nil {
		return packing.Block{}, err
	} else if rows.Entries() > limit {
		return packing.Block{}, ErrTooLarge
	}
	return packing.FromRows(rows.Lists(), rows.Width).Kernel(ctx), nil
}
