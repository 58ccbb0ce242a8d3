package vm

import "acton/internal/ir"

func (c *compiler) base(load *ir.Load) int32 {
	if load.Space == ir.State {
		return int32(regVars + c.Offsets[load.Var])
	}
	return int32(c.locals + c.fn.offsets[load.Var])
}

// fixedAddress returns where a Load is, if that is known and in range.
func (c *compiler) fixedAddress(load *ir.Load) (int32, bool) {
	at := c.base(load)
	for d, index := range load.Indexes {
		k, ok := c.known(index)
		if !ok || k.Value < 0 || k.Value >= ir.Value(load.VarType.Dims[d]) {
			return 0, false
		}
		at += int32(k.Value) * int32(load.VarType.Indexed(d+1).Size())
	}
	return at, true
}

func (c *compiler) isFixed(load *ir.Load) bool {
	_, fixed := c.fixedAddress(load)
	return fixed
}

// address returns a register that holds where a Load is.
func (c *compiler) address(load *ir.Load) int32 {
	if at, ok := c.fixedAddress(load); ok {
		return c.constant(ir.Value(at))
	}
	from, to := c.constant(ir.Value(c.base(load))), c.temporary()
	for d, index := range load.Indexes {
		c.emitAt(load.Span, instr{
			op: opIndex, a: to, b: from, c: c.value(index),
			d: int32(load.VarType.Dims[d]), e: int32(load.VarType.Indexed(d + 1).Size()),
		})
		from = to
	}
	return to
}

// addressOf returns a register that holds where the value of e is.
func (c *compiler) addressOf(e ir.Expr) int32 {
	if load, ok := e.(*ir.Load); ok {
		return c.address(load)
	}
	return c.constant(ir.Value(c.value(e)))
}

// ready returns the register of a word that takes no code to compute.
func (c *compiler) ready(e ir.Expr) (int32, bool) {
	if k, ok := c.known(e); ok {
		return c.constant(k.Value), true
	}
	switch e := e.(type) {
	case *ir.Self:
		return regSelf, true
	case *ir.Sender:
		return regSender, true
	case *ir.Load:
		return c.fixedAddress(e)
	case *ir.Convert:
		if from := e.X.Type().Kind; from == e.To || (e.To == ir.Int || e.To == ir.Long) && !from.IsReal() && from < ir.Long {
			return c.ready(e.X)
		}
	}
	return 0, false
}

// value returns a register that holds the word e.
func (c *compiler) value(e ir.Expr) int32 {
	reg, ok := c.ready(e)
	if !ok {
		reg = c.temporary()
		c.into(reg, e)
	}
	return reg
}

// into computes the word e, and writes dst only when every operand has been read.
func (c *compiler) into(dst int32, e ir.Expr) {
	if reg, ok := c.ready(e); ok {
		c.emit(instr{op: opMove, a: dst, b: reg})
		return
	}
	switch e := e.(type) {
	case *ir.Load:
		if len(e.Indexes) == 1 {
			c.emitAt(e.Span, instr{op: opGet, a: dst, b: c.base(e), c: c.value(e.Indexes[0]), d: int32(e.VarType.Dims[0])})
		} else {
			c.emit(instr{op: opGetAt, a: dst, b: c.address(e)})
		}
	case *ir.Unary:
		c.unary(dst, e)
	case *ir.Binary:
		c.binary(dst, e)
	case *ir.Cond:
		c.either(dst, e.If, e.Then, e.Else)
	case *ir.Convert:
		c.emit(instr{op: opConvert, a: dst, b: c.value(e.X), d: int32(e.X.Type().Kind), e: int32(e.To)})
	case *ir.Builtin:
		call := builtin{Primitive: e.Func, dead: c.code.options.ForgetDead && c.Live.Skips(int(c.site.Func), c.Instr(c.site), e)}
		for _, arg := range e.Args {
			call.args = append(call.args, c.value(arg))
		}
		c.builtins = append(c.builtins, call)
		c.emitAt(e.Span, instr{op: opBuiltin, a: dst, b: int32(len(c.builtins) - 1)})
	case *ir.Clock:
		c.emit(instr{op: opClock, a: dst, c: int32(e.Reading)})
	case *ir.Is:
		x := c.value(e.X)
		c.tables = append(c.tables, e.Classes)
		c.emit(instr{op: opIs, a: dst, b: x, d: int32(len(c.tables) - 1)})
	}
}

