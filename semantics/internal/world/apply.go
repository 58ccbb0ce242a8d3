package world

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// part is one actor's part in a step that is under way.
type part struct {
	slot int
	// holds says that the actor is handling a message that it took out of its mailbox.
	holds bool
	// caller is the part that goes on when this one is over, with answer.
	caller *part
	answer []ir.Value
	awaits *vm.Query // if set, the caller is at this Await, which is looked at again
}

// application is one offer being taken.
type application struct {
	*Rules
	before   *local.Node
	offer    *Offer
	emit     func(*local.Node)
	outcomes int // whole steps so far
	parts    int
	depth    int // of the calls of branch
}

// Apply gives emit the state after each way to take an offer. A state has a Fault if the step fails.
func (r *Rules) Apply(n *local.Node, offer *Offer, emit func(*local.Node)) {
	a := application{Rules: r, before: n, offer: offer, emit: emit}
	next := r.Copy(n)
	next.Events = nil
	r.spend(next, offer.Action)
	own := &next.Actors[offer.Slot]
	switch offer.Action {
	case trace.Tick:
		r.raise(next)
		a.finish(next)
	case trace.Lose, trace.Crash:
		r.Begin(offer, own)
		a.finish(next)
	case trace.Restart:
		r.wipe(offer.Slot, own)
		a.start(next, offer.Slot)
	default:
		p := &part{slot: offer.Slot, holds: r.Begin(offer, own)}
		a.prepare(next, p)
		a.branch(next, p, r.StepFor(offer, own.Core), cycleWatch{})
	}
}

// Begin does to an actor what an offer does before any code runs, and reports whether the
// actor then handles a message that it took out of its mailbox. It is not for a restart.
func (r *Rules) Begin(offer *Offer, own *local.Actor) (holds bool) {
	switch {
	case offer.Action == trace.Crash:
		vars := r.At(offer.Slot).Class.Forget(slices.Clone(own.Core.Vars), nil)
		*own = local.Actor{Core: r.CoreWith(offer.Slot, vars, nil, local.Status{Life: ir.Crashed})}
	case offer.Action == trace.Duplicate && r.Policy.KeepsSlot():
		own.Core = r.CoreWith(offer.Slot, own.Core.Vars, nil, local.Status{Clock: own.Core.Clock, Duplicate: true})
	case offer.Message == nil:
		return own.Core.Handling
	case offer.Action == trace.Run || offer.Action == trace.Lose:
		r.Remove(own, offer.Index)
		return true
	}
	return false
}

// Start gives emit the state after each way through an instance's constructor. Settle ends the last one.
func (r *Rules) Start(n *local.Node, instance int, emit func(*local.Node)) {
	a := application{Rules: r, emit: emit}
	a.start(r.Copy(n), instance)
}

func (a *application) start(n *local.Node, instance int) {
	p := &part{slot: instance}
	a.prepare(n, p)
	a.branch(n, p, a.Step(instance, n.Actors[instance].Core, a.Message(instance, vm.StartMessage, ir.Nobody, nil)), cycleWatch{})
}

// StepFor returns the first part of the step of an offer that runs a handler, given the core that Begin left.
func (r *Rules) StepFor(offer *Offer, core *local.Core) *local.Step {
	if offer.Message == nil {
		return r.Resume(offer.Slot, core, offer.Index)
	}
	return r.Step(offer.Slot, core, offer.Message)
}

func (a *application) prepare(n *local.Node, p *part) {
	a.current.node, a.current.slot, a.current.ownRoom = n, p.slot, a.OwnRoom(p.slot, &n.Actors[p.slot], p.holds)
	a.current.starts = a.offer == nil
}

// RealRoom serves as vm.Exec.Room in a real run.
func (r *Rules) RealRoom(actor int) int {
	slot, n := r.SlotOf(actor), r.current.node
	switch {
	case slot == r.current.slot && (!r.At(slot).Class.Deaf || r.current.starts):
		return r.current.ownRoom
	case slot >= len(n.Actors) || r.Vanishes(slot, n.Actors[slot].Core):
		return vm.Gone
	}
	return r.Room(slot, &n.Actors[slot])
}

// Vanishes reports whether what is sent to an actor is lost without a word.
func (r *Rules) Vanishes(slot int, core *local.Core) bool {
	return core.Life != ir.Alive || r.At(slot).Class.Deaf
}

// mostParts bounds the queries of one step, over all its alternatives.
const mostParts = 1 << 17

