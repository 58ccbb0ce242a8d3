package check

import (
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// body is the state of checking one function. Outside all of them it is empty.
type body struct {
	function *function // nil in main
	class    *class
	inMain   bool
	position ir.Expr // what 'index' is, on the line of an array of instances
	out      *lower.Builder

	locals     map[string]*local
	scope      []*local // innermost last
	scopeStart int
	exits      exits
}

type local struct {
	operand
	name   *syntax.Name
	place  int    // its index in body.scope
	hidden *local // the outer local of the same name
	used   bool   // it has been named, or in a switch named since the arm that declares it
}

// exits are the labels that break and continue jump to. One is nil where that statement is not allowed.
type exits struct{ breaks, continues *lower.Label }

func (c *checker) define(f *function) {
	if f.Body == nil {
		return
	}
	c.build(f.code, &body{function: f, class: f.owner}, func() {
		for i, p := range f.Params {
			c.declareLocal(p.Name, f.params[i])
		}
		if c.rules.HidesParams {
			c.block(f.Body)
		} else {
			c.statements(f.Body.Stmts)
		}
	})
}

// build runs fill in a new body, which writes the code of fn.
func (c *checker) build(fn *ir.Func, b *body, fill func()) {
	if c.oversized {
		return
	}
	outer := c.body
	b.out, b.locals = lower.NewBuilder(fn), map[string]*local{}
	c.body = b
	fill()
	if c.withinInstructions() {
		b.out.Finish()
		c.instructions += len(fn.Code)
	}
	c.checkFrame(fn)
	c.body = outer
}

func (c *checker) checkFrame(fn *ir.Func) {
	most, kind := limit.Data, ""
	if c.function != nil && c.function.Role == syntax.Method && slices.ContainsFunc(fn.Code, func(in ir.Instr) bool { return in.Code == ir.Call }) {
		most, kind = limit.NestedData, " for a method that calls methods"
	}
	if ir.Offsets(fn.Locals)[len(fn.Locals)] > most {
		c.log.Errorf(fn.Span, "the variables of '%s' hold more than the limit of %d values%s", fn.Name, most, kind)
	}
}

func (c *checker) withinInstructions() bool {
	if !c.oversized && c.instructions+c.out.Size() > limit.Instructions {
		c.oversized = true
		c.log.Errorf(c.out.At, "the model is larger than the limit of %d instructions", limit.Instructions)
	}
	return !c.oversized
}

func (c *checker) declareLocal(name *syntax.Name, t typ) *local {
	v := &local{name: name, place: len(c.scope), hidden: c.locals[name.Text]}
	if v.hidden != nil && v.hidden.place >= c.scopeStart {
		c.redefined("variable", name, v.hidden.name)
		if !v.hidden.same(t) {
			t = typ{} // A use could mean either declaration, so it must not get a type error.
		}
	}
	v.operand = operand{typ: t, expr: c.out.Local(name.Text, t.Type, name.Span), variable: true}
	c.scope, c.locals[name.Text] = append(c.scope, v), v
	return v
}

// scoped runs inner in a new scope, whose locals are forgotten afterwards.
func (c *checker) scoped(inner func()) {
	outer := c.scopeStart
	c.scopeStart = len(c.scope)
	inner()
	for _, v := range slices.Backward(c.scope[c.scopeStart:]) {
		if c.locals[v.name.Text] = v.hidden; v.hidden == nil {
			delete(c.locals, v.name.Text)
		}
	}
	c.scope, c.scopeStart = c.scope[:c.scopeStart], outer
}
