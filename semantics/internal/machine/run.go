package machine

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/vm"
)

// Run is one execution under way.
type Run struct {
	machine *Machine
	now     moment
	trace   trace.Trace
}

// moment is a configuration with what a trace needs to know of its past.
type moment struct {
	config   ir.Config
	view     trace.State
	handling []trace.Message // the last message that each actor took
	sent     int
	failed   bool
}

// At starts a run in the middle.
func (m *Machine) At(config ir.Config) *Run {
	now := moment{config: config, view: m.View(config), handling: make([]trace.Message, len(config))}
	for i, actor := range now.view {
		now.handling[i] = trace.Message{Name: actor.Handling, From: i, To: i}
	}
	return &Run{machine: m, now: now, trace: trace.Trace{Start: trace.Step{Actor: -1, After: now.view}}}
}

// Trace returns the run so far. Later steps extend it.
func (r *Run) Trace() *trace.Trace { return &r.trace }

// Forget drops the steps so far, so that an endless run takes no more memory.
func (r *Run) Forget() {
	r.trace = trace.Trace{Start: trace.Step{Actor: -1, After: r.now.view, Fault: r.trace.Last().Fault}}
}

// Fork returns an independent run at the same state, without the steps so far.
func (r *Run) Fork() *Run {
	fork := *r
	fork.Forget()
	return &fork
}

// Key is equal for two runs exactly when their states are.
func (r *Run) Key() string {
	var key []byte
	for _, actor := range r.now.config {
		key = ir.AppendWords(ir.AppendWords(key, actor.Vars), actor.Frame)
		key = binary.AppendUvarint(key, uint64(len(actor.Mailbox)))
		for _, m := range actor.Mailbox {
			key = ir.AppendWords(ir.AppendWords(key, []ir.Value{ir.Value(m.Index), m.Sender}), m.Args)
		}
	}
	return string(key)
}

// Config returns the current state.
func (r *Run) Config() ir.Config { return r.now.config }

// Vars returns the words of an instance's variables.
func (r *Run) Vars(instance int) []ir.Value { return r.now.config[instance].Vars }

// Enabled lists the actors that can step. After a fault there are none.
func (r *Run) Enabled() []int {
	var enabled []int
	for i := range r.now.config {
		if !r.now.failed && r.now.config[i].Enabled() {
			enabled = append(enabled, i)
		}
	}
	return enabled
}

func (r *Run) check(actor int) error {
	switch {
	case r.now.failed:
		return errors.New("the run has already failed")
	case actor < 0 || actor >= len(r.now.config):
		return fmt.Errorf("the model has no actor number %d", actor+1)
	case !r.now.config[actor].Enabled():
		return fmt.Errorf("%s has no message to handle", r.now.view[actor].Name)
	}
	return nil
}

// Step lets an actor take one step.
func (r *Run) Step(ctx context.Context, actor int, pick Picker) (*trace.Step, error) {
	if err := r.check(actor); err != nil {
		return nil, err
	}
	next, step, err := r.one(ctx, actor, pick)
	if err != nil {
		return nil, err
	}
	r.advance(next, step)
	return r.trace.Last(), nil
}

// Options lists every step that an actor could take, and takes none.
func (r *Run) Options(ctx context.Context, actor int) ([]trace.Step, error) {
	if err := r.check(actor); err != nil {
		return nil, err
	}
	var steps []trace.Step
	err := r.each(ctx, actor, nil, func(_ moment, step trace.Step) { steps = append(steps, step) })
	return steps, err
}

func (r *Run) advance(next moment, step trace.Step) {
	r.now, r.trace.Steps = next, append(r.trace.Steps, step)
}

func (r *Run) one(ctx context.Context, actor int, pick Picker) (next moment, step trace.Step, err error) {
	err = r.each(ctx, actor, pick, func(m moment, s trace.Step) { next, step = m, s })
	return next, step, err
}

