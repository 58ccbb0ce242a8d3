package checker

import (
	"fmt"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

func (c *context) statements(list []ast.Stmt) (checked []typed.Stmt) {
	for _, s := range list {
		checked = append(checked, c.statement(s)...)
	}
	return checked
}

// block checks statements in a scope of their own.
func (c *context) block(list ...ast.Stmt) (checked []typed.Stmt) {
	c.scoped(func() { checked = c.statements(list) })
	return checked
}

func (c *context) statement(s ast.Stmt) []typed.Stmt {
	switch s := s.(type) {
	case nil:
		return nil
	case *ast.Block:
		return c.block(s.Stmts...)
	case *ast.Declare:
		return c.declaration(s)
	case *ast.Loop:
		return c.loop(s)
	case *ast.Switch:
		return c.switchCases(s)
	}
	return []typed.Stmt{c.single(s)}
}

func (c *context) single(s ast.Stmt) typed.Stmt {
	at := typed.Statement{Span: s.Where()}
	switch s := s.(type) {
	case *ast.Evaluate:
		return c.effect(s)
	case *ast.Arrow:
		return evaluate(c.arrow(s))
	case *ast.Store:
		target := c.value(s.X)
		return evaluate(&typed.Assign{Value: target.Info(), Target: target, X: c.value(s.Y)})
	case *ast.If:
		checked := &typed.If{Statement: at, Condition: c.condition(s.Condition)}
		c.inArm(s, 0, func() { checked.Then = c.block(s.Then) })
		c.inArm(s, 1, func() { checked.Else = c.block(s.Else) })
		return checked
	case *ast.Foreach:
		return c.foreach(s)
	case *ast.Jump:
		c.checkJump(s)
		return &typed.Jump{Statement: at, Continues: s.Continues}
	case *ast.Return:
		return &typed.Return{Statement: at, X: c.result(s)}
	case *ast.Assert:
		c.extension(s.Span, "'assert'")
		checked := &typed.Assert{Statement: at, Condition: c.condition(s.Condition)}
		if s.Detail != nil {
			checked.Detail = c.value(s.Detail)
		}
		return checked
	}
	return c.fork(s.(*ast.Fork))
}

func (c *context) extension(at source.Span, what string) {
	if c.strict && c.class.Active && !c.class.Library {
		c.log.Errorf(at, "%s inside an actor class is an extension, which the original ActiveJava does not have", what)
	}
}

func (c *context) effect(s *ast.Evaluate) typed.Stmt {
	x, allowed := c.expr(s.X), false
	switch e := s.X.(type) {
	case *ast.Apply, *ast.New, *ast.Step:
		allowed = true
	case *ast.Binary:
		allowed = e.Level == syntax.Assignment
	case *ast.Cast:
		_, allowed = x.(*typed.Send)
	}
	if !allowed && !isInvalid(x) {
		c.log.Errorf(s.Span, "not a statement: the value of this expression is never used")
	}
	return &typed.Evaluate{Statement: typed.Statement{Span: s.Span}, X: x}
}

func (c *context) declaration(s *ast.Declare) (checked []typed.Stmt) {
	for _, v := range s.Vars {
		declared := c.declare(v, c.valueType(v.Type, c.class), v.Value == nil)
		if v.Value == nil {
			checked = append(checked, store(declared, zero(declared)))
			continue
		}
		entry := c.locals[declared.Name]
		entry.used = false
		x := c.initialiser(v, declared.Type)
		if entry.used { // The initialiser names the variable itself.
			checked = append(checked, store(declared, zero(declared)))
		}
		if entry.final && isConstant(x) {
			entry.constant = x.(*typed.Const)
		}
		checked = append(checked, store(declared, x))
	}
	return checked
}

func zero(v *typed.Var) typed.Expr {
	return &typed.Const{Value: typed.Value{Type: v.Type, Span: v.Span}}
}

func store(v *typed.Var, x typed.Expr) typed.Stmt {
	at := typed.Value{Type: v.Type, Span: v.Span}
	return evaluate(&typed.Assign{Value: at, Target: &typed.Local{Value: at, Var: v}, X: x})
}

func (c *context) loopBody(s ast.Stmt) []typed.Stmt {
	c.loops, c.breakable = c.loops+1, c.breakable+1
	body := c.block(s)
	c.loops, c.breakable = c.loops-1, c.breakable-1
	return body
}

func (c *context) loop(s *ast.Loop) (checked []typed.Stmt) {
	c.extension(s.Span, "a loop")
	c.scoped(func() {
		checked = c.statements(s.Init)
		loop := &typed.Loop{Statement: typed.Statement{Span: s.Span}, TestsLast: s.TestsLast, Condition: truth(true, s)}
		if s.Condition != nil {
			loop.Condition = c.condition(s.Condition)
		}
		loop.Update, loop.Body = c.statements(s.Update), c.loopBody(s.Body)
		checked = append(checked, loop)
	})
	return checked
}

func (c *context) foreach(s *ast.Foreach) typed.Stmt {
	c.extension(s.Span, "a loop")
	loop := &typed.Foreach{Statement: typed.Statement{Span: s.Span}, In: c.value(s.In), Item: &typed.Hole{Value: value(types.Type{}, s.In)}}
	var item typed.Expr = loop.Item
	switch t := typeOf(loop.In); {
	case t.Kind == types.Array && t.IsLinear():
		c.log.Errorf(s.In.Where(), "'for' cannot read the linear elements of %s; loop over the indexes", t)
	case t.Kind == types.Array:
		loop.Item.Type = *t.Elem
	case t.Kind == types.Declared && t.Class.Generic:
		loop.Item.Type = c.Named("Object")
		item = c.restored(item, t)
	case t.Kind != types.Invalid:
		c.log.Errorf(s.In.Where(), "'for' takes an array, a list or a queue, not %s", t)
	}
	c.scoped(func() {
		v := c.declare(s.Item, c.valueType(s.Item.Type, c.class), false)
		loop.Body = append([]typed.Stmt{store(v, c.assigned(item, v.Type))}, c.loopBody(s.Body)...)
	})
	return loop
}

func (c *context) switchCases(s *ast.Switch) []typed.Stmt {
	x := c.value(s.X)
	t := typeOf(x).Unboxed()
	if t.Kind != types.Char && t.Kind != types.Int && !t.Is("String") && t.Kind != types.Invalid {
		x, t = c.fail(s.X, "'switch' takes a char, an int or a String, not %s", typeOf(x)), types.Type{}
	}
	checked := &typed.Switch{Statement: typed.Statement{Span: s.Span}, X: c.converted(x, t), Subject: &typed.Hole{Value: value(t, s.X)}}
	var before []typed.Stmt
	seen, outer := map[string]ast.Case{}, len(c.scope)
	c.breakable++
	c.scoped(func() {
		for _, label := range s.Cases {
			test, key := c.label(label, checked.Subject, typeOf(x))
			if first, repeated := seen[key]; repeated && key != "" {
				c.log.Errorf(label.Span, "this label repeats the one on line %d", first.Span.Line())
			}
			seen[key] = label
			checked.Cases = append(checked.Cases, typed.Case{Test: test, Stmts: c.statements(label.Stmts)})
		}
		for _, name := range c.scope[outer:] { // A later case is entered past their declarations.
			before = append(before, store(c.locals[name].Var, zero(c.locals[name].Var)))
		}
	})
	c.breakable--
	return append(before, checked)
}

// label returns the test of a case, and a key that is the same for equal labels.
func (c *context) label(label ast.Case, subject *typed.Hole, written types.Type) (typed.Expr, string) {
	if label.Value == nil {
		return nil, "default"
	}
	x := c.value(label.Value)
	if isInvalid(c.assigned(x, written)) {
		return invalid(label), ""
	}
	if !isConstant(x) {
		return c.fail(label.Value, "a case needs a constant"), ""
	}
	x = c.converted(x, subject.Type)
	constant := x.(*typed.Const)
	return &typed.Binary{Value: value(primitive(types.Boolean), label), Op: ir.Eq, X: subject, Y: x}, fmt.Sprint(constant.Word, constant.Text)
}

func (c *context) checkJump(s *ast.Jump) {
	switch {
	case s.Continues && c.loops == 0:
		c.log.Errorf(s.Span, "'continue' outside a loop")
	case !s.Continues && c.breakable == 0 && c.strand != nil:
		c.log.Errorf(s.Span, "'break' cannot leave the body of a fork; 'return' ends its strand")
	case !s.Continues && c.breakable == 0:
		c.log.Errorf(s.Span, "'break' outside a switch or a loop")
	}
}

func (c *context) result(s *ast.Return) typed.Expr {
	wanted := c.method.Result
	switch {
	case s.X == nil && wanted.Kind != types.Void && wanted.Kind != types.Invalid && c.method.Role != ast.Reactor:
		c.log.Errorf(s.Span, "missing return value: %s returns %s", c.method, wanted)
	case s.X == nil:
	case wanted.Kind != types.Void:
		return c.moved(c.assigned(c.value(s.X), wanted))
	case isInvalid(c.expr(s.X)):
	case c.method.Role == ast.Reactor:
		c.log.Errorf(s.X.Where(), "unexpected return value: only the reactors of a class with 'returns' reply")
	default:
		c.log.Errorf(s.X.Where(), "unexpected return value: %s returns nothing", c.method)
	}
	return nil
}
