package local

import (
	"context"
	"encoding/binary"
	"strings"
	"sync/atomic"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/vm"
)

// Step is all that an actor can do next, whatever the other mailboxes hold.
type Step struct {
	Outcomes []Outcome
	Visible  bool // some outcome changes what a property reads
}

// Outcome is a step with its choices settled.
type Outcome struct {
	Core    *Core // nil with a Fault
	Sends   []Send
	Fault   vm.Cause
	Label   uint32
	Choices []int
}

// Send is one message of an outcome.
type Send struct {
	*Message
	Site vm.Site
}

// Stepper is one worker's access to a Store.
type Stepper struct {
	*Store
	// Interrupted is set once a long step has been given up. The steps since are not to be trusted.
	Interrupted bool
	Passes      int  // work so far, in loop passes or the like
	Tracing     bool // nodes keep their moves

	stopped func() bool
	execs   []*vm.Exec // by class
	recent  [1 << 10]*Message
	last    []lastStep // by instance
	key     []byte
	frame   []ir.Value
	choices []graph.Choice
	ran     [][]bool
	known   knownFacts
	actors  []Actor
	boxes   []*Message
	nodes   []Node
}

// NewStepper returns a stepper that gives up on long steps once ctx is done.
func (s *Store) NewStepper(ctx context.Context) *Stepper {
	return s.newStepper(func() bool { return ctx.Err() != nil })
}

// A trial may make this many loop passes, or be asked this often whether to give up.
const (
	trialPasses = 1 << 20
	trialPolls  = 1 << 8
)

// NewTrial returns a stepper for short trial runs. It gives up by work done and never by
// the clock, so what a trial decides is the same in every run.
func (s *Store) NewTrial() *Stepper {
	polls := 0
	return s.newStepper(func() bool { polls++; return polls > trialPolls })
}

// Spent reports whether a trial has done all the work that it may.
func (s *Stepper) Spent() bool { return s.Interrupted || s.Passes > trialPasses }

func (s *Store) newStepper(stopped func() bool) *Stepper {
	return &Stepper{
		Store: s, stopped: stopped, execs: make([]*vm.Exec, len(s.Code.Classes)),
		last: make([]lastStep, len(s.Actors)), ran: make([][]bool, len(s.Actors)),
	}
}

const (
	// mostRemembered bounds the messages for which a core keeps a row of steps.
	mostRemembered = 1 << 10
	mostMemo       = 256 << 20 // bytes
)

// Step returns what a core does with the first message of its mailbox, or, if that
// is nil, with the rest of its handler.
func (s *Stepper) Step(actor int, core *Core, head *Message) *Step {
	slot := 0
	if head != nil {
		slot = int(head.ID)
	}
	if row := core.steps.Load(); row != nil && slot < len(*row) {
		if step := (*row)[slot].Load(); step != nil {
			return step
		}
	}
	if s.Loose[actor] {
		return s.looseStep(actor, core, head)
	}
	step, bytes := s.evaluate(actor, core, head)
	if !s.Interrupted && slot < mostRemembered && s.memo.Load() < min(s.Memory/8, mostMemo) {
		s.memo.Add(int64(bytes + core.remember(slot, step)))
	}
	return step
}

type lastStep struct {
	core *Core
	head *Message
	step *Step
}

// looseStep keeps only an actor's last step, which a reduction asks for again and again.
func (s *Stepper) looseStep(actor int, core *Core, head *Message) *Step {
	last := &s.last[actor]
	if last.core != core || last.head != head {
		step, _ := s.evaluate(actor, core, head)
		*last = lastStep{core, head, step}
	}
	return last.step
}

// remember returns the bytes that it took. A step lost to a race is just computed again.
func (c *Core) remember(slot int, step *Step) (bytes int) {
	row := c.steps.Load()
	if row == nil || slot >= len(*row) {
		longer := make([]atomic.Pointer[Step], slot+1+slot/2)
		for i := 0; row != nil && i < len(*row); i++ {
			longer[i].Store((*row)[i].Load())
		}
		row, bytes = &longer, 24+8*len(longer)
		c.steps.Store(row)
	}
	(*row)[slot].Store(step)
	return bytes
}

func (s *Stepper) evaluate(actor int, core *Core, head *Message) (step *Step, bytes int) {
	x := s.Exec(actor)
	copy(x.Vars(), core.Vars)
	s.Begin(x, actor, core.Frame, head)
	step = &Step{}
	loose := 0
	for (len(step.Outcomes) == 0 || s.Affords(bytes+loose)) && x.Next() {
		o := Outcome{Fault: x.Fault.Cause, Label: s.Label(x, actor, core.Frame, head)}
		if frame := s.Finish(x, actor); o.Fault == vm.NoFault {
			o.Core = s.Core(actor, x.Vars(), frame)
			for _, w := range s.Actors[actor].visible {
				step.Visible = step.Visible || o.Core.Vars[w] != core.Vars[w]
			}
		}
		for i := range x.Sends {
			o.Sends = append(o.Sends, s.Sent(x, actor, &x.Sends[i]))
		}
		for _, c := range x.Choices {
			o.Choices = append(o.Choices, c.Index)
		}
		step.Outcomes = append(step.Outcomes, o)
		bytes += 128 + 16*cap(o.Sends) + 8*cap(o.Choices)
		if s.Loose[actor] {
			loose += 8 * len(core.Words)
		}
	}
	s.Passes += x.Passes + len(step.Outcomes)*(4+len(core.Words)/8)
	return step, bytes
}

