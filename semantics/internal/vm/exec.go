package vm

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/host"
	"acton/internal/ir"
)

// Send is one message of a step.
type Send struct {
	To                      int
	Message                 int32
	At                      int32 // the address of its instruction
	Lost                    bool  // there was no room for it
	Sent, Arrival, Deadline int64 // in a timed model, counted from the start of the step
	receiver                int32 // an index of Exec.receivers
	from, to                int32 // its words in Exec.args
}

// Print is one piece of output.
type Print struct {
	Text    string
	Unended bool // no line end follows it
}

// Gone is the room of an actor at which messages vanish.
const Gone = -1

// Choice is one alternative that a step took.
type Choice struct {
	Site      Site
	Index, Of int
	Input     string   // what a read gave
	Value     ir.Value // what a range gave
}

// Exec runs steps of one class's actors, for one goroutine. After Take, Resume or
// Start, each Next gives one outcome, which the fields and methods describe.
type Exec struct {
	// Room, if set, says how many messages a mailbox can take, or is Gone. Otherwise each is
	// taken to be empty, and the caller finds out which sends really fit.
	Room func(actor int) int
	// Pick, if set, chooses the one alternative to follow at each choice.
	Pick func(alternatives int) int
	// Input, if set, replaces the choice among the settings' inputs.
	Input func(n int) (string, error)
	// Stopped, if set, is asked now and then during a long step.
	Stopped func() bool

	Sends     []Send
	Choices   []Choice
	Prints    []Print // only in code that records
	Last      Site    // the last instruction that ran; only in code that records
	Suspended bool    // the strand that ran has more to do
	Ended     bool    // the actor has ended
	Query     Query   // its Instr is nil if there is none
	Elapsed   int64   // under floating time, the sum of the delays
	Fault     Fault
	Passes    int // loop passes and calls of all the step's outcomes so far

	mode
	code   *Code
	class  *Class
	native *native // nil while the code is interpreted
	regs   []ir.Value
	stack  []ir.Value // for each caller: its locals, then where it goes on
	calls  int
	result []ir.Value
	missed bool // the last function returned no value
	pc     int32
	resume Site
	atomic bool // sends and prints do not end the step
	taking bool // taking the message is all of the step

	args      []ir.Value
	receivers []receiver // the instances, and then the other actors that the step sends to
	accepted  int        // sends that had room

	heap      heap.Heap
	collectAt int // the size of the heap at which it is next compacted
	operands  []ir.Value
	roots     []*ir.Value

	others       []ir.Value // the strands that are not running
	wait         Wait
	waitData     []ir.Value
	constructing bool
	starting     bool // the step is an instance's Start
	answered     bool
	answer       ir.Value

	clock          int64
	timing         timing
	handled        []ir.Value // in a timed model, the message being handled
	late           bool       // its deadline has passed
	after, expires int64      // of the next send

	// Scratch for what an outcome leaves.
	strands          []Strand
	own, frame, left []ir.Value
	polls            int

	branches branches
	loop     loopWatch
	writes   []write
	latest   []int32 // by word of the variables: its last write, from 1
	before   []ir.Value
	_        host.Padding
}

// mode is the options as the hot path tests them.
type mode struct{ whole, drops, records, watches bool }

// NewExec returns an executor for a class.
func (c *Code) NewExec(class *Class) *Exec {
	n := len(c.Program.Instances)
	o := &c.options
	x := &Exec{
		code: c, class: class, regs: append(host.Private[ir.Value](len(class.image))[:0], class.image...),
		receivers: host.Private[receiver](n), args: host.Private[ir.Value](0), stack: host.Private[ir.Value](0),
		Sends: host.Private[Send](0), Choices: host.Private[Choice](0),
		branches: branches{points: host.Private[point](0), saved: host.Private[ir.Value](0)},
		mode:     mode{whole: o.Settings.Step == ir.StepHandler, drops: o.Settings.Overflow == ir.OverflowDrop, records: o.Record, watches: o.Watch},
	}
	if o.Watch {
		x.latest = host.Private[int32](class.Size())
	}
	return x
}

// Accelerate makes the executor run machine code where the platform allows. That pays only for
// an actor whose steps are not memoized.
func (x *Exec) Accelerate() { x.native = x.class.translated() }

// Vars returns the variables: to read after a step. Load fills them; for a Plain program a copy does as well.
func (x *Exec) Vars() []ir.Value { return x.regs[regVars:x.class.locals] }

