package checker

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/limit"
)

// context is the state of checking one body, or the initialiser of one field.
type context struct {
	*checker
	class  *types.Class
	method *types.Method // nil in an initialiser
	field  *types.Field  // the one being initialised
	static bool
	early  bool // in the arguments of this(...) or super(...)
	inside bool // in the block of a reactor or of a react-when

	assigning *ast.Name // the target of the latest assignment, which may be a later field

	locals map[string]*local
	scope  []string // the names in locals, in the order of their declarations

	loops, breakable int // around the current statement; breakable counts only inside the current strand
	forks
}

type local struct {
	*typed.Var
	final, blank bool
	used         bool
	constant     *typed.Const
	strand       *strand
}

func (c *checker) checkBodies(class *types.Class) {
	var initialisers []typed.Stmt
	for _, f := range class.Fields {
		if f.IsStatic() {
			c.checkStatic(f)
		} else if x := c.initialValue(f); x != nil {
			at := typed.Value{Type: f.Type, Span: f.Span}
			target := &typed.Field{Value: at, X: &typed.This{Value: typed.Value{Type: class.Type(), Span: f.Span}}, Field: f}
			initialisers = append(initialisers, evaluate(&typed.Assign{Value: at, Target: target, X: x}))
		}
	}
	for _, m := range class.Methods {
		if d := c.methods[m]; d.Body != nil && !d.Damaged && !c.log.Full() {
			x := &context{checker: c, class: class, method: m, static: m.IsStatic(), locals: map[string]*local{}}
			c.Bodies[m] = x.body(d, initialisers)
		}
	}
}

func evaluate(x typed.Expr) typed.Stmt {
	return &typed.Evaluate{Statement: typed.Statement{Span: x.Info().Span}, X: x}
}

// initialValue checks the initialiser of a field, and returns nil if it has none.
func (c *checker) initialValue(f *types.Field) typed.Expr {
	v := c.fields[f]
	switch {
	case v.Event && !f.Owner.Interface:
		event := c.Library["Event"]
		event.Made = true
		c.mention(event, v.Name)
		return &typed.New{Value: value(f.Type, v.Name), Constructor: event.Named[types.ConstructorName][0]}
	case v.Value == nil:
		return nil
	}
	x := &context{checker: c, class: f.Owner, field: f, static: f.IsStatic()}
	return x.initialiser(v, f.Type)
}

// constant returns the value of a field that is a constant, and else nil.
func (c *checker) constant(f *types.Field) *typed.Const {
	random := f.IsStatic() && f.Type.Is("Random")
	if c.evaluated[f] || !f.Modifiers.Has(ast.Final) || !f.Type.IsPrimitive() && !f.Type.Is("String") && !random {
		return c.Constants[f]
	}
	if c.evaluating == limit.Nesting {
		c.log.Errorf(f.Span, "constants depend on each other deeper than the limit of %d levels", limit.Nesting)
		return nil
	}
	c.evaluated[f] = true
	c.evaluating++
	switch x := c.initialValue(f).(type) {
	case *typed.Const:
		if isConstant(x) {
			c.Constants[f] = x
		}
	case *typed.New:
		if random && !slices.ContainsFunc(x.Args, func(seed typed.Expr) bool { return !isConstant(seed) }) {
			c.Constants[f] = &typed.Const{Value: x.Value, Word: library.Random()}
		}
	case typed.Value:
		if c.log.Failed() { // Otherwise the field depends on itself, which checkStatic reports.
			c.Constants[f] = &typed.Const{Value: x}
		}
	}
	c.evaluating--
	return c.Constants[f]
}

func (c *checker) checkStatic(f *types.Field) {
	switch {
	case f.Type.Kind == types.Invalid:
	case !f.Modifiers.Has(ast.Final):
		c.log.Errorf(f.Span, "the static field '%s' must be final, since all actors would share it; keep such state in a singleton actor", f.Name)
	case c.constant(f) == nil:
		c.log.Errorf(f.Span, "the static field '%s' must be set to a constant of a primitive type or String, or to a new Random, since all actors share it", f.Name)
	}
}