// each visits the outcomes of an enabled actor's step: all, or the one that pick chooses.
func (r *Run) each(ctx context.Context, actor int, pick Picker, visit func(moment, trace.Step)) error {
	m, from := r.machine, r.now
	from.config = slices.Clone(from.config)
	own, class := &from.config[actor], m.code.ClassOf(actor)
	x := m.prepare(ctx, from.config, actor, pick)
	first := trace.Step{Actor: actor, Resumed: len(own.Frame) > 0, Line: from.view[actor].Line}
	if first.Resumed {
		x.Resume(actor, own.Frame)
	} else {
		taken := own.Mailbox[0]
		if own.Mailbox = own.Mailbox[1:]; !m.program.KeepsSlot {
			x.Room[actor]++
		}
		from.handling = slices.Clone(from.handling)
		from.handling[actor] = from.view[actor].Mailbox[0]
		first.Line = class.Funcs[class.Handlers[taken.Index]].Span.Line()
		x.Take(actor, taken.Index, taken.Sender, taken.Args)
	}
	first.Message = from.handling[actor]
	for x.Next() {
		if err := stepError(ctx, x); err != nil {
			return err
		}
		step := first
		next := m.apply(from, actor, x, &step)
		step.Finished = !x.Suspended && !next.failed
		step.EndLine = class.Span(x.Last).Line()
		visit(next, step)
	}
	return nil
}

func (m *Machine) prepare(ctx context.Context, config ir.Config, actor int, pick Picker) *vm.Exec {
	x := m.execs[m.program.Instances[actor].Class]
	copy(x.Vars(), config[actor].Vars)
	m.room = m.room[:0]
	for i := range config {
		room := m.program.ClassOf(i).Capacity - len(config[i].Mailbox)
		if m.program.KeepsSlot && len(config[i].Frame) > 0 {
			room--
		}
		m.room = append(m.room, room)
	}
	x.Room = m.room
	x.Pick, x.Input, x.Stopped = pick, nil, func() bool { return ctx.Err() != nil }
	if pick != nil {
		x.Input = m.Input
	}
	return x
}

// stepError returns what kept a step from having an outcome at all.
func stepError(ctx context.Context, x *vm.Exec) error {
	switch x.Fault.Cause {
	case vm.Interrupted:
		return context.Cause(ctx)
	case vm.NoInput:
		return x.Fault.Err
	default:
		return nil
	}
}

// apply returns the moment after an outcome, and adds what happened to step.
func (m *Machine) apply(from moment, actor int, x *vm.Exec, step *trace.Step) moment {
	next, class := from, m.code.ClassOf(actor)
	next.config, next.view = slices.Clone(from.config), slices.Clone(from.view)
	own := &next.config[actor]
	own.Vars, own.Frame = slices.Clone(x.Vars()), x.Frame(nil)
	class.Forget(own.Vars, own.Frame)
	for i := range x.Sends {
		send := &x.Sends[i]
		next.sent++
		message := ir.Envelope{Index: int(send.Message), Sender: ir.ActorValue(actor), Args: slices.Clone(x.Args(send)), ID: next.sent}
		to := int(send.To)
		step.Sends = append(step.Sends, trace.Send{
			Message: m.viewMessage(message, to), Line: class.Span(x.Site(send)).Line(), Lost: send.Lost,
		})
		if box := &next.config[to].Mailbox; send.Lost {
			step.Sends[len(step.Sends)-1].Place = class.Span(x.Site(send)).Place()
		} else {
			if next.view[to] != nil {
				*box, next.view[to] = slices.Clip(*box), nil
			}
			*box = append(*box, message)
		}
	}
	next.view[actor] = nil
	for i, view := range next.view {
		if view == nil {
			next.view[i] = m.viewActor(&next.config[i], i)
		}
	}
	for v, now := range next.view[actor].Vars {
		if old := from.view[actor].Vars[v].Value; old != now.Value {
			step.Changes = append(step.Changes, trace.Change{Actor: actor, Name: now.Name, Old: old, New: now.Value})
		}
	}
	for _, choice := range x.Choices {
		step.Choices = append(step.Choices, viewChoice(class, choice))
	}
	step.Prints = append(step.Prints, x.Prints...)
	step.After = next.view
	if next.failed = x.Fault.Cause != vm.NoFault; next.failed {
		step.Fault = m.explain(actor, step.Message.Name, &x.Fault)
	}
	return next
}
