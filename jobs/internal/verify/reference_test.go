package verify

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/trace"
)

// The reference files are a deliberately naive checker: it walks expression trees, copies
// whole states, and keeps them in a map. It was written from the rules of the languages, and
// shares only the intermediate form, its arithmetic and its primitives with the engine. Its
// models must have no endless loops.

// naive is a search and all that it saw.
type naive struct {
	program  *ir.Program
	settings ir.Settings
	// heap holds the cells of all states, and is never collected.
	heap heap.Heap
	// absolute says that the model reads an absolute time.
	absolute bool
	// permanent says that no actor is ever collected.
	permanent bool
	// waits says that the model has replies or strands.
	waits bool
	// fault is what went wrong in the instruction that is being performed, if anything.
	fault trace.Kind
	live  map[naivePlace][]bool

	states      []naiveState
	depths      []int
	stops       []int // indexes of states
	transitions int
	failure     int // the length of a shortest run that ends in a failed step or a cycle of waiting, or -1
	stop        int // the same for a stop at which some actor has not ended
	kinds       map[trace.Kind]bool
	cut         bool // a step passed a bound
	drops       bool
	fills       []int // of the instances
	crowd       int   // the most live actors that were made at run time
}

// naiveOutcome is where a step leads: to a state, or else to a fault.
type naiveOutcome struct {
	state naiveState
	fault trace.Kind
}

func reached(state naiveState) []naiveOutcome { return []naiveOutcome{{state: state}} }
func failed(kind trace.Kind) []naiveOutcome   { return []naiveOutcome{{fault: kind}} }

// then goes on from each outcome that is no fault.
func then(outcomes []naiveOutcome, next func(naiveState) []naiveOutcome) (all []naiveOutcome) {
	for _, o := range outcomes {
		if o.state == nil {
			all = append(all, o)
		} else {
			all = append(all, next(o.state)...)
		}
	}
	return all
}

// exploreNaively goes on past failed steps. It returns nil for a model with more than limit states.
func exploreNaively(p *ir.Program, s ir.Settings, limit int) *naive {
	n := &naive{
		program: p, settings: s, failure: -1, stop: -1, fills: make([]int, len(p.Instances)),
		kinds: map[trace.Kind]bool{}, live: map[naivePlace][]bool{},
	}
	n.survey()
	seen := map[string]bool{}
	add := func(depth int, outcomes []naiveOutcome) {
		for _, o := range outcomes {
			if o.state == nil {
				n.fail(o.fault, depth)
				continue
			}
			state := n.settle(o.state)
			if key := n.key(state); !seen[key] {
				seen[key], n.states, n.depths = true, append(n.states, state), append(n.depths, depth)
			}
		}
	}
	add(0, n.initial())
	for i := 0; i < len(n.states); i++ {
		if len(n.states) > limit {
			return nil
		}
		state, depth := n.states[i], n.depths[i]
		if state.stuck() {
			n.fail(trace.Deadlock, depth)
		}
		next := n.steps(state)
		if len(next) == 0 {
			if n.stops = append(n.stops, i); n.stop < 0 && !n.finished(state) {
				n.stop = depth
			}
		}
		next = append(next, n.faults(state)...)
		n.transitions += len(next)
		add(depth+1, next)
	}
	return n
}

func (n *naive) fail(kind trace.Kind, depth int) {
	if kind == trace.Limit {
		n.cut = true
		return
	}
	if n.kinds[kind] = true; n.failure < 0 || depth < n.failure {
		n.failure = depth
	}
}

// survey notes what holds for a whole program because of one instruction in it.
func (n *naive) survey() {
	var funcs []*ir.Func
	for _, class := range n.program.Classes {
		funcs = append(funcs, class.Funcs...)
	}
	for _, f := range funcs {
		for _, in := range f.Code {
			n.permanent = n.permanent || in.Code == ir.AllActors
			n.waits = n.waits || in.Code == ir.Await || in.Code == ir.Fork
			for _, e := range in.Reads() {
				ir.Walk(e, func(e ir.Expr) {
					if clock, ok := e.(*ir.Clock); ok && clock.Reading != ir.Waiting {
						n.absolute = true
					}
				})
			}
		}
	}
}