func (c *context) body(d *ast.Method, initialisers []typed.Stmt) *typed.Body {
	body := &typed.Body{End: d.Body.Span}
	body.End.Start = max(body.End.Start, body.End.End-1)
	for i, param := range d.Params {
		body.Params = append(body.Params, c.declare(param, c.method.Params[i], false))
	}
	stmts := d.Body.Stmts
	switch d.Role {
	case ast.When:
		body.Condition = c.condition(d.Condition)
	case ast.Constructor:
		first := constructorCall(stmts)
		if first != nil {
			stmts = stmts[1:]
		}
		body.Stmts = c.prologue(d, first, initialisers)
	}
	c.inside = d.Role == ast.Reactor || d.Role == ast.When
	c.tails = map[*ast.Fork]bool{}
	c.findTails(d.Body)
	body.Stmts = append(body.Stmts, c.statements(stmts)...)
	body.Strands = c.started
	return body
}

// constructorCall returns the this(...) or super(...) that starts a body, or nil.
func constructorCall(stmts []ast.Stmt) *ast.Apply {
	if len(stmts) == 0 {
		return nil
	}
	if s, ok := stmts[0].(*ast.Evaluate); ok {
		if call, ok := s.X.(*ast.Apply); ok {
			if _, ok := call.X.(*ast.This); ok {
				return call
			}
		}
	}
	return nil
}

// prologue gives what a constructor does before its own statements.
func (c *context) prologue(d *ast.Method, call *ast.Apply, initialisers []typed.Stmt) []typed.Stmt {
	if call == nil {
		call = &ast.Apply{Node: d.Name.Node, X: &ast.This{Node: d.Name.Node, Super: true}}
	}
	class, delegates := c.class.Super, !call.X.(*ast.This).Super
	if delegates {
		class = c.class
	}
	if class == nil || c.incomplete[c.class] {
		return nil
	}
	c.early = true
	m, args := c.constructor(class, class.Type(), call, call.Args)
	c.early = false
	if m == nil {
		return nil
	}
	first := &typed.Call{Value: value(m.Result, call), Receiver: &typed.This{Value: value(c.class.Type(), call)}, Method: m, Args: args, Exact: true}
	switch {
	case delegates:
		c.delegates[c.method] = first
		return []typed.Stmt{evaluate(first)}
	case class.Type().Is("Object") || class.Type().Is("Actor"):
		return slices.Clone(initialisers)
	}
	return append([]typed.Stmt{evaluate(first)}, initialisers...)
}

func (c *checker) checkDelegation() {
	for _, class := range c.Classes {
		for _, m := range class.Named[types.ConstructorName] {
			call := c.delegates[m]
			for hops := 0; call != nil && call.Method != m && hops < limit.Overloads; hops++ {
				call = c.delegates[call.Method]
			}
			if call != nil && call.Method == m {
				c.log.Errorf(c.delegates[m].Span, "recursive constructor invocation")
				break
			}
		}
	}
}

// declare adds a variable to the current scope. A blank one is final, but gets its value later.
func (c *context) declare(v *ast.Var, t types.Type, blank bool) *typed.Var {
	c.allow(v.Modifiers, ast.Final, v.Name, "a variable")
	name := v.Name.Text
	declared := &typed.Var{Name: name, Span: v.Name.Span, Type: t}
	if first := c.locals[name]; first != nil {
		c.log.Errorf(v.Name.Span, "the variable '%s' is already defined on line %d", name, first.Span.Line())
		return declared
	}
	c.locals[name], c.scope = &local{Var: declared, final: v.Modifiers.Has(ast.Final), blank: blank, strand: c.strand}, append(c.scope, name)
	return declared
}

// scoped forgets the variables that check declares.
func (c *context) scoped(check func()) {
	outer := len(c.scope)
	check()
	for _, name := range c.scope[outer:] {
		delete(c.locals, name)
	}
	c.scope = c.scope[:outer]
}

func (c *context) initialiser(v *ast.Var, t types.Type) typed.Expr {
	if items, ok := v.Value.(*ast.Items); ok {
		return c.items(items, t)
	}
	x := c.value(v.Value)
	switch {
	case !v.Moves:
		return c.copied(x, t)
	case !t.IsLinear() && t.Kind != types.Invalid:
		return c.fail(v.Name, "'<--' in a declaration moves a linear value, and %s is not linear; write '='", t)
	}
	return c.moved(c.assigned(x, t))
}
