package exchange

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"
)

type operation int

const (
	greet operation = iota
	carry
	createLog
	appendEntry
	readEntry
	removeLog
)

// frame is a call through the pipe, its answer, or a message in either direction.
type frame struct {
	Operation operation
	Call      uint64
	Name      string
	Entry     uint64
	Data      []byte
	Lasting   bool
	Limit     time.Duration

	Failure           string
	Missing, NoServer bool
}

func (f *frame) fail(err error) {
	if err != nil {
		f.Failure, f.Missing, f.NoServer = err.Error(), errors.Is(err, ErrMissing), errors.Is(err, ErrNoServer)
	}
}

// relayedError is an error from the other end of the pipe.
type relayedError struct{ *frame }

func (e relayedError) Error() string { return e.Failure }

func (e relayedError) Is(target error) bool {
	return target == ErrMissing && e.Missing || target == ErrNoServer && e.NoServer
}

func (f *frame) err() error {
	if f.Failure == "" {
		return nil
	}
	return relayedError{f}
}

type frameWriter struct {
	mu      sync.Mutex
	encoder *gob.Encoder
}

// write leaves a broken pipe for the reader to notice.
func (w *frameWriter) write(f *frame) {
	w.mu.Lock()
	defer w.mu.Unlock()
	_ = w.encoder.Encode(f)
}

// Refuse tells the other end of a pipe why it gets no Link.
func Refuse(out io.Writer, why error) {
	f := &frame{}
	f.fail(why)
	(&frameWriter{encoder: gob.NewEncoder(out)}).write(f)
}

// Relay lends a Link to the other end of a pipe, until that closes it. It then removes the logs that were not to last.
func Relay(ctx context.Context, link Link, version string, in io.Reader, out io.Writer) {
	ctx, cancel := context.WithCancel(ctx)
	w, decoder, passing := &frameWriter{encoder: gob.NewEncoder(out)}, gob.NewDecoder(in), map[string]bool{}
	w.write(&frame{Name: link.Name(), Data: []byte(version)})
	var calls sync.WaitGroup
	calls.Go(func() {
		for {
			select {
			case data := <-link.Inbox():
				w.write(&frame{Operation: carry, Data: data})
			case <-ctx.Done():
				return
			}
		}
	})
	for f := new(frame); decoder.Decode(f) == nil; f = new(frame) {
		switch f.Operation {
		case carry:
			link.Send(f.Name, f.Data)
			continue
		case createLog:
			passing[f.Name] = !f.Lasting
		case removeLog:
			delete(passing, f.Name)
		}
		calls.Go(func() { w.write(answer(ctx, link, f)) })
	}
	cancel()
	calls.Wait()
	for log, remove := range passing {
		if remove {
			answer(context.WithoutCancel(ctx), link, &frame{Operation: removeLog, Name: log, Limit: 5 * time.Second})
		}
	}
}

func answer(ctx context.Context, link Link, call *frame) *frame {
	ctx, cancel := context.WithTimeout(ctx, call.Limit)
	defer cancel()
	f := &frame{Operation: call.Operation, Call: call.Call}
	var err error
	switch call.Operation {
	case createLog:
		err = link.CreateLog(ctx, call.Name, call.Lasting)
	case appendEntry:
		f.Entry, err = link.Append(ctx, call.Name, call.Data)
	case readEntry:
		f.Data, err = link.Read(ctx, call.Name, call.Entry)
	case removeLog:
		err = link.RemoveLog(ctx, call.Name)
	}
	f.fail(err)
	return f
}

// piped is the Link that a Relay lends.
type piped struct {
	frameWriter
	name   string
	inbox  chan []byte
	broken chan struct{}

	callsMu sync.Mutex
	calls   map[uint64]chan *frame
	last    uint64
}

var errRelayEnded = errors.New("acton-cluster has ended")

// Dial returns the Link of a Relay, which must be of the same version.
func Dial(version string, in io.Reader, out io.Writer) (Link, error) {
	decoder, greeting := gob.NewDecoder(in), &frame{Operation: greet}
	if err := decoder.Decode(greeting); err != nil {
		return nil, fmt.Errorf("%w before it was ready", errRelayEnded)
	} else if err := greeting.err(); err != nil {
		return nil, err
	} else if other := string(greeting.Data); other != version {
		return nil, fmt.Errorf("acton-cluster has version %s, and acton has %s: install both from one release", other, version)
	}
	p := &piped{name: greeting.Name, inbox: make(chan []byte, InboxSize), broken: make(chan struct{}), calls: map[uint64]chan *frame{}}
	p.encoder = gob.NewEncoder(out)
	go func() {
		defer close(p.broken)
		for f := new(frame); decoder.Decode(f) == nil; f = new(frame) {
			if f.Operation == carry {
				Deliver(p.inbox, f.Data)
				continue
			}
			p.callsMu.Lock()
			if waiting := p.calls[f.Call]; waiting != nil {
				waiting <- f
			}
			delete(p.calls, f.Call)
			p.callsMu.Unlock()
		}
	}()
	return p, nil
}

func (p *piped) Name() string         { return p.name }
func (p *piped) Inbox() <-chan []byte { return p.inbox }

func (p *piped) Send(to string, data []byte) { p.write(&frame{Operation: carry, Name: to, Data: data}) }

func (p *piped) call(ctx context.Context, f *frame) (*frame, error) {
	answered := make(chan *frame, 1)
	p.callsMu.Lock()
	p.last++
	f.Call, f.Limit, p.calls[p.last] = p.last, DefaultWait, answered
	p.callsMu.Unlock()
	if deadline, ok := ctx.Deadline(); ok {
		f.Limit = time.Until(deadline) * 9 / 10 // so that the relay's own reason comes first
	}
	p.write(f)
	select {
	case f = <-answered:
		return f, f.err()
	case <-p.broken:
		return &frame{}, errRelayEnded
	case <-ctx.Done():
		return &frame{}, context.Cause(ctx)
	}
}

func (p *piped) CreateLog(ctx context.Context, log string, lasting bool) error {
	_, err := p.call(ctx, &frame{Operation: createLog, Name: log, Lasting: lasting})
	return err
}

func (p *piped) Append(ctx context.Context, log string, data []byte) (uint64, error) {
	f, err := p.call(ctx, &frame{Operation: appendEntry, Name: log, Data: data})
	return f.Entry, err
}

func (p *piped) Read(ctx context.Context, log string, entry uint64) ([]byte, error) {
	f, err := p.call(ctx, &frame{Operation: readEntry, Name: log, Entry: entry})
	return f.Data, err
}

func (p *piped) RemoveLog(ctx context.Context, log string) error {
	_, err := p.call(ctx, &frame{Operation: removeLog, Name: log})
	return err
}
