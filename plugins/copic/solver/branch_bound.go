package solver

import (
	"cmp"
	"slices"

	"github.com/optarium/optarium/plugins/internal/family"
	"github.com/optarium/optarium/plugins/internal/structure"
	"github.com/optarium/optarium/sdk/exact"
)

// boundTables is what the bounds of all threads read. Rows are the elements of the side that is branched on.
type boundTables struct {
	*search
	oracle   *family.Oracle
	quota    family.Quota
	order    []int32 // the rows by falling weight
	own      []int64 // the rows' linear costs, with what centring took from Q
	shift    []int64 // taken from each entry of a row
	columns  [][]cell
	byOracle [][]int64 // the columns, for a thorough search
	ownList  []cell    // for a family that its quota describes in full
}

// cell is an entry of a list that rises by value.
type cell struct {
	value int64
	row   int32
}

func sortedCells(values []int64) []cell {
	cells := make([]cell, len(values))
	for i, x := range values {
		cells[i] = cell{x, int32(i)}
	}
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.value, b.value) })
	return cells
}

func newBoundTables(s *search, spend func(steps int) error) (*boundTables, error) {
	m, n, oracle := s.size(s.side), s.size(1-s.side), s.oracles()[s.side]
	t := &boundTables{search: s, oracle: oracle, quota: oracle.Quota(), own: slices.Clone(s.linear[s.side]), shift: make([]int64, m)}
	isDense := s.in.Q.Dense != nil && m*n <= 1<<24 || s.in.Q.Diagonal == nil && m*n <= 1<<16
	// If the other set has a fixed size, a row's mean is a linear cost, and the bound is better without it.
	other := s.oracles()[1-s.side].Quota()
	weights, buffer := make([]int64, m), make([]int64, max(m, n))
	for i := range int32(m) {
		if err := spend(1 + s.entries/m); err != nil {
			return nil, err
		}
		values := s.line(s.side, i, buffer[:n]).values
		if isDense && other.Least == other.Most && n > 0 {
			for _, x := range values {
				t.shift[i] += x
			}
			t.shift[i] /= int64(n)
			t.own[i] += t.shift[i] * int64(other.Most)
		}
		for _, x := range values {
			weights[i] -= max(x-t.shift[i], t.shift[i]-x)
		}
	}
	for _, c := range sortedCells(weights) {
		t.order = append(t.order, c.row)
	}
	for j := int32(0); isDense && int(j) < n; j++ {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		column := make([]int64, m)
		line{values: t.shift}.addTo(column, -1)
		s.line(1-s.side, j, buffer[:m]).addTo(column, 1)
		if t.columns = append(t.columns, sortedCells(column)); s.thorough {
			t.byOracle = append(t.byOracle, column)
		}
	}
	if _, isBlocks := oracle.Matroid.(*structure.Blocks); isBlocks {
		t.ownList = sortedCells(t.own)
	}
	return t, nil
}

// bounder computes the bound of Gilmore and Lawler: each column costs at least
// its entries in the fixed rows plus the cheapest that the free rows could add.
type bounder struct {
	*boundTables
	spend         func(steps int) error
	costs, buffer []int64

	// What the quota leaves for the free rows: by block, and beyond the blocks' lower limits.
	need, room, taken []int
	needed, must, may int
}

func newBounder(t *boundTables, spend func(int) error) *bounder {
	n, blocks := t.size(1-t.side), len(t.quota.Lower)
	return &bounder{
		boundTables: t, spend: spend, costs: make([]int64, n), buffer: make([]int64, n),
		need: make([]int, blocks), room: make([]int, blocks), taken: make([]int, blocks),
	}
}

func (b *bounder) bound(state []family.Choice) (int64, error) {
	copy(b.costs, b.linear[1-b.side])
	copy(b.room, b.quota.Upper)
	var shift, own int64
	count := 0
	for i, choice := range state {
		if choice == family.Out || choice == family.Free && b.columns != nil {
			continue
		}
		row := b.line(b.side, int32(i), b.buffer)
		if err := b.spend(1 + len(row.values)*max(1, len(b.factors[0]))); err != nil {
			return 0, err
		} else if choice == family.In {
			row.addTo(b.costs, 1)
			shift, own, count = shift+b.shift[i], own+b.own[i], count+1
			b.room[b.quota.Block[i]]--
			continue
		}
		for k, x := range row.values {
			if row.at != nil {
				k = int(row.at[k])
			}
			b.costs[k] += min(0, x)
		}
	}
	b.needed = 0
	for block, room := range b.room {
		b.need[block] = max(0, b.quota.Lower[block]-b.quota.Upper[block]+room)
		b.needed += b.need[block]
	}
	b.must, b.may = b.quota.Least-count-b.needed, b.quota.Most-count-b.needed
	if err := b.completeColumns(state, shift); err != nil {
		return 0, err
	}
	other := b.oracles()[1-b.side]
	response, err := b.lower(other, b.costs, nil)
	if err != nil {
		return 0, err
	}
	if b.ownList != nil {
		own += b.completion(b.ownList, state)
	} else if own, err = b.lower(b.oracle, b.own, state); err != nil {
		return 0, err
	}
	return own + response, b.spend(2*len(b.columns)*len(state) + oracleSteps(other) + oracleSteps(b.oracle))
}

func (b *bounder) completeColumns(state []family.Choice, shift int64) error {
	for j, column := range b.columns {
		if b.byOracle == nil {
			b.costs[j] += b.completion(column, state) - shift
			continue
		}
		least, err := b.lower(b.oracle, b.byOracle[j], state)
		if err = cmp.Or(err, b.spend(oracleSteps(b.oracle))); err != nil {
			return err
		}
		b.costs[j] = b.linear[1-b.side][j] + least
	}
	return nil
}

// completion returns the least that free rows within the quota add to a column.
func (b *bounder) completion(column []cell, state []family.Choice) (sum int64) {
	clear(b.taken)
	needed, must, may := b.needed, b.must, b.may
	for _, c := range column {
		wanted := may > 0 && (c.value < 0 || must > 0)
		if needed == 0 && !wanted {
			break
		} else if state[c.row] != family.Free {
			continue
		}
		switch block := b.quota.Block[c.row]; {
		case b.taken[block] < b.need[block]:
			needed, sum = needed-1, sum+c.value
			b.taken[block]++
		case wanted && b.taken[block] < b.room[block]:
			must, may, sum = must-1, may-1, sum+c.value
			b.taken[block]++
		}
	}
	return sum
}

// lower returns, in polynomial time, a bound on the cost of the sets that agree
// with a state, or of all for nil. A hard oracle is granted all negative costs.
func (b *bounder) lower(oracle *family.Oracle, costs []int64, state []family.Choice) (bound int64, err error) {
	const force = 16 * gridRange
	asked := exact.MakeVector(len(costs))
	counted := func(e int) bool { return state != nil && state[e] == family.In || !oracle.Signed && costs[e] < 0 }
	for e, cost := range costs {
		switch {
		case state != nil && state[e] == family.Out:
			cost = force
		case counted(e) && oracle.Signed:
			bound, cost = bound+cost, -force
		case counted(e):
			bound, cost = bound+cost, 0
		}
		asked.Append(exact.Int(cost))
	}
	set, err := oracle.Cheapest(b.ctx, asked)
	for _, e := range set {
		if !counted(int(e)) {
			bound += costs[e]
		}
	}
	return bound, err
}
