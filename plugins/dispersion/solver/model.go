package solver

import (
	"context"
	"slices"
	"sync"

	"github.com/optarium/optarium/plugins/dispersion/internal/turns"
	"github.com/optarium/optarium/plugins/dispersion/problem"
	"github.com/optarium/optarium/plugins/internal/packing"
	"github.com/optarium/optarium/plugins/internal/spacing"
)

// model is a ball model of a core, split into blocks that share no row.
type model struct {
	*part
	ctx    context.Context
	gives  yield
	points []spacing.Point // by column of the kernel; nil if it gives no solutions
	free   []int32         // the columns in no row
	blocks []*block

	totalsMu   sync.Mutex
	size, most int // over the free columns and all blocks
}

func (p *part) newModel(ctx context.Context, kernel packing.Block, points []spacing.Point, gives yield) *model {
	blocks, free := kernel.Blocks()
	m := &model{part: p, ctx: ctx, gives: gives, free: free, size: len(free), most: len(free)}
	if points != nil {
		for _, column := range kernel.Original {
			m.points = append(m.points, points[column])
		}
	}
	slices.SortStableFunc(blocks, func(a, b packing.Block) int { return a.Entries() - b.Entries() })
	for _, b := range blocks {
		added := newBlock(m, b)
		m.blocks, m.size, m.most = append(m.blocks, added), m.size+added.incumbent.Size(), m.most+added.bound
	}
	m.change(0, 0)
	return m
}

// change passes on a block's progress.
func (m *model) change(size, most int) {
	m.totalsMu.Lock()
	defer m.totalsMu.Unlock()
	m.size, m.most = m.size+size, m.most+most
	if best, _ := m.standing(); m.gives == exactly && m.size >= best && m.inner.Delta <= coarseGrid {
		m.endSearch()
	}
	if m.gives&solutions != 0 {
		m.offer(m.size, m.snapshot)
	}
	if m.gives&bounds != 0 {
		m.tighten(m.most)
	}
}

func (m *model) snapshot() *problem.Solution {
	var points []spacing.Point
	for _, column := range m.free {
		points = append(points, m.points[column])
	}
	for _, b := range m.blocks {
		for _, column := range b.incumbent.Columns() {
			points = append(points, m.points[b.Original[column]])
		}
	}
	return m.inner.Solution(points)
}

// useful reports whether the model may still improve the part: a relaxation cannot once it has a solution as large as the bound.
func (m *model) useful() bool {
	m.totalsMu.Lock()
	defer m.totalsMu.Unlock()
	_, bound := m.standing()
	most, _ := bound.Int64()
	return m.gives != bounds || int64(m.size) < most
}

func (m *model) relaxBlocks(turn *turns.Turn, tolerance float64) {
	for _, b := range m.blocks {
		if b.ctx.Err() == nil {
			descend(b.ctx, turn, b.RowRanges(), tolerance, b.tighten)
		}
	}
}

// attack starts the tasks on every block.
func (m *model) attack(turn *turns.Turn) {
	columns := 1
	for _, b := range m.blocks {
		columns += len(b.Original)
	}
	for _, b := range m.blocks {
		b.attack(turn, m.weight()*max(0.001, float64(len(b.Original))/float64(columns)))
	}
}
