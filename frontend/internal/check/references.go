package check

import (
	"maps"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// This file checks how a property reaches into a state: variables of instances, references
// that are followed, and arrays. A property has no temporaries, so what a handler would keep
// in one is written out as a choice among all that it can be.

// repeatSince counts what has been checked since a mark once more, for an operand of a
// property that is used twice.
func (c *checker) repeatSince(before int) {
	if c.props != nil {
		c.visited += c.visited - before
	}
}

func (c *checker) propertyMember(e *syntax.Member) operand {
	before := c.visited
	switch x := c.owner(e.X); {
	case !x.valid:
		return x
	case !x.is(ir.Actor) || x.null:
		return c.length(e, x)
	case x.class == nil:
		return c.fail(e, "the class of '%s' is not known, so cast it before reading '%s', as in ((CLASS) %[1]s).%[2]s", excerpt(e.X), e.Name.Text)
	default:
		return c.stateVariable(e, x, c.visited-before)
	}
}

// owner checks what stands before a dot. There an instance hides a defined name.
func (c *checker) owner(e syntax.Expr) operand {
	name, ok := e.(*syntax.Name)
	if !ok || c.props.bound[name.Text] != nil {
		return c.value(e)
	}
	if in := c.instances[name.Text]; in != nil {
		return in.value
	}
	if _, constant := c.constants[name.Text]; constant || c.props.definitions[name.Text] != nil {
		return c.value(e)
	}
	if k := c.classes[name.Text]; k != nil {
		if members := c.instancesOf(k); len(members) > 0 {
			return c.fail(name, "'%s' is a type; a property names one of its instances, such as '%s', or all with forall(%[1]s a: ...)", name.Text, c.program.Instances[members[0]].Name)
		}
	}
	return c.fail(name, "there is no instance named '%s'%s", name.Text, c.suggest(name, maps.Keys(c.instances), maps.Keys(c.props.bound)))
}

// instancesOf lists the instances of a class and of its children. A nil class has all.
func (c *checker) instancesOf(k *class) []int {
	members, ok := c.props.members[k]
	if !ok {
		for i, in := range c.program.Instances {
			if k == nil || c.laidOut[in.Class].isA(k) {
				members = append(members, i)
			}
		}
		c.props.members[k] = members
	}
	return members
}

// stateVariable reads a variable of the actor x, whose expression has the given size.
func (c *checker) stateVariable(e *syntax.Member, x operand, size int) operand {
	f := x.class.field(e.Name.Text)
	actor, named := x.expr.(*ir.Const)
	named = named && actor.Value != ir.Nobody
	switch {
	case f == nil && named && e.Name.Text == "alive" && (c.program.MustEnd || c.program.Instances[actor.Value-1].Unborn):
		return scalar(ir.Bool).of(lives(actor, ir.Alive))
	case f == nil:
		return c.fail(e.Name, "'%s' has no variable named '%s'%s", excerpt(e.X), e.Name.Text, c.suggest(e.Name, x.class.fieldNames()))
	case f.typ.Kind == ir.Object:
		return c.fail(e, "a property can read only numbers, truth values, characters and actors, and '%s' is none of these", excerpt(e))
	}
	t := f.typ
	t.timer, t.list = false, false
	c.joins = c.joins || c.heapStrings && t.Kind == ir.String
	load := func(actor *ir.Const) ir.Expr {
		return &ir.Load{Space: ir.State, Instance: int(actor.Value - 1), Quantified: actor.Quantified, Var: f.index, VarType: t.Type, Span: e.Span}
	}
	switch {
	case named:
		return t.of(load(actor))
	case len(t.Dims) > 0:
		c.extension(e, "following a reference")
		return c.dispatchOn(e.X, x, size, t, load)
	}
	c.extension(e, "following a reference")
	return t.of(&ir.Field{X: c.somebody(e.X, x), Classes: x.class.concrete, Var: f.index, Kind: t.Kind})
}

func lives(actor *ir.Const, life ir.Life) ir.Expr {
	return &ir.Lives{Instance: int(actor.Value - 1), Quantified: actor.Quantified, Life: life}
}

func (c *checker) somebody(at syntax.Expr, x operand) ir.Expr {
	return lower.Somebody(x.expr, "'"+excerpt(at)+"' is "+c.program.Words.Nobody+", so the property cannot follow it", at.Where())
}

// dispatchOn compares the actor x with each instance that it can be, and gives the value of type t
// that of makes for the one that it is.
func (c *checker) dispatchOn(at syntax.Expr, x operand, size int, t typ, of func(*ir.Const) ir.Expr) operand {
	members := c.instancesOf(x.class)
	switch {
	case c.props.trials > 0:
		return unknown(t).operand
	case x.class == nil && c.spawns, x.class != nil && x.class.hasMade:
		return c.fail(at, "'%s' may be an actor made with 'new', of which a property can read only variables that are not arrays", excerpt(at))
	case len(members) == 0:
		return c.fail(at, "'%s' is always %s, since main has no such instance", excerpt(at), c.program.Words.Nobody)
	}
	c.visited += len(members) * (size + 3)
	c.work += len(members)
	actor := c.somebody(at, x)
	var value ir.Expr
	for _, i := range members {
		candidate := quantified(i)
		if value == nil {
			value = of(candidate)
		}
		value = lower.Cond(lower.Binary(ir.Eq, actor, candidate, at.Where()), of(candidate), value)
	}
	return t.of(value)
}

func quantified(instance int) *ir.Const {
	return &ir.Const{Kind: ir.Actor, Value: ir.ActorValue(instance), Quantified: true}
}

func (c *checker) crashed(e *syntax.Call) operand {
	before := c.visited
	x := c.value(e.Args[0])
	if !c.fit(x, actorOf(nil), e.Args[0], "the argument of 'crashed'").valid {
		return operand{}
	}
	of := func(actor *ir.Const) ir.Expr { return lives(actor, ir.Crashed) }
	if actor, named := x.expr.(*ir.Const); named && actor.Value != ir.Nobody {
		return scalar(ir.Bool).of(of(actor))
	}
	return c.dispatchOn(e.Args[0], x, c.visited-before, scalar(ir.Bool), of)
}

// propertyItem indexes an array in a property. Each use of the index counts at its size.
func (c *checker) propertyItem(array, index ir.Expr, size int, whole syntax.Expr) ir.Expr {
	if c.work++; c.visited > limit.Formula {
		return lower.Item(array, index, whole.Where())
	}
	switch array := array.(type) {
	case *ir.Cond:
		c.visited += size
		return lower.Cond(array.If, c.propertyItem(array.Then, index, size, whole), c.propertyItem(array.Else, index, size, whole))
	case *lower.Array:
		count := len(array.Items)
		if n, known := index.(*ir.Const); known && n.Value >= 0 && n.Value < ir.Value(count) {
			return array.Items[n.Value]
		}
		name := array.Name
		if name == "" {
			name = "the array"
		}
		c.visited += array.Result.Size() * (size + 3)
		c.work += count
		checked := lower.CheckedIndex(index, name, count, whole.Where())
		if count == 1 {
			return lower.Cond(lower.Binary(ir.Eq, checked, lower.Int(0), whole.Where()), array.Items[0], array.Items[0])
		}
		return search(array.Items, 0, checked, whole)
	}
	return lower.Item(array, index, whole.Where())
}

// search finds the item at an index by halving. The first of the items has the index from.
func search(items []ir.Expr, from int, index ir.Expr, at syntax.Expr) ir.Expr {
	if len(items) == 1 {
		return items[0]
	}
	half := len(items) / 2
	below := lower.Binary(ir.Lt, index, lower.Int(from+half), at.Where())
	return lower.Cond(below, search(items[:half], from, index, at), search(items[half:], from+half, index, at))
}

// asArray lets a string be compared with an array of chars.
func (c *checker) asArray(x operand, e syntax.Expr) operand {
	if text, ok := e.(*syntax.Literal); ok && text.Kind == ir.String && text.Text != "" {
		return c.chars(text)
	}
	return x
}

// compareItems compares arrays item by item unless both are variables. Each item repeats
// the operands, and counts at their size.
func (c *checker) compareItems(e *syntax.Binary, x, y ir.Expr, size int) ir.Expr {
	_, leftVariable := x.(*ir.Load)
	_, rightVariable := y.(*ir.Load)
	if len(x.Type().Dims) == 0 || leftVariable && rightVariable || c.visited > limit.Formula {
		return lower.Binary(e.Op, x, y, e.Span)
	}
	all, count := lower.Bool(e.Op == ir.Eq), x.Type().Dims[0]
	for i := count - 1; i >= 0 && c.visited <= limit.Formula && c.spend(size, e); i-- {
		c.visited += size
		pair := c.compareItems(e, c.propertyItem(x, lower.Int(i), 1, e), c.propertyItem(y, lower.Int(i), 1, e), size)
		if e.Op == ir.Eq {
			all = lower.And(pair, all)
		} else {
			all = lower.Or(pair, all)
		}
	}
	return all
}
