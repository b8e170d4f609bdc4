// Package hugepages asks for the heap of a process with large data to be backed
// by huge pages. Where Linux grants those only on request, the Go runtime never
// asks, and a short-lived process then spends much of its time on page faults.
package hugepages

import "sync"

const (
	smallest    = 512 << 10 // below this, page faults hardly matter
	heapPerByte = 32
	leastHeap   = 128 << 20
	mostHeap    = 1 << 30
)

var once sync.Once

// Expect says that a file or message of this many bytes is arriving. Only the first large one counts.
func Expect(size int) {
	if size >= smallest {
		once.Do(func() { advise(min(max(heapPerByte*size, leastHeap), mostHeap)) })
	}
}
