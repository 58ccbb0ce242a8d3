package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// typ is a static type. The zero typ is invalid: an error has been reported.
type typ struct {
	ir.Type
	valid bool
	class *class // for kind Actor; nil stands for any actor
	null  bool
	list  bool // an array that has size() and get(i)
}

func scalar(k ir.Kind) typ { return typ{Type: ir.Type{Kind: k}, valid: true} }

func actorOf(k *class) typ { return typ{Type: ir.Type{Kind: ir.Actor}, valid: true, class: k} }

func (t typ) is(k ir.Kind) bool { return t.valid && t.Kind == k && len(t.Dims) == 0 }

func (t typ) item() typ {
	t.Type, t.list = t.Indexed(1), false
	return t
}

func (t typ) sameShape(u typ) bool { return t.Kind == u.Kind && slices.Equal(t.Dims, u.Dims) }

func (t typ) same(u typ) bool { return t.sameShape(u) && t.class == u.class }

// operand is a checked expression.
type operand struct {
	typ
	expr     ir.Expr
	formula  *ir.Formula // in place of expr, if it has a temporal operator
	variable bool        // it can be assigned
	readOnly string      // why a name cannot
}

func (t typ) of(e ir.Expr) operand { return operand{typ: t, expr: e} }

func (c *checker) isNumber(t typ) bool {
	return t.is(ir.Int) || c.rules.Promotes && t.is(t.Kind) && t.Kind >= ir.Byte && t.Kind <= ir.Double
}

func (c *checker) isInteger(t typ) bool { return c.isNumber(t) && !t.Kind.IsReal() }

// promoted is the kind in which an operator works on two numbers.
func promoted(a, b ir.Kind) ir.Kind {
	if wider := max(a, b); wider.IsReal() {
		return wider
	}
	return ir.Int
}

func (c *checker) typeName(t typ) string {
	name := "actor"
	for text, kind := range c.rules.Types {
		if kind == t.Kind {
			name = text
		}
	}
	if t.class != nil {
		name = t.class.name
	} else if t.null {
		name = c.program.Words.Nobody
	}
	if t.list {
		return c.rules.List + "<" + name + ">"
	}
	var sizes strings.Builder
	for _, size := range t.Dims {
		fmt.Fprintf(&sizes, "[%d]", size)
	}
	return name + sizes.String()
}

// aType is a type's name with its article.
func (c *checker) aType(t typ) string {
	if t.null && len(t.Dims) == 0 {
		return c.typeName(t)
	}
	return article(c.typeName(t))
}

func article(noun string) string {
	if strings.ContainsAny(noun[:1], "aeioAEIO") {
		return "an " + noun
	}
	return "a " + noun
}

func (c *checker) resolveType(written syntax.Type) typ {
	var t typ
	kind, builtin := c.rules.Types[written.Name.Text]
	switch {
	case builtin && written.Element == nil:
		t = scalar(kind)
	case written.Element == nil:
		t = c.actorType(written.Name)
	case written.Name.Text == c.rules.List:
		t = c.actorType(written.Element)
		t.Dims, t.list = []int{c.population}, true
		if len(written.Sizes) > 0 {
			return c.fail(written.Name, "an array of lists is not supported").typ
		}
	default:
		c.fail(written.Name, "the only generic type is %s, which holds actors", c.rules.List)
	}
	for _, size := range slices.Backward(written.Sizes) {
		t = c.arrayOf(t, c.size(size, "an array", limit.Array), size)
	}
	return t
}

func (c *checker) actorType(name *syntax.Name) typ {
	if name.Text == c.rules.AnyActor && c.classes[name.Text] == nil {
		return actorOf(nil)
	}
	if k := c.classNamed(name); k != nil {
		return actorOf(k)
	}
	return typ{}
}

func (c *checker) classNamed(name *syntax.Name) *class {
	k := c.classes[name.Text]
	if _, builtin := c.rules.Types[name.Text]; k == nil && builtin {
		c.fail(name, "expected %s, found '%s'", article(c.rules.Class), name.Text)
	} else if why, refused := c.rules.Unsupported[name.Text]; k == nil && refused {
		c.fail(name, "%s", why)
	} else if k == nil && !c.unread[name.Text] {
		c.fail(name, "there is no %s named '%s'%s", c.rules.Class, name.Text,
			c.suggest(name, maps.Keys(c.classes), maps.Keys(c.rules.Types)))
	}
	return k
}

func (c *checker) arrayOf(item typ, count int, at syntax.Expr) typ {
	switch {
	case !item.valid || count == 0:
		return typ{}
	case len(item.Dims) == limit.Dimensions:
		return c.fail(at, "this array has more than the limit of %d dimensions", limit.Dimensions).typ
	case item.Size()*count > limit.Array:
		return c.fail(at, "this array has more than the limit of %d elements", limit.Array).typ
	}
	item.Dims, item.list = append([]int{count}, item.Dims...), false
	return item
}

// size evaluates the size of something, or returns 0 after an error.
func (c *checker) size(e syntax.Expr, of string, most int) int {
	x := c.expect(e, scalar(ir.Int), "a size")
	n, known := x.expr.(*ir.Const)
	switch {
	case !x.valid:
	case !known:
		c.fail(e, "the size of %s must be a constant", of)
	case n.Value < 1:
		c.fail(e, "the size of %s must be at least 1, not %d", of, n.Value)
	case n.Value > ir.Value(most):
		c.fail(e, "the size of %s is over the limit of %d", of, most)
	default:
		return int(n.Value)
	}
	return 0
}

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
		return to.of(&lower.Narrow{X: x.expr, Classes: to.class.concrete, Complaint: complaint, Span: at.Where()})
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
	return c.fail(at, "%s must be %s, but this is %s%s", what, c.aType(to), c.aType(x.typ), advice)
}

// expect checks an expression where a type is wanted, which also gives an array's items theirs.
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
	for _, ancestor := range a.class.lineage {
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

func allValid(values []operand) bool {
	return !slices.ContainsFunc(values, func(x operand) bool { return !x.valid })
}

func counted(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// excerpt is an expression's text, on one short line.
func excerpt(e syntax.Expr) string {
	const longest = 120
	text := e.Where().Text()
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	if strings.Contains(text, "\n") {
		return strings.Join(strings.Fields(text), " ")
	}
	return text
}
