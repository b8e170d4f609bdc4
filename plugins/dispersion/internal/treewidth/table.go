package treewidth

import (
	"slices"

	"github.com/optarium/optarium/plugins/internal/spacing"
)

// vector holds a distance below 128 in each byte: from a vertex of the bag to a
// part's nearest point, capped at δ. The bytes beyond the bag are δ.
type vector uint64

const (
	lowBits  vector = 0x0101010101010101
	highBits        = lowBits << 7
)

func (a vector) at(i int) uint8 { return uint8(a >> (8 * i)) }

func (a vector) with(i int, distance uint8) vector {
	return a&^(0xff<<(8*i)) | vector(distance)<<(8*i)
}

// atLeast reports whether no byte of a is below b's.
func (a vector) atLeast(b vector) bool { return ((a|highBits)-b)&highBits == highBits }

func (a vector) min(b vector) vector {
	fromB := ((a | highBits) - b) & highBits >> 7 * 0xff
	return b&fromB | a&^fromB
}

func (a vector) sum() int32 {
	const evenBytes = 0x00ff00ff00ff00ff
	return int32((a&evenBytes + a>>8&evenBytes) * 0x0001000100010001 >> 48)
}

// entry is the most points that a part holds with a given vector.
type entry struct {
	nearest vector
	count   int32
	points  *witness
}

// witness is a set of points: one point, or the union of two sets. Nil is empty.
type witness struct {
	left, right *witness
	point       spacing.Point
}

func union(a, b *witness) *witness {
	if a == nil {
		return b
	} else if b == nil {
		return a
	}
	return &witness{left: a, right: b}
}

func (w *witness) list() (points []spacing.Point) {
	for stack := []*witness{w}; len(stack) > 0; {
		if w, stack = stack[len(stack)-1], stack[:len(stack)-1]; w.left != nil {
			stack = append(stack, w.left, w.right)
		} else {
			points = append(points, w.point)
		}
	}
	return points
}

// joiner combines tables, and counts its work.
type joiner struct {
	far        vector // δ in every byte
	candidates []candidate
	slots      []int32 // a hash table of candidates, from 1
	work       int
}

// candidate is a pair of entries, by their indices.
type candidate struct {
	nearest     vector
	count, a, b int32
}

// join returns the table of two parts together, or nil if that has too many
// vectors. With forget, the bag's first vertex is dropped from them.
func (j *joiner) join(left, right []entry, forget bool) []entry {
	bits := 4
	for 1<<bits < 2*min(len(left)*len(right), mostCandidates) {
		bits++
	}
	j.candidates, j.slots = j.candidates[:0], slices.Grow(j.slots[:0], 1<<bits)[:1<<bits]
	clear(j.slots)
	for a, l := range left {
		needed := j.far - l.nearest
		for b, r := range right {
			if !r.nearest.atLeast(needed) {
				continue
			}
			c := candidate{l.nearest.min(r.nearest), l.count + r.count, int32(a), int32(b)}
			if forget {
				c.nearest = c.nearest>>8 | j.far<<56
			}
			slot := int(c.nearest * 0x9e3779b97f4a7c15 >> (64 - bits))
			for j.slots[slot] != 0 && j.candidates[j.slots[slot]-1].nearest != c.nearest {
				slot = (slot + 1) & (1<<bits - 1)
			}
			if known := j.slots[slot]; known != 0 {
				if c.count > j.candidates[known-1].count {
					j.candidates[known-1] = c
				}
			} else if j.candidates = append(j.candidates, c); len(j.candidates) > mostCandidates {
				return nil
			} else {
				j.slots[slot] = int32(len(j.candidates))
			}
		}
	}
	j.work += 300 + 3*len(left)*len(right) + 100*len(j.candidates)
	return j.undominated(left, right)
}

// undominated keeps the candidates for which no other has as many points, as far from every vertex.
func (j *joiner) undominated(left, right []entry) []entry {
	slices.SortFunc(j.candidates, func(a, b candidate) int {
		if a.count != b.count {
			return int(b.count - a.count)
		}
		return int(b.nearest.sum() - a.nearest.sum())
	})
	kept := j.candidates[:0]
candidates:
	for _, c := range j.candidates {
		for i := range kept {
			if kept[i].nearest.atLeast(c.nearest) {
				j.work += i
				continue candidates
			}
		}
		if kept, j.work = append(kept, c), j.work+len(kept); len(kept) > mostEntries {
			return nil
		}
	}
	entries := make([]entry, len(kept))
	for i, c := range kept {
		entries[i] = entry{c.nearest, c.count, union(left[c.a].points, right[c.b].points)}
	}
	return entries
}