func (c *compiler) either(dst int32, test, then, otherwise ir.Expr) {
	yes, no, end := c.newLabel(), c.newLabel(), c.newLabel()
	c.branch(test, yes, no, yes)
	c.place(yes)
	c.into(dst, then)
	c.jump(instr{op: opJump}, end)
	c.place(no)
	c.into(dst, otherwise)
	c.place(end)
}

func (c *compiler) unary(dst int32, e *ir.Unary) {
	switch x, kind := c.value(e.X), e.X.Type().Kind; {
	case e.Op == ir.Not:
		c.emit(instr{op: opSub, a: dst, b: c.constant(1), c: x})
	case e.Op == ir.Neg && !kind.IsReal() && kind != ir.Long:
		c.emit(instr{op: opSub, a: dst, b: c.constant(0), c: x})
	default:
		c.emit(instr{op: opUnary, a: dst, b: x, d: int32(e.Op), e: int32(kind)})
	}
}

func (c *compiler) binary(dst int32, e *ir.Binary) {
	operand := e.X.Type()
	switch {
	case len(operand.Dims) > 0:
		c.emit(instr{op: opSame, a: dst, b: c.addressOf(e.X), c: c.addressOf(e.Y), d: size(e.X), e: int32(operand.Kind)})
		if e.Op == ir.Ne {
			c.emit(instr{op: opSub, a: dst, b: c.constant(1), c: dst})
		}
	case comparesWords(e):
		c.either(dst, e, &ir.Const{Kind: ir.Bool, Value: 1}, &ir.Const{Kind: ir.Bool})
	case !operand.Kind.IsReal() && operand.Kind != ir.Long && e.Op >= ir.Add && e.Op <= ir.Rem:
		c.arithmetic(dst, e)
	default:
		c.emitAt(e.Span, instr{op: opBinary, a: dst, b: c.value(e.X), c: c.value(e.Y), d: int32(e.Op), e: int32(operand.Kind)})
	}
}

func (c *compiler) arithmetic(dst int32, e *ir.Binary) {
	x := c.value(e.X)
	if item, ok := e.Y.(*ir.Load); ok && e.Op == ir.Add && len(item.Indexes) == 1 && !c.isFixed(item) {
		c.emitAt(item.Span, instr{
			op: opAddGet, a: dst, b: c.base(item), c: c.value(item.Indexes[0]), d: int32(item.VarType.Dims[0]), e: x,
		})
		return
	}
	c.emitAt(e.Span, instr{op: opAdd + opcode(e.Op-ir.Add), a: dst, b: x, c: c.value(e.Y)})
}

func comparesWords(e *ir.Binary) bool {
	operand := e.X.Type()
	return e.Op.Compares() && len(operand.Dims) == 0 && !operand.Kind.IsReal()
}

// branch goes to the label yes or no. The label next is where the code goes on by itself.
func (c *compiler) branch(test ir.Expr, yes, no, next int32) {
	switch e := test.(type) {
	case *ir.Const:
		if e.Value == 0 {
			yes = no
		}
		if yes != next {
			c.jump(instr{op: opJump}, yes)
		}
		return
	case *ir.Unary: // a Bool, so a Not
		c.branch(e.X, no, yes, next)
		return
	case *ir.Cond:
		then, otherwise := c.newLabel(), c.newLabel()
		c.branch(e.If, then, otherwise, then)
		c.place(then)
		c.branch(e.Then, yes, no, otherwise)
		c.place(otherwise)
		c.branch(e.Else, yes, no, next)
		return
	case *ir.Binary:
		if comparesWords(e) {
			c.compare(e.Op, c.value(e.X), c.value(e.Y), yes, no, next)
			return
		}
	}
	c.compare(ir.Ne, c.value(test), c.constant(0), yes, no, next)
}

func (c *compiler) compare(op ir.Op, x, y, yes, no, next int32) {
	if op == ir.Gt || op == ir.Ge {
		x, y = y, x
	}
	taken, opposite := instr{op: opIfLe, a: x, b: y}, instr{op: opIfLt, a: y, b: x}
	switch op {
	case ir.Eq:
		taken.op, opposite.op = opIfEq, opIfNe
	case ir.Ne:
		taken.op, opposite.op = opIfNe, opIfEq
	case ir.Lt, ir.Gt:
		taken.op, opposite.op = opIfLt, opIfLe
	default:
	}
	if yes == next {
		c.jump(opposite, no)
		return
	}
	c.jump(taken, yes)
	if no != next {
		c.jump(instr{op: opJump}, no)
	}
}
