package broker

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"acton/internal/exchange"
)

// StreamPrefix starts the name of each search's stream.
const StreamPrefix = "ACTON_"

// requestTime is how long one request may take before it is made again.
const requestTime = 5 * time.Second

// persist repeats a request until it succeeds, is refused for good, or ctx is done. A server that restarts, or a
// cluster that elects a leader, answers late, or not at all, or says that it is unavailable for now.
func persist(ctx context.Context, request func(context.Context) error) error {
	for {
		once, cancel := context.WithTimeout(ctx, requestTime)
		err := request(once)
		cancel()
		switch {
		case err == nil, errors.Is(err, nats.ErrMaxPayload), errors.Is(err, nats.ErrConnectionClosed):
			return err
		case errors.Is(err, jetstream.ErrStreamNotFound), errors.Is(err, jetstream.ErrMsgNotFound):
			return fmt.Errorf("%w (%w)", exchange.ErrMissing, err)
		case isFull(err):
			return fmt.Errorf("the server's store is full (%w)", err)
		case isFinal(err):
			return err
		case !pause(ctx):
			return fmt.Errorf("the server did not carry out a request in time (%w)", err)
		}
	}
}

// The codes of JetStream's errors that the client library has no names for.
const (
	accountResourcesExceeded jetstream.ErrorCode = 10002
	noSuitablePeers          jetstream.ErrorCode = 10005
	insufficientResources    jetstream.ErrorCode = 10023
	storageResourcesExceeded jetstream.ErrorCode = 10047
	replicasNotSupported     jetstream.ErrorCode = 10074
	storeFailed              jetstream.ErrorCode = 10077
)

func code(err error) jetstream.ErrorCode {
	if api, ok := errors.AsType[*jetstream.APIError](err); ok {
		return api.ErrorCode
	}
	return 0
}

func isFull(err error) bool {
	switch code(err) {
	case accountResourcesExceeded, insufficientResources, storageResourcesExceeded:
		return true
	case storeFailed: // also while a server shuts down
		return strings.Contains(err.Error(), "maximum") || strings.Contains(err.Error(), "no space")
	}
	return false
}

// isFinal reports whether JetStream has refused a request for a reason that will not pass.
func isFinal(err error) bool {
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && api.Code == 400 || errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount)
}

func subject(log string) string { return "acton.log." + log }

// CreateLog makes a stream on disk. In a NATS cluster it has three replicas, or as many as can be placed.
func (l *Link) CreateLog(ctx context.Context, log string, _ bool) error {
	config := jetstream.StreamConfig{
		Name: StreamPrefix + log, Subjects: []string{subject(log)}, Description: "the states of a search by acton",
		// A full stream must refuse new entries. By default it would drop old ones.
		Storage: jetstream.FileStorage, Discard: jetstream.DiscardNew, Replicas: 1,
	}
	if l.conn.ConnectedClusterName() != "" {
		config.Replicas = 3
	}
	return persist(ctx, func(ctx context.Context) error {
		for {
			_, err := l.streams.CreateStream(ctx, config)
			if config.Replicas == 1 || code(err) != noSuitablePeers && code(err) != insufficientResources && code(err) != replicasNotSupported {
				return err
			}
			config.Replicas--
		}
	})
}

// Append returns once the stream has the entry.
func (l *Link) Append(ctx context.Context, log string, data []byte) (entry uint64, err error) {
	err = persist(ctx, func(ctx context.Context) error {
		ack, err := l.streams.Publish(ctx, subject(log), data)
		if err == nil {
			entry = ack.Sequence
		}
		return err
	})
	return entry, err
}

// Read asks the stream's leader, since a replica may be behind.
func (l *Link) Read(ctx context.Context, log string, entry uint64) (data []byte, err error) {
	err = persist(ctx, func(ctx context.Context) error {
		stream, err := l.streams.Stream(ctx, StreamPrefix+log)
		if err != nil {
			return err
		}
		m, err := stream.GetMsg(ctx, entry)
		if err == nil {
			data = m.Data
		}
		return err
	})
	return data, err
}

// RemoveLog deletes the stream.
func (l *Link) RemoveLog(ctx context.Context, log string) error {
	return persist(ctx, func(ctx context.Context) error { return l.streams.DeleteStream(ctx, StreamPrefix+log) })
}
