package process

import (
	"maps"
	"os"
	"slices"
	"sync"
	"syscall"
	"time"
)

// Readings start early, to catch short runs, and slow down to the second interval.
const firstInterval, steadyInterval = 4 * time.Millisecond, 40 * time.Millisecond

// reading is the state of one process.
type reading struct {
	parent, group int
	cpu           time.Duration // its own, and that of the children it has waited for
	resident      int64
	peak          int64
}

// monitor follows a process and its descendants.
type monitor struct {
	root     int
	limit    int64
	watchdog *watchdog
	hostPeak int64
	stop     chan struct{}

	mu       sync.Mutex
	family   *family
	last     map[int]reading
	departed time.Duration // the CPU time of processes that no relative waited for
	guarded  []int
	usage    Usage
	finished bool
}

func startMonitor(root int, marker string, limit int64, w *watchdog) *monitor {
	m := &monitor{root: root, limit: limit, watchdog: w, stop: make(chan struct{}), guarded: []int{-root}}
	w.guard(m.guarded)
	m.family, m.hostPeak = newFamily(root, marker), ownPeak()
	if limit > 0 {
		setBackstop(root, limit)
	}
	go func() {
		for interval := firstInterval; ; interval = min(2*interval, steadyInterval) {
			select {
			case <-m.stop:
				return
			case <-time.After(interval):
			}
			if m.sample() {
				m.killAll()
			}
		}
	}()
	return m
}

// sample takes a reading, and reports whether the memory limit is exceeded.
func (m *monitor) sample() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.finished {
		m.read()
	}
	return m.usage.OverMemory
}

func (m *monitor) sampleIfUnseen() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.finished && m.usage.PeakMemory == 0 {
		m.read()
	}
}

func (m *monitor) read() {
	now := m.family.read()
	for pid, gone := range m.last {
		_, alive := now[pid]
		if _, hadParent := m.last[gone.parent]; !alive && !hadParent && pid != m.root {
			m.departed += gone.cpu
		}
	}
	cpu, resident, targets := m.departed, int64(0), []int{-m.root}
	for _, pid := range slices.Sorted(maps.Keys(now)) {
		r := now[pid]
		cpu, resident, m.usage.PeakMemory = cpu+r.cpu, resident+r.resident, max(m.usage.PeakMemory, r.peak)
		if r.group != m.root {
			targets = append(targets, pid)
		}
	}
	m.last, m.usage.CPU = now, max(m.usage.CPU, cpu)
	m.usage.PeakMemory = max(m.usage.PeakMemory, resident)
	m.usage.OverMemory = m.limit > 0 && m.usage.PeakMemory > m.limit
	if !slices.Equal(targets, m.guarded) {
		m.guarded = targets
		m.watchdog.guard(targets)
	}
}

func (m *monitor) killAll() {
	m.mu.Lock()
	defer m.mu.Unlock()
	// A process outside the group may fork between the reading and the signal.
	const mostRounds = 20
	for round := 0; !m.finished && round < mostRounds; round++ {
		before := m.guarded
		m.read()
		for _, target := range m.guarded {
			_ = syscall.Kill(target, syscall.SIGKILL) // it may be gone already
		}
		if len(m.guarded) == 1 || round > 0 && slices.Equal(before, m.guarded) {
			return
		}
	}
}

// finish combines the readings with what the kernel tells of the first process and those that it waited for.
func (m *monitor) finish(state *os.ProcessState) Usage {
	close(m.stop)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.finished = true
	if state == nil {
		return m.usage
	}
	others := m.departed
	if _, rootWasAlive := m.last[m.root]; !rootWasAlive { // so it cannot have waited for the rest
		for _, r := range m.last {
			others += r.cpu
		}
	}
	m.usage.CPU = max(m.usage.CPU, state.UserTime()+state.SystemTime()+others)
	// A child inherits its parent's figure, so only a higher one is its own.
	if peak := peakOf(state.SysUsage().(*syscall.Rusage)); peak > m.hostPeak {
		m.usage.PeakMemory = max(m.usage.PeakMemory, peak)
	}
	m.usage.OverMemory = m.limit > 0 && m.usage.PeakMemory > m.limit
	return m.usage
}
