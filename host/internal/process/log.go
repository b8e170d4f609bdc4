package process

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
)

// How much of a log's start and of its end is kept.
const logHead, logTail = 32 << 10, 96 << 10

// Log keeps the start and the end of what is written to it. It is safe for concurrent use.
type Log struct {
	mu         sync.Mutex
	head, tail []byte
	total      int64
}

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.total += int64(len(p))
	room := min(len(p), logHead-len(l.head))
	l.head = append(l.head, p[:room]...)
	l.tail = append(l.tail, p[max(room, len(p)-logTail):]...)
	if len(l.tail) > 2*logTail {
		l.tail = l.tail[:copy(l.tail, l.tail[len(l.tail)-logTail:])]
	}
	return len(p), nil
}

// Bytes returns the log, with a line in place of what was left out.
func (l *Log) Bytes() []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	tail := l.tail[max(0, len(l.tail)-logTail):]
	var gap []byte
	if dropped := l.total - int64(len(l.head)+len(tail)); dropped > 0 {
		gap = fmt.Appendf(nil, "\n[%d bytes left out]\n", dropped)
	}
	return slices.Concat(l.head, gap, tail)
}

// End returns the last few lines, for an error message.
func (l *Log) End() string {
	const mostLines, mostBytes = 8, 1000
	data := bytes.TrimSpace(l.Bytes())
	// A Go panic says what happened first, and ends with a long trace.
	for _, start := range []string{"panic: ", "fatal error: "} {
		if at := bytes.LastIndex(append([]byte{'\n'}, data...), []byte("\n"+start)); at >= 0 {
			lines := strings.Split(string(data[at:min(len(data), at+mostBytes)]), "\n")
			return strings.Join(lines[:min(len(lines), mostLines)], "\n")
		}
	}
	lines := strings.Split(string(data[max(0, len(data)-mostBytes):]), "\n")
	return strings.Join(lines[max(0, len(lines)-mostLines):], "\n")
}

// Explain appends the log's end, if there is one, to a message.
func (l *Log) Explain(message string) string {
	if end := l.End(); end != "" {
		return message + "; its log ends:\n  " + strings.ReplaceAll(end, "\n", "\n  ")
	}
	return message
}
