package machine

import (
	"slices"
	"strconv"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// indexOf returns the index that a slot has in a run's states, or -1.
func (m *Machine) indexOf(now *moment, slot int) int {
	if slot < len(m.program.Instances) {
		return slot
	}
	return slices.Index(now.slots, slot)
}

// enter is indexOf, but gives an index to an actor that has none yet.
func (m *Machine) enter(now *moment, slot int) int {
	i := m.indexOf(now, slot)
	if i < 0 && slot != m.rules.Environment() {
		i, now.slots = len(now.slots), append(slices.Clip(now.slots), slot)
	}
	if more := len(now.slots) - len(now.handling); more > 0 {
		now.handling = append(slices.Clip(now.handling), make([]trace.Message, more)...)
	}
	return i
}

// describe gives a moment its view. It shares the actors that are as they were in an earlier one, which may be nil.
func (m *Machine) describe(now, earlier *moment) {
	now.view = make(trace.State, 0, len(now.slots))
	// Describing a message may give an index to a sender that is gone, so the list can grow.
	for i := 0; i < len(now.slots); i++ {
		slot := now.slots[i]
		m.rules.Reach(now.node, slot)
		if earlier != nil && i < len(earlier.view) && earlier.origin == now.origin && earlier.node.Actors[slot].Same(&now.node.Actors[slot]) {
			now.view = append(now.view, earlier.view[i])
		} else {
			now.view = append(now.view, m.viewActor(now, slot))
		}
	}
	now.handling = append(slices.Clip(now.handling), make([]trace.Message, len(now.slots)-len(now.handling))...)
}

func (m *Machine) viewActor(now *moment, slot int) *trace.Actor {
	t, own := m.rules.At(slot), &now.node.Actors[slot]
	class, core := t.Class, own.Core
	view := &trace.Actor{Name: m.program.Name(t.Number), Class: class.Name, Capacity: class.Slots, Number: t.Number, Life: core.Life}
	view.Vars = make([]trace.Var, 0, len(class.Vars))
	for v, value := range m.program.FormatVars(class.Class, core.Vars) {
		if variable := &class.Vars[v]; variable.Name != "" {
			view.Vars = append(view.Vars, trace.Var{Name: variable.Name, Value: value, Fixed: variable.Known && !class.Written[v]})
		}
	}
	for _, message := range own.Box {
		view.Mailbox = append(view.Mailbox, m.viewMessage(now, message))
	}
	if m.rules.Timed {
		view.Clock = now.origin + core.Clock
	}
	if own.Busy() {
		view.Handling, view.Line = class.Handling(core.Frame), m.nextLine(class, class.Sites(core.Frame)[0])
		if first := vm.Strands(nil, core.Frame)[0]; m.rules.Timed {
			view.Resumes = view.Clock + first.Left()
		}
		waits, _ := m.rules.WaitsOf(nil, slot, own)
		if view.Waits = m.viewWaits(now, waits); len(waits) > 0 && waits[0].Strand == 0 {
			if view.Line = view.Waits[0].Place.Line; view.Waits[0].Place.File != m.program.File.Name {
				view.Line = 0
			}
		}
	}
	return view
}

func (m *Machine) viewWaits(now *moment, waits []world.Wait) []trace.Wait {
	var views []trace.Wait
	for _, w := range waits {
		views = append(views, trace.Wait{Actor: m.enter(now, w.Slot), For: m.enter(now, w.For), Place: m.rules.At(w.Slot).Class.Span(w.Site).Place()})
	}
	return views
}

// nextLine looks past jumps, which have no line that a reader would expect.
func (m *Machine) nextLine(class *vm.Class, at vm.Site) int {
	code := class.Func(at.Func).Code
	for range code {
		if int(at.PC) == len(code) || code[at.PC].Code != ir.Jump {
			break
		}
		at.PC = int32(code[at.PC].Targets[0])
	}
	return m.program.Line(class.Span(at))
}

func (m *Machine) viewMessage(now *moment, message *local.Message) trace.Message {
	return m.viewMessageAt(now, message, now.origin)
}

// viewMessageAt is given the absolute time from which the message's own times count.
func (m *Machine) viewMessageAt(now *moment, message *local.Message, origin int64) trace.Message {
	note, to := message.Note, m.enter(now, message.To)
	view := trace.Message{
		ID: note.ID, Name: m.program.MessageName(message.Index), Args: m.program.FormatArgs(message.Index, message.Args), From: to, To: to,
		Request: note.Request, Reply: message.Index == ir.ReplyMessage, Answers: note.Answers,
	}
	if message.Sender != ir.Nobody {
		view.From = m.enter(now, m.rules.SlotOf(int(message.Sender)-1))
	}
	if m.rules.Timed {
		view.Times = &trace.Times{Sent: note.Sent, Arrival: origin + message.Arrival, Deadline: vm.Earlier(message.Deadline, -origin)}
	}
	return view
}

func (m *Machine) viewChoice(class *vm.Class, choice vm.Choice) trace.Choice {
	in := class.Instr(choice.Site)
	view := trace.Choice{Line: m.program.Line(in.Span), Index: choice.Index, Of: choice.Of, Text: choice.Input, Read: in.Code == ir.Read}
	if in.Code == ir.ChooseRange {
		view.Text = strconv.FormatInt(choice.Value, 10)
	} else if choice.Index < len(in.Alternatives) {
		view.Text = in.Alternatives[choice.Index]
	}
	return view
}