// Site returns where a send is.
func (x *Exec) Site(s *Send) Site { return x.class.sites[s.At] }

// Args returns the arguments of a send.
func (x *Exec) Args(s *Send) []ir.Value { return x.args[s.from:s.to] }

// Take prepares the step in which an idle actor takes a message.
func (x *Exec) Take(self int, m *ir.Envelope) {
	x.begin(self, m.Sender)
	x.resume = Site{Func: x.class.handlers[m.Index]}
	x.enterWith(x.resume.Func, m.Args)
	if x.taking = !x.atomic && x.drops; x.code.timed {
		x.timing, x.late = timing{arrival: m.Arrival - x.clock, deadline: Earlier(m.Deadline, x.clock), waited: x.clock - m.Arrival}, m.Deadline < x.clock
		x.handled = append(append(x.handled, ir.Value(m.Index), m.Sender), m.Args...)
	}
}

// Start prepares an instance's constructor, and reports whether it has one.
func (x *Exec) Start(self int) bool {
	f, ok := x.class.starts[self]
	if ok {
		x.begin(self, ir.ActorValue(self))
		x.enter(f, nil)
		x.atomic, x.constructing, x.starting = true, true, true
	}
	return ok
}

func (x *Exec) begin(self int, sender ir.Value) {
	x.regs[regSelf], x.regs[regSender] = ir.ActorValue(self), sender
	x.unsend(0)
	x.unwrite(0)
	x.stack, x.calls, x.Passes = x.stack[:0], 0, 0
	x.Choices, x.Prints = x.Choices[:0], x.Prints[:0]
	x.atomic, x.taking = x.whole, false
	x.branches.reset()
	if x.constructing, x.starting = false, false; x.code.stranded {
		x.receivers, x.others, x.handled = x.receivers[:len(x.code.classOf)], x.others[:0], x.handled[:0]
		x.answered, x.late, x.Elapsed, x.timing = false, false, 0, timing{deadline: ir.NoDeadline}
	}
}

// enterWith enters a function whose arguments come from another actor, with their heap.
func (x *Exec) enterWith(index int32, args []ir.Value) {
	params := &x.class.funcs[index].params
	if x.enter(index, args[:params.size]); x.code.heaps {
		x.receive(params, args, x.regs[x.class.locals:])
	}
}

func (x *Exec) enter(index int32, args []ir.Value) {
	f := &x.class.funcs[index]
	if x.pc = f.entry; f.size > 0 {
		locals := x.regs[x.class.locals:][:f.size]
		clear(locals[copy(locals, args):])
	}
	if x.records {
		x.Last = Site{Func: index, PC: int32(len(f.Code))}
	}
}

// Next runs to the next outcome, and reports whether there was one.
func (x *Exec) Next() bool {
	return (x.branches.outcomes == 0 || len(x.branches.points) > 0) && x.next()
}

func (x *Exec) next() bool {
	first := x.branches.outcomes == 0
	if !first && !x.backtrack() {
		return false
	}
	x.branches.outcomes++
	x.Suspended, x.Ended, x.Query.Instr, x.Fault.Cause = false, false, nil, NoFault
	switch {
	case x.late:
		x.pc++
		x.fail(Fault{Cause: MissedDeadline, Index: -x.timing.deadline})
	case first && x.taking:
		x.suspend(x.resume)
	case x.branches.outcomes > MaxAlternatives:
		x.giveUp(TooManyAlternatives)
	case x.Passes >= pollEvery && x.exhausted():
	default:
		if first && x.watches {
			x.before = append(x.before[:0], x.Vars()...)
		}
		x.run()
	}
	return true
}

func (x *Exec) run() {
	fuel := x.loop.reset(x.records)
	for {
		var left int32
		if x.native != nil {
			x.pc, left = x.native.compute(x.regs, x.pc, fuel)
		} else {
			x.pc, left = compute(x.class.instrs, x.regs, x.pc, fuel)
		}
		x.Passes += int(fuel - left)
		if fuel = left; fuel < 0 {
			if fuel = 0; x.endless() {
				return
			}
			continue
		}
		in := &x.class.instrs[x.pc]
		x.pc++
		switch {
		case in.op == opSend:
			if !x.send(in) || in.e == sendEndsFunction && x.calls == 0 || in.e != sendIsQuiet && !x.goesOn() {
				return
			}
		case in.op == opBuiltin:
			if !x.builtin(in) {
				return
			}
			if x.heap.Words() > x.collectAt {
				fuel = 0 // so that the next backward jump collects the garbage
			}
		case in.op == opReturn && x.calls == 0, in.d >= bulkWords && x.bulk(in), !x.perform(in):
			return
		}
	}
}

