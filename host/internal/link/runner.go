package link

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/optarium/optarium/host/internal/process"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// ErrSilent is the error for a plugin that runs but does not answer in time.
var ErrSilent = errors.New("it did not complete the handshake in time")

// supervisedRunner gives go-plugin a supervised process, of whose output it sees the handshake line only.
type supervisedRunner struct {
	ctx         context.Context
	link        *Link
	path        string
	memoryLimit int64
	env         []string
	socketDir   string
	handshake   string
}

func (r *supervisedRunner) Start(context.Context) (err error) {
	firstLine := make(chan string, 1)
	r.link.Process, err = process.Start(process.Spec{
		Command: []string{r.path}, Env: r.env, Log: r.link.Log, MemoryLimit: r.memoryLimit, Scratch: r.socketDir,
		Stdout: func(stdout io.Reader) {
			buffered := bufio.NewReader(stdout)
			line, _ := buffered.ReadSlice('\n')
			firstLine <- strings.TrimSpace(string(line))
			_, _ = io.Copy(r.link.Log, buffered)
		},
	})
	if err != nil {
		_ = os.Remove(r.socketDir)
		return err
	}
	select {
	case r.handshake = <-firstLine:
	case <-r.link.Process.Exited():
		r.link.Process.Close()
		r.handshake = <-firstLine
	case <-r.ctx.Done():
		return ErrSilent
	}
	return nil
}

var handshakeLine = regexp.MustCompile(`^\d+\|(\d+)\|`)

// diagnose explains a failed start in the plugin author's terms.
func (r *supervisedRunner) diagnose(err error) error {
	if r.link.Process == nil || errors.Is(err, ErrSilent) {
		return err
	}
	r.link.Process.Close()
	switch match := handshakeLine.FindStringSubmatch(r.handshake); {
	case r.handshake == "":
		return fmt.Errorf("it %w before the handshake", endingOf(r.link.Process))
	case match == nil:
		return fmt.Errorf("it printed %q before the handshake; a plugin must leave stdout alone until sdk.Serve runs", text.Clip(r.handshake))
	case match[1] != strconv.Itoa(protocol.Version):
		return fmt.Errorf("it speaks protocol version %s, but this optarium speaks version %d; rebuild it with a matching sdk, or upgrade optarium", match[1], protocol.Version)
	}
	return err
}

// PluginToHost lets the host connect only to a socket in the directory that it made.
func (r *supervisedRunner) PluginToHost(network, address string) (string, string, error) {
	if network != "unix" || !strings.HasPrefix(address, r.socketDir+"/") || strings.Contains(address, "..") {
		return "", "", fmt.Errorf("it listens on %s %s, not on a socket in PLUGIN_UNIX_SOCKET_DIR", network, text.Clip(address))
	}
	return network, address, nil
}

func (*supervisedRunner) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

func (r *supervisedRunner) Stdout() io.ReadCloser {
	return io.NopCloser(strings.NewReader(r.handshake + "\n"))
}

func (*supervisedRunner) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (*supervisedRunner) Diagnose(context.Context) string { return "" }
func (r *supervisedRunner) Name() string                  { return r.path }
func (r *supervisedRunner) ID() string                    { return strconv.Itoa(r.link.Process.Pid()) }
func (r *supervisedRunner) Wait(context.Context) error    { return r.link.Process.Ending() }

func (r *supervisedRunner) Kill(context.Context) error {
	r.link.Process.Kill()
	return nil
}
