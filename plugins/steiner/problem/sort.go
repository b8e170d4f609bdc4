package problem

import (
	"iter"
	"math"
	"math/bits"
)

const (
	radixBits     = 11 // the write positions of so many buckets stay in cache
	insertionSize = 24
)

// sortByRightEnd is a stable radix sort from the leading digit. It reads the
// intervals three times, and so needs spare room only for its largest bucket.
func sortByRightEnd(intervals iter.Seq[Interval]) []Interval {
	n, least, most := 0, int64(math.MaxInt64), int64(math.MinInt64)
	for v := range intervals {
		n, least, most = n+1, min(least, v.Right), max(most, v.Right)
	}
	b := newBuckets(n, least, most)
	for v := range intervals {
		b.next[b.of(v)]++
	}
	sorted, spare := make([]Interval, n), make([]Interval, b.layOut())
	for v := range intervals {
		b.put(sorted, v)
	}
	b.sortEach(sorted, spare)
	return sorted
}

type buckets struct {
	least int64
	shift int
	next  []int32 // first each bucket's size, then where its next interval goes
}

func newBuckets(n int, least, most int64) buckets {
	width := min(radixBits, bits.Len(uint(n)))
	return buckets{least: least, shift: max(0, bits.Len64(uint64(most-least))-width), next: make([]int32, 1<<width)}
}

func (b *buckets) of(v Interval) uint64 { return uint64(v.Right-b.least) >> b.shift }

// layOut turns sizes into positions, and returns the largest size.
func (b *buckets) layOut() (largest int32) {
	position := int32(0)
	for i, size := range b.next {
		b.next[i], position, largest = position, position+size, max(largest, size)
	}
	return largest
}

func (b *buckets) put(target []Interval, v Interval) {
	next := &b.next[b.of(v)]
	target[*next] = v
	*next++
}

func (b *buckets) sortEach(intervals, spare []Interval) {
	if b.shift == 0 {
		return
	}
	start := int32(0)
	for _, end := range b.next {
		if bucket := intervals[start:end]; len(bucket) > insertionSize {
			sortBucket(bucket, spare)
		} else {
			insertionSort(bucket)
		}
		start = end
	}
}

func sortBucket(intervals, spare []Interval) {
	least, most := intervals[0].Right, intervals[0].Right
	for _, v := range intervals {
		least, most = min(least, v.Right), max(most, v.Right)
	}
	b := newBuckets(len(intervals), least, most)
	for _, v := range intervals {
		b.next[b.of(v)]++
	}
	b.layOut()
	for _, v := range spare[:copy(spare, intervals)] {
		b.put(intervals, v)
	}
	b.sortEach(intervals, spare)
}

func insertionSort(intervals []Interval) {
	for i := 1; i < len(intervals); i++ {
		v, j := intervals[i], i
		for ; j > 0 && intervals[j-1].Right > v.Right; j-- {
			intervals[j] = intervals[j-1]
		}
		intervals[j] = v
	}
}

// sortByLeftEnd returns the intervals by rising left end, and ties in their given order.
func sortByLeftEnd(intervals []Interval) []Interval {
	swap := func(v Interval) Interval { return Interval{v.Right, v.Left, v.Index, v.Terminal} }
	sorted := sortByRightEnd(func(yield func(Interval) bool) {
		for _, v := range intervals {
			if !yield(swap(v)) {
				return
			}
		}
	})
	for i, v := range sorted {
		sorted[i] = swap(v)
	}
	return sorted
}
