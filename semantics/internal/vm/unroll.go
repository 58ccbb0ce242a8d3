package vm

import (
	"slices"

	"acton/internal/ir"
)

// A loop over the indexes of a small array is the commonest loop in a model. Written out
// pass by pass, with its counter as a constant, it needs no test, no increment and no check of
// an index. Only a loop that cannot be suspended is unrolled, so no frame ever points into it.

// mostUnrolled bounds the instructions that one loop may become.
const mostUnrolled = 96

// countedLoop is "counter = from; while (counter < to) { body; counter++ }", with the test
// at head, the body after it, and the increment at step, just before the jump back.
type countedLoop struct {
	counter    *ir.Load
	from, to   ir.Value
	head, step int
}

// countedLoopAt returns the loop that begins with the test at head, if it can be unrolled.
func (c *compiler) countedLoopAt(head int) (loop countedLoop, ok bool) {
	code := c.fn.Code
	if c.record || head == 0 || code[head].Code != ir.Branch || code[head].Targets[0] != head+1 {
		return loop, false
	}
	test, isTest := code[head].X.(*ir.Binary)
	first, exit := &code[head-1], code[head].Targets[1]
	if !isTest || test.Op != ir.Lt || first.Code != ir.Assign || exit < head+3 {
		return loop, false
	}
	loop = countedLoop{counter: first.Dst, head: head, step: exit - 2}
	from, fromKnown := first.X.(*ir.Const)
	to, toKnown := test.Y.(*ir.Const)
	back := &code[exit-1]
	if !fromKnown || !toKnown || first.Dst.Space != ir.Local || len(first.Dst.VarType.Dims) > 0 || from.Kind != ir.Int ||
		!loop.isCounter(test.X) || !loop.increments(&code[loop.step]) || back.Code != ir.Jump || back.Targets[0] != head {
		return loop, false
	}
	loop.from, loop.to = from.Value, to.Value
	passes := loop.to - loop.from
	return loop, passes > 0 && passes*ir.Value(loop.step-head) <= mostUnrolled && loop.isClosed(code)
}

func (l *countedLoop) isCounter(e ir.Expr) bool {
	load, ok := e.(*ir.Load)
	return ok && load != nil && load.Space == ir.Local && load.Var == l.counter.Var
}

func (l *countedLoop) increments(in *ir.Instr) bool {
	sum, ok := in.X.(*ir.Binary)
	if in.Code != ir.Assign || !ok || sum.Op != ir.Add {
		return false
	}
	one, ok := sum.Y.(*ir.Const)
	return ok && one.Value == 1 && l.isCounter(in.Dst) && l.isCounter(sum.X)
}

// isClosed reports whether the body only computes and jumps forwards within itself, and nothing else jumps into the loop.
func (l *countedLoop) isClosed(code []ir.Instr) bool {
	for pc := range code {
		in := &code[pc]
		if pc > l.head && pc < l.step {
			computes := in.Code == ir.Assign || in.Code == ir.Clear || in.Code == ir.Jump || in.Code == ir.Branch || in.Code == ir.Assert
			if !computes || l.isCounter(in.Dst) || slices.ContainsFunc(in.Targets, func(to int) bool { return to <= pc || to > l.step }) {
				return false
			}
		} else if pc != l.head && pc != l.step+1 && slices.ContainsFunc(in.Targets, func(to int) bool { return to >= l.head && to <= l.step+1 }) {
			return false
		}
	}
	return true
}

// unroll compiles a loop pass by pass. Each pass has labels of its own for the body's instructions.
func (c *compiler) unroll(loop *countedLoop) {
	for pass := loop.from; pass < loop.to; pass++ {
		first := len(c.labels)
		c.labels = append(c.labels, make([]int32, loop.step-loop.head)...)
		c.pass = &unrolledPass{countedLoop: loop, value: &ir.Const{Kind: ir.Int, Value: pass}, labels: int32(first - loop.head - 1)}
		for pc := loop.head + 1; pc <= loop.step; pc++ {
			c.site.PC = int32(pc)
			if c.place(c.label(pc)); pc < loop.step {
				c.statement(&c.fn.Code[pc])
				c.release()
			}
		}
	}
	c.pass = nil
	c.emit(instr{op: opMove, a: c.base(loop.counter), b: c.constant(loop.to)})
}

// unrolledPass is the pass of an unrolled loop that is being compiled.
type unrolledPass struct {
	*countedLoop
	value  *ir.Const
	labels int32 // what to add to the index of an instruction to get its label
}

// label returns the label of one of the function's instructions.
func (c *compiler) label(pc int) int32 {
	if c.pass != nil {
		return c.pass.labels + int32(pc)
	}
	return int32(pc)
}

// known returns an expression as a constant, if it is one in the code being compiled.
func (c *compiler) known(e ir.Expr) (*ir.Const, bool) {
	if c.pass != nil && c.pass.isCounter(e) {
		return c.pass.value, true
	}
	k, ok := e.(*ir.Const)
	return k, ok
}
