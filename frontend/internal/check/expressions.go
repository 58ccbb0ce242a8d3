package check

import (
	"maps"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// value checks an expression that may not hold a temporal operator.
func (c *checker) value(e syntax.Expr) operand {
	x := c.expr(e)
	if x.formula != nil {
		return c.fail(e, "a temporal formula can stand only under !, &&, ||, -> or a temporal operator")
	}
	return x
}

func (c *checker) values(exprs []syntax.Expr) []operand {
	values := make([]operand, len(exprs))
	for i, e := range exprs {
		values[i] = c.value(e)
	}
	return values
}

// condition checks a truth value, and gives it as a Bool.
func (c *checker) condition(e syntax.Expr, what string) operand {
	return c.asCondition(c.value(e), e, what)
}

func (c *checker) asCondition(x operand, e syntax.Expr, what string) operand {
	if x.formula != nil || x.is(ir.Bool) && len(x.cases.list) > 0 {
		return x
	}
	if b, ok := e.(*syntax.Binary); ok && b.Form == syntax.Assigns && x.valid && !x.is(c.truthKind()) {
		return c.fail(e, "%s must be %s, but this assigns %s; to compare, write '=='", what, c.aType(scalar(c.truthKind())), c.aType(x.typ))
	}
	if x = c.fit(x, scalar(c.truthKind()), e, what); !x.valid {
		return x
	}
	return scalar(ir.Bool).of(lower.Convert(x.Kind, ir.Bool, x.expr))
}

func (c *checker) truthKind() ir.Kind {
	if c.rules.IntLogic {
		return ir.Int
	}
	return ir.Bool
}

// truth gives a Bool the type that truth values have in the language.
func (c *checker) truth(e ir.Expr) operand {
	return scalar(c.truthKind()).of(lower.Convert(ir.Bool, c.truthKind(), e))
}

func (c *checker) expr(e syntax.Expr) operand {
	c.visited++
	c.work++
	if c.log.Full() || c.props != nil && (c.visited > limit.Formula || !c.withinWork(e)) {
		return operand{}
	}
	if c.props != nil && c.props.scope != nil && !c.props.temporal[e] {
		return c.inScope(e)
	}
	x := c.node(e)
	if c.props != nil && c.visited > limit.Formula { // nested operators that repeat their operands would overflow the count
		return operand{}
	}
	return x
}

func (c *checker) node(e syntax.Expr) operand {
	switch e := e.(type) {
	case *syntax.Literal:
		return c.literal(e)
	case *syntax.Name:
		return c.name(e)
	case *syntax.InstanceName:
		return c.instanceNamed(e.Name)
	case *syntax.Self:
		return c.self(e, "self")
	case *syntax.Sender:
		return c.sender(e)
	case *syntax.Super:
		return c.fail(e, "'super' must be followed by a variable or a method, as in super.m()")
	case *syntax.Member:
		return c.member(e)
	case *syntax.Index:
		return c.index(c.value(e.X), e.X, e.At, e)
	case *syntax.Call:
		return c.call(e, true)
	case *syntax.Array:
		return c.array(e)
	case *syntax.Read:
		t := c.arrayOf(scalar(ir.Char), c.size(e.Count, "what is read", limit.Array), e)
		return t.of(&lower.Read{Result: t.Type, Span: e.Span})
	case *syntax.New:
		return c.create(e)
	case *syntax.Quantifier:
		return c.quantifier(e)
	}
	x := c.operation(e)
	c.settleWideCast(e, x)
	return x
}

func (c *checker) literal(e *syntax.Literal) operand {
	switch {
	case e.Kind != ir.String:
		t := scalar(e.Kind)
		t.null = e.Kind == ir.Actor
		return t.of(&ir.Const{Kind: e.Kind, Value: e.Value})
	case c.rules.CharArrays:
		return c.chars(e)
	}
	return c.text(e.Text)
}

func (c *checker) chars(e *syntax.Literal) operand {
	runes := ir.DecodeText(e.Text)
	if len(runes) == 0 {
		return c.fail(e, "an empty string is an array of size 0, which no variable can hold")
	}
	t := c.arrayOf(scalar(ir.Char), len(runes), e)
	if !t.valid {
		return operand{}
	}
	array := &lower.Array{Result: t.Type}
	for _, r := range runes {
		array.Items = append(array.Items, &ir.Const{Kind: ir.Char, Value: ir.Value(r)})
	}
	return t.of(array)
}

func (c *checker) array(e *syntax.Array) operand {
	if len(e.Items) == 0 {
		return c.fail(e, "an array needs at least one item")
	}
	item, items := c.unify(e.Items, "the items of an array")
	t := c.arrayOf(item, len(items), e)
	return t.of(&lower.Array{Result: t.Type, Items: items})
}

func (c *checker) name(e *syntax.Name) operand {
	if v := c.locals[e.Text]; v != nil {
		x, load := v.operand, *v.expr.(*ir.Load)
		load.Span, x.expr, v.used = e.Span, &load, true
		return x
	}
	if f := c.class.field(e.Text); f != nil {
		return c.fieldOperand(f, e)
	}
	if c.props != nil {
		return c.propertyName(e)
	}
	if c.position != nil && e.Text == "index" {
		return scalar(ir.Int).of(c.position)
	}
	if in := c.instances[e.Text]; in != nil && c.inMain {
		return in.value
	}
	if x, ok := c.constants[e.Text]; ok {
		return x
	}
	return c.undeclared(e)
}

func (f *field) load(at syntax.Expr) *ir.Load {
	return &ir.Load{Space: ir.State, Var: f.index, VarType: f.typ.Type, Span: at.Where()}
}

func (c *checker) fieldOperand(f *field, at syntax.Expr) operand {
	x := f.typ.of(f.load(at))
	switch {
	case f.typ.timer:
		x.readOnly = "'" + f.Name.Text + "' is a " + c.rules.Timer + ", which has startTimer and stopTimer"
	case f.Known && c.spawns:
		x.readOnly = "'" + f.Name.Text + "' is " + article(c.rules.Known) + ", which is bound once when its actor is made"
	default:
		x.variable = true
	}
	return x
}

func (c *checker) undeclared(e *syntax.Name) operand {
	if reading, ok := c.rules.Clocks[e.Text]; ok {
		return c.clock(e, reading)
	}
	switch why, refused := c.rules.Unsupported[e.Text]; {
	case e.Text == "sender": // In Rebeca this is no keyword, so a declaration can hide it.
		return c.sender(e)
	case refused:
		return c.fail(e, "%s", why)
	case c.inMain:
		return c.fail(e, "there is no instance named '%s'%s", e.Text, c.suggest(e, maps.Keys(c.instances), maps.Keys(c.constants)))
	case c.class != nil && c.class.incomplete:
		return operand{}
	}
	advice := c.suggest(e, maps.Keys(c.locals), c.class.fieldNames(), maps.Keys(c.constants), slices.Values(c.rules.Keywords))
	if advice == "" && c.instances[e.Text] != nil && c.rules.Known != "" {
		advice = "; an instance of main must be bound to " + article(c.rules.Known) + " to be used here"
	}
	return c.fail(e, "the variable '%s' is not declared%s", e.Text, advice)
}

func (c *checker) instanceNamed(e *syntax.Name) operand {
	if in := c.instances[e.Text]; in != nil {
		return in.value
	}
	return c.fail(e, "there is no actor named '%s'%s", e.Text, c.suggest(e, maps.Keys(c.instances), slices.Values(c.rules.Keywords)))
}

func (c *checker) self(e syntax.Expr, word string) operand {
	if c.class == nil {
		return c.fail(e, "'%s' has no meaning outside %s", word, article(c.rules.Class))
	}
	return actorOf(c.class).of(&ir.Self{})
}

func (c *checker) sender(e syntax.Expr) operand {
	switch {
	case !c.self(e, "sender").valid:
		return operand{}
	case c.function.NoSender:
		return c.fail(e, "'sender' cannot be used in '%s', which runs without being sent", c.function.Name.Text)
	}
	return actorOf(nil).of(&ir.Sender{})
}

// ownClass returns the class whose members self or super names. For any other
// expression it reports false; after an error the class is nil.
func (c *checker) ownClass(e syntax.Expr) (*class, bool) {
	switch e.(type) {
	case *syntax.Self:
		return c.self(e, "self").class, true
	case *syntax.Super:
		k := c.self(e, "super").class
		if k == nil {
			return nil, true
		}
		if k.Parent == nil {
			c.fail(e, "'%s' extends nothing, so it has no 'super'", k.name)
		}
		return k.parent, true
	}
	return nil, false
}

func (c *checker) member(e *syntax.Member) operand {
	if x, ok := c.enumValue(e); ok {
		return x
	}
	if c.props != nil {
		return c.propertyMember(e)
	}
	k, own := c.ownClass(e.X)
	if !own {
		return c.foreignMember(e)
	}
	if f := k.field(e.Name.Text); f != nil {
		return c.fieldOperand(f, e)
	}
	if k == nil || k.incomplete {
		return operand{}
	}
	return c.fail(e.Name, "'%s' has no variable named '%s'%s", k.name, e.Name.Text, c.suggest(e.Name, k.fieldNames()))
}

func (c *checker) foreignMember(e *syntax.Member) operand {
	switch x := c.value(e.X); {
	case !x.valid:
		return x
	case x.is(ir.Actor):
		return c.fail(e, "an actor cannot use another actor's variables; send it a message instead")
	default:
		return c.length(e, x)
	}
}

// length checks a member of something that is no actor. Only an array has one.
func (c *checker) length(e *syntax.Member, x operand) operand {
	switch {
	case e.Name.Text != "length" || len(x.Dims) == 0 || x.list:
		return c.fail(e, "'%s' is %s, which has no '%s'", excerpt(e.X), c.aType(x.typ), e.Name.Text)
	case c.props == nil && lower.HasEffects(x.expr):
		return c.fail(e.X, "keep this array in a variable before asking for its length")
	}
	c.extension(e, "'length'")
	return scalar(ir.Int).of(lower.Int(x.Dims[0]))
}

func (c *checker) index(array operand, written, index, whole syntax.Expr) operand {
	before := c.visited
	at := c.expect(index, scalar(ir.Int), "an index")
	switch {
	case array.valid && len(array.Dims) == 0:
		return c.fail(whole, "'%s' is %s, not an array", excerpt(written), c.aType(array.typ))
	case !array.valid || !at.valid:
		return operand{}
	case c.props != nil:
		return array.item().of(c.propertyItem(array.expr, at.expr, c.visited-before, whole))
	}
	array.typ, array.expr = array.item(), lower.Item(array.expr, at.expr, whole.Where())
	return array
}
