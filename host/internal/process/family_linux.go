package process

import (
	"bytes"
	"os"
	"strconv"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const clockTick = 10 * time.Millisecond // USER_HZ is 100 on every architecture that Go supports

// family finds a process's descendants in /proc.
type family struct {
	root    int
	marker  []byte
	born    uint64       // the root's start time, in ticks
	related map[int]bool // by pid: true for a member, false for a known stranger
}

func newFamily(root int, marker string) *family {
	_, born, _ := readStat(root)
	return &family{root: root, marker: []byte(marker), born: born, related: map[int]bool{root: true}}
}

func (f *family) read() map[int]reading {
	members, related := map[int]reading{}, make(map[int]bool, len(f.related))
	pids := processIDs()
	// At the first reading, a lower id than the root's is an older process, unless the ids have just wrapped round.
	olderBelow := 0
	if len(f.related) == 1 && lastProcessID() >= f.root {
		olderBelow = f.root
	}
	for _, pid := range pids {
		member, known := f.related[pid]
		if known && !member || pid < olderBelow {
			related[pid] = false
			continue
		}
		r, born, alive := readStat(pid)
		if !alive {
			continue
		}
		if !known && born >= f.born {
			member = r.group == f.root || related[r.parent] || f.related[r.parent] || f.isMarked(pid)
		}
		if related[pid] = member; member {
			r.peak = statusBytes(strconv.Itoa(pid), "VmHWM:")
			members[pid] = r
		}
	}
	f.related = related
	if len(members) > 1 {
		for pid, r := range members {
			r.resident = proportionalSize(pid, r.resident)
			members[pid] = r
		}
	}
	return members
}

func (f *family) isMarked(pid int) bool {
	environment, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/environ")
	return bytes.Contains(environment, f.marker)
}

func lastProcessID() int {
	load, _ := os.ReadFile("/proc/loadavg")
	pid, _ := strconv.Atoi(string(bytes.TrimSpace(load[bytes.LastIndexByte(load, ' ')+1:])))
	return pid
}

func processIDs() []int {
	dir, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer func() { _ = dir.Close() }()
	names, _ := dir.Readdirnames(-1)
	pids := make([]int, 0, len(names))
	for _, name := range names {
		if name[0]-'0' <= 9 {
			pid, _ := strconv.Atoi(name)
			pids = append(pids, pid)
		}
	}
	return pids
}

func readStat(pid int) (r reading, born uint64, alive bool) {
	data, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	// The fields are counted from the state, since the name before it may hold anything.
	fields := bytes.Fields(data[bytes.LastIndexByte(data, ')')+1:])
	const parent, group, firstTime, start, resident = 1, 2, 11, 19, 21
	if len(fields) <= resident {
		return r, 0, false
	}
	number := func(i int) int64 {
		n, _ := strconv.ParseInt(string(fields[i]), 10, 64)
		return n
	}
	ticks := number(firstTime) + number(firstTime+1) + number(firstTime+2) + number(firstTime+3)
	return reading{
		parent: int(number(parent)), group: int(number(group)),
		cpu: time.Duration(ticks) * clockTick, resident: number(resident) * int64(os.Getpagesize()),
	}, uint64(number(start)), true
}

// proportionalSize counts a page that forked workers share once among them, not once for each.
func proportionalSize(pid int, resident int64) int64 {
	if size := kilobytesIn("/proc/"+strconv.Itoa(pid)+"/smaps_rollup", "\nPss:"); size > 0 {
		return size
	}
	return resident
}

func statusBytes(process, key string) int64 { return kilobytesIn("/proc/"+process+"/status", key) }

func kilobytesIn(path, key string) int64 {
	data, _ := os.ReadFile(path)
	_, rest, _ := bytes.Cut(data, []byte(key))
	value, _, _ := bytes.Cut(rest, []byte("kB"))
	n, _ := strconv.ParseInt(string(bytes.TrimSpace(value)), 10, 64)
	return n << 10
}

// ownPeak has a margin, because the kernel's counters lag by a few pages for each core.
func ownPeak() int64 { return statusBytes("self", "VmHWM:") + 2<<20 }

func peakOf(usage *syscall.Rusage) int64 { return usage.Maxrss << 10 }

// setBackstop stops an allocation too fast for polling. It is generous, because
// it also counts memory that is reserved and never touched.
func setBackstop(pid int, limit int64) {
	size := 2*uint64(limit) + 4<<30
	_ = unix.Prlimit(pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: size, Max: size}, nil) // polling remains
}