// perform runs an instruction that compute left, and reports whether the step goes on.
func (x *Exec) perform(in *instr) bool {
	r := x.regs
	switch in.op {
	case opReturn:
		x.leave(in)
	case opChoose:
		return x.choose(int(in.d))
	case opCall:
		return x.call(in)
	case opResult:
		if x.missed {
			return x.fail(Fault{Cause: NoResult})
		}
		copy(r[in.a:in.a+in.d], x.result)
	case opPrint:
		return x.print(in) && (x.atomic || x.class.Instr(x.site()).Quiet || x.goesOn())
	case opRead:
		return x.read(in)
	case opCopy:
		copy(r[r[in.a]:][:in.d], r[r[in.b]:])
	case opZero:
		clear(r[in.a:][:in.d])
	case opSame:
		r[in.a] = ir.Truth(slices.EqualFunc(r[r[in.b]:][:in.d], r[r[in.c]:][:in.d], func(a, b ir.Value) bool {
			same, _ := ir.Apply(ir.Eq, ir.Kind(in.e), a, b)
			return same != 0
		}))
	case opBinary:
		v, ok := ir.Apply(ir.Op(in.d), ir.Kind(in.e), r[in.b], r[in.c])
		if !ok {
			return x.fail(Fault{Cause: DivisionByZero})
		}
		r[in.a] = v
	case opUnary:
		r[in.a] = ir.ApplyUnary(ir.Op(in.d), ir.Kind(in.e), r[in.b])
	case opConvert:
		r[in.a] = ir.Converted(ir.Kind(in.d), ir.Kind(in.e), r[in.b])
	case opIs:
		r[in.a] = ir.Truth(x.code.Program.IsOf(r[in.b], x.class.tables[in.d]))
	case opWatch:
		x.noteWrite(int(r[in.a]), int(in.d))
	case opLine:
		x.Last = x.site()
	case opFail:
		return x.refuse(in)
	case opRange:
		return x.chooseRange(in)
	case opQuery:
		return x.query(in)
	case opAwait:
		return x.await(in)
	case opFork:
		return x.fork(in)
	case opYield:
		x.suspend(x.following())
		return false
	case opEnd:
		x.Ended = true
		return false
	case opDelay:
		return x.delay(r[in.a])
	case opClock:
		r[in.a] = x.readClock(ir.Reading(in.c))
	case opSchedule:
		return x.schedule(in)
	case opDiv, opRem:
		return x.fail(Fault{Cause: DivisionByZero})
	default: // compute stops at any other operation only for a bad index
		return x.fail(Fault{Cause: BadIndex, Index: r[in.c], Size: int(in.d)})
	}
	return true
}

// site is that of the instruction being performed.
func (x *Exec) site() Site { return x.class.sites[x.pc-1] }

func (x *Exec) call(in *instr) bool {
	if x.calls == x.code.maxCalls {
		return x.fail(Fault{Cause: TooDeep})
	}
	if len(x.stack) > maxSavedWords {
		return x.giveUp(TooMuchData)
	}
	if x.Passes++; x.tired() {
		return false
	}
	x.push(x.site().Func, x.regs[x.class.locals:], x.pc)
	x.enter(in.c, x.regs[in.b:][:in.d])
	return x.collect(in.c)
}

func (x *Exec) push(caller int32, locals []ir.Value, pc int32) {
	x.stack = append(append(x.stack, locals[:x.class.funcs[caller].size]...), ir.Value(pc))
	x.calls++
}

// caller splits the last caller off a stack.
func (x *Exec) caller(stack []ir.Value) (call Site, locals, rest []ir.Value) {
	top := len(stack) - 1
	call = x.class.sites[stack[top]-1]
	start := top - x.class.funcs[call.Func].size
	return call, stack[start:top], stack[:start]
}

func (x *Exec) leave(in *instr) {
	if x.missed = in.d < 0; !x.missed {
		x.result = append(x.result[:0], x.regs[x.regs[in.b]:][:in.d]...)
	}
	x.pc = int32(x.stack[len(x.stack)-1])
	_, locals, rest := x.caller(x.stack)
	copy(x.regs[x.class.locals:], locals)
	x.stack = rest
	x.calls--
}
