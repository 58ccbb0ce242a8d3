package explorer

import (
	"context"

	"acton/explorer/internal/walk"
	"acton/internal/space"
)

// Sample makes random runs, until one meets a violation or a limit is reached, and shrinks what they find.
func Sample(ctx context.Context, o space.Sampling) *space.Sampled { return walk.Sample(ctx, o) }
