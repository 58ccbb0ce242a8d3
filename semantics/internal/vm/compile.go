package vm

import (
	"slices"
	"sync"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/semantics/internal/flow"
)

// compiler turns one class into register code.
type compiler struct {
	*Class
	record   bool
	observed []bool

	fn      *function
	site    Site
	pass    *unrolledPass // nil outside an unrolled loop
	labels  []int32       // addresses; the first are those of the function's instructions
	jumps   []int         // instructions whose c is still a label
	fence   int           // no instruction before this one may be fused with a later one
	consts  map[ir.Value]int32
	free    []int32 // scratch words to reuse
	held    []int32 // scratch words of the current instruction
	args    int32   // scratch for the arguments of a send or a call
	argRoom int32   // its size
}

func compileClass(code *Code, index int, live *flow.ClassLive) *Class {
	p, o := code.Program, &code.options
	class := &Class{Class: p.Classes[index], Live: live, code: code, starts: map[int]int32{}}
	class.Offsets, class.vars = ir.Offsets(class.Vars), layoutOf(class.Vars)
	for v, variable := range class.Vars {
		if !live.Idle.Var(v) {
			class.deadIdle = append(class.deadIdle, v)
		}
		for w := class.Offsets[v]; variable.Timer && w < class.Offsets[v+1]; w++ {
			class.timers = append(class.timers, w)
		}
	}
	funcs := slices.Clone(class.Funcs)
	for i, instance := range p.Instances {
		if instance.Class == index && instance.Start != nil {
			class.starts[i] = int32(len(funcs))
			funcs = append(funcs, instance.Start)
		}
	}
	class.locals = regVars + class.Size()
	class.scratch = class.locals
	for _, f := range funcs {
		offsets := ir.Offsets(f.Locals)
		class.funcs = append(class.funcs, function{
			Func: f, offsets: offsets, size: offsets[len(f.Locals)], params: layoutOf(f.Locals[:f.Params]), locals: layoutOf(f.Locals),
		})
		class.scratch = max(class.scratch, class.locals+offsets[len(f.Locals)])
	}
	class.image = make([]ir.Value, class.scratch)
	class.handlers = slices.Repeat([]int32{-1}, len(p.Messages))
	for message, f := range class.Handlers {
		class.handlers[message] = int32(f)
	}
	c := &compiler{Class: class, record: o.Record, consts: map[ir.Value]int32{}}
	if o.Watch {
		c.observed = o.Observed[index]
	}
	for f := range class.funcs {
		c.function(f)
	}
	class.translated = sync.OnceValue(func() *native { return translate(class.instrs) })
	return class
}

func (c *compiler) function(index int) {
	c.fn = &c.funcs[index]
	points := len(c.fn.Code) + 1
	c.labels, c.jumps = make([]int32, points), nil
	c.fn.returns, c.fn.tail, c.fn.ends = make([]int32, points), make([]bool, points), make([]bool, points)
	entered := make([]bool, points)
	for _, in := range c.fn.Code {
		for _, target := range in.Targets {
			entered[target] = true
		}
	}
	for pc := 0; pc < points; pc++ {
		c.site = Site{Func: int32(index), PC: int32(pc)}
		c.labels[pc] = int32(len(c.instrs))
		if entered[pc] {
			c.fence = len(c.instrs)
		}
		c.fn.tail[pc], c.fn.ends[pc] = flow.OnlyJumps(c.fn.Func, pc), flow.OnlyEnds(c.fn.Func, pc)
		if pc == len(c.fn.Code) {
			c.emit(instr{op: opReturn, d: -1})
		} else if loop, ok := c.countedLoopAt(pc); ok {
			c.unroll(&loop)
			pc = loop.step + 1
		} else {
			c.statement(&c.fn.Code[pc])
		}
		c.release()
	}
	for _, at := range c.jumps {
		c.instrs[at].c = c.labels[c.instrs[at].c]
	}
	c.fn.entry, c.fn.entries = c.labels[0], c.labels[:points]
}

