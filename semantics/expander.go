package semantics

import (
	"slices"

	"acton/internal/host"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/pack"
	"acton/semantics/internal/symmetry"
	"acton/semantics/internal/vm"
)

// expander is one worker's next-state function.
type expander struct {
	*pack.Codec
	system    *system
	next      local.Next
	renamer   *symmetry.Reducer // nil without symmetry
	unpacks   bool              // the packed words cannot be stepped directly
	checker   *checker          // nil if nothing is checked
	checksAll bool              // every state is checked, and not only stops
	singly    int               // how many more states to step one by one

	// The state being expanded, for emit.
	emit  func(*local.Node)
	state []uint64
	node  *local.Node
	index int
	out   *space.Batch
	_     host.Padding
}

func (s *system) newExpander() *expander {
	stepper := s.store.NewStepper(s.ctx)
	e := &expander{Codec: s.layout.NewCodec(stepper), system: s}
	e.next, e.renamer = s.reduce(e.Rules)
	e.unpacks, e.emit = s.reduces() || s.model.Fills, e.add
	if e.checksAll = len(s.model.Everywhere) > 0 || e.Rules.Waits; s.model.Check != nil {
		e.checker = newChecker(e.Codec, &s.model)
	}
	return e
}

func (e *expander) representative(n *local.Node) *local.Node {
	if e.renamer == nil {
		return n
	}
	return e.renamer.Canonical(n)
}

// leastBulk is how many states it takes for stepping them together to pay.
const leastBulk = 8

func (e *expander) Expand(states []uint64, out *space.Batch) int {
	done := e.expand(states, out)
	if e.system.model.PastFaults {
		out.Marks = slices.DeleteFunc(out.Marks, func(m space.Mark) bool { return m.Kind == space.BadStep })
	}
	return done
}

func (e *expander) expand(states []uint64, out *space.Batch) int {
	words := out.Words
	if !e.Fit(words) {
		return 0
	}
	if e.Passes = 0; len(states) >= leastBulk*words && !out.Ordered && !e.unpacks && !e.General && e.singly == 0 {
		if enabled := e.StepAll(states, out); enabled != nil {
			for index, moves := range enabled {
				if e.checksAll || moves == 0 {
					e.check(states[index*words:][:words], index, moves == 0, out)
				}
			}
			return len(enabled)
		}
		out.Reset(words)
		e.singly, e.Passes = singlyFor, 0
	}
	index := 0
	for ; len(states) > 0 && len(out.Next) < space.Full && e.Passes < pack.MostWork; index, states = index+1, states[words:] {
		state, next, failed := states[:words], len(out.Next), out.Failed
		var enabled bool
		if e.unpacks {
			enabled = e.unpacked(state, index, out)
		} else {
			enabled = e.Step(state, index, out)
		}
		if e.Outgrown || e.Interrupted {
			out.Retract(index, next, failed)
			break
		}
		if e.checksAll || !enabled {
			e.check(state, index, !enabled, out)
		}
		if out.Ordered {
			out.Ends = append(out.Ends, len(out.Next))
		}
	}
	e.singly = max(0, e.singly-index)
	return index
}

// singlyFor is how many states are stepped one by one after stepping them together had to be given up.
const singlyFor = 1 << 11

func (e *expander) check(state []uint64, index int, stop bool, out *space.Batch) {
	if e.checker != nil {
		for _, kind := range e.checker.marks(state, stop) {
			out.Mark(index, kind)
		}
	}
}

func (e *expander) unpacked(state []uint64, index int, out *space.Batch) (enabled bool) {
	e.Reset()
	e.state, e.node, e.index, e.out = state, e.Unpack(state), index, out
	e.next.Successors(e.node, e.emit)
	if e.General {
		return !e.Rules.Stops(e.node)
	}
	return slices.ContainsFunc(e.node.Actors, func(a local.Actor) bool { return a.Enabled() })
}

func (e *expander) add(n *local.Node) {
	if next := pack.Successor(e.out, e.state); n.Fault == vm.NoFault {
		e.Repack(next, e.node, n)
	} else {
		pack.Conclude(e.out, e.index, 0, n.Fault)
	}
}

func (e *expander) FollowLoop(run, state []uint64, n int, settled []bool) []uint64 {
	if e.unpacks || e.General || !e.Fit(len(state)) {
		return run
	}
	var plain func([]uint64) bool
	if e.checksAll {
		plain = func(state []uint64) bool {
			return !slices.ContainsFunc(e.checker.marks(state, false), func(kind space.Kind) bool { return !kind.In(settled) })
		}
	}
	return e.Codec.FollowLoop(run, state, n, plain)
}

func (e *expander) Rank(state []uint64) uint64 {
	e.Reset()
	return e.Hash(e.Unpack(state))
}

// unpack reads a state of any width, outside a search.
func (e *expander) unpack(state []uint64) (*local.Node, []uint64) {
	words := e.system.Words()
	state = space.Widen(nil, state, len(state), words)
	e.Fit(words)
	e.Reset()
	return e.Unpack(state), state
}
