// Package vm runs one step of one actor.
//
// A step is a pure function of the actor's variables, its suspended handler and
// one message. It knows nothing of mailboxes but how much room they have, so its
// outcomes can be memoized. Each class compiles to register code over one flat
// file of words: the actor itself, the sender, the variables, the locals of the
// running function, scratch, and constants. A call saves the caller's locals on
// a stack, so every operand is a fixed index.
package vm

import (
	"acton/internal/ir"
	"acton/internal/source"
	"acton/semantics/internal/flow"
)

// The limits of one step. Passing MaxCalls is a runtime violation; passing
// another leaves the result inconclusive.
const (
	MaxCalls        = 1000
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
	opSend    // message c to r[a], with the d words at b; e is 1 if the function then ends
	opPrint   // the value at address r[b]
	opRead    // d characters to a
	opFail    // a failed Assert, or a Fail
	opCall    // function c, with the d words at b
	opResult  // the d words of the last result to a
	opReturn  // with the d words at address r[b]; d is -1 for no value
	opWatch   // d words at address r[a] of an observed variable were written
	opLine    // note the site, for traces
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
	// Watch keeps track of writes to those, for Exec.Overwrites.
	Watch bool
	// ForgetDead zeroes whatever can have no effect once a step ends.
	ForgetDead bool
}

// Code is a compiled program. It is read-only, so workers share it.
type Code struct {
	Program    *ir.Program
	Classes    []*Class
	options    Options
	capacities []int
	accepts    [][]bool // by instance and message
}

// Class is the code of one class.
type Class struct {
	*ir.Class
	Offsets []int // of the variables; the last item is their size
	Live    *flow.ClassLive
	Written []bool // by variable: a handler can assign it

	funcs    []function
	starts   map[int]int32 // instance -> index of funcs
	handlers []int32       // by message; -1 for none
	instrs   []instr
	sites    []Site        // by instruction
	spans    []source.Span // by instruction: what a fault there points at
	tables   [][]int
	image    []ir.Value // the register file with its constants
	locals   int        // where the locals start
	scratch  int        // where they end
}

type function struct {
	*ir.Func
	offsets []int
	size    int
	entry   int32
	entries []int32 // where each instruction starts
	returns []int32 // for a Call, where it goes on
	tail    []bool  // nothing is left to do from this instruction on
}

// Compile compiles every class.
func Compile(p *ir.Program, o Options) *Code {
	code := &Code{Program: p, options: o}
	live := flow.Liveness
	if o.ForgetDead {
		live = func(p *ir.Program) []*flow.ClassLive { return flow.Relevance(p, o.Observed) }
	}
	accepts := make([][]bool, len(p.Classes))
	for c, l := range live(p) {
		class := compileClass(p, c, o)
		class.Live, class.Written = l, class.Class.Written()
		code.Classes = append(code.Classes, class)
		for _, f := range class.handlers {
			accepts[c] = append(accepts[c], f >= 0)
		}
	}
	for i, instance := range p.Instances {
		code.capacities = append(code.capacities, p.ClassOf(i).Capacity)
		code.accepts = append(code.accepts, accepts[instance.Class])
	}
	return code
}

// ClassOf returns the code of an instance.
func (c *Code) ClassOf(instance int) *Class { return c.Classes[c.Program.Instances[instance].Class] }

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
