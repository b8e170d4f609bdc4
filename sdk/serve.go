package sdk

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/optarium/optarium/sdk/internal/build"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// Plugin is what one binary offers: problems, solvers or both.
type Plugin struct {
	Name     string
	Version  string
	Problems []AnyProblem
	Solvers  []AnySolver
	// Needs tests, by name, each outside program or file that some cases need,
	// for `optarium doctor`. An error says how to get it.
	Needs map[string]func() error
}

// Serve answers the host until it is done with the plugin. Call it from main.
func Serve(p Plugin) {
	service, err := newServer(p)
	if err == nil && len(os.Args) > 3 && os.Args[1] == protocol.FilterCommand {
		err = service.filter(os.Args[2], os.Args[3], os.Args[4:])
	} else if err == nil {
		serveHost(service)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", p.Name, err)
		if _, badInput := errors.AsType[*text.Error](err); badInput {
			os.Exit(2)
		}
		os.Exit(1)
	}
}

// Server returns the plugin's gRPC service, for a host in the same process.
func (p Plugin) Server() (protocol.PluginServer, error) { return newServer(p) }

// Revision returns the VCS revision of this binary, or "" if its build recorded none.
func Revision() string { return build.Revision() }

func serveHost(service *server) {
	// go-plugin reroutes both streams through RPC, where a crash would lose their end.
	stdout, stderr := os.Stdout, os.Stderr
	restoreStreams := sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: protocol.Handshake(),
		Plugins:         plugin.PluginSet{protocol.PluginName: &grpcPlugin{service: service}},
		Logger:          hclog.NewNullLogger(),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			const window = 8 << 20 // the default of 64 KiB slows the first large message
			return grpc.NewServer(append(options, grpc.InitialWindowSize(window), grpc.InitialConnWindowSize(window),
				grpc.StreamInterceptor(func(s any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) error {
					restoreStreams()
					return handle(s, stream)
				}))...)
		},
	})
}

type grpcPlugin struct {
	plugin.NetRPCUnsupportedPlugin
	service *server
}

func (g *grpcPlugin) GRPCServer(_ *plugin.GRPCBroker, s *grpc.Server) error {
	protocol.RegisterPluginServer(s, g.service)
	return nil
}

func (*grpcPlugin) GRPCClient(context.Context, *plugin.GRPCBroker, *grpc.ClientConn) (any, error) {
	return nil, errors.New("a plugin is no client")
}

func (s *server) filter(name, problem string, assignments []string) error {
	solver, err := s.solver(name, problem)
	if err != nil {
		return err
	}
	params := map[string]string{}
	for _, assignment := range assignments {
		key, value, _ := strings.Cut(assignment, "=")
		params[key] = value
	}
	return solver.filter(context.Background(), os.Stdin, os.Stdout, params)
}
