package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// typ is a static type. The zero typ is invalid: an error has been reported.
type typ struct {
	ir.Type
	valid bool
	class *class // for kind Actor; nil stands for any actor
	null  bool
	list  bool  // it has size() and get(i): an array, or an Object if the model has a 'new'
	enum  *enum // for kind Int
	timer bool  // for kind Int
}

func scalar(k ir.Kind) typ { return typ{Type: ir.Type{Kind: k}, valid: true} }

func actorOf(k *class) typ { return typ{Type: ir.Type{Kind: ir.Actor}, valid: true, class: k} }

func (t typ) is(k ir.Kind) bool { return t.valid && t.Kind == k && len(t.Dims) == 0 }

func (t typ) isEnum() bool { return t.enum != nil && len(t.Dims) == 0 }

func (t typ) item() typ {
	t.Type, t.list = t.Indexed(1), false
	return t
}

func (t typ) sameShape(u typ) bool {
	return t.Kind == u.Kind && slices.Equal(t.Dims, u.Dims) && t.enum == u.enum && t.timer == u.timer
}

func (t typ) same(u typ) bool { return t.sameShape(u) && t.class == u.class }

// operand is a checked expression.
type operand struct {
	typ
	expr     ir.Expr
	formula  *ir.Formula // in place of expr, if it has a temporal operator
	variable bool        // it can be assigned
	readOnly string      // why not, if it is a name that cannot
	cases    cases       // in a property
}

func (t typ) of(e ir.Expr) operand { return operand{typ: t, expr: e} }

func (c *checker) isNumber(t typ) bool {
	if t.enum != nil || t.timer {
		return false
	}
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
	switch {
	case t.class != nil:
		name = t.class.name
	case t.null:
		name = c.program.Words.Nobody
	case t.enum != nil:
		name = t.enum.name.Text
	case t.timer:
		name = c.rules.Timer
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
	case c.enums[written.Name.Text] != nil && written.Element == nil:
		t = c.enums[written.Name.Text].typ()
	case c.namesTimer(written.Name):
		c.fail(written.Name, "a %s can be declared only in 'statevars'", c.rules.Timer)
	case written.Element == nil:
		t = c.actorType(written.Name)
	case written.Name.Text == c.rules.List:
		t = c.listOf(c.actorType(written.Element))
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

func (c *checker) listOf(t typ) typ {
	if t.list = true; c.spawns {
		t.Kind = ir.Object
	} else {
		t.Dims = []int{c.instanceCount}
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
	if _, builtin := c.rules.Types[name.Text]; k == nil && (builtin || c.enums[name.Text] != nil) {
		c.fail(name, "expected %s, found '%s'", article(c.rules.Class), name.Text)
	} else if why, refused := c.rules.Unsupported[name.Text]; k == nil && refused {
		c.fail(name, "%s", why)
	} else if k == nil && !c.unread[name.Text] {
		c.fail(name, "there is no %s named '%s'%s", c.rules.Class, name.Text,
			c.suggest(name, maps.Keys(c.classes), maps.Keys(c.enums), maps.Keys(c.rules.Types)))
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
