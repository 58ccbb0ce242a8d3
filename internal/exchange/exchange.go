// Package exchange is what the processes of a cluster need from the network.
//
// The search sees only a Link: messages that may be lost, repeated or late, and logs that last.
// acton-cluster makes one from NATS. acton itself does not link NATS, so it gets a Link through
// a pipe to that program.
package exchange

import (
	"context"
	"errors"
	"time"
)

// Workers is the address of all workers at once.
const Workers = "workers"

// InboxSize is how many messages wait in an inbox. A Link drops those that do not fit.
const InboxSize = 1 << 14

// Link is one process's connection to the others. It is safe for concurrent use.
type Link interface {
	// Name is the address of this process.
	Name() string
	// Send does not keep data, and gives no sign if the message is lost.
	Send(to string, data []byte)
	Inbox() <-chan []byte

	// CreateLog makes a log. Unless it is lasting, it goes when its maker does.
	CreateLog(ctx context.Context, log string, lasting bool) error
	// Append stores an entry and returns its number. Like Read, it tries again until ctx is done.
	Append(ctx context.Context, log string, data []byte) (uint64, error)
	Read(ctx context.Context, log string, entry uint64) ([]byte, error)
	RemoveLog(ctx context.Context, log string) error
}

// The errors that callers tell apart.
var (
	ErrMissing  = errors.New("the server no longer has that part of the search's log")
	ErrNoServer = errors.New("no NATS server answered")
)

// DefaultWait is how long a search waits for a server or for workers.
const DefaultWait = time.Minute

// MostNodes is as many workers as there are shards.
const MostNodes = 128

// Cluster says where a search is to run.
type Cluster struct {
	// Connect returns the same Link each time.
	Connect func(context.Context) (Link, error)
	Nodes   int
	Wait    time.Duration // 0 for DefaultWait
	Version string        // which every worker must have
	Model   []byte        // all that a worker needs to load the model
	// WideFrom, for tests, is the size of the first layer that goes to the workers.
	WideFrom int64
}

// Worker says how a process serves searches.
type Worker struct {
	Version string
	Threads int
	Memory  int64
	// NewCompressor, if set, makes batches smaller. All workers of a search must have the same.
	NewCompressor func() Compressor
	// OwnsProcess is as in result.Limits.
	OwnsProcess bool
	// Began and Ended, if set, are told of each search.
	Began func(search string)
	Ended func(search string, did Effort)
}

// Compressor codes bytes by their frequencies, for one goroutine.
type Compressor interface {
	// Compress returns a code that is shorter than the data and good until the next call, or nil.
	Compress(data []byte) []byte
	// Decompress fills data, and reports whether the code was of that many bytes.
	Decompress(data, code []byte) bool
}

// Effort is what one worker did for one search.
type Effort struct {
	States   int64 // that it held at the end
	Barriers int64 // commands that it answered
	// The bytes that it sent to other processes, wrote to the log, and was sent by the coordinator.
	Sent, Logged, Commanded int64
}

// Deliver puts a message in an inbox, or drops it if that is full.
func Deliver(inbox chan<- []byte, data []byte) {
	select {
	case inbox <- data:
	default:
	}
}
