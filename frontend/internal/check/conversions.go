package check

import (
	"fmt"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// Costs of conversions, by which overloads are ranked.
const (
	never     = -1
	narrowing = 2 * limit.Ancestors
)

// cost says how far a value has to be converted to fit a type.
func (c *checker) cost(from, to typ) int {
	switch {
	case !from.valid || !to.valid:
		return 0
	case c.isNumber(from) && c.isNumber(to):
		return numberCost(from.Kind, to.Kind)
	case !from.sameShape(to):
		return never
	case from.Kind != ir.Actor, from.class == to.class, from.null:
		return 0
	case to.class == nil:
		return limit.Ancestors
	case from.class == nil && (len(from.Dims) == 0 || from.list), from.class != nil && from.class.incomplete:
		return narrowing
	case from.class == nil, !from.class.isA(to.class):
		return never
	}
	return from.class.rank[to.class]
}

func numberCost(from, to ir.Kind) int {
	switch {
	case from == to:
		return 0
	case from.IsReal() && !to.IsReal():
		return never
	case from == ir.Char && to != ir.Byte && to != ir.Short: // it widens by way of int
		return 1 + numberCost(ir.Int, to)
	case to > from && to != ir.Char:
		return int(to - from)
	}
	return narrowing + int(max(to, from)-min(to, from))
}

// convert fits x to a type that cost allows.
func (c *checker) convert(x operand, to typ, at syntax.Expr) operand {
	switch {
	case !x.valid || !to.valid:
		return operand{}
	case x.is(ir.Actor) && x.class == nil && !x.null && to.class != nil:
		complaint := fmt.Sprintf("'%s' is not %s", excerpt(at), c.aType(to))
		return to.of(c.narrow(&lower.Narrow{X: x.expr, Classes: to.class.concrete, Complaint: complaint, Span: at.Where()}))
	}
	return to.of(lower.Convert(x.Kind, to.Kind, x.expr))
}

// fit converts x, or reports that what is described needs another type.
func (c *checker) fit(x operand, to typ, at syntax.Expr, what string) operand {
	if c.cost(x.typ, to) != never {
		return c.convert(x, to, at)
	}
	advice := ""
	if c.isNumber(x.typ) && c.isNumber(to) || c.rules.AnyActor != "" && to.is(ir.Actor) && c.cost(to, x.typ) != never {
		advice = "; cast it with (" + c.typeName(to) + ")"
	}
	if x.timer && c.isNumber(to) {
		advice = "; read it with getTimerValue(" + excerpt(at) + ")"
	}
	return c.fail(at, "%s must be %s, but this is %s%s", what, c.aType(to), c.aType(x.typ), advice)
}

// expect checks an expression and converts it to a type. The items of an array literal are
// converted one by one.
func (c *checker) expect(e syntax.Expr, to typ, what string) operand {
	literal, ok := e.(*syntax.Array)
	if !ok || !to.valid || len(to.Dims) == 0 {
		return c.fit(c.value(e), to, e, what)
	}
	array, valid := &lower.Array{Result: to.Type}, true
	for _, item := range literal.Items {
		x := c.expect(item, to.item(), "an item of "+c.aType(to))
		array.Items, valid = append(array.Items, x.expr), valid && x.valid
	}
	if len(literal.Items) != to.Dims[0] {
		return c.fail(e, "%s needs %s, but this has %d", c.aType(to), counted(to.Dims[0], "item"), len(literal.Items))
	}
	if !valid {
		return operand{}
	}
	return to.of(array)
}

// common returns the type that two values share, if any.
func (c *checker) common(a, b typ) (typ, bool) {
	switch {
	case c.isNumber(a) && c.isNumber(b) && a.Kind != b.Kind:
		return scalar(promoted(a.Kind, b.Kind)), true
	case !a.sameShape(b):
		return typ{}, false
	case a.null, b.class == nil && !b.null:
		return b, true
	case b.null, a.class == nil, a.class == b.class:
		return a, true
	}
	for _, ancestor := range a.class.supertypes {
		if b.class.isA(ancestor) {
			a.class = ancestor
			return a, true
		}
	}
	a.class = nil
	return a, c.rules.AnyActor != ""
}

// unify checks expressions that must have one type, and converts them to it.
func (c *checker) unify(exprs []syntax.Expr, what string) (typ, []ir.Expr) {
	values := c.values(exprs)
	if !allValid(values) {
		return typ{}, nil
	}
	t := values[0].typ
	for i, x := range values {
		shared, ok := c.common(t, x.typ)
		if !ok {
			c.fail(exprs[i], "%s must have one type, but this is %s after %s", what, c.aType(x.typ), c.aType(t))
			return typ{}, nil
		}
		t = shared
	}
	converted := make([]ir.Expr, len(values))
	for i, x := range values {
		converted[i] = c.convert(x, t, exprs[i]).expr
	}
	return t, converted
}
