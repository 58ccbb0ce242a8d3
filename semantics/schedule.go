package semantics

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/symmetry"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

var errLostPath = errors.New("a path that the search found could not be followed again")

func (s *system) Schedule(path space.Path, ending space.Kind) (start int, moves []trace.Move, err error) {
	t := &tracer{expander: s.newExpander(), real: symmetry.Identity(len(s.store.Actors))}
	t.Tracing = true
	_, first := t.unpack(path[0])
	start = slices.IndexFunc(slices.Collect(slices.Chunk(s.Initial(), len(first))), func(state []uint64) bool { return slices.Equal(state, first) })
	if start < 0 {
		return 0, nil, errLostPath
	}
	t.representative(t.Import(s.model.Initial[start]))
	t.renamed()
	for i := 1; i < len(path) && err == nil; i++ {
		err = t.step(path[i-1], func(n *local.Node, words []uint64) bool {
			return n.Fault == vm.NoFault && slices.Equal(words, space.Widen(nil, path[i], len(path[i]), len(words)))
		})
	}
	if err == nil && (ending == space.BadStep || ending == space.LimitStep) {
		err = t.step(path[len(path)-1], func(n *local.Node, _ []uint64) bool {
			return n.Fault != vm.NoFault && !n.Fault.IsBound() && (n.Fault.Kind() == trace.Limit) == (ending == space.LimitStep)
		})
	}
	return start, t.moves, err
}

// tracer follows a path of representatives, and keeps track of who is really who.
type tracer struct {
	*expander
	real  []int // by instance of the current representative
	moves []trace.Move
}

func (t *tracer) renamed() {
	if t.renamer != nil {
		before := slices.Clone(t.real)
		for from, to := range t.renamer.Permutation {
			t.real[to] = before[from]
		}
	}
}

// unrenamed returns a move of the current representative as the real run takes it.
func (t *tracer) unrenamed(move trace.Move) trace.Move {
	if t.renamer == nil || move.Actor == ir.Environment {
		return move
	}
	actual, like, class := slices.Clone(t.real), move.Like, t.Code.ClassOf(move.Actor)
	if !ir.IsMade(move.Actor) {
		move.Actor = actual[move.Actor]
	}
	if like != nil {
		move.Like = func(offer trace.Offer) bool {
			return like(world.Renamed(class, offer, func(actor int) int {
				if ir.IsMade(actor) {
					return actor
				}
				return slices.Index(actual, actor)
			}))
		}
	}
	return move
}

// step takes the first transition from a state that is wanted.
func (t *tracer) step(from []uint64, wanted func(n *local.Node, words []uint64) bool) error {
	node, state := t.unpack(from)
	found := false
	t.next.Successors(node, func(n *local.Node) {
		if found {
			return
		}
		words := slices.Clone(state)
		if n.Fault == vm.NoFault {
			t.Repack(words, node, n)
		}
		if found = wanted(n, words); found {
			for _, move := range n.Moves {
				t.moves = append(t.moves, t.unrenamed(move))
			}
			t.renamed()
		}
	})
	switch {
	case t.Interrupted:
		return cmp.Or(context.Cause(t.system.ctx), error(space.OutOfMemory("the trace", t.Memory)))
	case !found:
		return errLostPath
	}
	return nil
}
