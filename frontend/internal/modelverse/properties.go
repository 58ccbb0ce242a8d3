package modelverse

import (
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/frontend/internal/syntax"
	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/source"
)

// scope gives the expressions of properties this language's meaning. They have no static
// types: what would fail in a program is nothing, which is heap.Null.
type scope struct {
	variables map[string]int // of the actor main
}

func (*scope) Language() string { return Name }

// Extend lets a property write whole numbers of any size. A long one is a Literal with its digits as Text.
func (*scope) Extend(d *syntax.Dialect) {
	const safeDigits = 18
	shared := d.Primary
	d.Primary = func(p *syntax.Parser) syntax.Expr {
		if t := p.Tok; t.Kind == syntax.Number && len(t.Text) > safeDigits && strings.TrimFunc(t.Text, isDigit) == "" {
			return &syntax.Literal{Node: syntax.Node{Span: p.Next().Span}, Kind: ir.Long, Text: t.Text}
		}
		return shared(p)
	}
}

// Condition implements check.Scope.
func (s *scope) Condition(e syntax.Expr, log *source.Log) ir.Expr {
	c := &claim{scope: s, log: log}
	if condition := c.truth(e); !c.failed {
		return condition
	}
	return nil
}

// Value implements check.Scope.
func (s *scope) Value(e syntax.Expr, log *source.Log) bool {
	c := &claim{scope: s, log: log}
	c.value(e)
	return !c.failed
}

// claim checks one expression of a property.
type claim struct {
	*scope
	log    *source.Log
	failed bool
}

func (c *claim) fail(at syntax.Expr, format string, args ...any) ir.Expr {
	c.failed = true
	c.log.Errorf(at.Where(), format, args...)
	return &ir.Const{Kind: ir.Object}
}

// truth holds where the value is True, so nothing and the values of other types are false.
func (c *claim) truth(e syntax.Expr) ir.Expr {
	x := c.value(e)
	if x.Type().Kind == ir.Bool {
		return x
	}
	if neverBoolean(e) {
		c.fail(e, "a condition must be True or False, and this never is; compare it with something")
	}
	return compare(ir.Eq, x, &ir.Const{Kind: ir.Object, Value: heap.Atom(heap.Bool, 1)})
}

// neverBoolean finds the conditions that would be false in every state, which is surely not meant.
func neverBoolean(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Literal, *syntax.Binary, *syntax.Unary:
		return true
	case *syntax.Member:
		_, direct := e.X.(*syntax.Name)
		return !direct
	}
	return false
}

func (c *claim) object(e syntax.Expr) ir.Expr { return boxed(c.value(e)) }

// value returns an ir.Bool or an ir.Object.
func (c *claim) value(e syntax.Expr) ir.Expr {
	switch e := e.(type) {
	case *syntax.Literal:
		return c.literal(e)
	case *syntax.Name:
		return c.name(e)
	case *syntax.Member:
		return c.member(e)
	case *syntax.Index:
		return apply(library.OrNothing(library.Index()), e.Span, c.object(e.X), c.object(e.At))
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Conditional:
		return &ir.Cond{If: c.truth(e.If), Then: c.object(e.Then), Else: c.object(e.Else)}
	case *syntax.Call:
		return c.call(e)
	}
	return c.fail(e, "a property of a Modelverse program cannot use this")
}

func (c *claim) literal(e *syntax.Literal) ir.Expr {
	switch e.Kind {
	case ir.Bool:
		return lower.Bool(e.Value != 0)
	case ir.String:
		return located(library.StringConstant(e.Text).Expr(), e.Span)
	case ir.Char:
		return library.StringConstant(string(rune(e.Value))).Expr()
	case ir.Float, ir.Double:
		return library.FloatConstant(ir.Real(e.Value)).Expr()
	case ir.Actor:
		return c.fail(e, "there is no null here; a variable that has no value is unequal to everything, even itself")
	}
	if large, err := library.ParseConstant(e.Text); err == nil {
		return located(large.Expr(), e.Span)
	}
	return library.IntegerConstant(e.Value).Expr()
}

func (c *claim) name(e *syntax.Name) ir.Expr {
	_, isVariable := c.variables[e.Text]
	switch {
	case e.Text == "True", e.Text == "False":
		return lower.Bool(e.Text == "True")
	case isVariable:
		return c.fail(e, "'%s' is not a defined name; did you mean 'main.%[1]s'?", e.Text)
	case slices.Contains(userFields(), e.Text):
		return c.fail(e, "'%s' is not a defined name; did you mean 'user.%[1]s'?", e.Text)
	}
	return c.fail(e, "'%s' is not a defined name; a property reads main.VARIABLE or user.%s, and a String needs quotes", e.Text, strings.Join(userFields(), ", user."))
}

func userFields() []string { return []string{"inputs", "outputs", "lastInput", "lastOutput", "asked"} }

