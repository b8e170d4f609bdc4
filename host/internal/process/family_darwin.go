package process

import (
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// family finds a process's descendants with ps, since macOS has no /proc. A
// process that leaves both its group and its parent between two readings is
// missed, and so is a peak of memory between them in any but the first process.
type family struct {
	root    int
	members map[int]reading
}

func newFamily(root int, _ string) *family { return &family{root: root} }

func (f *family) read() map[int]reading {
	listing, _ := exec.Command("/bin/ps", "-axo", "pid=,ppid=,pgid=,rss=,time=").Output()
	members := map[int]reading{}
	for line := range strings.Lines(string(listing)) {
		var r reading
		var pid, minutes int
		var seconds float64
		if _, err := fmt.Sscanf(strings.TrimSpace(line), "%d %d %d %d %d:%f", &pid, &r.parent, &r.group, &r.resident, &minutes, &seconds); err != nil {
			continue
		}
		_, known := f.members[pid]
		if _, child := f.members[r.parent]; known || child || r.group == f.root {
			r.resident <<= 10
			r.cpu = time.Duration(minutes)*time.Minute + time.Duration(seconds*float64(time.Second))
			members[pid] = r
		}
	}
	f.members = members
	return members
}

func ownPeak() int64 { return 0 } // a child's figure is its own here

func peakOf(usage *syscall.Rusage) int64 { return usage.Maxrss }

func setBackstop(int, int64) {} // macOS cannot limit another process
