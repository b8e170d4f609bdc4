package link

import "context"

// Pending is a plugin that starts while its caller does other work.
type Pending struct {
	abandon context.CancelFunc
	started chan struct{}
	link    *Link
	err     error
}

// StartAhead begins Start, and returns at once. The caller must Close the result, or the Link that Wait gives.
func StartAhead(ctx context.Context, path string, memoryLimit int64) *Pending {
	ctx, abandon := context.WithCancel(context.WithoutCancel(ctx))
	p := &Pending{abandon: abandon, started: make(chan struct{})}
	go func() {
		defer close(p.started)
		p.link, p.err = Start(ctx, path, memoryLimit)
	}()
	return p
}

// Wait returns what Start returns. The end of ctx gives the start up.
func (p *Pending) Wait(ctx context.Context) (*Link, error) {
	defer context.AfterFunc(ctx, p.abandon)()
	<-p.started
	return p.link, p.err
}

// Exited reports, without waiting, whether the plugin started well and has ended since.
func (p *Pending) Exited() bool {
	return isClosed(p.started) && p.err == nil && isClosed(p.link.Process.Exited())
}

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

// Close ends the plugin, however far it has come.
func (p *Pending) Close() {
	p.abandon()
	<-p.started
	p.link.Close()
}