func (n *naive) initial() []naiveOutcome {
	first := make(naiveState, len(n.program.Instances))
	for i, instance := range n.program.Instances {
		if first[i] = n.fresh(i); instance.Unborn {
			first[i].Life = ir.Absent
		}
	}
	outcomes := reached(first)
	for i := range n.program.Instances {
		outcomes = then(outcomes, func(state naiveState) []naiveOutcome { return n.start(state, i) })
	}
	return outcomes
}

// fresh returns an actor as it is before any of its code has run.
func (n *naive) fresh(number int) naiveActor {
	a := naiveActor{Number: number, Vars: zeros(n.program.ClassOf(number).Vars)}
	if !ir.IsMade(number) {
		for v, bound := range n.program.Instances[number].Bindings {
			a.Vars[v][0] = bound
		}
	}
	return a
}

// start runs an instance's Start to its end.
func (n *naive) start(state naiveState, actor int) []naiveOutcome {
	start := n.program.Instances[actor].Start
	if start == nil {
		return reached(state)
	}
	own := &state[actor]
	own.Calls, own.Current = []naiveCall{{Func: start, Locals: zeros(start.Locals)}}, naiveMessage{Sender: ir.ActorValue(actor), Arrival: own.Clock, Deadline: ir.NoDeadline}
	return n.run(state, actor, constructing)
}

// steps returns the successors of a state, but for those of faults.
func (n *naive) steps(from naiveState) (next []naiveOutcome) {
	if n.settings.Time != "" {
		return n.timedSteps(from)
	}
	for actor, own := range from {
		if own.Number == ir.Environment || own.Life != ir.Alive {
			continue
		}
		for i, strand := range own.Strands {
			if own.hasReplies(strand) {
				next = append(next, n.resume(from, actor, i)...)
			}
		}
		for _, i := range n.offers(from, &own) {
			next = append(next, n.take(from.clone(), actor, i, false)...)
		}
		if timeout := n.timeout(&own); timeout >= 0 && own.idle() && len(own.Mailbox) == 0 {
			next = append(next, n.handle(from.clone(), actor, naiveMessage{Index: timeout})...)
		}
	}
	return next
}

func (n *naive) mode() naiveMode {
	if n.settings.Step == ir.StepHandler {
		return wholeHandler
	}
	return upToSend
}

func (n *naive) resume(from naiveState, actor, strand int) []naiveOutcome {
	state := from.clone()
	own := &state[actor]
	n.ownCells(own)
	own.Calls, own.Began = own.Strands[strand].Calls, own.Clock
	own.Strands = slices.Delete(own.Strands, strand, strand+1)
	return n.run(state, actor, n.mode())
}

// take handles a message of the mailbox. A duplicated one stays there, and shares its slot.
func (n *naive) take(state naiveState, actor, index int, duplicate bool) []naiveOutcome {
	own := &state[actor]
	taken := own.Mailbox[index]
	if !duplicate {
		own.Mailbox, own.HoldsSlot = slices.Delete(own.Mailbox, index, index+1), n.program.KeepsSlot
	}
	if n.settings.Time != "" && own.Clock > taken.Deadline {
		return failed(trace.Deadline)
	}
	return n.handle(state, actor, taken)
}

func (n *naive) handle(state naiveState, actor int, m naiveMessage) []naiveOutcome {
	own := &state[actor]
	class := n.program.ClassOf(own.Number)
	own.Current, own.Began = m, own.Clock
	own.call(class.Funcs[class.Handlers[m.Index]], m.Args)
	n.ownCells(own)
	if n.mode() == upToSend && n.settings.Overflow == ir.OverflowDrop {
		return n.pause(state, actor)
	}
	return n.run(state, actor, n.mode())
}

// settle brings the state at the end of a step into the form in which it is kept.
func (n *naive) settle(state naiveState) naiveState {
	if n.settings.Time == ir.TimeFloating {
		n.raiseClocks(state)
	}
	state = n.collect(state)
	for i := range state {
		n.arrange(&state[i])
	}
	return state
}