func (c *compiler) statement(in *ir.Instr) {
	if c.record && in.Code != ir.Jump && in.Span.File != nil {
		c.emit(instr{op: opLine})
	}
	next := c.label(int(c.site.PC) + 1)
	switch in.Code {
	case ir.Assign:
		c.assign(in)
	case ir.Clear:
		c.emit(instr{op: opZero, a: c.base(in.Dst), d: size(in.Dst)})
		c.watch(in.Dst)
	case ir.Jump:
		c.jumpTo(in.Targets[0])
	case ir.Branch:
		c.branch(in.X, c.label(in.Targets[0]), c.label(in.Targets[1]), next)
	case ir.Choose:
		c.choose(in)
	case ir.Send, ir.Reply:
		c.send(in)
	case ir.Print:
		c.emit(instr{op: opPrint, b: c.addressOf(in.X)})
	case ir.Read:
		c.emit(instr{op: opRead, a: c.base(in.Dst), d: size(in.Dst)})
	case ir.Assert:
		failed := c.newLabel()
		c.branch(in.X, next, failed, failed)
		c.place(failed)
		c.fail(in)
		c.fence = len(c.instrs)
	case ir.Fail:
		c.fail(in)
	case ir.Call:
		at, words := c.arguments(in.Args)
		c.emit(instr{op: opCall, b: at, c: int32(in.Index), d: words})
		c.fn.returns[c.site.PC] = int32(len(c.instrs))
		if in.Dst != nil {
			c.emit(instr{op: opResult, a: c.base(in.Dst), d: size(in.Dst)})
		}
	case ir.Return:
		if in.X == nil {
			c.emit(instr{op: opReturn, d: -1})
		} else {
			c.emit(instr{op: opReturn, b: c.addressOf(in.X), d: size(in.X)})
		}
	default:
		c.dynamic(in)
	}
}

// dynamic compiles the instructions for data, actors and time that exist only at run time.
func (c *compiler) dynamic(in *ir.Instr) {
	var dst int32
	if in.Dst != nil {
		dst = c.base(in.Dst)
	}
	switch in.Code {
	case ir.Perform:
		if in.Dst == nil {
			c.value(in.X)
		} else {
			c.into(dst, in.X)
			c.watch(in.Dst)
		}
	case ir.ChooseRange:
		c.emit(instr{op: opRange, a: dst, b: c.value(in.Args[0]), c: c.value(in.Args[1])})
	case ir.Peek:
		c.emit(instr{op: opQuery, a: dst, b: c.value(in.X)})
	case ir.Yield:
		c.emit(instr{op: opYield})
	case ir.End:
		c.emit(instr{op: opEnd})
	case ir.Delay:
		c.emit(instr{op: opDelay, a: c.value(in.X)})
	default:
		op := opQuery
		switch in.Code {
		case ir.Await:
			op = opAwait
		case ir.Fork:
			op = opFork
		}
		at, words := c.arguments(in.Args)
		c.emit(instr{op: op, a: dst, b: at, c: int32(in.Index), d: words})
	}
}

func (c *compiler) send(in *ir.Instr) {
	send := instr{op: opSend, a: c.value(in.X), c: int32(in.Index)}
	if send.b, send.d = c.arguments(in.Args); in.Code == ir.Reply {
		send.c = ir.ReplyMessage
	}
	if in.Quiet {
		send.e = sendIsQuiet
	} else if flow.OnlyJumps(c.fn.Func, int(c.site.PC)+1) {
		send.e = sendEndsFunction
	}
	if c.code.timed {
		c.emit(instr{op: opSchedule, a: c.optional(in.After), b: c.optional(in.Deadline)})
	}
	c.emit(send)
}

// optional returns the register of a word, or -1 if there is none.
func (c *compiler) optional(e ir.Expr) int32 {
	if e == nil {
		return -1
	}
	return c.value(e)
}

func (c *compiler) fail(in *ir.Instr) {
	var why ir.Expr
	if len(in.Args) > 0 {
		why = in.Args[0]
	}
	c.emit(instr{op: opFail, a: c.optional(why)})
}

func size(e ir.Expr) int32 { return int32(e.Type().Size()) }

func (c *compiler) assign(in *ir.Instr) {
	dst := in.Dst
	at, fixed := c.fixedAddress(dst)
	switch {
	case len(dst.Type().Dims) > 0:
		to := c.address(dst)
		c.emit(instr{op: opCopy, a: to, b: c.addressOf(in.X), d: size(dst)})
		c.watchAt(dst, to)
	case fixed:
		c.into(at, in.X)
		c.watch(dst)
	case len(dst.Indexes) == 1 && !c.watched(dst):
		index := c.value(dst.Indexes[0])
		c.emitAt(dst.Span, instr{op: opPut, a: c.base(dst), b: c.value(in.X), c: index, d: int32(dst.VarType.Dims[0])})
	default:
		to := c.address(dst)
		c.emit(instr{op: opPutAt, a: to, b: c.value(in.X)})
		c.watchAt(dst, to)
	}
}

