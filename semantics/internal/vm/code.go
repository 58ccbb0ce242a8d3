// Package vm runs one step of one actor.
//
// A step is a pure function of the actor's variables, its suspended handler and
// one message. It knows nothing of mailboxes but how much room they have, so its
// outcomes can be memoized. Each class compiles to register code over one flat
// file of words: the actor itself, the sender, the variables, the locals of the
// running function, scratch, and constants. A call saves the caller's locals on
// a stack, so every operand is a fixed index. Data made at run time lives in a heap that is
// decoded when a step begins, and encoded again in canonical form when it ends.
package vm

import (
	"cmp"
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/semantics/internal/flow"
)

// The limits of one step. Passing maxCalls is a runtime violation; passing
// another leaves the result inconclusive.
const (
	maxCalls        = 1000       // unless the program says otherwise
	MaxPasses       = 50_000_000 // loop passes and calls
	MaxAlternatives = 65_536
	maxLines        = 4_000_000
	maxSavedWords   = 32 << 20
)

type opcode uint8

// The operations up to opAddIfLt run in the inner loop, which makes no calls.
const (
	opMove    opcode = iota // r[a] = r[b]
	opAdd                   // r[a] = r[b] + r[c]
	opSub                   // r[a] = r[b] - r[c]
	opMul                   // r[a] = r[b] * r[c]
	opDiv                   // r[a] = r[b] / r[c]
	opRem                   // r[a] = r[b] % r[c]
	opGet                   // r[a] = r[b + r[c]], where r[c] < d
	opAddGet                // r[a] = r[e] + r[b + r[c]], where r[c] < d
	opPut                   // r[a + r[c]] = r[b], where r[c] < d
	opIndex                 // r[a] = r[b] + r[c]*e, where r[c] < d
	opGetAt                 // r[a] = r[r[b]]
	opPutAt                 // r[r[a]] = r[b]
	opJump                  // go to c; every jump burns e fuel
	opIfEq                  // go to c if r[a] == r[b]
	opIfNe                  // go to c if r[a] != r[b]
	opIfLt                  // go to c if r[a] < r[b]
	opIfLe                  // go to c if r[a] <= r[b]
	opAddIfLt               // r[a] += r[d], then as opIfLt

	opCopy    // d words from address r[b] to address r[a]
	opZero    // d words at a
	opSame    // r[a] = whether the d words of kind e at addresses r[b] and r[c] are equal
	opBinary  // r[a] = r[b] op r[c], for operator d and kind e
	opUnary   // r[a] = op r[b], for operator d and kind e
	opConvert // r[a] = r[b], from kind d to kind e
	opIs      // r[a] = whether r[b] is of a class in tables[d]
	opChoose  // go on at each of the next d instructions
	opSend    // message c to r[a], with the d words at b; e is an afterSend
	opPrint   // the value at address r[b]
	opRead    // d characters to a
	opFail    // a failed Assert, or a Fail
	opCall    // function c, with the d words at b
	opResult  // the d words of the last result to a
	opReturn  // with the d words at address r[b]; d is -1 for no value
	opWatch   // d words at address r[a] of an observed variable were written
	opLine    // note the site, for traces

	opBuiltin  // r[a] = the result of builtins[b]
	opRange    // r[a] = each number from r[b] to r[c]
	opQuery    // r[a] = the answer, for the actor r[b] or the d words at b
	opAwait    // the replies of the d actors at b
	opFork     // function c, which first awaits the d actors at b
	opYield    // leave the rest of a constructor to later steps
	opEnd      // end the actor
	opDelay    // for r[a]
	opClock    // r[a] = reading c
	opSchedule // the next send arrives after r[a], and expires after r[b]
)

// What follows a send.
const (
	sendEndsStep = iota
	sendEndsFunction
	sendIsQuiet
)

type instr struct {
	op            opcode
	a, b, c, d, e int32
	pc            int32 // its own address
	_             int32
}

// Site is an instruction of the intermediate form.
type Site struct{ Func, PC int32 }

const (
	regSelf   = 0
	regSender = 1
	regVars   = 2
)

// Options say what the code must do besides computing.
type Options struct {
	Settings ir.Settings
	// Record keeps printed text and source lines, for traces.
	Record bool
	// Observed lists by class the variables that properties read.
	Observed [][]bool
	// Kept lists by class more variables that always matter. It may be nil.
	Kept [][]bool
	// Watch keeps track of writes to those, for Exec.Overwrites.
	Watch bool
	// ForgetDead zeroes whatever can have no effect once a step ends.
	ForgetDead bool
}

// Code is a compiled program. It is read-only, so workers share it.
type Code struct {
	Program *ir.Program
	Classes []*Class
	options Options
	classOf []*Class // by instance

	messages []layout
	special  [3]layout // of ir.ReplyMessage, AnswerMessage and StartMessage

	heaps    bool // the program has Objects
	stranded bool // its frames are lists of strands
	timed    bool
	absolute bool // it reads the absolute time
	maxCalls int
}

