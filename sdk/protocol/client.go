package protocol

import (
	"context"
	"errors"
	"io"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
)

// Client makes typed calls to a plugin. It sends an instance only if the plugin
// does not hold it already.
type Client struct {
	rpc PluginClient

	mu   sync.Mutex
	held string // the hash of the instance that the plugin saw last
}

// NewClient returns a client on a connection.
func NewClient(conn grpc.ClientConnInterface) *Client { return &Client{rpc: NewPluginClient(conn)} }

type method func(context.Context, ...grpc.CallOption) (grpc.BidiStreamingClient[Chunk, Chunk], error)

func call[Reply proto.Message](ctx context.Context, open method, request proto.Message, reply Reply) (Reply, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := open(ctx)
	if err != nil {
		return reply, err
	}
	// io.EOF means that the plugin ended the call; Receive then tells why.
	if err := Send(stream, request); err != nil && !errors.Is(err, io.EOF) {
		return reply, err
	}
	return reply, Receive(stream, reply)
}

func (c *Client) hold(hash string) (wasHeld bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	wasHeld, c.held = c.held == hash, hash
	return wasHeld
}

// about makes a call that concerns an instance: by its hash if that is likely to do, else in full.
func about[Reply any](c *Client, in *Instance, withAnnotations bool, send func(*Instance) (Reply, error)) (Reply, error) {
	sent := &Instance{Problem: in.GetProblem(), Hash: in.GetHash()}
	if withAnnotations {
		sent.Annotations = in.GetAnnotations()
	}
	if c.hold(in.GetHash()) {
		if reply, err := send(sent); status.Code(err) != codes.NotFound {
			return reply, err
		}
	}
	sent.Canonical = in.GetCanonical()
	return send(sent)
}

// Describe asks what the plugin offers.
func (c *Client) Describe(ctx context.Context) (*Description, error) {
	return call(ctx, c.rpc.Describe, &DescribeRequest{}, &Description{})
}

// Diagnose asks whether the plugin has all that it needs.
func (c *Client) Diagnose(ctx context.Context) (*Diagnosis, error) {
	return call(ctx, c.rpc.Diagnose, &DiagnoseRequest{}, &Diagnosis{})
}

// Read turns a file into an instance.
func (c *Client) Read(ctx context.Context, request *ReadRequest) (*InstanceReply, error) {
	reply, err := call(ctx, c.rpc.Read, request, &InstanceReply{})
	c.hold(reply.GetInstance().GetHash())
	return reply, err
}

// Generate makes an instance.
func (c *Client) Generate(ctx context.Context, request *GenerateRequest) (*InstanceReply, error) {
	reply, err := call(ctx, c.rpc.Generate, request, &InstanceReply{})
	c.hold(reply.GetInstance().GetHash())
	return reply, err
}

// Features returns an instance's size and structure as a JSON object.
func (c *Client) Features(ctx context.Context, in *Instance) ([]byte, error) {
	reply, err := about(c, in, false, func(in *Instance) (*Document, error) {
		return call(ctx, c.rpc.Features, &FeaturesRequest{Instance: in}, &Document{})
	})
	return reply.GetData(), err
}

// Check has a claim judged.
func (c *Client) Check(ctx context.Context, in *Instance, claim *Claim) (*Verdict, error) {
	return about(c, in, false, func(in *Instance) (*Verdict, error) {
		return call(ctx, c.rpc.Check, &CheckRequest{Instance: in, Claim: claim}, &Verdict{})
	})
}

// Explain puts an accepted claim into the user's words.
func (c *Client) Explain(ctx context.Context, in *Instance, claim *Claim, items int) (string, error) {
	reply, err := about(c, in, true, func(in *Instance) (*Document, error) {
		return call(ctx, c.rpc.Explain, &ExplainRequest{Instance: in, Claim: claim, Items: int64(items)}, &Document{})
	})
	return string(reply.GetData()), err
}

// Export writes an instance, with an accepted claim or nil, in one of the problem's formats.
func (c *Client) Export(ctx context.Context, in *Instance, claim *Claim, format string) ([]byte, error) {
	reply, err := about(c, in, true, func(in *Instance) (*Document, error) {
		return call(ctx, c.rpc.Export, &ExportRequest{Instance: in, Claim: claim, Format: format}, &Document{})
	})
	return reply.GetData(), err
}

// Source returns the Go source of a problem.
func (c *Client) Source(ctx context.Context, problem string) (*SourceReply, error) {
	return call(ctx, c.rpc.Source, &SourceRequest{Problem: problem}, &SourceReply{})
}

// Solve runs a solver and passes its events to observe until it ends. Closing
// stop asks the solver to finish; cancelling ctx abandons it.
func (c *Client) Solve(ctx context.Context, request *SolveRequest, stop <-chan struct{}, observe func(*Event)) error {
	_, err := about(c, request.GetInstance(), false, func(in *Instance) (struct{}, error) {
		attempt := &SolveRequest{
			Instance: in, Solver: request.GetSolver(), Params: request.GetParams(),
			Seed: request.GetSeed(), Threads: request.GetThreads(),
			TimeLimitSeconds: request.GetTimeLimitSeconds(), MemoryLimitBytes: request.GetMemoryLimitBytes(),
		}
		return struct{}{}, c.solve(ctx, attempt, stop, observe)
	})
	return err
}

func (c *Client) solve(ctx context.Context, request *SolveRequest, stop <-chan struct{}, observe func(*Event)) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := c.rpc.Solve(ctx)
	if err != nil {
		return err
	}
	if err := Send(stream, request); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	go func() {
		select {
		case <-stop:
			_ = stream.CloseSend() // a failure shows in Receive
		case <-ctx.Done():
		}
	}()
	for {
		event := &Event{}
		if err := Receive(stream, event); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		observe(event)
	}
}
