package walk

import (
	"context"
	"errors"
	"slices"

	"acton/internal/space"
)

// move identifies a step by what it does, so it means the same in every system and in many states.
type move struct {
	process  int    // who takes it
	identity uint64 // that, with what it takes and each of its choices
	offer    int    // tells apart steps with one identity
	fault    bool
	known    bool
}

// errNoRoom says that a system gave up on a step because it has used up its memory.
var errNoRoom = errors.New("a single run does not fit in the memory limit")

// walker moves through a system one state at a time.
type walker struct {
	ctx      context.Context
	system   space.Labelled
	expander space.Expander
	moves    []move // by label
	initial  []uint64
	state    []uint64
	batch    space.Batch
	steps    []space.Step // of the state, without those that fail; they match batch.Next
}

func newWalker(ctx context.Context, system space.Labelled) *walker {
	w := &walker{ctx: ctx, system: system, expander: system.NewExpander(), initial: system.Initial()}
	w.state, w.batch = make([]uint64, system.Words()), space.Batch{Ordered: true, Labelled: true}
	return w
}

func (w *walker) starts() int { return len(w.initial) / len(w.state) }

func (w *walker) start(index int) { copy(w.state, w.initial[index*len(w.state):]) }

// put goes to a state that was met before, when states may have been narrower.
func (w *walker) put(state []uint64) { clear(w.state[copy(w.state, state):]) }

// expand finds the steps and the marks of the current state.
func (w *walker) expand() error {
	b := &w.batch
	for b.Reset(len(w.state)); w.expander.Expand(w.state, b) == 0; b.Reset(len(w.state)) {
		words := w.system.Words()
		switch {
		case w.ctx.Err() != nil:
			return context.Cause(w.ctx)
		case words == len(w.state):
			return errNoRoom
		}
		w.state, w.initial = space.Widen(nil, w.state, len(w.state), words), w.system.Initial()
	}
	if w.steps = b.Steps; b.Failed > 0 {
		w.steps = slices.DeleteFunc(b.Steps, func(s space.Step) bool { return s.Failed })
	}
	return nil
}

// take goes along one of the current state's steps.
func (w *walker) take(step int) {
	next := w.batch.Next[step*len(w.state):]
	for i := range w.state {
		w.state[i] = next[i]
	}
}

// violation returns the mark that makes the current state, or a step from it, a violation.
func (w *walker) violation() (kind space.Kind, found bool) {
	for kind := range space.LimitStep {
		if w.marked(kind) {
			return kind, true
		}
	}
	return 0, false
}

func (w *walker) marked(kind space.Kind) bool {
	return slices.Contains(w.batch.Marks, space.Mark{Kind: kind})
}

func (w *walker) move(label uint32) *move {
	if int(label) < len(w.moves) && w.moves[label].known {
		return &w.moves[label]
	}
	return w.learn(label)
}

func (w *walker) learn(id uint32) *move {
	w.moves = append(w.moves, make([]move, max(0, int(id)+1-len(w.moves)))...)
	label := w.system.Label(id)
	m := move{process: label.Actor, offer: label.Offer, fault: label.Action.IsFault(), known: true}
	m.identity = space.Mix(space.Mix(1, uint64(m.process)), label.Task)
	for _, letter := range label.Action {
		m.identity = space.Mix(m.identity, uint64(letter))
	}
	for _, choice := range label.Choices {
		m.identity = space.Mix(m.identity, uint64(choice.Index))
	}
	w.moves[id] = m
	return &w.moves[id]
}

// find returns which of the current state's steps makes a move, or -1.
func (w *walker) find(wanted *move) int {
	found := -1
	for i, step := range w.steps {
		if m := w.move(step.Label); m.identity == wanted.identity && (found < 0 || m.offer == wanted.offer) {
			found = i
		}
	}
	return found
}
