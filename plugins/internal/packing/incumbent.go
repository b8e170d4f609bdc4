package packing

import (
	"context"
	"slices"
	"sync"

	"github.com/optarium/optarium/plugins/internal/matching"
)

// Incumbent is a solution that several goroutines improve, each in a region of its own. It never gets worse.
type Incumbent struct {
	p *Packing

	mu    sync.Mutex
	owner []int32 // by row: the chosen column in it, or nobody
	size  int
	// Marks by row and by column, which are all nobody between calls.
	rowMark, columnMark []int32
}

// NewIncumbent starts from a greedy solution. Every column must have a row.
func NewIncumbent(p *Packing) *Incumbent {
	blank := func(n int) []int32 { return slices.Repeat([]int32{nobody}, n) }
	s := &Incumbent{p: p, owner: blank(p.Rows.Len()), rowMark: blank(p.Rows.Len()), columnMark: blank(p.Columns.Len())}
	for _, column := range p.Greedy(nil) {
		s.assign(column, column, 1)
	}
	return s
}

func (s *Incumbent) assign(column, owner int32, change int) {
	for _, row := range s.p.Columns.At(column) {
		s.owner[row] = owner
	}
	s.size += change
}

func (s *Incumbent) holds(column int32) bool { return s.owner[s.p.Columns.At(column)[0]] == column }

// Size returns the number of chosen columns.
func (s *Incumbent) Size() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.size
}

// Columns returns the chosen columns.
func (s *Incumbent) Columns() []int32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return owners(s.p, s.owner)
}

// Region returns about size columns around one, less those that the solution
// elsewhere rules out, and which of them are chosen.
func (s *Incumbent) Region(around int32, size int) (region Block, chosen []int32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	columns, rows := []int32{around}, []int32{}
	s.columnMark[around] = 0
	for i := 0; i < len(columns); i++ {
		for _, row := range s.p.Columns.At(columns[i]) {
			if s.rowMark[row] != nobody {
				continue
			}
			s.rowMark[row], rows = int32(len(rows)), append(rows, row)
			for _, column := range s.p.Rows.At(row) {
				if s.columnMark[column] == nobody && len(columns) < size {
					s.columnMark[column], columns = 0, append(columns, column)
				}
			}
		}
	}
	var lists Lists
	heldOutside := func(row int32) bool { return s.owner[row] != nobody && s.columnMark[s.owner[row]] == nobody }
	for _, column := range columns {
		if own := s.p.Columns.At(column); !slices.ContainsFunc(own, heldOutside) {
			if s.holds(column) {
				chosen = append(chosen, int32(len(region.Original)))
			}
			for _, row := range own {
				lists.Items = append(lists.Items, s.rowMark[row])
			}
			slices.Sort(lists.Items[len(lists.Items)-len(own):])
			lists.End()
			region.Original = append(region.Original, column)
		}
	}
	unmark(s.rowMark, rows)
	unmark(s.columnMark, columns)
	region.Packing = FromColumns(lists, len(rows))
	return region, chosen
}

func unmark(marks, marked []int32) {
	for _, i := range marked {
		marks[i] = nobody
	}
}

// Merge moves to the best solution within the union of this one and another,
// preferring the other's columns, and returns the gain. Clashes between two
// solutions form a bipartite graph, so a matching finds that optimum (Kőnig).
func (s *Incumbent) Merge(other []int32) (gain int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	columns := slices.DeleteFunc(slices.Clone(other), s.holds)
	newcomers, before := len(columns), s.size
	var clashes [][2]int32
	for i, column := range columns {
		first := len(clashes)
		for _, row := range s.p.Columns.At(column) {
			owner := s.owner[row]
			if owner == nobody {
				continue
			} else if s.columnMark[owner] == nobody {
				s.columnMark[owner], columns = int32(len(columns)), append(columns, owner)
			}
			if clash := [2]int32{int32(i), s.columnMark[owner]}; !slices.Contains(clashes[first:], clash) {
				clashes = append(clashes, clash)
			}
		}
	}
	unmark(s.columnMark, columns)
	g := matching.NewGraph(len(columns), clashes)
	class, _ := matching.Maximise(context.Background(), g, matching.Greedy(g), nil) // it fails only when cancelled
	for i := newcomers; i < len(columns); i++ {
		if class[i] != matching.Even {
			s.assign(columns[i], nobody, -1)
		}
	}
	for i, column := range columns[:newcomers] {
		if class[i] != matching.Odd {
			s.assign(column, column, 1)
		}
	}
	return s.size - before
}
