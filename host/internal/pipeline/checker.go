package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/optarium/optarium/host/internal/catalog"
	"github.com/optarium/optarium/host/internal/link"
	"github.com/optarium/optarium/sdk/protocol"
	"github.com/optarium/optarium/sdk/text"
)

// Checker is the process that speaks for a problem: it reads, checks and
// explains, and never solves. It starts on first use, and again after a crash.
// It is not safe for concurrent use.
type Checker struct {
	Problem *catalog.Problem
	ahead   *link.Pending // from the start of the process
	link    *link.Link
}

func (c *Checker) startAhead(ctx context.Context) {
	if c.ahead == nil {
		c.ahead = link.StartAhead(ctx, c.Problem.Checker.Path, 0)
	}
}

// Close ends the process.
func (c *Checker) Close() {
	if c.ahead != nil {
		c.ahead.Close()
		c.ahead, c.link = nil, nil
	}
}

// Ask makes one call to the checker's process. Bad input is a *text.Error.
func Ask[Reply any](ctx context.Context, c *Checker, call func(*protocol.Client) (Reply, error)) (reply Reply, err error) {
	if c.ahead != nil && c.ahead.Exited() { // while it was idle, so this call is not to blame
		c.Close()
	}
	if c.link == nil {
		c.startAhead(ctx)
		if c.link, err = c.ahead.Wait(ctx); err == nil {
			err = c.Problem.Checker.Unchanged()
		}
	}
	if err == nil {
		reply, err = call(c.link.Client)
		err = c.link.Failure(err)
	}
	if _, badInput := errors.AsType[*text.Error](err); err == nil || badInput {
		return reply, err
	}
	log := c.link.Log
	if c.Close(); ctx.Err() != nil {
		return reply, ctx.Err()
	}
	return reply, errors.New(log.Explain(fmt.Sprintf("the plugin that defines %s failed: %v", c.Problem.GetName(), err)))
}

// Check has a claim judged. A rejection is a verdict, not an error.
func (c *Checker) Check(ctx context.Context, in *protocol.Instance, claim *protocol.Claim) (*protocol.Verdict, error) {
	return Ask(ctx, c, func(client *protocol.Client) (*protocol.Verdict, error) { return client.Check(ctx, in, claim) })
}
