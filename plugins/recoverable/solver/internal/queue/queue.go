// Package queue holds a binary heap that, unlike container/heap, does not box
// its entries, and the shortest-path search that augmenting algorithms build on it.
package queue

// Queue yields its entries from the least. Set Less before use.
type Queue[T any] struct {
	Less    func(a, b *T) bool
	entries []T
}

// Len returns the number of entries.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Clear removes every entry.
func (q *Queue[T]) Clear() { q.entries = q.entries[:0] }

// Least returns the entry that Pop would.
func (q *Queue[T]) Least() T { return q.entries[0] }

// Push adds an entry.
func (q *Queue[T]) Push(entry T) {
	q.entries = append(q.entries, entry)
	for i, h := len(q.entries)-1, q.entries; i > 0 && q.Less(&h[i], &h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

// Pop removes the least entry.
func (q *Queue[T]) Pop() T {
	h, last := q.entries, len(q.entries)-1
	least := h[0]
	h[0], q.entries = h[last], h[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && q.Less(&h[child+1], &h[child]) {
			child++
		}
		if !q.Less(&h[child], &h[i]) {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return least
}
