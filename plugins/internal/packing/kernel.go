package packing

import (
	"context"
	"slices"
)

// Kernel returns a smaller packing with the same optimum, whose solutions are
// solutions of p. It repeatedly deletes a row that lies within another or has a
// single column, and a column whose rows include all those of another. When ctx
// is done, or after some 200 steps an entry, it returns what it has. It uses p up.
func (p *Packing) Kernel(ctx context.Context) Block {
	rows, columns := newSide(p.Rows), newSide(p.Columns)
	rows.other, columns.other = columns, rows
	budget := 200*p.Entries() + 1e6
	for i := 0; len(rows.pending)+len(columns.pending) > 0 && rows.work+columns.work < budget; i++ {
		if i%64 == 0 && ctx.Err() != nil {
			break
		}
		if len(rows.pending) > 0 {
			if row := rows.next(); !rows.deleted[row] && (len(rows.live(row)) < 2 || len(rows.supersets(row, 1)) > 0) {
				rows.delete(row)
			}
		} else if column := columns.next(); !columns.deleted[column] && len(columns.live(column)) > 0 {
			for _, dominated := range columns.supersets(column, p.Columns.Len()) {
				columns.delete(dominated)
			}
		}
	}
	var original []int32
	var kept Lists
	index := make([]int32, p.Columns.Len())
	for column, deleted := range columns.deleted {
		if !deleted {
			index[column], original = int32(len(original)), append(original, int32(column))
		}
	}
	for row, deleted := range rows.deleted {
		if !deleted {
			for _, column := range rows.live(int32(row)) {
				kept.Items = append(kept.Items, index[column])
			}
			kept.End()
		}
	}
	return Block{FromRows(kept, len(original)), original}
}

// side is the rows or the columns of a shrinking matrix.
type side struct {
	Lists
	other           *side
	stored, size    []int32 // by list: the items still stored, and those among them that are not deleted
	deleted, queued []bool
	pending, found  []int32
	work            int
}

func newSide(lists Lists) *side {
	n := lists.Len()
	s := &side{Lists: lists, size: make([]int32, n), deleted: make([]bool, n), queued: slices.Repeat([]bool{true}, n), pending: make([]int32, n)}
	for i := range int32(n) {
		s.size[i], s.pending[i] = int32(len(lists.At(i))), i
	}
	s.stored = slices.Clone(s.size)
	return s
}

func (s *side) next() int32 {
	i := s.pending[0]
	s.pending, s.queued[i] = s.pending[1:], false
	return i
}

// live returns list i, after clearing it of deleted items.
func (s *side) live(i int32) []int32 {
	items := s.At(i)[:s.stored[i]]
	if s.stored[i] > s.size[i] {
		s.work, s.stored[i] = s.work+len(items), s.size[i]
		return slices.DeleteFunc(items, func(item int32) bool { return s.other.deleted[item] })
	}
	return items
}

func (s *side) delete(i int32) {
	s.deleted[i] = true
	for _, item := range s.live(i) {
		if s.other.size[item]--; !s.other.queued[item] {
			s.other.queued[item], s.other.pending = true, append(s.other.pending, item)
		}
	}
}

// supersets returns up to most other lists that include list i, which is not empty.
func (s *side) supersets(i int32, most int) []int32 {
	items := s.live(i)
	rarest := slices.MinFunc(items, func(a, b int32) int { return int(s.other.size[a] - s.other.size[b]) })
	s.found, s.work = s.found[:0], s.work+len(items)+int(s.other.size[rarest])
	for _, j := range s.other.live(rarest) {
		if j != i && s.size[j] >= s.size[i] && s.includes(s.live(j), items) {
			if s.found = append(s.found, j); len(s.found) == most {
				break
			}
		}
	}
	return s.found
}

func (s *side) includes(large, small []int32) bool {
	if small[len(small)-1] > large[len(large)-1] {
		return false
	}
	at := 0
	defer func() { s.work += at }()
	for _, item := range small {
		for large[at] < item {
			at++
		}
		if large[at] != item {
			return false
		}
	}
	return true
}
