package highs

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

// worker is the near end of a process that runs HiGHS. The process ends when its input does.
type worker struct {
	command  *exec.Cmd
	requests *gob.Encoder
	events   *gob.Decoder
	stderr   bytes.Buffer
	memory   int64
}

var idleWorkers = make(chan *worker, runtime.NumCPU())

// idleMemory is the most that a worker may hold and still be kept: WebAssembly never gives memory back.
const idleMemory = 128 << 20

func acquireWorker() (*worker, error) {
	select {
	case w := <-idleWorkers:
		return w, nil
	default:
	}
	if err := Available(); err != nil {
		return nil, err
	}
	w, err := startWorker()
	if err != nil {
		return nil, fmt.Errorf("cannot start a process for HiGHS: %w", err)
	}
	return w, nil
}

func startWorker() (*worker, error) {
	executable, err := os.Executable()
	if err != nil {
		return nil, err
	}
	w := &worker{command: exec.Command(executable, workerFlag)}
	w.command.Stderr = &w.stderr
	input, err := w.command.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := w.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	w.requests, w.events = gob.NewEncoder(input), gob.NewDecoder(output)
	return w, w.command.Start()
}

// supervise sends a job, and stops it if ctx is done before it has finished. It reports whether that took a kill.
func (w *worker) supervise(ctx context.Context, job *request, finished <-chan struct{}) (killed bool) {
	sent := make(chan struct{})
	go func() {
		defer close(sent)
		// A worker that cannot be written to has ended, which its reader finds out.
		_ = w.requests.Encode(job)
		select {
		case <-ctx.Done():
			_ = w.requests.Encode(request{Stop: true})
		case <-finished:
		}
	}()
	defer func() { <-sent }()
	select {
	case <-finished:
		return false
	case <-ctx.Done():
	}
	select {
	case <-finished:
		return false
	case <-time.After(patience):
		_ = w.command.Process.Kill() // it may have ended already
		return true
	}
}

func (w *worker) release() {
	if w.memory <= idleMemory {
		select {
		case idleWorkers <- w:
			return
		default:
		}
	}
	w.end()
}

// end kills the process, and returns what is known of why it ended.
func (w *worker) end() string {
	_ = w.command.Process.Kill() // it may have ended already
	err := w.command.Wait()
	if line, _, _ := strings.Cut(w.stderr.String(), "\n"); line != "" {
		return line
	}
	return fmt.Sprint(err)
}
