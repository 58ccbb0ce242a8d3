package vm

import (
	"acton/internal/heap"
	"acton/internal/ir"
)

// A step may need something that lies outside its actor: a free name, another actor's
// variable, a reply. It then ends its outcome with a Query, and is resumed at once with the
// answer. Each part is still a pure function of the actor and one message, so each is memoized.

// Query is a New, Peek, Receive, Flush or AllActors that waits for its answer. Before the
// initial state an Await is one too.
type Query struct {
	*ir.Instr
	Site   Site
	Target int        // of a Peek
	Args   []ir.Value // of a New with their heap, or the actors of an Await; good until the next outcome
}

// Asker returns the index of the strand that waits for an answer.
func Asker(frame []ir.Value) int {
	var few [2]Strand
	for i, s := range Strands(few[:0], frame) {
		if s.Wait >= Asking {
			return i
		}
	}
	return -1
}

// IsConstructing reports whether a frame is that of a constructor, within its one step.
func IsConstructing(frame []ir.Value) bool {
	return len(frame) > 1 && frame[0] == strandsMark && Wait(frame[1]) == Constructing
}

// Answer prepares the rest of the step that asked a Query. The answer is an Object and its heap.
func (x *Exec) Answer(self int, frame, answer []ir.Value) {
	x.Resume(self, frame, Asker(frame))
	x.answer, x.answered = heap.Moved(answer[0], x.heap.Decode(answer[1:])), true
}

// Construct prepares the part of a step that a new actor runs.
func (x *Exec) Construct(self, f int, creator ir.Value, args []ir.Value) {
	x.begin(self, creator)
	x.enterWith(int32(f), args)
	x.atomic, x.constructing = true, true
}

func (x *Exec) query(in *instr) bool {
	asked := x.class.Instr(x.site())
	if x.answered {
		if x.answered = false; asked.Dst != nil {
			if kind := asked.Dst.Type().Kind; asked.Code == ir.Peek && kind != ir.Object {
				x.regs[in.a] = x.heap.At(x.answer).Items[0]
			} else {
				x.regs[in.a] = ir.Converted(ir.Object, kind, x.answer)
			}
		}
		return asked.Quiet || asked.Code != ir.New && asked.Code != ir.Flush || x.goesOn()
	}
	x.Query = Query{Instr: asked, Site: x.site()}
	switch asked.Code {
	case ir.Peek:
		if x.Query.Target = int(x.regs[in.b]) - 1; x.Query.Target < 0 {
			x.Query = Query{}
			return x.fail(Fault{Cause: Refused, Err: errPeekAtNobody})
		}
	case ir.New:
		params := &x.code.Classes[asked.Index].funcs[asked.Func].params
		x.operands = params.encode(&x.heap, append(x.operands[:0], x.regs[in.b:][:in.d]...), 0)
		x.Query.Args = x.operands
	default:
	}
	wait := Asking
	if x.constructing {
		wait = Constructing
	}
	return x.pause(x.site(), wait)
}

// Peeked returns the answer to a Peek at a variable, given the variables and heap of its actor.
func (c *Class) Peeked(vars []ir.Value, v int) []ir.Value {
	if vars == nil {
		vars = make([]ir.Value, c.Size())
	}
	h := heap.Decoded(vars[c.Size():])
	answer := []ir.Value{vars[c.Offsets[v]]}
	if c.Vars[v].Type.Kind != ir.Object { // a word of any other kind travels in a cell
		answer[0] = h.New(0, heap.Raw, []ir.Value{answer[0]})
	}
	return h.Encode(answer, []*ir.Value{&answer[0]})
}

// pause ends the outcome with the strand suspended before an instruction.
func (x *Exec) pause(at Site, wait Wait) bool {
	x.resume, x.Suspended, x.wait = at, true, wait
	return false
}

func (x *Exec) following() Site {
	at := x.site()
	return Site{Func: at.Func, PC: at.PC + 1}
}

// awaited returns the data of an Awaiting strand for the Await or Fork that is running.
func (x *Exec) awaited(in *instr) []ir.Value {
	at := x.site()
	x.waitData = append(x.waitData[:0], ir.Value(at.Func), ir.Value(at.PC))
	for i, ticket := range x.class.Instr(at).Tickets {
		x.waitData = append(x.waitData, ir.Value(ticket), x.regs[int(in.b)+i])
	}
	return x.waitData
}

func (x *Exec) await(in *instr) bool {
	if x.awaited(in); x.constructing {
		// The machine lets the awaited actors reply at once, and then gives an empty answer.
		if x.answered {
			x.answered = false
			return true
		}
		x.Query = Query{Instr: x.class.Instr(x.site()), Site: x.site(), Args: x.regs[in.b:][:in.d]}
		return x.pause(x.site(), Constructing)
	}
	return x.pause(x.following(), Awaiting)
}

func (x *Exec) fork(in *instr) bool {
	if len(x.others) > heap.MaxWords {
		return x.giveUp(TooMuchData)
	}
	stack := append([]ir.Value{x.regs[regSender], ir.Value(in.c), 0}, make([]ir.Value, x.class.funcs[in.c].size)...)
	strand := Strand{Stack: stack}
	if in.d > 0 {
		strand.Wait, strand.data = Awaiting, x.awaited(in)
	}
	x.others = strand.appendTo(x.others)
	return true
}

// Serve prepares the handling of a request that a constructor awaits, which runs to its end at once.
func (x *Exec) Serve(self int, m *ir.Envelope) {
	x.Take(self, m)
	x.atomic, x.constructing, x.taking = true, true, false
}
