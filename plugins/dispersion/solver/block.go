package solver

import (
	"context"
	"errors"
	"math"
	"strconv"
	"sync"

	"github.com/optarium/optarium/plugins/dispersion/internal/turns"
	"github.com/optarium/optarium/plugins/internal/highs"
	"github.com/optarium/optarium/plugins/internal/packing"
)

// block is a connected set packing within a model.
type block struct {
	packing.Block
	model     *model
	incumbent *packing.Incumbent
	ctx       context.Context // done once the block is solved
	solved    context.CancelFunc

	mu    sync.Mutex
	bound int
}

func newBlock(m *model, columns packing.Block) *block {
	b := &block{Block: columns, model: m, incumbent: packing.NewIncumbent(columns.Packing), bound: min(columns.Rows.Len(), columns.Columns.Len())}
	b.ctx, b.solved = context.WithCancel(m.ctx)
	return b
}

func (b *block) merge(columns []int32) {
	b.model.change(b.incumbent.Merge(columns), 0)
	b.tighten(math.MaxInt)
}

func (b *block) tighten(bound int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if bound < b.bound {
		b.model.change(0, bound-b.bound)
		b.bound = bound
	}
	if b.incumbent.Size() >= b.bound || !b.model.useful() {
		b.solved()
	}
}

// attack anneals the block, also on spare threads, and has HiGHS search it if it is small enough.
func (b *block) attack(turn *turns.Turn, weight float64) {
	if b.model.gives == bounds { // solutions only help HiGHS along
		turn.Go(weight/8, func(turn *turns.Turn) { b.anneal(turn, 0) })
	} else {
		turn.Go(weight, func(turn *turns.Turn) { b.anneal(turn, 0) })
		for i := range min(b.model.run.Threads-1, b.Columns.Len()/100) {
			turn.GoSpare(weight, func(turn *turns.Turn) { b.anneal(turn, uint64(i+1)) })
		}
	}
	if b.Entries() <= mostMIPEntries {
		turn.Go(4*weight, func(turn *turns.Turn) {
			// HiGHS keeps its thread until it returns, so it is given a number of nodes, and then more.
			for nodes := 500; nodes < math.MaxInt32/8 && b.branch(turn, nodes); nodes *= 8 {
			}
		})
	}
}

// anneal improves one region after another, ever more patiently.
func (b *block) anneal(turn *turns.Turn, task uint64) {
	const regionSize, sweepsPerPass = 6000, 25
	random, columns := b.model.random(task), b.Columns.Len()
	for visited := 0; b.ctx.Err() == nil; {
		region, start := b.incumbent.Region(random.Int32N(int32(columns)), regionSize)
		annealer := packing.NewAnnealer(region.Packing, start, random)
		sweeps := int(sweepsPerPass * (0.5 + float64(visited)/float64(columns)))
		sweepWork := 100 + 8*len(region.Original) + region.Entries()
		for sweep, work := 0, 30*region.Entries(); sweep < sweeps; sweep++ {
			annealer.Sweep(float64(sweep) / float64(sweeps))
			if work += sweepWork; work > 1e6 || sweep+1 == sweeps {
				if !turn.Spend(b.ctx, work) {
					break
				}
				work = 0
			}
		}
		best := annealer.Best()
		for i, column := range best {
			best[i] = region.Original[column]
		}
		b.merge(best)
		visited += min(regionSize, columns)
	}
}

// branch gives the block to HiGHS for some nodes, and reports whether more of them could help.
func (b *block) branch(turn *turns.Turn, nodes int) bool {
	c := b.model.campaign
	if !turn.Spend(b.ctx, 5e6+b.Entries()*(20_000+10*nodes)) || !c.hasHiGHS() {
		return false
	}
	m := &highs.Model{Maximise: true}
	b.AddTo(m, func(int32) string { return "" })
	start := make([]float64, m.Columns())
	for _, column := range b.incumbent.Columns() {
		start[column] = 1
	}
	tighten := func(bound float64) {
		if whole := m.WholeBound(bound); whole >= float64(b.incumbent.Size()) && whole < math.MaxInt32 {
			b.tighten(int(whole))
		}
	}
	result, err := highs.Solve(b.ctx, m, highs.Options{
		Start: start, Seed: c.run.Seed + uint64(nodes), MemoryLimit: c.run.MemoryLimit / int64(2*c.run.Threads),
		Settings:   map[string]string{"mip_max_nodes": strconv.Itoa(nodes), "mip_heuristic_effort": "0.01"},
		OnSolution: func(values []float64, _ float64) { b.merge(b.Chosen(values)) },
		OnBound:    tighten,
	})
	if result.Values != nil {
		b.merge(b.Chosen(result.Values))
	}
	tighten(result.Bound)
	if errors.Is(err, highs.ErrOutOfMemory) {
		c.run.Logf("%v on a block of %d entries", err, b.Entries())
	} else if err != nil {
		c.remark(err.Error())
	}
	return err == nil && result.Status == highs.Stopped
}
