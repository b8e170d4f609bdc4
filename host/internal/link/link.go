// Package link starts a plugin binary under supervision and connects to it.
package link

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/optarium/optarium/host/internal/process"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// HandshakeTimeout is how long a plugin may take to start, unless its context ends sooner.
const HandshakeTimeout = 30 * time.Second

// Link is a running plugin.
type Link struct {
	*protocol.Client
	Process *process.Process
	Log     *process.Log
	conn    *grpc.ClientConn
}

// Start launches a plugin and shakes hands. Even with an error it returns a
// Link, so that the log can be read; the caller must Close it.
func Start(ctx context.Context, path string, memoryLimit int64) (*Link, error) {
	l := &Link{Log: &process.Log{}}
	ctx, cancel := context.WithTimeout(ctx, HandshakeTimeout)
	defer cancel()
	r := &supervisedRunner{ctx: ctx, link: l, path: path, memoryLimit: memoryLimit}
	const window = 8 << 20 // gRPC's default of 64 KiB slows the first large message
	client := plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake(),
		Plugins:          plugin.PluginSet{protocol.PluginName: connPlugin{}},
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		SkipHostEnv:      true,
		StartTimeout:     2 * HandshakeTimeout,
		Logger:           hclog.NewNullLogger(),
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent()},
		GRPCDialOptions:  []grpc.DialOption{grpc.WithInitialWindowSize(window), grpc.WithInitialConnWindowSize(window)},
		RunnerFunc: func(_ hclog.Logger, cmd *exec.Cmd, socketDir string) (runner.Runner, error) {
			r.env, r.socketDir = cmd.Env, socketDir
			return r, nil
		},
	})
	if _, err := client.Start(); err != nil {
		return l, r.diagnose(err)
	}
	defer context.AfterFunc(ctx, l.Process.Kill)() // connecting would wait for ever on a frozen plugin
	connection, err := client.Client()
	if err == nil {
		l.conn = connection.(*plugin.GRPCClient).Conn
		l.Client = protocol.NewClient(l.conn)
	}
	if ctx.Err() != nil {
		err = ErrSilent
	}
	return l, err
}

// socketParent avoids a temporary directory whose path is too long for a socket.
func socketParent() string {
	const longest = 55
	if dir := os.TempDir(); len(dir) <= longest {
		return dir
	}
	return "/tmp"
}

// Close kills the plugin, which has no state to save, and returns what it used.
// go-plugin's own Kill is not used, because it waits for a frozen plugin.
func (l *Link) Close() (usage process.Usage) {
	if l.Process != nil {
		usage = l.Process.Close()
	}
	if l.conn != nil {
		_ = l.conn.Close()
	}
	return usage
}

// Failure turns the error of a call into one for the user. Bad input becomes a *text.Error.
func (l *Link) Failure(err error) error {
	failure, isStatus := status.FromError(err)
	switch {
	case err == nil || !isStatus:
		return err
	case failure.Code() == codes.InvalidArgument:
		return &text.Error{Message: failure.Message()}
	case failure.Code() == codes.Canceled:
		return context.Canceled
	case failure.Code() == codes.Unknown:
		return errors.New(failure.Message())
	case failure.Code() == codes.Unavailable:
		select {
		case <-l.Process.Exited():
			return fmt.Errorf("its process %w", endingOf(l.Process))
		case <-time.After(time.Second):
		}
	}
	return errors.New(failure.Message())
}

func endingOf(p *process.Process) error {
	if err := p.Ending(); err != nil {
		return err
	}
	return errors.New("exited with status 0")
}

// connPlugin fills go-plugin's plugin set; the connection is used directly.
type connPlugin struct {
	plugin.NetRPCUnsupportedPlugin
}