// Affords reports whether the budget has room for more bytes. If not, they are charged
// so that the search sees why, and the stepper is Interrupted.
func (s *Stepper) Affords(bytes int) bool {
	if !s.Interrupted && s.Bytes()+int64(bytes) > s.Memory {
		s.Charge(bytes)
		s.Interrupted = true
	}
	return !s.Interrupted
}

// Exec returns the interpreter for an actor.
func (s *Stepper) Exec(actor int) *vm.Exec {
	x := &s.execs[s.Program.Instances[actor].Class]
	if *x == nil {
		*x = s.Code.NewExec(s.Actors[actor].Class)
		(*x).Stopped = func() bool {
			s.Interrupted = s.Interrupted || s.stopped()
			return s.Interrupted
		}
	}
	return *x
}

// Begin prepares a step of an actor whose variables are in x.
func (s *Stepper) Begin(x *vm.Exec, actor int, frame []ir.Value, head *Message) {
	if head == nil {
		x.Resume(actor, frame)
		return
	}
	if ran := s.ran[actor]; ran == nil || !ran[head.Index] {
		s.noteRun(actor, head.Index)
	}
	x.Take(actor, head.Index, head.Sender, head.Args)
}

// Finish forgets what is dead in x's outcome, and returns its frame, good until the next call.
func (s *Stepper) Finish(x *vm.Exec, actor int) []ir.Value {
	if x.Suspended || s.tidies {
		return s.finish(x, actor)
	}
	return nil
}

func (s *Stepper) finish(x *vm.Exec, actor int) []ir.Value {
	if s.watched {
		s.noteOverwrites(x, actor)
	}
	s.frame = x.Frame(s.frame[:0])
	s.Actors[actor].Class.Forget(x.Vars(), s.frame)
	return s.frame
}

// Sent returns a message of x's outcome.
func (s *Stepper) Sent(x *vm.Exec, actor int, send *vm.Send) Send {
	return Send{Message: s.Message(int(send.To), int(send.Message), ir.ActorValue(actor), x.Args(send)), Site: x.Site(send)}
}

// Label returns the number of the label of x's outcome, if the store keeps labels.
func (s *Stepper) Label(x *vm.Exec, actor int, frame []ir.Value, head *Message) uint32 {
	if s.Detail == space.NoLabels {
		return 0
	}
	class, label := s.Actors[actor].Class, graph.Label{Actor: actor, Resumed: head == nil}
	switch {
	case s.Detail == space.Moves:
		label.Resumed = false
	case head == nil:
		label.Handler = class.Handling(frame)
		label.Message = label.Handler
	default:
		label.Handler = s.Program.Messages[head.Index].Name
		label.Message = label.Handler + "(" + strings.Join(s.Program.FormatArgs(head.Index, head.Args), ", ") + ")"
	}
	label.Output = graph.Output(x.Prints)
	s.choices = s.choices[:0]
	for _, c := range x.Choices {
		// Fairness is owed to the choice as it is written, though its code may exist twice.
		s.choices = append(s.choices, graph.Choice{Site: class.Span(c.Site).Start, Index: c.Index, Of: c.Of})
	}
	label.Choices = s.choices
	return s.InternLabel(label)
}

// Label is a label and its number.
type Label struct {
	graph.Label
	id uint32
}

// InternLabel returns a label's number.
func (s *Stepper) InternLabel(label graph.Label) uint32 {
	key := binary.AppendVarint(s.key[:0], int64(2*label.Actor)+ir.Truth(label.Resumed))
	key = binary.AppendUvarint(key, uint64(len(label.Choices)))
	for _, c := range label.Choices {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(c.Site)), uint64(c.Index))
	}
	for _, text := range [...]string{label.Message, label.Output} {
		key = append(binary.AppendUvarint(key, uint64(len(text))), text...)
	}
	if f := label.Fault; f != nil {
		key = append(binary.AppendUvarint(binary.AppendUvarint(key, uint64(f.Place.Line)), uint64(f.Place.Column)), f.Message...)
	}
	s.key = key
	return s.Labels.Intern(key, func(id uint32) *Label {
		s.Charge(entryBytes + 3*len(key) + 24*len(label.Choices))
		kept := label
		kept.Choices = append([]graph.Choice(nil), label.Choices...)
		return &Label{Label: kept, id: id}
	}).id
}