// mostDepth bounds the choices between queries that are open at once. Each outcome's label lists
// all that led to it, so a loop of them would take time that grows with the square of its passes.
const mostDepth = 1 << 10

// branch follows each outcome of a part of the step. It goes on in a loop, and not by
// recursion, for as long as there is only one, since a step may ask very many queries.
// Each alternative has its own copy of the watch, so it sees what a run along it would see.
func (a *application) branch(n *local.Node, p *part, step *local.Step, watch cycleWatch) {
	for step != nil && !a.Interrupted {
		if a.parts++; a.parts%1024 == 0 && a.Stopped() {
			a.giveUp(n, p)
			return
		}
		last := len(step.Outcomes) - 1
		for i := 0; i < last && !a.exhausted(); i++ {
			other, otherWatch := a.Copy(n), watch
			if next, nextStep := a.followWatched(other, p, &step.Outcomes[i], &otherWatch); nextStep != nil {
				if a.depth++; a.depth > mostDepth {
					a.parts = mostParts + 1
				}
				a.branch(other, next, nextStep, otherWatch)
				a.depth--
			}
		}
		// The interpreter's own fault says the same, and also names the line.
		if a.exhausted() && step.Outcomes[last].Fault != vm.TooManyAlternatives {
			a.giveUp(n, p)
			return
		}
		p, step = a.followWatched(n, p, &step.Outcomes[last], &watch)
	}
}

// exhausted reports whether the step may have no more outcomes. Whoever leaves one out must call giveUp.
func (a *application) exhausted() bool {
	return a.parts > mostParts || a.outcomes >= vm.MaxAlternatives
}

// followWatched is follow, unless the outcome closes a loop of queries.
func (a *application) followWatched(n *local.Node, p *part, o *local.Outcome, watch *cycleWatch) (*part, *local.Step) {
	if watch.repeats(o) {
		a.note(n, local.Event{Slot: p.slot, Outcome: o}) // a trace needs its choices
		a.fail(n, p, o.Query, vm.Endless)
		return nil, nil
	}
	return a.follow(n, p, o)
}

func (a *application) giveUp(n *local.Node, p *part) {
	if a.parts > mostParts {
		a.fail(n, p, nil, vm.TooManyQueries)
	} else {
		a.fail(n, p, nil, vm.TooManyAlternatives)
	}
}

// cycleWatch finds a loop that does nothing but read other actors, by Brent's method.
type cycleWatch struct {
	core       *local.Core
	age, limit int
}

func (w *cycleWatch) repeats(o *local.Outcome) bool {
	if o.Query == nil || o.Query.Code != ir.Peek && o.Query.Code != ir.AllActors || len(o.Sends) > 0 {
		*w = cycleWatch{}
		return false
	}
	if w.core != nil && w.core.Hash == o.Core.Hash && slices.Equal(w.core.Words, o.Core.Words) {
		return true
	}
	if w.age++; w.age >= w.limit {
		w.core, w.age, w.limit = o.Core, 0, 2*w.limit+1
	}
	return false
}

// follow applies an outcome, and returns the part that comes next with its step. That is
// nil if the whole step is over, and has been emitted.
func (a *application) follow(n *local.Node, p *part, o *local.Outcome) (*part, *local.Step) {
	event := a.note(n, local.Event{Slot: p.slot, Outcome: o})
	switch {
	case !a.deliver(n, p, o, event):
	case o.Query != nil:
		return a.answer(n, p, o.Query)
	case p.awaits != nil:
		return a.serve(n, p.caller, p.awaits)
	case p.caller != nil:
		return a.resume(n, p.caller, p.answer)
	}
	a.finish(n)
	return nil, nil
}

// resume gives a part the answer to its query.
func (a *application) resume(n *local.Node, p *part, answer []ir.Value) (*part, *local.Step) {
	a.prepare(n, p)
	return p, a.Step(p.slot, n.Actors[p.slot].Core, a.Message(p.slot, vm.AnswerMessage, ir.Nobody, answer))
}

