package check

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func (c *checker) statements(list []syntax.Stmt) {
	for _, s := range list {
		if !c.withinInstructions() {
			return
		}
		c.statement(s)
	}
}

func (c *checker) block(b *syntax.Block) { c.scoped(func() { c.statements(b.Stmts) }) }

func (c *checker) statement(s syntax.Stmt) {
	c.out.Statement(s.Where())
	switch s := s.(type) {
	case *syntax.Block:
		c.block(s)
	case *syntax.Declare:
		for _, v := range s.Vars {
			c.declare(v)
		}
	case *syntax.Evaluate:
		c.evaluate(s.X)
	case *syntax.If:
		c.ifChain(s)
	case *syntax.Loop:
		c.scoped(func() { c.loop(s) })
	case *syntax.Foreach:
		c.scoped(func() { c.foreach(s) })
	case *syntax.Switch:
		c.scoped(func() { c.switchArms(s) })
	case *syntax.Break:
		c.leave(s, "break", c.exits.breaks)
	case *syntax.Continue:
		c.leave(s, "continue", c.exits.continues)
	case *syntax.Return:
		c.returns(s)
	case *syntax.Print:
		c.print(s)
	}
}

func (c *checker) declare(v *syntax.Var) {
	t := c.resolveType(v.Type)
	var value operand
	if v.Value != nil {
		value = c.expect(v.Value, t, "the value of '"+v.Name.Text+"'") // checked first, so that int x = x + 1 reads the outer x
	}
	declared := c.declareLocal(v.Name, t)
	switch place := declared.expr.(*ir.Load); {
	case !declared.valid: // a name that is declared twice may have lost its type
	case value.valid:
		c.out.Store(place, value.expr)
	case c.exits.continues != nil:
		c.out.Emit(ir.Instr{Code: ir.Clear, Dst: place})
	}
}

func (c *checker) evaluate(e syntax.Expr) {
	var x operand
	if call, ok := e.(*syntax.Call); ok {
		x = c.call(call, false)
	} else {
		x = c.value(e)
	}
	if x.valid {
		c.out.Do(x.expr)
	}
}

// unless checks a condition, and jumps if it is false.
func (c *checker) unless(test syntax.Expr, to lower.Label) {
	if x := c.condition(test, "a condition"); x.valid {
		c.out.At = test.Where()
		c.out.Unless(x.expr, to)
	}
}

func (c *checker) ifChain(s *syntax.If) {
	done := c.out.Label()
	for i, arm := range s.Arms {
		next := c.out.Label()
		if arm.Test != nil {
			c.unless(arm.Test, next)
		}
		c.block(arm.Body)
		if i < len(s.Arms)-1 {
			c.out.Jump(done)
		}
		c.out.Mark(next)
	}
	c.out.Mark(done)
}

// repeat lays out a loop from its parts. The test jumps to the label that it is given to end the loop.
func (c *checker) repeat(s syntax.Stmt, test func(done lower.Label), body, update func()) {
	top, next, done := c.out.Label(), c.out.Label(), c.out.Label()
	outer := c.exits
	c.exits = exits{breaks: &done, continues: &next}
	c.out.Mark(top)
	test(done)
	body()
	c.out.Mark(next)
	update()
	c.out.At = s.Where()
	c.out.Jump(top)
	c.out.Mark(done)
	c.exits = outer
}

func (c *checker) loop(s *syntax.Loop) {
	c.statements(s.Init)
	test := func(done lower.Label) {
		if s.Condition != nil {
			c.unless(s.Condition, done)
		}
	}
	c.repeat(s, test, func() { c.scoped(func() { c.statement(s.Body) }) }, func() { c.statements(s.Update) })
}

// foreach iterates over a copy of the array, so the body cannot change the items still to come.
func (c *checker) foreach(s *syntax.Foreach) {
	array := c.value(s.Array)
	if array.valid && len(array.Dims) == 0 {
		array = c.fail(s.Array, "'foreach' needs an array, but this is %s", c.aType(array.typ))
	}
	var itemType typ
	if array.valid {
		itemType = array.item()
	}
	item := c.declareLocal(s.Item, itemType)
	item.variable, item.readOnly = false, "'"+s.Item.Text+"' is the variable of a 'foreach'"
	body := func() { c.statements(s.Body.Stmts) }
	if !array.valid {
		c.repeat(s, func(lower.Label) {}, body, func() {})
		return
	}
	items, i := c.out.Save(array.expr), c.out.Save(lower.Int(0))
	test := func(done lower.Label) {
		c.out.Unless(lower.Binary(ir.Lt, i, lower.Int(array.Dims[0]), s.Span), done)
		c.out.Store(item.expr.(*ir.Load), lower.Item(items, i, s.Span))
	}
	c.repeat(s, test, body, func() {
		c.out.At = s.Span
		c.out.Store(i, lower.Binary(ir.Add, i, lower.Int(1), s.Span))
	})
}

