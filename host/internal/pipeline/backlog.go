package pipeline

import (
	"slices"
	"sync"

	"github.com/optarium/optarium/sdk/protocol"
)

// A solver that gets this far ahead of the checker has to wait.
const backlogClaims, backlogBytes = 256, 256 << 20

// submission is a claim, or the reason why a solver's output was none.
type submission struct {
	*protocol.Claim
	malformed string
	seconds   float64 // after the run's start
}

func (s submission) size() int { return len(s.GetSolution()) + len(s.GetCertificate()) }

// backlog holds the claims that wait for the checker, so that checking does not slow the solver.
type backlog struct {
	mu      sync.Mutex
	changed *sync.Cond
	waiting []submission
	bytes   int
	closed  bool
}

func newBacklog() *backlog {
	b := &backlog{}
	b.changed = sync.NewCond(&b.mu)
	return b
}

func (b *backlog) put(s submission) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for !b.closed && (len(b.waiting) >= backlogClaims || b.bytes >= backlogBytes) {
		b.changed.Wait()
	}
	if !b.closed {
		b.waiting, b.bytes = append(b.waiting, s), b.bytes+s.size()
		b.changed.Broadcast()
	}
}

// take waits for a claim, and returns false when there will be no more. It
// returns the oldest, unless more than patience solutions wait: then the newest of those.
func (b *backlog) take(patience int) (s submission, jumped, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for len(b.waiting) == 0 {
		if b.closed {
			return s, false, false
		}
		b.changed.Wait()
	}
	next, solutions := 0, 0
	for i, waiting := range b.waiting {
		if len(waiting.GetSolution()) > 0 {
			if solutions++; solutions > patience {
				next = i
			}
		}
	}
	s = b.waiting[next]
	b.waiting, b.bytes = slices.Delete(b.waiting, next, next+1), b.bytes-s.size()
	b.changed.Broadcast()
	return s, next > 0, true
}

// drop removes the claims that are no longer worth checking, and returns how many.
func (b *backlog) drop(superseded func(submission) bool) int {
	b.mu.Lock()
	defer b.mu.Unlock()
	before := len(b.waiting)
	b.waiting, b.bytes = slices.DeleteFunc(b.waiting, superseded), 0
	for _, s := range b.waiting {
		b.bytes += s.size()
	}
	b.changed.Broadcast()
	return before - len(b.waiting)
}

func (b *backlog) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.closed = true
	b.changed.Broadcast()
}
