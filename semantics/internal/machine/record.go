package machine

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// open writes down what is known of a step before it runs.
func (m *Machine) open(from moment, offer *world.Offer) (moment, trace.Step) {
	actor := m.indexOf(&from, offer.Slot)
	step := trace.Step{Actor: actor, Action: offer.Action, Offer: offer.Nth}
	if offer.Action == trace.Tick {
		step.Time, step.Elapsed = m.globalTime(&from), offer.Wait
		return from, step
	}
	own, class := &from.node.Actors[offer.Slot], m.rules.At(offer.Slot).Class
	step.Time = from.view[actor].Clock
	switch {
	case offer.Message != nil:
		step.Message = m.viewMessage(&from, offer.Message)
		if offer.Action != trace.Lose {
			from.handling = slices.Clone(from.handling)
			from.handling[actor], step.Line = step.Message, m.program.Line(class.Funcs[class.Handlers[offer.Message.Index]].Span)
		}
	case offer.Action == trace.Run:
		stack := vm.Strands(nil, own.Core.Frame)[offer.Index].Stack
		step.Message, step.Resumed, step.Line = from.handling[actor], true, m.nextLine(class, class.Sites(stack)[0])
	default:
		step.Message = trace.Message{From: actor, To: actor}
	}
	return from, step
}

func (m *Machine) globalTime(now *moment) int64 {
	i := slices.IndexFunc(now.view, func(a *trace.Actor) bool { return a.Life == ir.Alive })
	return now.view[i].Clock
}

// close writes down what is known of a step's own actor once it has run.
func (m *Machine) close(before, after *moment, offer *world.Offer, step *trace.Step) {
	if offer.Action == trace.Tick {
		return
	}
	step.Finished = !after.failed && !after.node.Actors[offer.Slot].Busy()
	if step.Fault != nil && step.Fault.Kind == trace.Deadline {
		explainDeadline(step, before.handling[step.Actor], step.Fault)
	}
}

// record adds to a step the events that led to a state, and returns the moment there.
func (m *Machine) record(from moment, n *local.Node, step *trace.Step) moment {
	next, events := from, n.Events.All()
	next.node, next.handling = &local.Node{Actors: n.Actors}, slices.Clone(from.handling)
	var sends []sent
	for _, event := range events {
		actor := m.enter(&next, event.Slot)
		switch {
		case event.Outcome != nil:
			sends = m.recordOutcome(&next, actor, event, step, sends)
		case event.Made:
			step.Made = append(step.Made, actor)
			next.handling[actor] = trace.Message{From: max(step.Actor, 0), To: actor}
		case event.Collected:
			step.Gone = append(step.Gone, actor)
		case event.Served != nil:
			next.handling[actor] = m.viewMessage(&next, event.Served)
		}
		addPrints(step, event.Prints)
		next.origin += event.Shift
	}
	m.describe(&next, &from)
	for _, s := range sends {
		s.Message = m.viewMessageAt(&next, s.message, from.origin)
		step.Sends = append(step.Sends, s.Send)
	}
	for _, actor := range step.Made {
		next.handling[actor].Name = next.view[actor].Handling
	}
	step.Changes, step.After = appendChanges(step.Changes, from.view, next.view, step.Made), next.view
	if next.failed = n.Fault != vm.NoFault; next.failed {
		step.Fault = m.explain(&next, n, step)
	}
	return next
}

// sent is a send whose message can be described once all the step's actors have their indexes.
type sent struct {
	trace.Send
	message *local.Message
}

func (m *Machine) recordOutcome(now *moment, actor int, event *local.Event, step *trace.Step, sends []sent) []sent {
	o, class := event.Outcome, m.rules.At(event.Slot).Class
	for i, fate := range event.Fates {
		send := &o.Sends[i]
		now.sent++
		// Several alternatives of a step may share this outcome, and they all number it alike.
		if note := send.Note; note.ID == 0 {
			note.ID, note.Sent, note.Request = now.sent, note.Sent+now.origin, len(class.Instr(send.Site).Tickets) > 0
			if send.Index == ir.ReplyMessage {
				note.Answers = now.handling[actor].ID
			}
		}
		s := trace.Send{Line: m.program.Line(class.Span(send.Site)), Lost: fate == local.Lost, Vanished: fate == local.Vanished}
		if m.enter(now, send.To); s.Lost {
			s.Place = class.Span(send.Site).Place()
		}
		sends = append(sends, sent{s, send.Message})
	}
	for _, choice := range o.Detail.Choices {
		step.Choices = append(step.Choices, m.viewChoice(class, choice))
	}
	addPrints(step, o.Detail.Prints)
	if o.Core.Life == ir.Absent {
		step.Gone = append(step.Gone, actor)
	}
	if actor == step.Actor {
		if step.EndLine = m.program.Line(class.Span(o.Detail.Last)); o.Core.Life == ir.Alive && m.rules.Timed {
			step.Elapsed = now.origin + o.Core.Clock - step.Time
		}
	}
	return sends
}

func addPrints(step *trace.Step, prints []vm.Print) {
	for _, p := range prints {
		if step.Unended {
			step.Prints[len(step.Prints)-1] += p.Text
		} else {
			step.Prints = append(step.Prints, p.Text)
		}
		step.Unended = p.Unended
	}
}

// appendChanges lists the variables that differ between two states. Those of a new actor are left out.
func appendChanges(changes []trace.Change, before, after trace.State, made []int) []trace.Change {
	for i, actor := range after {
		if i >= len(before) || actor == before[i] || actor.Life == ir.Absent || slices.Contains(made, i) {
			continue
		}
		for v, now := range actor.Vars {
			if old := before[i].Vars[v].Value; old != now.Value {
				changes = append(changes, trace.Change{Actor: i, Name: now.Name, Old: old, New: now.Value})
			}
		}
	}
	return changes
}
