package process

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
)

// The pipe closes when the host ends in any way. The last line says what to kill then.
const watchdogScript = `trap '' HUP INT TERM
while read -r line; do targets=$line; done
if [ -n "$targets" ]; then kill -s KILL -- $targets; fi
if [ -n "$1" ]; then rm -rf -- "$1"; fi`

// watchdog is a small process that cleans up if the host is killed. A
// parent-death signal would not do: it reaches no grandchild, and macOS has none.
type watchdog struct {
	cmd     *exec.Cmd
	orders  io.WriteCloser
	scratch string
}

func startWatchdog(scratch string) (w *watchdog, err error) {
	w = &watchdog{cmd: exec.Command("/bin/sh", "-c", watchdogScript, "optarium-watchdog", scratch), scratch: scratch}
	w.cmd.Dir, w.cmd.Env = "/", []string{"PATH=/usr/bin:/bin"}
	w.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if w.orders, err = w.cmd.StdinPipe(); err == nil {
		err = w.cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting a watchdog: %w", err)
	}
	return w, nil
}

// guard replaces the list of targets: process ids, and negated ids of groups.
func (w *watchdog) guard(targets []int) {
	_, _ = fmt.Fprintln(w.orders, strings.Trim(fmt.Sprint(targets), "[]")) // if it was killed, the host still cleans up
}

// dismiss ends the watchdog once the host has killed the processes itself.
func (w *watchdog) dismiss() {
	if w.scratch != "" {
		_ = os.RemoveAll(w.scratch)
	}
	_ = w.cmd.Process.Kill()
	_ = w.cmd.Wait()
}
