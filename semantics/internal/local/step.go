package local

import (
	"context"
	"slices"
	"sync/atomic"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/vm"
)

// Step is all that an actor can do with one message or strand, whatever the other mailboxes hold.
type Step struct {
	Outcomes []Outcome
	Visible  bool // some outcome changes what a property reads
}

// Outcome is a step with its choices settled. In a general model it may be only the part
// of a step up to a Query.
type Outcome struct {
	Core    *Core // nil with a Fault, except in a real run
	Sends   []Send
	Fault   vm.Cause
	Label   uint32 // in a model that is not general
	Choices []int
	Query   *vm.Query
	Detail  *Detail // in a real run, and in a general model with labels
}

// Detail is what traces and labels show of an outcome.
type Detail struct {
	Prints  []vm.Print
	Choices []vm.Choice
	Last    vm.Site
	Fault   vm.Fault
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
	// Prepare, if set, is called before each run of the interpreter. A real run gives it its choices there.
	Prepare func(x *vm.Exec)

	stopped    func() bool
	execs      []*vm.Exec // by class
	slots      map[int]int
	madeTables View[Tables]
	recent     [1 << 10]*Message
	last       []lastStep // by instance
	key        []byte
	choices    []graph.Choice
	ran        [][]bool // by slot and message
	known      knownFacts
	charged    int
	actors     []Actor
	boxes      []*Message
	nodes      []Node
}

// NewStepper returns a stepper that gives up on long steps once ctx is done.
func (s *Store) NewStepper(ctx context.Context) *Stepper {
	return s.NewStepperUntil(func() bool { return ctx.Err() != nil })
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
	return s.NewStepperUntil(func() bool { polls++; return polls > trialPolls })
}

// Spent reports whether a trial has done all the work that it may.
func (s *Stepper) Spent() bool { return s.Interrupted || s.Passes > trialPasses }

// NewStepperUntil returns a stepper that gives up on long steps once stopped says so.
func (s *Store) NewStepperUntil(stopped func() bool) *Stepper {
	return &Stepper{
		Store: s, stopped: stopped, execs: make([]*vm.Exec, len(s.Code.Classes)),
		slots: map[int]int{}, madeTables: View[Tables]{Table: &s.made}, last: make([]lastStep, len(s.Actors)),
	}
}

// Stopped reports whether to give up, and sets Interrupted if so. Every long loop asks now and then.
func (s *Stepper) Stopped() bool {
	s.Interrupted = s.Interrupted || s.stopped()
	return s.Interrupted
}

const (
	// mostRemembered bounds the messages for which a core keeps a row of steps.
	mostRemembered = 1 << 10
	mostMemo       = 256 << 20 // bytes
)

// Step returns what a core does with a message or, if that is nil, with the rest of its handler.
func (s *Stepper) Step(slot int, core *Core, m *Message) *Step { return s.step(slot, core, m, 0) }

// Resume returns what a core does with one of its strands.
func (s *Stepper) Resume(slot int, core *Core, strand int) *Step {
	return s.step(slot, core, nil, strand)
}

// step looks in the core's memo. A core is asked either about messages or about strands,
// never both, so one row serves.
func (s *Stepper) step(slot int, core *Core, m *Message, strand int) *Step {
	key := strand
	if m != nil {
		key = int(m.ID)
	}
	if row := core.steps.Load(); row != nil && key < len(*row) {
		if step := (*row)[key].Load(); step != nil {
			return step
		}
	}
	if s.isByValue(slot) {
		return s.byValueStep(slot, core, m)
	}
	step, bytes := s.evaluate(slot, core, m, strand)
	if !s.Real && !s.Interrupted && key < mostRemembered && s.memo.Load() < min(s.Memory/8, mostMemo) {
		s.memo.Add(int64(bytes + core.remember(key, step)))
	}
	return step
}

type lastStep struct {
	core *Core
	head *Message
	step *Step
}

// byValueStep keeps only an actor's last step, which a reduction asks for again and again.
func (s *Stepper) byValueStep(slot int, core *Core, head *Message) *Step {
	last := &s.last[slot]
	if last.core != core || last.head != head {
		step, _ := s.evaluate(slot, core, head, 0)
		*last = lastStep{core, head, step}
	}
	return last.step
}

// remember returns the bytes that it took. A step lost to a race is just computed again.
func (c *Core) remember(key int, step *Step) (bytes int) {
	row := c.steps.Load()
	if row == nil || key >= len(*row) {
		longer := make([]atomic.Pointer[Step], key+1+key/2)
		for i := 0; row != nil && i < len(*row); i++ {
			longer[i].Store((*row)[i].Load())
		}
		row, bytes = &longer, 24+8*len(longer)
		c.steps.Store(row)
	}
	(*row)[key].Store(step)
	return bytes
}

func (s *Stepper) evaluate(slot int, core *Core, m *Message, strand int) (*Step, int) {
	x := s.Load(slot, core)
	if m == nil {
		x.Resume(s.At(slot).Number, core.Frame, strand)
	} else if !s.beginWith(x, slot, core, m) {
		return &Step{Outcomes: []Outcome{{Core: core, Detail: &Detail{}}}}, entryBytes
	}
	return s.Outcomes(x, slot, core, m)
}

// Load returns the interpreter for a slot, with a core's variables in it.
func (s *Stepper) Load(slot int, core *Core) *vm.Exec {
	x := s.Exec(slot)
	if x.Load(core.Vars, core.Clock); s.Prepare != nil {
		s.Prepare(x)
	}
	return x
}

