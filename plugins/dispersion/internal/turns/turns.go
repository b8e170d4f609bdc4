// Package turns shares a few threads among many tasks by the work that they
// declare. No clock is involved, so on one thread the order is always the same.
package turns

import (
	"container/heap"
	"context"
	"sync"
)

// Turn is a running task's hold on a thread.
type Turn struct {
	pool   *pool
	spent  float64 // work over weight; the task that has spent least goes next
	weight float64
	spare  bool
	ticket int // breaks ties
	resume func()
}

type pool struct {
	mu      sync.Mutex
	idle    int
	waiting queue
	tickets int
	tasks   sync.WaitGroup
}

// Run runs a task, and returns when it and all that it started have ended.
func Run(threads int, task func(*Turn)) {
	p := &pool{idle: threads}
	p.start(&Turn{weight: 1}, task)
	p.tasks.Wait()
}

// Go starts a task, whose share of the work is in proportion to its weight.
func (t *Turn) Go(weight float64, task func(*Turn)) {
	t.pool.start(&Turn{spent: t.spent, weight: weight}, task)
}

// GoSpare starts a task that runs only on threads that no other wants.
func (t *Turn) GoSpare(weight float64, task func(*Turn)) {
	t.pool.start(&Turn{weight: weight, spare: true}, task)
}

// Spend declares work, in about nanoseconds, and waits until no other task is
// further behind. It reports whether ctx still wants the work done.
func (t *Turn) Spend(ctx context.Context, work int) bool {
	if ctx.Err() != nil {
		return false
	}
	resumed := make(chan struct{})
	t.spent, t.resume = t.spent+float64(work)/t.weight, func() { close(resumed) }
	t.pool.dispatch(t, 1)
	<-resumed
	return ctx.Err() == nil
}

func (p *pool) start(t *Turn, task func(*Turn)) {
	p.tasks.Add(1)
	t.pool, t.resume = p, func() {
		go func() {
			task(t)
			p.dispatch(nil, 1)
			p.tasks.Done()
		}()
	}
	p.dispatch(t, 0)
}

// dispatch takes in a task and freed threads, and hands out the idle threads.
func (p *pool) dispatch(t *Turn, freed int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if t != nil {
		p.tickets++
		t.ticket = p.tickets
		heap.Push(&p.waiting, t)
	}
	for p.idle += freed; p.idle > 0 && len(p.waiting) > 0; p.idle-- {
		heap.Pop(&p.waiting).(*Turn).resume()
	}
}

type queue []*Turn

func (q queue) Less(i, j int) bool {
	switch a, b := q[i], q[j]; {
	case a.spare != b.spare:
		return b.spare
	case a.spent != b.spent:
		return a.spent < b.spent
	default:
		return a.ticket < b.ticket
	}
}

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(t any)   { *q = append(*q, t.(*Turn)) }

func (q *queue) Pop() (last any) {
	*q, last = (*q)[:len(*q)-1], (*q)[len(*q)-1]
	return last
}
