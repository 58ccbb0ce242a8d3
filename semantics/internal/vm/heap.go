package vm

import (
	"errors"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

const (
	// leastCollected is the size from which a heap's garbage is worth collecting within a step.
	leastCollected = 1 << 16
	// mostWithGarbage bounds a heap in code that has no loop or call at which to collect it.
	mostWithGarbage = 8 * heap.MaxWords
	// itemsPerPass is how many items a primitive handles in about the time of a loop pass.
	itemsPerPass = 16
)

// builtin is a call of a primitive, with the registers of its arguments.
type builtin struct {
	*ir.Primitive
	args []int32
	dead bool // nothing that matters depends on it
}

// Load gives the actor its variables, followed by their heap, and its clock. It comes before a step is prepared.
func (x *Exec) Load(vars []ir.Value, clock int64) {
	size := copy(x.Vars(), vars)
	if x.clock = clock; x.code.heaps {
		x.heap.Reset()
		x.heap.Decode(vars[size:])
		x.collectAt = leastCollected + 2*x.heap.Words()
	}
}

// Leave returns what the outcome leaves of the actor, less all that is dead: its variables
// followed by their heap, and its frame. Both are good until the next outcome.
func (x *Exec) Leave() (vars, frame []ir.Value) {
	if x.frame = x.frame[:0]; x.Suspended || x.code.stranded {
		x.frame = x.Frame(x.frame)
	}
	if x.class.zeroDead(x.Vars(), x.frame); !x.code.heaps {
		return x.Vars(), x.frame
	}
	x.left = x.class.encode(&x.heap, append(x.left[:0], x.Vars()...), x.frame)
	if len(x.left)-x.class.Size() > heap.MaxWords && x.Fault.Cause == NoFault {
		x.fail(Fault{Cause: TooLarge})
	}
	return x.left, x.frame
}

// receive adds the heap of a message to the actor's, and points the copied arguments into it.
func (x *Exec) receive(params *layout, args, copied []ir.Value) {
	if len(args) > params.size {
		offset := x.heap.Decode(args[params.size:])
		params.each(ir.Object, copied, func(word *ir.Value) { *word = heap.Moved(*word, offset) })
	}
}

func (x *Exec) builtin(in *instr) bool {
	call := &x.class.builtins[in.b]
	if call.dead && !x.starting { // the analysis does not cover what a Start does with a result
		x.regs[in.a] = 0
		return true
	}
	x.operands = x.operands[:0]
	for _, reg := range call.args {
		x.operands = append(x.operands, x.regs[reg])
	}
	result, err := call.Run(&x.heap, x.operands)
	if _, limit := errors.AsType[heap.Limit](err); limit {
		return x.giveUpWith(Fault{Cause: TooLarge, Err: err})
	} else if err != nil {
		return x.fail(Fault{Cause: Refused, Err: err})
	}
	if x.regs[in.a] = result; x.heap.Work < itemsPerPass*pollEvery {
		return true
	}
	x.Passes, x.heap.Work = x.Passes+x.heap.Work/itemsPerPass, 0
	if x.heap.Words() > mostWithGarbage {
		return x.giveUp(TooLarge)
	}
	return !x.exhausted()
}

// compact drops the garbage and puts the heap in canonical form, which it returns. It may
// run only between two instructions of the intermediate form, when no scratch register
// holds a pointer. The function f is the one that is running.
func (x *Exec) compact(f int32) []ir.Value {
	roots := x.roots[:0]
	root := func(word *ir.Value) { roots = append(roots, word) }
	x.class.vars.each(ir.Object, x.Vars(), root)
	x.class.funcs[f].locals.each(ir.Object, x.regs[x.class.locals:], root)
	clear(x.regs[x.class.locals+x.class.funcs[f].size : x.class.scratch])
	for stack := x.stack; len(stack) > 0; {
		at, locals, rest := x.caller(stack)
		x.class.funcs[at.Func].locals.each(ir.Object, locals, root)
		stack = rest
	}
	x.strands = splitStrands(x.strands[:0], x.others)
	x.class.eachInStrands(ir.Object, x.strands, root)
	cells := x.heap.Encode(nil, roots)
	x.roots = roots
	x.restore(cells)
	return cells
}

func (x *Exec) restore(cells []ir.Value) {
	x.heap.Reset()
	x.heap.Decode(cells)
	x.collectAt = leastCollected + 2*len(cells)
}

// collect compacts a heap that has grown, and reports whether the step goes on.
func (x *Exec) collect(f int32) bool {
	return x.heap.Words() <= x.collectAt || len(x.compact(f)) <= heap.MaxWords || x.giveUp(TooLarge)
}

// snapshot appends all that a step can change of the actor, in a form that is equal for equal actors.
func (x *Exec) snapshot(words []ir.Value, f int32) []ir.Value {
	var cells []ir.Value
	if x.code.heaps {
		cells = x.compact(f)
	}
	words = append(append(words, x.regs[regVars:x.class.scratch]...), x.stack...)
	if x.code.absolute {
		words = append(words, x.Elapsed)
	}
	return append(append(words, x.others...), cells...)
}

// rewind goes back to the snapshot of a choice.
func (x *Exec) rewind(p *point, words []ir.Value) {
	words = words[copy(x.regs[regVars:x.class.scratch], words):]
	if x.stack, x.calls = x.stack[:0], p.calls; p.stack > 0 {
		x.stack = append(x.stack, words[:p.stack]...)
	}
	if x.code.stranded || x.code.heaps {
		words = words[p.stack+int(ir.Truth(x.code.absolute)):]
		x.others, x.Elapsed = append(x.others[:0], words[:p.others]...), p.elapsed
		x.restore(slices.Clone(words[p.others:]))
	}
}
