// Package cluster runs a private PostgreSQL server from the system's binaries.
// It listens on a Unix socket only, in a directory that only its owner can enter.
//
// One flock on the cluster's directory orders everything. Whoever starts the
// server takes it and hands it down, so it is held exactly while a process of
// the cluster lives, however those end.
package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	role, database = "optarium", "optarium"
	port           = "5432" // only part of the socket's name
	// longestSocketDir leaves room for "/.s.PGSQL.5432" in the 104 bytes that macOS allows.
	longestSocketDir = 89
	patience         = 2 * time.Minute // recovery after a crash can take long
	pollInterval     = 15 * time.Millisecond
)

// Cluster is the server whose files lie in Dir, an absolute path.
type Cluster struct {
	Dir    string
	Notice func(string) // may be nil
}

// URL returns the address of the cluster's database.
func (c *Cluster) URL() string {
	host := strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(c.socketDir()))
	return fmt.Sprintf("postgresql://%s@/%s?host=%s&port=%s&sslmode=disable", role, database, host, port)
}

// Exists reports whether the cluster has been created.
func (c *Cluster) Exists() bool {
	_, err := os.Stat(c.path("data"))
	return err == nil
}

func (c *Cluster) path(elements ...string) string {
	return filepath.Join(append([]string{c.Dir}, elements...)...)
}

func (c *Cluster) socketDir() string {
	if len(c.Dir) <= longestSocketDir && !strings.Contains(c.Dir, ",") { // a comma would separate two hosts
		return c.Dir
	}
	sum := sha256.Sum256([]byte(c.Dir))
	return fmt.Sprintf("/tmp/optarium-%d-%x", os.Geteuid(), sum[:8])
}

// Ensure returns once ping succeeds, creating and starting the server if need be.
func (c *Cluster) Ensure(ctx context.Context, ping func(context.Context) error) error {
	owner, err := c.prepareDirs()
	if err != nil {
		return err
	}
	var exited <-chan error
	const mostStarts = 5 // just after a crash, the old server may not have let go of everything yet
	for starts, deadline := 0, time.Now().Add(patience); ; {
		if err = ping(ctx); err == nil {
			return nil
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("the private database does not answer: %w%s", err, c.logTail())
		}
		if exited == nil {
			if exited, err = c.startIfStopped(ctx, owner); err != nil {
				return err
			}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case err := <-exited:
			if starts++; starts == mostStarts {
				return fmt.Errorf("the private database does not start: %w%s", err, c.logTail())
			}
			exited = nil
			time.Sleep(time.Duration(starts) * 100 * time.Millisecond)
		case <-time.After(pollInterval):
		}
	}
}

// Stop shuts the server down, and reports whether it was running.
func (c *Cluster) Stop(ctx context.Context) (wasRunning bool, err error) {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline) && ctx.Err() == nil; time.Sleep(pollInterval) {
		lock, err := c.tryLock()
		if errors.Is(err, fs.ErrNotExist) {
			return false, nil
		} else if err != nil {
			return false, err
		} else if lock != nil {
			if c.socketDir() != c.Dir {
				_ = os.Remove(c.socketDir()) // it is made again on demand
			}
			return wasRunning, lock.Close()
		}
		wasRunning = true
		if pid, _ := c.postmaster(); pid > 0 {
			_ = syscall.Kill(pid, syscall.SIGINT) // "fast shutdown"; the lock tells when it is done
		}
	}
	return true, fmt.Errorf("the private database did not stop%s", c.logTail())
}

// tryLock returns the locked directory, or nil if the cluster is running or being started.
func (c *Cluster) tryLock() (*os.File, error) {
	dir, err := os.Open(c.Dir)
	if err != nil {
		return nil, err
	}
	if err = syscall.Flock(int(dir.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
		return dir, nil
	}
	_ = dir.Close()
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, nil
	}
	return nil, fmt.Errorf("locking %s: %w", c.Dir, err)
}

// postmaster reads the process id and the socket directory from the server's pid file.
func (c *Cluster) postmaster() (pid int, socketDir string) {
	data, _ := os.ReadFile(c.path("data", "postmaster.pid"))
	if lines := strings.Split(string(data), "\n"); len(lines) > 4 {
		pid, _ = strconv.Atoi(lines[0])
		socketDir = lines[4]
	}
	return pid, socketDir
}

func (c *Cluster) logTail() string {
	data, _ := os.ReadFile(c.path("log"))
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	return fmt.Sprintf("\nthe end of %s:\n  %s", c.path("log"), strings.Join(lines[max(0, len(lines)-5):], "\n  "))
}
