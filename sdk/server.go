package sdk

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

type stream = grpc.BidiStreamingServer[protocol.Chunk, protocol.Chunk]

// server routes the protocol's calls to a plugin's problems and solvers.
type server struct {
	protocol.UnimplementedPluginServer
	description *protocol.Description
	problems    map[string]AnyProblem
	solvers     map[[2]string]AnySolver // by name and problem
	needs       map[string]func() error
	last        instanceCache
}

func newServer(p Plugin) (*server, error) {
	if p.Name == "" {
		return nil, errors.New("the plugin has no Name")
	}
	s := &server{
		description: &protocol.Description{Name: p.Name, Version: p.Version, Revision: Revision()},
		needs:       p.Needs,
		problems:    map[string]AnyProblem{},
		solvers:     map[[2]string]AnySolver{},
	}
	for _, problem := range p.Problems {
		info, err := problem.describe()
		if err != nil {
			return nil, err
		}
		if s.problems[info.GetName()] != nil {
			return nil, fmt.Errorf("the problem %s is listed twice", info.GetName())
		}
		s.problems[info.GetName()] = problem
		s.description.Problems = append(s.description.Problems, info)
	}
	for _, solver := range p.Solvers {
		info, err := solver.describe(p)
		if err != nil {
			return nil, err
		}
		key := [2]string{info.GetName(), info.GetProblem()}
		if s.solvers[key] != nil {
			return nil, fmt.Errorf("the solver %s is listed twice for %s", key[0], key[1])
		}
		s.solvers[key] = solver
		s.description.Solvers = append(s.description.Solvers, info)
	}
	return s, nil
}

func (s *server) solver(name, problem string) (AnySolver, error) {
	if solver := s.solvers[[2]string{name, problem}]; solver != nil {
		return solver, nil
	}
	return nil, fmt.Errorf("this plugin has no solver %s for %s", name, problem)
}

// answer serves a call with one request and one reply, for the problem that the request names.
func answer[Request proto.Message](s *server, call stream, request Request, name func(Request) string,
	handle func(AnyProblem, context.Context, *instanceCache, Request) (proto.Message, error),
) (err error) {
	defer func() { err = statusOf(err, recover()) }()
	if err := protocol.Receive(call, request); err != nil {
		return err
	}
	problem := s.problems[name(request)]
	if problem == nil {
		return fmt.Errorf("this plugin does not define the problem %q", name(request))
	}
	reply, err := handle(problem, call.Context(), &s.last, request)
	if err != nil {
		return err
	}
	return protocol.Send(call, reply)
}

// statusOf turns a handler's error, or its panic, into the protocol's terms.
func statusOf(err error, panicked any) error {
	if panicked != nil {
		fmt.Fprintf(os.Stderr, "panic: %v\n\n%s", panicked, debug.Stack())
		return status.Errorf(codes.Internal, "panic: %v", panicked)
	}
	if _, badInput := errors.AsType[*text.Error](err); badInput {
		return status.Error(codes.InvalidArgument, validText(err.Error()))
	}
	return err
}

// validText makes a string fit for protobuf, which refuses bad UTF-8.
func validText(s string) string { return strings.ToValidUTF8(s, "\ufffd") }

func problemOf[Request interface{ GetInstance() *protocol.Instance }](request Request) string {
	return request.GetInstance().GetProblem()
}

func (s *server) Describe(call stream) error {
	if err := protocol.Receive(call, &protocol.DescribeRequest{}); err != nil {
		return err
	}
	return protocol.Send(call, s.description)
}

func (s *server) Diagnose(call stream) error {
	if err := protocol.Receive(call, &protocol.DiagnoseRequest{}); err != nil {
		return err
	}
	diagnosis := &protocol.Diagnosis{}
	for _, name := range slices.Sorted(maps.Keys(s.needs)) {
		need := &protocol.Need{Name: name}
		if err := s.needs[name](); err != nil {
			need.Fault = validText(err.Error())
		}
		diagnosis.Needs = append(diagnosis.Needs, need)
	}
	return protocol.Send(call, diagnosis)
}

func (s *server) Read(call stream) error {
	return answer(s, call, &protocol.ReadRequest{}, (*protocol.ReadRequest).GetProblem, AnyProblem.serveRead)
}

func (s *server) Generate(call stream) error {
	return answer(s, call, &protocol.GenerateRequest{}, (*protocol.GenerateRequest).GetProblem, AnyProblem.serveGenerate)
}

func (s *server) Source(call stream) error {
	return answer(s, call, &protocol.SourceRequest{}, (*protocol.SourceRequest).GetProblem, AnyProblem.serveSource)
}

func (s *server) Features(call stream) error {
	return answer(s, call, &protocol.FeaturesRequest{}, problemOf, AnyProblem.serveFeatures)
}

func (s *server) Check(call stream) error {
	return answer(s, call, &protocol.CheckRequest{}, problemOf, AnyProblem.serveCheck)
}

func (s *server) Explain(call stream) error {
	return answer(s, call, &protocol.ExplainRequest{}, problemOf, AnyProblem.serveExplain)
}

func (s *server) Export(call stream) error {
	return answer(s, call, &protocol.ExportRequest{}, problemOf, AnyProblem.serveExport)
}

func (s *server) Solve(call stream) (err error) {
	defer func() { err = statusOf(err, recover()) }()
	request := &protocol.SolveRequest{}
	if err := protocol.Receive(call, request); err != nil {
		return err
	}
	solver, err := s.solver(request.GetSolver(), problemOf(request))
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(call.Context())
	defer stop()
	go func() {
		_, _ = call.Recv() // returns when the host closes its side, or is gone
		stop()
	}()
	return solver.serveSolve(ctx, &s.last, request, call)
}

// instanceCache holds the instance of the last call, decoded.
type instanceCache struct {
	mu       sync.Mutex
	hash     string
	instance any
}

func (c *instanceCache) put(hash string, instance any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.hash, c.instance = hash, instance
}

func (c *instanceCache) get(hash string) any {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.hash != hash {
		return nil
	}
	return c.instance
}