// beginWith prepares the step for any message, and reports whether there is code to run.
func (s *Stepper) beginWith(x *vm.Exec, slot int, core *Core, m *Message) bool {
	switch self := s.At(slot).Number; {
	case m.Index >= 0:
		s.Begin(x, slot, nil, m)
	case m.Index == vm.AnswerMessage:
		x.Answer(self, core.Frame, m.Args)
	case m.Index == vm.StartMessage:
		return x.Start(self)
	default:
		x.Construct(self, vm.ConstructMessage(m.Index), m.Sender, m.Args)
	}
	return true
}

// Outcomes runs a step that has been prepared. It also returns the bytes that they take.
func (s *Stepper) Outcomes(x *vm.Exec, slot int, core *Core, m *Message) (step *Step, bytes int) {
	step = &Step{}
	byValue := 0
	for (len(step.Outcomes) == 0 || s.Affords(bytes+byValue)) && x.Next() {
		o := s.outcome(x, slot, core, m)
		step.Visible = step.Visible || o.Core != nil && s.At(slot).Sees(core, o.Core)
		step.Outcomes = append(step.Outcomes, o)
		bytes += 144 + 16*cap(o.Sends) + 8*cap(o.Choices)
		if s.isByValue(slot) {
			byValue += 8 * len(core.Words)
		}
	}
	s.Passes += x.Passes + len(step.Outcomes)*(4+len(core.Words)/8)
	return step, bytes
}

func (s *Stepper) outcome(x *vm.Exec, slot int, before *Core, m *Message) (o Outcome) {
	vars, frame := s.Finish(x, slot)
	switch o.Fault = x.Fault.Cause; {
	case x.Ended:
		o.Core = s.Absent(slot)
	case o.Fault == vm.NoFault || s.Real:
		o.Core = s.CoreWith(slot, vars, frame, Status{Clock: before.Clock + x.Elapsed, Duplicate: before.Duplicate && len(frame) > 0})
	}
	for i := range x.Sends {
		o.Sends = append(o.Sends, s.sent(x, slot, before.Clock, &x.Sends[i]))
	}
	for _, c := range x.Choices {
		o.Choices = append(o.Choices, c.Index)
	}
	if x.Query.Instr != nil && o.Fault == vm.NoFault {
		o.Query = new(x.Query)
		o.Query.Args = slices.Clone(x.Query.Args)
	}
	if s.Real || s.General && s.Detail != space.NoLabels {
		o.Detail = &Detail{Prints: slices.Clone(x.Prints), Choices: slices.Clone(x.Choices), Last: x.Last, Fault: x.Fault}
	} else if !s.General {
		o.Label = s.Label(x, slot, before.Frame, m)
	}
	return o
}

// Affords reports whether the budget has room for more bytes. If not, they are charged
// so that the search sees why, and the stepper is Interrupted.
func (s *Stepper) Affords(bytes int) bool {
	if !s.Interrupted && !s.Real && s.Bytes()+int64(bytes) > s.Memory {
		s.Charge(bytes)
		s.Interrupted = true
	}
	return !s.Interrupted
}

// Exec returns the interpreter for a slot.
func (s *Stepper) Exec(slot int) *vm.Exec {
	t := s.At(slot)
	x := &s.execs[s.Program.ClassIndex(t.Number)]
	if *x == nil {
		*x = s.Code.NewExec(t.Class)
		(*x).Stopped = s.Stopped
	}
	if s.isByValue(slot) {
		(*x).Accelerate()
	}
	return *x
}

// Begin prepares the step of an actor, whose variables are in x, that takes a message or,
// if that is nil, goes on with a frame of one strand.
func (s *Stepper) Begin(x *vm.Exec, slot int, frame []ir.Value, m *Message) {
	if m == nil {
		x.Resume(slot, frame, 0)
		return
	}
	if slot >= len(s.ran) || s.ran[slot] == nil || !s.ran[slot][m.Index] {
		s.noteRun(slot, m.Index)
	}
	x.Take(s.At(slot).Number, &m.Envelope)
}

// Finish forgets what is dead in x's outcome, and returns its variables and frame, good until the next call.
func (s *Stepper) Finish(x *vm.Exec, slot int) (vars, frame []ir.Value) {
	if !x.Suspended && !s.forgets {
		return x.Vars(), nil
	}
	if s.watched && x.Wrote() {
		s.noteOverwrites(x, s.At(slot).Number)
	}
	return x.Leave()
}

// Sent returns a message of x's outcome, in a model without time.
func (s *Stepper) Sent(x *vm.Exec, slot int, send *vm.Send) Send { return s.sent(x, slot, 0, send) }

// sent is given the clock at which the step began, since a mailbox's times count from the state's own zero.
func (s *Stepper) sent(x *vm.Exec, slot int, clock int64, send *vm.Send) Send {
	e := ir.Envelope{Index: int(send.Message), Sender: ir.ActorValue(s.At(slot).Number), Args: x.Args(send)}
	if s.Settings.Time != "" {
		e.Arrival, e.Deadline = clock+send.Arrival, vm.Earlier(send.Deadline, -clock)
	}
	if e.Index == ir.ReplyMessage && !s.Real {
		e.Sender = ir.Nobody // the ticket says all that the receiver can know
	}
	if s.ForgetDead && !s.Code.Plain() {
		e.Args = slices.Clone(e.Args) // the next alternative may send the same words
	}
	m := s.Post(s.SlotOf(send.To), &e)
	if s.Real {
		m.Note.Sent = clock + send.Sent
	}
	return Send{Message: m, Site: x.Site(send)}
}
