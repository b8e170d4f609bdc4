package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// Work that ends within the delay shows nothing.
const progressDelay, progressInterval = 400 * time.Millisecond, 100 * time.Millisecond

// progress keeps one changing line at the bottom of a terminal, below the notices.
type progress struct {
	out      io.Writer
	terminal int // the file descriptor, or −1

	mu    sync.Mutex
	line  string
	began time.Time
	drawn bool
	timer *time.Timer
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{out: stderr, terminal: -1}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.terminal = int(file.Fd())
	}
	return p
}

// showf says what is going on now.
func (p *progress) showf(format string, args ...any) {
	if p.terminal < 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.line = printableLine(fmt.Sprintf(format, args...)); p.timer == nil {
		p.began, p.timer = time.Now(), time.AfterFunc(progressDelay, p.draw)
	}
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		return
	}
	width, _, err := term.GetSize(p.terminal)
	if err != nil || width < 2 {
		width = 80
	}
	_, _ = fmt.Fprintf(p.out, "\r\x1b[K%.*s", width-1, fmt.Sprintf("%5.1f s  %s", time.Since(p.began).Seconds(), p.line))
	p.drawn = true
	p.timer.Reset(progressInterval)
}

func (p *progress) erase() {
	if p.drawn {
		_, _ = io.WriteString(p.out, "\r\x1b[K")
		p.drawn = false
	}
}

func (p *progress) hide() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.erase(); p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
}

func (p *progress) println(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	_, _ = fmt.Fprintln(p.out, line)
}