func (c *checker) switchArms(s *syntax.Switch) {
	subject := c.value(s.X)
	switch {
	case c.isInteger(subject.typ):
		subject = c.convert(subject, scalar(ir.Int), s.X)
	case subject.valid && !subject.isEnum() && !subject.is(ir.String) && !subject.is(ir.Bool):
		subject = c.fail(s.X, "'switch' needs a whole number, but this is %s", c.aType(subject.typ))
	}
	if v, simple := subject.expr.(*ir.Load); subject.valid && (!simple || len(v.Indexes) > 0) {
		subject.expr = c.out.Save(subject.expr)
	}
	start, done, outer := c.out.Label(), c.out.Label(), c.exits
	c.out.Mark(start)
	labels := c.dispatch(s, subject, done)
	c.exits.breaks = &done
	for i, arm := range s.Arms {
		c.out.Mark(labels[i])
		first := len(c.scope)
		c.statements(arm.Body.Stmts)
		for _, v := range c.scope[first:] {
			v.used = false
		}
	}
	// A jump to a later arm passes over a declaration, so in a loop the local would still
	// have its value from the last pass.
	for _, v := range c.scope[c.scopeStart:] {
		if v.used && c.exits.continues != nil {
			c.out.Reset(start, v.expr.(*ir.Load))
		}
	}
	c.out.Mark(done)
	c.exits = outer
}

// dispatch jumps to the arm that matches, and returns the label of each.
func (c *checker) dispatch(s *syntax.Switch, subject operand, done lower.Label) []lower.Label {
	labels, fallback, seen := make([]lower.Label, len(s.Arms)), done, map[ir.Value]syntax.Expr{}
	for i, arm := range s.Arms {
		labels[i] = c.out.Label()
		if arm.Test == nil {
			if fallback != done {
				c.fail(arm.Body, "this 'switch' already has a 'default'")
			}
			fallback = labels[i]
			continue
		}
		x := c.expect(arm.Test, subject.typ, "a case")
		value, known := x.expr.(*ir.Const)
		switch {
		case !x.valid:
		case !known:
			c.fail(arm.Test, "a case must be a constant")
		case seen[value.Value] != nil:
			c.fail(arm.Test, "this case is already on line %d", seen[value.Value].Where().Line())
		default:
			seen[value.Value] = arm.Test
			c.out.Unless(lower.Binary(ir.Ne, subject.expr, value, s.Span), labels[i])
		}
	}
	c.out.Jump(fallback)
	return labels
}

func (c *checker) leave(s syntax.Stmt, word string, to *lower.Label) {
	if to == nil {
		c.fail(s, "'%s' is outside a loop", word)
		return
	}
	c.out.Jump(*to)
}

func (c *checker) returns(s *syntax.Return) {
	f := c.function
	switch {
	case s.X == nil:
		c.out.Emit(ir.Instr{Code: ir.Return})
	case f.Result == nil:
		c.value(s.X)
		c.fail(s, "the %s '%s' has no result, so 'return' takes no value", c.roleName(f.Role), f.Name.Text)
	default:
		if x := c.expect(s.X, f.result, "the result of '"+f.Name.Text+"'"); x.valid {
			c.out.Emit(ir.Instr{Code: ir.Return, X: x.expr})
		}
	}
}

func (c *checker) print(s *syntax.Print) {
	if text, ok := s.X.(*syntax.Literal); ok && text.Kind == ir.String {
		c.out.Emit(ir.Instr{Code: ir.Print, X: c.text(text.Text).expr}) // a literal needs no array, even in Atalk
		return
	}
	switch x := c.value(s.X); {
	case !x.valid:
	case !c.rules.Printable(x.Type):
		c.fail(s.X, "only %s can be printed, but this is %s", c.rules.PrintsWhat, c.aType(x.typ))
	case x.isEnum(): // only a variable has a type that holds the names
		named := c.out.Local("", x.Type, s.Span)
		c.out.Store(named, x.expr)
		c.out.Emit(ir.Instr{Code: ir.Print, X: named})
	default:
		c.out.Emit(ir.Instr{Code: ir.Print, X: x.expr})
	}
}
