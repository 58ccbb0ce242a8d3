// Package budget keeps a check within its memory and its time, and has the lists and sets
// that such a check works with.
//
// Whatever grows with the state graph is allocated through a Budget, which refuses
// before the memory is taken, and every long loop calls Tick or Work.
package budget

import (
	"context"
	"errors"
	"math"
	"unsafe"

	"acton/internal/host"
)

// ErrMemory says that an allocation would pass the bound.
var ErrMemory = errors.New("out of memory")

// workPerLook is how many small pieces of work pass between two looks at the context.
const workPerLook = 1024

// Budget is what a check may still spend. A copy starts with what is left, so
// memory that is taken through a copy is given back by dropping the copy.
type Budget struct {
	ctx       context.Context
	left      int64
	untilLook int
}

// New returns a budget of so many bytes, or with no bound on memory for 0.
func New(ctx context.Context, memory int64) Budget {
	if memory == 0 {
		memory = math.MaxInt64
	}
	return Budget{ctx: ctx, left: memory}
}

// Tick counts one small piece of work.
func (b *Budget) Tick() error { return b.Work(1) }

// Work counts small pieces of work, and now and then reports why the context ended.
// Once it has done so, it always does.
func (b *Budget) Work(pieces int) error {
	if b.untilLook -= pieces; b.untilLook >= 0 {
		return nil
	}
	return b.look()
}

func (b *Budget) look() error {
	if b.ctx.Err() != nil {
		return context.Cause(b.ctx)
	}
	b.untilLook = workPerLook
	return nil
}

// Take accounts for memory that the caller allocates itself.
func (b *Budget) Take(bytes int64) error {
	if bytes > b.left {
		return ErrMemory
	}
	b.left -= bytes
	return nil
}

// Make allocates n zeros.
func Make[T any](b *Budget, n int) ([]T, error) {
	var item T
	if err := b.Take(int64(n) * int64(unsafe.Sizeof(item))); err != nil {
		return nil, err
	}
	return host.Huge[T](n), nil
}

// Push appends an item to a list that only Push has grown.
func Push[T any](b *Budget, list *[]T, item T) error {
	if old := *list; len(old) == cap(old) {
		larger, err := Make[T](b, 2*len(old)+16)
		if err != nil {
			return err
		}
		*list = larger[:copy(larger, old)]
		b.left += int64(len(old)) * int64(unsafe.Sizeof(item))
	}
	*list = append(*list, item)
	return nil
}
