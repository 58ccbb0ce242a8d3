package explorer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"acton/internal/exchange"
	"acton/internal/space"
)

// Work serves one search after another on a cluster, until ctx is done. Open makes the system of a job.
func Work(ctx context.Context, link exchange.Link, o exchange.Worker, open func(ctx context.Context, job []byte) (space.Replica, error)) {
	n := &node{link: link, options: o, open: open}
	defer n.leave()
	for {
		var ticks <-chan time.Time
		if n.service != nil {
			ticks = n.ticker.C
		}
		select {
		case <-ctx.Done():
			return
		case data := <-link.Inbox():
			n.receive(ctx, data)
		case <-ticks:
			if n.silent++; n.silent > leaseTicks {
				n.leave()
			}
		}
	}
}

// node is a worker process. Its goroutine only sorts messages, so it answers pings however long a command takes.
type node struct {
	link    exchange.Link
	options exchange.Worker
	open    func(context.Context, []byte) (space.Replica, error)

	service *service // nil while it is free
	ticker  *time.Ticker
	silent  int // ticks since the coordinator was heard
}

// service is a worker's work for one search. A goroutine of its own carries out the commands.
type service struct {
	node        *node
	ctx         context.Context
	cancel      func()
	done        chan struct{}
	search      string
	coordinator string
	terms       *order // of the command to join

	mu       sync.Mutex
	newest   *message // only the newest command counts, since the coordinator has given up any other
	answered int64
	batches  map[batchName][]byte
	round    int64         // batches of earlier rounds are late
	news     chan struct{} // a command or a batch has come

	sent, commanded atomic.Int64
	effort          exchange.Effort
	shards
}

func (n *node) receive(ctx context.Context, data []byte) {
	v := n.service
	if v != nil {
		if name, code, ok := cutBatchHeader(data, v.search); ok {
			v.update(func() {
				if name.Round >= v.round {
					v.batches[name] = code
				}
			})
			return
		}
	}
	m := decodeMessage(data)
	if m == nil {
		return
	}
	if v == nil && m.Verb == joinVerb && m.Order != nil && m.Order.Tick > 0 && m.Version == n.options.Version {
		v = n.join(ctx, m)
	}
	ours := v != nil && v.search == m.Search
	if ours && m.Verb != callVerb {
		n.silent = 0
		v.commanded.Add(int64(len(data)))
	}
	answer := &message{Search: m.Search, From: n.link.Name(), Version: n.options.Version, Command: m.Command}
	switch {
	case m.Verb == callVerb && (v == nil || ours):
		answer.Verb = offerVerb
	case m.Verb == endVerb && ours:
		n.leave()
		return
	case m.Verb == pingVerb && m.Command > 0:
		if answer.Verb = pulseVerb; ours {
			v.update(func() { answer.Working = v.newest.Command >= m.Command && v.answered < m.Command })
		}
	case m.Verb >= joinVerb && m.Order != nil && ours:
		v.update(func() {
			if m.Command > v.newest.Command {
				v.newest = m
			}
		})
		return
	case m.Verb >= joinVerb:
		answer.Verb, answer.Report = replyVerb, &report{Lost: true}
	default:
		return
	}
	n.link.Send(m.From, answer.encode())
}

func (n *node) join(ctx context.Context, m *message) *service {
	v := &service{
		node: n, search: m.Search, coordinator: m.From, terms: m.Order, newest: &message{},
		done: make(chan struct{}), news: make(chan struct{}, 1), batches: map[batchName][]byte{},
	}
	v.ctx, v.cancel = context.WithCancel(ctx)
	n.service, n.ticker = v, time.NewTicker(m.Order.Tick)
	if n.options.Began != nil {
		n.options.Began(v.search)
	}
	go v.run()
	return v
}

func (n *node) leave() {
	v := n.service
	if v == nil {
		return
	}
	v.cancel()
	<-v.done
	n.ticker.Stop()
	v.effort.Sent, v.effort.Commanded = v.sent.Load(), v.commanded.Load()
	if v.part != nil {
		v.effort.States = v.part.States
		v.part.set.Close()
	}
	search, effort := v.search, v.effort
	if n.service = nil; n.options.Ended != nil {
		n.options.Ended(search, effort)
	}
}

// update changes what the two goroutines share, and wakes the one that carries out commands.
func (v *service) update(change func()) {
	v.mu.Lock()
	change()
	v.mu.Unlock()
	select {
	case v.news <- struct{}{}:
	default:
	}
}

func (v *service) send(to string, data []byte) {
	v.sent.Add(int64(len(data)))
	v.node.link.Send(to, data)
}

func (v *service) run() {
	defer close(v.done)
	for v.ctx.Err() == nil {
		v.mu.Lock()
		m, answered := v.newest, v.answered
		v.mu.Unlock()
		if m.Command == answered {
			select {
			case <-v.news:
			case <-v.ctx.Done():
			}
			continue
		}
		r := &report{}
		err := v.obey(m, r)
		if v.ctx.Err() != nil {
			return // a worker that is told to stop is one that died, and no reason to end the search
		}
		if errors.Is(err, errLost) {
			r = &report{Lost: true}
		} else if err != nil {
			r = &report{Failure: &space.Cutoff{Reason: fmt.Sprintf("on the worker %s, %v", v.node.link.Name(), err), Advice: space.Advice(err)}}
		}
		v.effort.Barriers++
		v.send(v.coordinator, (&message{Verb: replyVerb, Search: v.search, From: v.node.link.Name(), Command: m.Command, Report: r}).encode())
		v.update(func() { v.answered = m.Command })
	}
}

// await returns the batches of a round once all have come. NATS may drop messages, so it gives up if none comes for a while.
func (v *service) await(command int64, o *order) ([][]byte, error) {
	ticker := time.NewTicker(v.terms.Tick)
	defer ticker.Stop()
	for had, silent := 0, 0; silent <= silentTicks; {
		codes, complete, replaced := v.arrived(command, o)
		switch {
		case complete:
			return codes, nil
		case replaced:
			return nil, errLost
		case len(codes) > had:
			had, silent = len(codes), 0
		}
		select {
		case <-v.news:
		case <-ticker.C:
			silent++
		case <-v.ctx.Done():
			return nil, errLost
		}
	}
	return nil, errLost
}

func (v *service) arrived(command int64, o *order) (codes [][]byte, complete, replaced bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	complete = true
	for from, count := range o.Expected {
		for index := range count {
			if code, there := v.batches[batchName{o.Round, int32(from), int32(index)}]; there {
				codes = append(codes, code)
			} else {
				complete = false
			}
		}
	}
	return codes, complete, v.newest.Command != command
}

// dropBatches forgets the batches of the rounds before a command, and any that come later.
func (v *service) dropBatches(command int64) {
	v.update(func() {
		v.round = command
		maps.DeleteFunc(v.batches, func(name batchName, _ []byte) bool { return name.Round < command })
	})
}
