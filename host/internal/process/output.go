package process

import (
	"io"
	"os"
	"sync/atomic"
	"time"
)

// Once the processes are dead, their pipe holds little and delivers it at once.
// More than this comes from a process that escaped, and is not waited for.
const (
	drainWait  = 200 * time.Millisecond
	drainReads = 1024
)

// output is the reading end of a process's pipe.
type output struct {
	file     *os.File
	draining atomic.Bool
	reads    int // since draining began
}

func (o *output) Read(p []byte) (int, error) {
	if o.draining.Load() {
		if o.reads++; o.reads > drainReads {
			return 0, io.EOF
		}
		o.drain() // a slow reader gets the full wait for each read
	}
	n, err := o.file.Read(p)
	if err != nil {
		err = io.EOF
	}
	return n, err
}

func (o *output) drain() {
	o.draining.Store(true)
	_ = o.file.SetReadDeadline(time.Now().Add(drainWait)) // fails only if the reader is done already
}