// Class is the code of one class.
type Class struct {
	*ir.Class
	Offsets []int // of the variables; the last item is their size
	Live    *flow.ClassLive
	Written []bool // by variable: a handler can assign it
	Slots   int    // the size of its mailbox
	Full    Cause  // what a send to a full mailbox is; NoFault if the message is dropped

	code       *Code
	room       int // what a step that knows no other actor takes the mailbox to hold
	vars       layout
	deadIdle   []int // the variables that do not matter between handlers
	timers     []int // words of the variables
	builtins   []builtin
	translated func() *native // made once, when it is first needed
	funcs      []function
	starts     map[int]int32 // instance -> index of funcs
	handlers   []int32       // by message; -1 for none
	instrs     []instr
	sites      []Site        // by instruction
	spans      []source.Span // by instruction: what a fault there points at
	tables     [][]int
	image      []ir.Value // the register file with its constants
	locals     int        // where the locals start
	scratch    int        // where they end
}

type function struct {
	*ir.Func
	offsets        []int
	size           int
	entry          int32
	entries        []int32 // where each instruction starts
	returns        []int32 // for a Call, where it goes on
	tail           []bool  // nothing is left to do from this instruction on
	ends           []bool  // only an End is
	params, locals layout
}

// Compile compiles every class.
func Compile(p *ir.Program, o Options) *Code {
	code := &Code{Program: p, options: o, timed: o.Settings.Time != "", maxCalls: cmp.Or(p.MaxCalls, maxCalls)}
	code.scan()
	for _, m := range p.Messages {
		params := make([]ir.Var, len(m.Params))
		for i, t := range m.Params {
			params[i].Type = t
		}
		code.messages = append(code.messages, layoutOf(params))
	}
	code.special = [...]layout{{size: 2, objects: []int{1}}, {size: 1, objects: []int{0}}, {}}
	var kept [][]bool
	if o.ForgetDead {
		kept = flow.Union(o.Observed, o.Kept)
	}
	constructors, vanishes := p.Constructors(), p.Uses(ir.End) || o.Settings.Faults.Crash != 0
	for c, live := range flow.Solve(p, kept) {
		class := compileClass(code, c, live)
		class.Written = class.Class.Written(constructors[c]...)
		class.Slots, class.Full = o.Settings.Capacity(class.Class), FullMailbox
		if class.Capacity == 0 && o.Settings.Mailbox == 0 {
			class.Full = MailboxBound
		} else if o.Settings.Overflow == ir.OverflowDrop {
			class.Full = NoFault
		}
		if class.room = class.Slots; vanishes || class.Deaf {
			class.room += vanishedSends
		}
		code.Classes = append(code.Classes, class)
	}
	for _, instance := range p.Instances {
		code.classOf = append(code.classOf, code.Classes[instance.Class])
	}
	return code
}

// vanishedSends is how many more messages than fit a step may send to an actor that might be gone.
const vanishedSends = 1 << 10

// scan finds out which parts of the machine the program needs, so that it pays for no other.
func (c *Code) scan() {
	p := c.Program
	c.stranded = c.timed || p.Uses(ir.New, ir.Peek, ir.Await, ir.Receive, ir.Fork, ir.Flush, ir.AllActors)
	isObject := func(v ir.Var) bool { return v.Type.Kind == ir.Object }
	for _, class := range p.Classes {
		c.heaps = c.heaps || slices.ContainsFunc(class.Vars, isObject)
	}
	p.EachFunc(func(f *ir.Func) { c.heaps = c.heaps || slices.ContainsFunc(f.Locals, isObject) })
	p.EachInstr(func(in *ir.Instr) {
		c.heaps = c.heaps || in.Code == ir.Peek
		for _, e := range in.Reads() {
			ir.Walk(e, func(e ir.Expr) {
				_, builtin := e.(*ir.Builtin)
				clock, reads := e.(*ir.Clock)
				c.heaps, c.absolute = c.heaps || builtin, c.absolute || reads && clock.Reading != ir.Waiting
			})
		}
	})
}

// Plain reports whether every actor is only a fixed row of words, which a send at most suspends.
func (c *Code) Plain() bool { return !c.heaps && !c.stranded }

// Absolute reports whether the program reads the absolute time, so that shifted states differ.
func (c *Code) Absolute() bool { return c.absolute }

// MaxCalls returns how deep calls may nest.
func (c *Code) MaxCalls() int { return c.maxCalls }

// ClassOf returns the code of an actor.
func (c *Code) ClassOf(actor int) *Class {
	if actor < len(c.classOf) {
		return c.classOf[actor]
	}
	return c.Classes[c.Program.ClassIndex(actor)]
}

// Func returns one of the class's functions, or past those the Start of one of its instances.
func (c *Class) Func(index int32) *ir.Func { return c.funcs[index].Func }

// Addresses returns how many instructions the class has.
func (c *Class) Addresses() int { return len(c.instrs) }

// Size returns how many words the variables take.
func (c *Class) Size() int { return c.Offsets[len(c.Offsets)-1] }

// Span returns the source of a site. A function's end has the function's own.
func (c *Class) Span(s Site) source.Span {
	if f := c.funcs[s.Func]; int(s.PC) < len(f.Code) {
		return f.Code[s.PC].Span
	}
	return c.funcs[s.Func].Span
}

// Instr returns the instruction at a site.
func (c *Class) Instr(s Site) *ir.Instr { return &c.funcs[s.Func].Code[s.PC] }
