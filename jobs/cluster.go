package jobs

import (
	"context"

	"acton/internal/exchange"
	"acton/internal/result"
	"acton/jobs/internal/load"
	"acton/jobs/internal/verify"
)

// Ship returns all that a worker of a cluster needs to load a model again. The options must have recorded its Files.
func Ship(o LoadOptions, m *result.Model) ([]byte, error) { return load.Ship(o, m) }

// Work is a worker of a cluster. It serves one search after another, until ctx is done.
func Work(ctx context.Context, link exchange.Link, o exchange.Worker) {
	verify.Work(ctx, link, o, load.Unship)
}
