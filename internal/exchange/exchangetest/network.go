// Package exchangetest is a network in memory, for tests of a cluster in one process.
package exchangetest

import (
	"context"
	"slices"
	"sync"

	"acton/internal/exchange"
)

// Network carries messages at once and in order, unless told otherwise.
type Network struct {
	// Tamper, if set, says what arrives when a message is sent. Its calls do not overlap.
	Tamper func(from, to string, data []byte) [][]byte

	mu      sync.Mutex
	inboxes map[string]chan []byte
	logs    map[string][][]byte
}

type link struct {
	*Network
	name  string
	inbox chan []byte
}

// Link returns a new process's connection. Every process hears what is sent to all workers.
func (n *Network) Link(name string) exchange.Link {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.inboxes == nil {
		n.inboxes, n.logs = map[string]chan []byte{}, map[string][][]byte{}
	}
	n.inboxes[name] = make(chan []byte, exchange.InboxSize)
	return &link{n, name, n.inboxes[name]}
}

// Logs returns how many logs there are.
func (n *Network) Logs() int {
	n.mu.Lock()
	defer n.mu.Unlock()
	return len(n.logs)
}

func (l *link) Name() string         { return l.name }
func (l *link) Inbox() <-chan []byte { return l.inbox }

func (l *link) Send(to string, data []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for name, inbox := range l.inboxes {
		if name != to && (to != exchange.Workers || name == l.name) {
			continue
		}
		arriving := [][]byte{slices.Clone(data)}
		if l.Tamper != nil {
			arriving = l.Tamper(l.name, name, arriving[0])
		}
		for _, data := range arriving {
			exchange.Deliver(inbox, data)
		}
	}
}

func (l *link) CreateLog(_ context.Context, log string, _ bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.logs[log] = [][]byte{}
	return nil
}

func (l *link) Append(_ context.Context, log string, data []byte) (uint64, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.logs[log] == nil {
		return 0, exchange.ErrMissing
	}
	l.logs[log] = append(l.logs[log], slices.Clone(data))
	return uint64(len(l.logs[log]) - 1), nil
}

func (l *link) Read(_ context.Context, log string, entry uint64) ([]byte, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if entry >= uint64(len(l.logs[log])) {
		return nil, exchange.ErrMissing
	}
	return l.logs[log][entry], nil
}

func (l *link) RemoveLog(_ context.Context, log string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.logs, log)
	return nil
}
