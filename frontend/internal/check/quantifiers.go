package check

import (
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// A quantifier is written out: its body is checked once for each value of its variable, with
// that value as a constant. So nothing after the front end needs to know of quantifiers.
//
// The instances that a quantifier puts in are marked Quantified, which lets the symmetry
// reduction swap them. That is sound only if the order of the instances cannot matter. So a
// quantifier over instances evaluates its body for all of them, even once its value is settled,
// and a fault for any one is a fault of the whole. Where the order does matter, in a sum of
// reals or across temporal operators, the marks are taken off again.

// boundValue is what a variable of a quantifier, or a parameter of a definition, stands for.
type boundValue struct {
	operand
	size      int       // counted at each use
	expansion expansion // in place of the operand, with a Scope
}

// with runs inner while a name is bound.
func (c *checker) with(name string, value *boundValue, inner func()) {
	bound := c.props.bound
	hidden := bound[name]
	bound[name] = value
	inner()
	if bound[name] = hidden; hidden == nil {
		delete(bound, name)
	}
}

// domain is the values of one variable of a quantifier.
type domain struct {
	typ
	count int
	at    func(i int) *ir.Const
}

func (c *checker) domain(b syntax.Bound) domain {
	t := c.resolveType(syntax.Type{Name: b.Type})
	switch {
	case !t.valid:
	case t.isEnum() && b.Range == nil:
		return domain{t, len(t.Enum), func(i int) *ir.Const { return &ir.Const{Kind: ir.Int, Value: ir.Value(i)} }}
	case t.is(ir.Actor) && b.Range == nil:
		return c.instanceDomain(t, b)
	case b.Range == nil && t.is(ir.Int):
		c.fail(b.Name, "'%s' needs a range, as in int %[1]s in 0..N-1", b.Name.Text)
	case b.Range == nil, !t.is(ir.Int), t.isEnum():
		c.fail(b.Type, "a quantifier is over a class, an enum, or an int in a range")
	default:
		return c.rangeDomain(b)
	}
	return domain{}
}

func (c *checker) instanceDomain(t typ, b syntax.Bound) domain {
	members := c.instancesOf(t.class)
	if t.class == nil && c.spawns || t.class != nil && t.class.hasMade {
		c.log.Warnf(b.Type.Span, "this covers only the instances of main, and no actor that is made with 'new'")
	} else if len(members) == 0 {
		c.log.Warnf(b.Type.Span, "main has no instance of '%s', so this quantifier is over nothing", b.Type.Text)
	}
	return domain{t, len(members), func(i int) *ir.Const { return quantified(members[i]) }}
}

func (c *checker) rangeDomain(b syntax.Bound) domain {
	var ends [2]ir.Value
	d := domain{typ: scalar(ir.Int), at: func(i int) *ir.Const { return &ir.Const{Kind: ir.Int, Value: ends[0] + ir.Value(i)} }}
	for i, end := range []syntax.Expr{b.Range.From, b.Range.To} {
		x := c.expect(end, scalar(ir.Int), "an end of a range")
		switch n, known := x.expr.(*ir.Const); {
		case !x.valid:
			return domain{}
		case known:
			ends[i] = n.Value
		case c.props.trials > 0: // it may depend on a variable that has no value yet
			return d
		default:
			c.fail(end, "the ends of a quantifier's range must not depend on the state; take the widest range, and test '%s' in the body", b.Name.Text)
			return domain{}
		}
	}
	d.count = int(max(0, ends[1]-ends[0]+1))
	return d
}

// unknown stands for any value of a type, so that a body can be checked before it has one.
func unknown(t typ) *boundValue {
	return &boundValue{operand: t.of(&ir.Load{VarType: t.Type})}
}

// trial checks a body only for its errors and its type.
func (c *checker) trial(check func()) {
	c.props.trials++
	check()
	c.props.trials--
}

func (c *checker) quantifier(e *syntax.Quantifier) operand {
	c.extension(e, "'"+e.Word+"'")
	for i, b := range e.Bound {
		if first := slices.IndexFunc(e.Bound[:i], func(a syntax.Bound) bool { return a.Name.Text == b.Name.Text }); first >= 0 {
			c.redefined("variable", b.Name, e.Bound[first].Name)
			return operand{}
		}
	}
	return c.quantify(e, e.Bound)
}

// quantify writes out the first of the variables that are left.
func (c *checker) quantify(e *syntax.Quantifier, variables []syntax.Bound) operand {
	if len(variables) == 0 {
		return c.quantifierBody(e)
	}
	name, d := variables[0].Name.Text, c.domain(variables[0])
	var x operand
	body := func() { x = c.quantify(e, variables[1:]) }
	if d.count == 0 {
		c.trial(func() { c.with(name, unknown(d.typ), body) })
		if !d.valid || !x.valid {
			return operand{}
		}
		return x.of(lower.Convert(ir.Bool, x.Kind, lower.Bool(e.Word == "forall")))
	}
	var parts []operand
	for i := range d.count {
		value := d.at(i)
		if c.with(name, &boundValue{operand: d.of(value)}, body); !x.valid {
			return x
		}
		if c.visited++; e.Word == "forall" {
			x = c.labelled(x, e, name+" = "+c.program.Format(d.Type, []ir.Value{value.Value}))
		}
		parts = append(parts, x)
	}
	return c.combine(e, parts, d.is(ir.Actor))
}

func (c *checker) quantifierBody(e *syntax.Quantifier) operand {
	what := "the body of '" + e.Word + "'"
	switch e.Word {
	case "count":
		if x := c.condition(e.Body, what); x.valid {
			return scalar(ir.Int).of(lower.Convert(ir.Bool, ir.Int, x.expr))
		}
		return operand{}
	case "sum":
		x := c.number(c.value(e.Body), e.Body, "sum", false)
		return c.convert(x, scalar(promoted(x.Kind, x.Kind)), e.Body)
	}
	x := c.expr(e.Body)
	if !x.is(ir.Bool) {
		return c.asCondition(x, e.Body, what)
	}
	return x
}

// labelled notes in one instance of a forall's body which value of the variable it is for.
func (c *checker) labelled(x operand, e *syntax.Quantifier, label string) operand {
	within := func(inner string) string {
		if inner == "" {
			return label
		}
		return label + ", " + inner
	}
	inner := x.cases
	if x.formula == nil && !inner.complete {
		inner = cases{list: []ir.Case{{Condition: x.expr}}, complete: true}
	}
	c.work += len(inner.list)
	x.cases = cases{complete: inner.complete}
	for _, one := range inner.list {
		x.cases.list = append(x.cases.list, ir.Case{Binding: within(one.Binding), Condition: one.Condition})
	}
	if x.formula != nil {
		x.formula = relabelled(x.formula, e, within)
	}
	return x
}

// relabelled copies the instances of a forall's body, of which there are several if it has
// more variables, with another Binding.
func relabelled(f *ir.Formula, e *syntax.Quantifier, within func(string) string) *ir.Formula {
	copied := *f
	if f.Op == ir.Conjunction && f.Span == e.Span && f.Binding == "" {
		copied.X, copied.Y = relabelled(f.X, e, within), relabelled(f.Y, e, within)
	} else {
		copied.Binding = within(f.Binding)
	}
	return &copied
}

func (c *checker) combine(e *syntax.Quantifier, parts []operand, overInstances bool) operand {
	op, lazy, connective := ir.Add, lower.And, ir.Conjunction
	switch e.Word {
	case "forall":
		op = ir.And
	case "exists":
		op, lazy, connective = ir.Or, lower.Or, ir.Disjunction
	}
	all := lower.Balanced(parts, func(x, y operand) operand {
		switch {
		case x.formula != nil || y.formula != nil:
			return temporal(connective, e, x.asFormula(e.Body), y.asFormula(e.Body))
		case op == ir.Add || overInstances:
			return x.of(lower.Binary(op, x.expr, y.expr, e.Span))
		}
		return x.of(lazy(x.expr, y.expr))
	})
	all.cases = cases{complete: op == ir.And}
	for _, x := range parts {
		if op == ir.And {
			all.cases.list = append(all.cases.list, x.cases.list...)
		}
	}
	if overInstances && c.visited <= limit.Formula && (all.formula != nil || all.Kind.IsReal()) {
		for _, atom := range (&ir.Property{Condition: all.expr, Formula: all.formula}).Atoms() {
			ir.Walk(atom, unmark)
		}
	}
	return all
}

func unmark(e ir.Expr) {
	switch e := e.(type) {
	case *ir.Const:
		if e.Quantified { // constants of the model are shared, and must not be written
			e.Quantified = false
		}
	case *ir.Load:
		e.Quantified = false
	case *ir.Lives:
		e.Quantified = false
	}
}

// cases are the instances of the foralls in a condition that must hold for it to be true.
type cases struct {
	list     []ir.Case
	complete bool // the condition is false only if one of them is
}

// casesOf gives the cases of x && y, or of x || y.
func (c *checker) casesOf(op ir.Op, x, y operand) cases {
	const nodesPerCase = 4
	c.work += nodesPerCase * (len(x.cases.list) + len(y.cases.list))
	if op == ir.And || x.formula != nil || y.formula != nil {
		return cases{slices.Concat(x.cases.list, y.cases.list), op == ir.And && x.cases.complete && y.cases.complete}
	}
	if len(y.cases.list) == 0 {
		x, y = y, x
	}
	either := cases{complete: y.cases.complete}
	for _, one := range y.cases.list {
		either.list = append(either.list, ir.Case{Binding: one.Binding, Condition: lower.Or(x.expr, one.Condition)})
	}
	return either
}