func (c *compiler) watched(dst *ir.Load) bool {
	return dst.Space == ir.State && c.observed != nil && c.observed[dst.Var] && dst.VarType.Kind != ir.Object
}

func (c *compiler) watch(dst *ir.Load) { c.watchAt(dst, c.address(dst)) }

func (c *compiler) watchAt(dst *ir.Load, address int32) {
	if c.watched(dst) {
		c.emit(instr{op: opWatch, a: address, d: size(dst)})
	}
}

// jumpTo repeats a loop's test at its foot, which saves a jump on every pass.
func (c *compiler) jumpTo(target int) {
	next := c.site.PC + 1
	if target <= int(c.site.PC) && c.fn.Code[target].Code == ir.Branch && !c.record && !c.code.heaps {
		test := &c.fn.Code[target]
		c.branch(test.X, int32(test.Targets[0]), int32(test.Targets[1]), next)
	} else if int32(target) != next {
		c.jump(instr{op: opJump}, c.label(target))
	}
}

// choose is followed by a jump for each alternative.
func (c *compiler) choose(in *ir.Instr) {
	c.emit(instr{op: opChoose, d: int32(len(in.Targets))})
	for _, target := range in.Targets {
		c.jump(instr{op: opJump}, int32(target))
	}
}

// arguments lays values side by side.
func (c *compiler) arguments(args []ir.Expr) (at, words int32) {
	for _, arg := range args {
		words += size(arg)
	}
	if words > c.argRoom {
		c.args, c.argRoom = int32(len(c.image)), 2*words
		c.image = append(c.image, make([]ir.Value, c.argRoom)...)
	}
	to := c.args
	for _, arg := range args {
		if len(arg.Type().Dims) == 0 {
			c.into(to, arg)
		} else {
			c.emit(instr{op: opCopy, a: c.constant(ir.Value(to)), b: c.addressOf(arg), d: size(arg)})
		}
		to += size(arg)
	}
	return c.args, words
}

func (c *compiler) emit(in instr) { c.emitAt(c.Span(c.site), in) }

func (c *compiler) emitAt(span source.Span, in instr) {
	if span.File == nil {
		span = c.Span(c.site)
	}
	in.pc = int32(len(c.instrs))
	c.instrs, c.sites, c.spans = append(c.instrs, in), append(c.sites, c.site), append(c.spans, span)
}

// jump emits a jump. Every loop has one that goes backwards, and that one burns fuel.
func (c *compiler) jump(in instr, label int32) {
	if in.c = label; label <= c.site.PC {
		in.e = 1
	}
	if last := len(c.instrs) - 1; in.op == opIfLt && last >= c.fence {
		if add := c.instrs[last]; add.op == opAdd && add.a == in.a && add.b == in.a {
			in.op, in.d, in.pc = opAddIfLt, add.c, add.pc
			c.instrs[last], c.jumps = in, append(c.jumps, last)
			return
		}
	}
	c.jumps = append(c.jumps, len(c.instrs))
	c.emit(in)
}

func (c *compiler) newLabel() int32 {
	c.labels = append(c.labels, 0)
	return int32(len(c.labels) - 1)
}

func (c *compiler) place(label int32) {
	c.labels[label], c.fence = int32(len(c.instrs)), len(c.instrs)
}

func (c *compiler) constant(v ir.Value) int32 {
	reg, ok := c.consts[v]
	if !ok {
		reg = int32(len(c.image))
		c.image, c.consts[v] = append(c.image, v), reg
	}
	return reg
}

func (c *compiler) temporary() int32 {
	if len(c.free) == 0 {
		c.free, c.image = append(c.free, int32(len(c.image))), append(c.image, 0)
	}
	reg := c.free[len(c.free)-1]
	c.free, c.held = c.free[:len(c.free)-1], append(c.held, reg)
	return reg
}

// release frees all scratch: none outlives its instruction.
func (c *compiler) release() { c.free, c.held = append(c.free, c.held...), c.held[:0] }