// deliver does what an outcome does, and reports whether the step goes on.
func (a *application) deliver(n *local.Node, p *part, o *local.Outcome, event *local.Event) bool {
	for i := 0; i < len(o.Sends) && n.Fault == vm.NoFault; i++ {
		send := &o.Sends[i]
		a.Reach(n, send.To)
		to, fate := &n.Actors[send.To], local.Delivered
		room := a.Room(send.To, to)
		if send.To == p.slot {
			room = a.OwnRoom(p.slot, to, p.holds)
		}
		switch starts := a.offer == nil && send.To == p.slot; {
		case !starts && a.Vanishes(send.To, to.Core):
			fate = local.Vanished
		case room <= 0 && send.Index != ir.ReplyMessage:
			fate, n.Fault = local.Lost, a.Overflow(p.slot, send)
		default:
			if a.Push(to, send.Message); a.Fills && send.Index != ir.ReplyMessage {
				a.NoteFill(send.To, a.At(send.To).Class.Slots-room+1)
			}
		}
		if event != nil {
			event.Fates = append(event.Fates, fate)
		}
	}
	if n.Fault == vm.NoFault {
		// The interpreter gave up on a flood of messages which, as it turns out, all vanish.
		if n.Fault = o.Fault; o.Fault == vm.FullMailbox || o.Fault == vm.MailboxBound {
			n.Fault = vm.TooMuchData
		}
	}
	if own := &n.Actors[p.slot]; o.Core != nil {
		if own.Core = o.Core; o.Core.Life == ir.Absent {
			own.Box = nil
		}
	}
	return n.Fault == vm.NoFault
}

// note adds an event to a state's step, if events are kept.
func (r *Rules) note(n *local.Node, event local.Event) *local.Event {
	if !r.records && !r.Tracing {
		return nil
	}
	event.Before = n.Events
	n.Events = new(event)
	return n.Events
}

// fail ends the step with a fault that no single outcome has.
func (a *application) fail(n *local.Node, p *part, at *vm.Query, cause vm.Cause) {
	if n.Fault = cause; a.records {
		fault := &vm.Fault{Cause: cause}
		if at != nil {
			fault.Site, fault.Span = at.Site, at.Span
		}
		a.note(n, local.Event{Slot: p.slot, Fault: fault})
	}
	a.finish(n)
}

func (a *application) finish(n *local.Node) {
	a.outcomes++
	if a.offer != nil && n.Fault == vm.NoFault {
		if a.offer.Action == trace.Restart {
			a.keepDurable(a.offer.Slot, a.before.Actors[a.offer.Slot].Core, &n.Actors[a.offer.Slot])
		}
		a.Settle(n)
	}
	if n.Fault.IsBound() {
		a.NoteBound(n.Fault)
	}
	if a.offer != nil && a.Tracing {
		label := a.label(&a.before.Actors[a.offer.Slot], a.offer, n.Events)
		n.Moves = append(slices.Clip(n.Moves), label.Move())
	}
	a.emit(n)
}

// Settle does what follows every step, and the constructors: it drops the actors that
// nothing can reach any more, and under floating time raises the clocks that are behind.
func (r *Rules) Settle(n *local.Node) {
	if r.Collects {
		r.collect(n)
	}
	if r.Settings.Time == ir.TimeFloating {
		r.raise(n)
	}
}

// Label returns the number of the label of a step, given its actor before it, and its events.
func (r *Rules) Label(before *local.Actor, offer *Offer, last *local.Event) uint32 {
	like := uint64(offer.Index)
	if offer.Message != nil {
		like = ^uint64(offer.Message.ID)
	}
	return r.InternLabel(r.label(before, offer, last), like)
}

func (r *Rules) label(before *local.Actor, offer *Offer, last *local.Event) graph.Label {
	var stack []ir.Value
	if offer.Action == trace.Run && offer.Message == nil {
		stack = vm.Strands(nil, before.Core.Frame)[offer.Index].Stack
	}
	label, plain := r.NewLabel(r.At(offer.Slot), stack, offer.Message), r.Plain(before, offer)
	label.Action, label.Like, label.Task, label.Handles = offer.Action, r.like(offer), plain.Task, plain.Handles
	if offer.Action == trace.Tick {
		label.Wait = offer.Wait
	}
	for _, event := range last.All() {
		if label.Output += local.Output(event.Prints); event.Made {
			label.Made = append(label.Made, r.At(event.Slot).Number)
		}
		if o := event.Outcome; o != nil && o.Detail != nil {
			label.Output += local.Output(o.Detail.Prints)
			label.Choices = local.AppendChoices(label.Choices, r.At(event.Slot).Class, o.Detail.Choices)
		} else if o != nil {
			for _, index := range o.Choices {
				label.Choices = append(label.Choices, graph.Choice{Index: index})
			}
		}
	}
	return label
}
