package vm

import (
	"slices"

	"acton/internal/ir"
)

// A frame is a suspended handler, as words. It names instructions of the intermediate
// form, so it fits any Code of a program. An idle actor has an empty frame.
//
// A call stack is the sender, and then for each open function, from the innermost out, its
// index, its next instruction and its locals. In a program whose handlers can only be
// suspended after a send, the frame is one such stack. In any other it is the word
// strandsMark and then a list of strands, in the order of their outermost functions. Each
// is its Wait, the lengths of its data and its stack, and then those two.

const (
	strandsMark  = -1
	strandHeader = 3
)

// Wait says what a strand needs in order to go on.
type Wait ir.Value

// The waits.
const (
	Ready Wait = iota
	// Awaiting needs replies. Its data is the site that asked, and then a ticket and an actor for each.
	Awaiting
	// Delayed needs time to pass.
	Delayed
	// Asking needs the answer to a Query, within the same step. Asking inside a constructor is Constructing.
	Asking
	Constructing
)

// Strand is one thread of a suspended handler. Its slices are parts of the frame.
type Strand struct {
	Wait  Wait
	data  []ir.Value
	Stack []ir.Value
}

// Strands appends the strands of a frame.
func Strands(strands []Strand, frame []ir.Value) []Strand {
	if len(frame) == 0 {
		return strands
	}
	if frame[0] != strandsMark {
		return append(strands, Strand{Stack: frame})
	}
	return splitStrands(strands, frame[1:])
}

func splitStrands(strands []Strand, words []ir.Value) []Strand {
	for len(words) > 0 {
		stack := strandHeader + words[1]
		end := stack + words[2]
		strands, words = append(strands, Strand{Wait: Wait(words[0]), data: words[strandHeader:stack], Stack: words[stack:end]}), words[end:]
	}
	return strands
}

func (s *Strand) appendTo(words []ir.Value) []ir.Value {
	return append(append(append(words, ir.Value(s.Wait), ir.Value(len(s.data)), ir.Value(len(s.Stack))), s.data...), s.Stack...)
}

// Awaited returns how many replies an Awaiting strand needs.
func (s *Strand) Awaited() int {
	if s.Wait != Awaiting {
		return 0
	}
	return len(s.data)/2 - 1
}

// Reply returns the ticket of the i-th reply that the strand needs, and the actor that owes it.
func (s *Strand) Reply(i int) (ticket ir.Value, from int) {
	return s.data[2+2*i], int(s.data[3+2*i]) - 1
}

// Asked returns the Await or Fork at which an Awaiting strand began to wait.
func (s *Strand) Asked() Site { return Site{Func: int32(s.data[0]), PC: int32(s.data[1])} }

// Frame appends the frame that the outcome leaves, with nothing forgotten yet.
func (x *Exec) Frame(frame []ir.Value) []ir.Value {
	if !x.code.stranded {
		return x.appendStack(frame)
	}
	x.strands = splitStrands(x.strands[:0], x.others)
	if x.own = x.appendStack(x.own[:0]); x.Suspended {
		if x.wait != Awaiting {
			x.waitData = x.appendTiming(x.waitData[:0])
		}
		x.strands = append(x.strands, Strand{Wait: x.wait, data: x.waitData, Stack: x.own})
	}
	if len(x.strands) == 0 {
		return frame
	}
	slices.SortStableFunc(x.strands, func(a, b Strand) int { return int(x.class.Outermost(a.Stack) - x.class.Outermost(b.Stack)) })
	frame = append(frame, strandsMark)
	for i := range x.strands {
		frame = x.strands[i].appendTo(frame)
	}
	return frame
}

func (x *Exec) appendStack(frame []ir.Value) []ir.Value {
	if !x.Suspended {
		return frame
	}
	at, stack := x.resume, x.stack
	locals := x.regs[x.class.locals:][:x.class.funcs[at.Func].size]
	frame = append(frame, x.regs[regSender])
	for {
		frame = append(append(frame, ir.Value(at.Func), ir.Value(at.PC)), locals...)
		if len(stack) == 0 {
			return frame
		}
		at, locals, stack = x.caller(stack)
	}
}

// Resume prepares the step that goes on with one strand of a frame.
func (x *Exec) Resume(self int, frame []ir.Value, strand int) {
	if frame[0] != strandsMark {
		x.begin(self, frame[0])
		x.load(frame[1:], true)
		return
	}
	x.strands = Strands(x.strands[:0], frame)
	own := &x.strands[strand]
	x.begin(self, own.Stack[0])
	for i := range x.strands {
		if i != strand {
			x.others = x.strands[i].appendTo(x.others)
		}
	}
	if own.Wait == Constructing {
		x.atomic, x.constructing = true, true
	}
	if x.code.timed {
		x.loadTiming(own)
	}
	x.load(own.Stack[1:], true)
}

func (x *Exec) load(stack []ir.Value, innermost bool) {
	at, locals, rest := x.class.split(stack)
	if len(rest) > 0 {
		x.load(rest, false)
	}
	f := &x.class.funcs[at.Func]
	if innermost {
		copy(x.regs[x.class.locals:], locals)
		x.pc, x.Last = f.entries[at.PC], at
	} else {
		x.push(at.Func, locals, f.returns[at.PC])
	}
}

func (c *Class) split(stack []ir.Value) (at Site, locals, rest []ir.Value) {
	at = Site{Func: int32(stack[0]), PC: int32(stack[1])}
	end := 2 + c.funcs[at.Func].size
	return at, stack[2:end], stack[end:]
}

// eachFunction gives the next instruction of each function of a call stack, and its locals.
func (c *Class) eachFunction(stack []ir.Value, visit func(at Site, locals []ir.Value)) {
	for rest, inner := stack[1:], false; len(rest) > 0; inner = true {
		at, locals, outer := c.split(rest)
		if inner {
			at.PC++ // a caller goes on after its Call
		}
		visit(at, locals)
		rest = outer
	}
}

// Sites returns where each function of a frame goes on: strand by strand, from the innermost out.
func (c *Class) Sites(frame []ir.Value) []Site {
	var sites []Site
	for _, s := range Strands(nil, frame) {
		c.eachFunction(s.Stack, func(at Site, _ []ir.Value) { sites = append(sites, at) })
	}
	return sites
}

// Outermost returns the index of the function with which a call stack began.
func (c *Class) Outermost(stack []ir.Value) (f int32) {
	c.eachFunction(stack, func(at Site, _ []ir.Value) { f = at.Func })
	return f
}

// Handling returns the name of the handler of a frame, or of one of its call stacks.
func (c *Class) Handling(frame []ir.Value) string {
	return c.funcs[c.Outermost(Strands(nil, frame)[0].Stack)].Name
}
