// Package process runs programs that cannot be relied on: it measures them with
// all their descendants, bounds their memory and their log, and leaves none of
// them behind, even when the host is killed.
package process

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"
)

// Spec describes a process to start.
type Spec struct {
	Command []string
	Dir     string
	// Env is added to the host's environment, from which credentials are removed.
	Env   []string
	Stdin []byte
	// Stdout is called once, in a goroutine of its own, and reads to the end.
	Stdout func(io.Reader)
	Log    *Log // receives stderr
	// MemoryLimit bounds the resident memory of all the processes together; 0 for none.
	MemoryLimit int64
	// Scratch is a directory to remove when the process is gone; "" for none.
	Scratch string
}

// Usage is what a process and its descendants consumed.
type Usage struct {
	CPU        time.Duration
	PeakMemory int64 // 0 if it could not be measured
	OverMemory bool  // whether they were killed for exceeding the limit
}

// Process is a running program, in a process group of its own.
type Process struct {
	cmd      *exec.Cmd
	watchdog *watchdog
	monitor  *monitor
	outputs  []*output
	readers  sync.WaitGroup
	exited   chan struct{}
	closing  sync.Once
	usage    Usage
}

// Start launches the program. The caller must Close it.
func Start(spec Spec) (_ *Process, err error) {
	p := &Process{exited: make(chan struct{}), cmd: exec.Command(spec.Command[0], spec.Command[1:]...)}
	if p.watchdog, err = startWatchdog(spec.Scratch); err != nil {
		return nil, err
	}
	marker := newMarker()
	p.cmd.Dir, p.cmd.Env = spec.Dir, append(append(Environment(), spec.Env...), marker)
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	stdin, stdinErr := p.cmd.StdinPipe()
	stdout, stdoutErr := p.pipe(spec.Stdout)
	stderr, stderrErr := p.pipe(func(r io.Reader) { _, _ = io.Copy(spec.Log, r) })
	if err = cmp.Or(stdinErr, stdoutErr, stderrErr); err == nil {
		p.cmd.Stdout, p.cmd.Stderr = stdout, stderr
		err = p.cmd.Start()
	}
	_, _ = stdout.Close(), stderr.Close() // the child has its own copies
	if err != nil {
		p.readers.Wait()
		p.watchdog.dismiss()
		return nil, err
	}
	p.monitor = startMonitor(p.cmd.Process.Pid, marker, spec.MemoryLimit, p.watchdog)
	go func() {
		_, _ = stdin.Write(spec.Stdin) // a program need not read its input
		_ = stdin.Close()
	}()
	go func() {
		_ = p.cmd.Wait() // Ending reports it
		close(p.exited)
	}()
	return p, nil
}

// pipe returns the writing end of a pipe whose other end goes to read.
func (p *Process) pipe(read func(io.Reader)) (*os.File, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	out := &output{file: r}
	p.outputs = append(p.outputs, out)
	p.readers.Go(func() {
		read(out)
		_ = r.Close()
	})
	return w, nil
}

// Pid returns the id of the first process, which is also that of the group.
func (p *Process) Pid() int { return p.cmd.Process.Pid }

// Exited is closed when the first process has ended. Its descendants may live on until Close.
func (p *Process) Exited() <-chan struct{} { return p.exited }

// Terminate asks the process group to finish.
func (p *Process) Terminate() { _ = syscall.Kill(-p.Pid(), syscall.SIGTERM) }

// Kill ends the process and all its descendants.
func (p *Process) Kill() { p.monitor.killAll() }

// Measure takes a reading now, which catches a process too short-lived for the regular ones.
func (p *Process) Measure() { p.monitor.sampleIfUnseen() }

// Close kills whatever is left, waits until its output is read, and returns the usage.
func (p *Process) Close() Usage {
	p.closing.Do(func() {
		p.Kill()
		<-p.exited
		p.usage = p.monitor.finish(p.cmd.ProcessState)
		p.watchdog.dismiss()
		for _, out := range p.outputs {
			out.drain()
		}
		p.readers.Wait()
	})
	return p.usage
}

// Ending returns nil if the process exited with status 0, and otherwise how it ended. It waits for that.
func (p *Process) Ending() error {
	<-p.exited
	switch state := p.cmd.ProcessState; {
	case state == nil:
		return errors.New("vanished")
	case state.Success():
		return nil
	case state.Exited():
		return fmt.Errorf("exited with status %d", state.ExitCode())
	default:
		return fmt.Errorf("was ended by a %s", state)
	}
}
