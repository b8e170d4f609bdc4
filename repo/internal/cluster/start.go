package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

// launcher runs PostgreSQL's programs for a cluster whose lock is held.
type launcher struct {
	*Cluster
	lock  *os.File
	owner *syscall.Credential // nil unless we are root
	bin   string
}

// startIfStopped returns a channel that tells when the new server exits, or nil if one is running.
func (c *Cluster) startIfStopped(ctx context.Context, owner *syscall.Credential) (<-chan error, error) {
	lock, err := c.tryLock()
	if lock == nil {
		return nil, err
	}
	defer func() { _ = lock.Close() }()
	l := launcher{Cluster: c, lock: lock, owner: owner}
	if l.bin, err = c.binaries(); err != nil {
		return nil, err
	}
	if !c.Exists() {
		if err := l.create(ctx); err != nil {
			return nil, err
		}
	}
	return l.start()
}

// serverPath returns a path within the cluster as the server names it. Started
// by root, the server runs as another user, who may be unable to walk down to
// the directory; on Linux it gets there through the open directory instead.
func (l *launcher) serverPath(path string) string {
	if rest, inside := strings.CutPrefix(path, l.Dir); inside && l.owner != nil && runtime.GOOS == "linux" {
		return "/proc/self/fd/3" + rest
	}
	return path
}

func (l *launcher) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, filepath.Join(l.bin, program), args...)
	cmd.Dir, cmd.Env = "/", []string{"PATH=/usr/bin:/bin", "LC_ALL=C"}
	if libraries := os.Getenv("LD_LIBRARY_PATH"); libraries != "" {
		cmd.Env = append(cmd.Env, "LD_LIBRARY_PATH="+libraries)
	}
	cmd.ExtraFiles = []*os.File{l.lock}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: l.owner}
	return cmd
}

// create builds the data directory under another name, so that an interrupted attempt leaves none.
func (l *launcher) create(ctx context.Context) error {
	if l.Notice != nil {
		l.Notice("creating a private PostgreSQL database in " + l.Dir)
	}
	draft := l.path("data.incomplete")
	if err := os.RemoveAll(draft); err != nil {
		return err
	}
	initdb := l.command(ctx, "initdb", "-D", l.serverPath(draft), "--username", role, "--auth", "trust", "--encoding", "UTF8", "--locale", "C")
	createdb := l.command(ctx, "postgres", "--single", "-D", l.serverPath(draft), "-c", "exit_on_error=on", "postgres")
	createdb.Stdin = strings.NewReader("CREATE DATABASE " + database + "\n")
	for _, step := range []*exec.Cmd{initdb, createdb} {
		if output, err := step.CombinedOutput(); err != nil {
			return fmt.Errorf("creating the private database in %s: %w\n%s", l.Dir, err, output)
		}
	}
	return os.Rename(draft, l.path("data"))
}

func (l *launcher) start() (<-chan error, error) {
	sockets := l.serverPath(l.socketDir())
	// We hold the lock, so a server of ours is dead, though its pid may live on as a zombie or another process.
	if _, used := l.postmaster(); used == sockets {
		_ = os.Remove(l.path("data", "postmaster.pid"))
		_ = os.Remove(filepath.Join(l.socketDir(), ".s.PGSQL."+port+".lock"))
	}
	log, err := os.OpenFile(l.path("log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND|syscall.O_NOFOLLOW, 0o600)
	if err != nil {
		return nil, err
	}
	defer func() { _ = log.Close() }()
	server := l.command(context.Background(), "postgres", "-D", l.serverPath(l.path("data")), "-p", port,
		"-c", "listen_addresses=", "-c", `unix_socket_directories="`+strings.ReplaceAll(sockets, `"`, `""`)+`"`, "-c", "log_checkpoints=off")
	server.Stdout, server.Stderr = log, log
	if err := server.Start(); err != nil {
		return nil, fmt.Errorf("starting the private database: %w", err)
	}
	exited := make(chan error, 1)
	go func() {
		err := server.Wait()
		if err == nil {
			err = errors.New("it was stopped")
		}
		exited <- err
	}()
	return exited, nil
}
