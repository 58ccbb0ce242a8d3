// Package broker is all that knows of NATS: a Link over a connection, and the embedded server.
//
// Messages go by core NATS, which may drop them: when a connection breaks, when the server restarts, and when
// the server cuts off a slow consumer. The search counts what it sent and repeats a layer, so nothing is sent
// twice here. A message above the server's max_payload goes in fragments, and is lost if one of them is.
// Logs are JetStream streams. Their requests are repeated until they succeed, which may store an entry twice.
// That does no harm, since the search reads only the entry whose number it was told.
package broker

import (
	"context"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"acton/internal/exchange"
)

// Link is an exchange.Link.
type Link struct {
	name    string
	conn    *nats.Conn
	streams jetstream.JetStream
	inbox   chan []byte
	sent    atomic.Uint64
}

const (
	inboxPrefix = "acton.to."
	retryAfter  = 200 * time.Millisecond
)

// Connect waits up to some time for a server to answer. If one refuses, it gives up at once.
// A connection that was made is made again whenever it breaks.
func Connect(ctx context.Context, access *exchange.Access, wait time.Duration) (*Link, error) {
	l := &Link{name: newName(), inbox: make(chan []byte, exchange.InboxSize)}
	options, err := clientOptions(access, l.name)
	if err != nil {
		return nil, err
	}
	for deadline := time.Now().Add(wait); l.conn == nil; {
		switch l.conn, err = nats.Connect(access.URL, options...); {
		case err == nil:
		case !unreachable(err):
			return nil, fmt.Errorf("cannot use the NATS server at %s: %s", access.Address(), withoutSecrets(err, access))
		case time.Now().After(deadline):
			return nil, fmt.Errorf("%w at %s within %s", exchange.ErrNoServer, access.Address(), wait)
		case !pause(ctx):
			return nil, context.Cause(ctx)
		}
	}
	if l.streams, err = jetstream.New(l.conn); err == nil {
		err = l.Listen(l.name)
	}
	if err != nil {
		l.conn.Close()
		return nil, err
	}
	return l, nil
}

func clientOptions(a *exchange.Access, name string) ([]nats.Option, error) {
	options := []nats.Option{
		nats.Name("acton " + name), nats.MaxReconnects(-1), nats.ReconnectWait(retryAfter), nats.ReconnectJitter(retryAfter/2, retryAfter),
		nats.PingInterval(5 * time.Second), nats.MaxPingsOutstanding(3), nats.Timeout(5 * time.Second),
		nats.FlusherTimeout(10 * time.Second), // a server that has stopped reading blocks a sender for so long
		// What is sent without a connection is dropped, not kept: it would be out of date by the time it arrived.
		nats.ReconnectBufSize(-1),
		// The library would print to standard error. Every such fault shows as a lost message.
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
	}
	if (a.Certificate == "") != (a.Key == "") {
		return nil, errors.New("--tlscert and --tlskey must be given together")
	}
	for _, setting := range []struct {
		value  string
		option nats.Option
	}{
		{a.Token, nats.Token(a.Token)}, {a.User, nats.UserInfo(a.User, a.Password)}, {a.Credentials, nats.UserCredentials(a.Credentials)},
		{a.Certificate, nats.ClientCert(a.Certificate, a.Key)}, {a.CA, nats.RootCAs(a.CA)},
	} {
		if setting.value != "" {
			options = append(options, setting.option)
		}
	}
	return options, nil
}

// unreachable reports whether an error may pass when a server starts. An alert of TLS is a network error too, but will not.
func unreachable(err error) bool {
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op != "remote error" {
		return true
	}
	_, lookup := errors.AsType[*net.DNSError](err)
	return lookup || errors.Is(err, nats.ErrNoServers) || errors.Is(err, nats.ErrTimeout) || errors.Is(err, io.EOF)
}

// withoutSecrets words an error. One about a URL quotes it, or a part of it.
func withoutSecrets(err error, access *exchange.Access) string {
	if strings.Contains(access.URL, "@") && strings.HasPrefix(err.Error(), "parse ") {
		return "that is no valid URL"
	}
	return err.Error()
}

func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retryAfter):
		return true
	}
}

// newName says where a process is, for messages to the user, and is a token of a subject.
func newName() string {
	host, _ := os.Hostname() // the rest is unique without it
	host, _, _ = strings.Cut(host, ".")
	return fmt.Sprintf("%s-%d-%s", regexp.MustCompile(`[^\w-]`).ReplaceAllString(host, "_"), os.Getpid(), strings.ToLower(rand.Text()[:8]))
}

// Close sends what is waiting, if it can, and ends the connection.
func (l *Link) Close() {
	if l.conn.IsConnected() {
		_ = l.conn.FlushTimeout(2 * time.Second) // a worker that misses the end of a search waits out its lease
	}
	l.conn.Close()
}

// Closed returns why the connection has ended for good, or nil. That happens when the server no longer takes the credentials.
func (l *Link) Closed() error {
	if !l.conn.IsClosed() {
		return nil
	}
	return fmt.Errorf("the NATS server ended the connection: %w", l.conn.LastError())
}

// Name is the address of this process.
func (l *Link) Name() string { return l.name }

// Inbox gives whole messages.
func (l *Link) Inbox() <-chan []byte { return l.inbox }

// fragment comes before the data of each NATS message.
type fragment struct {
	Sender       [8]byte // the random end of its name
	Message      uint64
	Offset, Size uint64
}

// Send drops the message if there is no connection.
func (l *Link) Send(to string, data []byte) {
	header := fragment{Sender: [8]byte([]byte(l.name[len(l.name)-8:])), Message: l.sent.Add(1), Size: uint64(len(data))}
	room := max(1, int(l.conn.MaxPayload())-binary.Size(header))
	for part := range slices.Chunk(data, room) {
		packet, _ := binary.Append(make([]byte, 0, binary.Size(header)+len(part)), binary.LittleEndian, header) // its size is fixed
		if l.conn.Publish(inboxPrefix+to, append(packet, part...)) != nil {
			return
		}
		header.Offset += uint64(len(part))
	}
}

// mostUnfinished bounds the messages of which only the first fragments have come. Most are never finished.
const mostUnfinished = 1 << 10

// Listen adds the messages to an address to the inbox.
func (l *Link) Listen(address string) error {
	unfinished := map[fragment][]byte{} // by the header of the next fragment
	subscription, err := l.conn.Subscribe(inboxPrefix+address, func(m *nats.Msg) {
		var header fragment
		size, err := binary.Decode(m.Data, binary.LittleEndian, &header)
		if err != nil {
			return
		}
		data := m.Data[size:]
		if header.Offset > 0 {
			start, known := unfinished[header]
			if delete(unfinished, header); !known {
				return
			}
			data = append(start, data...)
		}
		if header.Offset = uint64(len(data)); header.Offset == header.Size {
			exchange.Deliver(l.inbox, data)
			return
		}
		if len(unfinished) == mostUnfinished {
			clear(unfinished)
		}
		unfinished[header] = data
	})
	if err != nil {
		return err
	}
	// A round bounds what is on its way, so the library need not drop anything.
	return errors.Join(subscription.SetPendingLimits(-1, -1), l.conn.Flush())
}

// OnClose sets what to call once Closed has a reason.
func (l *Link) OnClose(notify func()) { l.conn.SetClosedHandler(func(*nats.Conn) { notify() }) }