func (c *claim) member(e *syntax.Member) ir.Expr {
	owner, direct := e.X.(*syntax.Name)
	switch name := e.Name.Text; {
	case direct && owner.Text == mainName:
		if index, ok := c.variables[name]; ok {
			return &ir.Load{Space: ir.State, Instance: mainActor, Var: index, VarType: objectType(), Span: e.Span}
		}
		return c.fail(e.Name, "'%s' is neither a global nor a local of main()'s own block%s", name, source.DidYouMean(name, slices.Collect(maps.Keys(c.variables))))
	case direct && owner.Text == "user":
		return c.userField(e)
	case name == "length":
		return apply(library.Length(), e.Span, c.object(e.X))
	case direct:
		return c.fail(owner, "there is no actor named '%s'; the two are main and user", owner.Text)
	default:
		return c.fail(e.Name, "a value has no '%s'; x.length measures it, and x[key] reads a list or a dictionary", name)
	}
}

func (c *claim) userField(e *syntax.Member) ir.Expr {
	recorded := func(actor, index int) ir.Expr {
		load := history(index)
		load.Instance, load.Span = actor, e.Span
		return load
	}
	var x ir.Expr
	switch e.Name.Text {
	case "inputs":
		x = recorded(userActor, allValues)
	case "outputs":
		x = recorded(mainActor, allValues)
	case "lastInput":
		x = recorded(userActor, lastValue)
	case "lastOutput":
		x = recorded(mainActor, lastValue)
	case "asked":
		x = boxed(compare(ir.Ne, recorded(mainActor, turns), recorded(userActor, turns)))
	default:
		help := source.DidYouMean(e.Name.Text, userFields())
		if help == "" {
			help = "; it has " + strings.Join(userFields(), ", ")
		}
		return c.fail(e.Name, "user has no '%s'%s", e.Name.Text, help)
	}
	same := func(_ *heap.Heap, args []ir.Value) (ir.Value, error) { return args[0], nil }
	return apply(&ir.Primitive{Name: "same", Shown: "user." + e.Name.Text, Result: ir.Object, Run: same}, e.Span, x)
}

func (c *claim) unary(e *syntax.Unary) ir.Expr {
	// The property language reads an Action as the negation of a name.
	if name, ok := e.X.(*syntax.Name); ok && e.Op == ir.Not {
		if action, err := library.ParseConstant("!" + name.Text); err == nil {
			return action.Expr()
		}
	}
	switch e.Op {
	case ir.Not:
		return &ir.Unary{Op: ir.Not, X: c.truth(e.X)}
	case ir.Neg:
		return apply(library.OrNothing(library.Operator(ir.Neg)), e.Span, c.object(e.X))
	case ir.Add:
		return operation(ir.Add, e.Span, library.IntegerConstant(0).Expr(), c.object(e.X))
	}
	return c.fail(e, "the Modelverse language has no '%s'", e.Text)
}

func operation(op ir.Op, at source.Span, x, y ir.Expr) ir.Expr {
	return apply(library.OrNothing(library.Operator(op)), at, x, y)
}

func (c *claim) binary(e *syntax.Binary) ir.Expr {
	switch {
	case e.Form == syntax.Implies:
		return &ir.Cond{If: c.truth(e.X), Then: c.truth(e.Y), Else: lower.Bool(true)}
	case e.Form == syntax.Lazy && e.Op == ir.And:
		return &ir.Cond{If: c.truth(e.X), Then: c.truth(e.Y), Else: lower.Bool(false)}
	case e.Form == syntax.Lazy:
		return &ir.Cond{If: c.truth(e.X), Then: lower.Bool(true), Else: c.truth(e.Y)}
	case e.Op == ir.And, e.Op == ir.Or, e.Op == ir.Xor:
		return &ir.Binary{Op: e.Op, X: c.truth(e.X), Y: c.truth(e.Y), Span: e.Span}
	case e.Op.Compares(), ir.Add <= e.Op && e.Op <= ir.Rem:
		return operation(e.Op, e.Span, c.object(e.X), c.object(e.Y))
	}
	return c.fail(e, "the Modelverse language has no '%s'", e.Text)
}

func (c *claim) call(e *syntax.Call) ir.Expr {
	var args []ir.Expr
	for _, arg := range e.Args {
		args = append(args, c.object(arg))
	}
	switch name := e.Name.Text; {
	case e.Target != nil:
	case name == "abs" && len(args) == 1:
		return apply(library.OrNothing(library.Absolute()), e.Span, args...)
	case name == "min" && len(args) == 2:
		return apply(library.OrNothing(library.Extreme(ir.Le)), e.Span, args...)
	case name == "max" && len(args) == 2:
		return apply(library.OrNothing(library.Extreme(ir.Ge)), e.Span, args...)
	}
	return c.fail(e, "a property can call only abs(a), min(a, b) and max(a, b); x.length measures a node or a String, and x[i] reads a node")
}
