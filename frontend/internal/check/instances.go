package check

import (
	"fmt"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// instance is a line of main: one actor, or an array of them.
type instance struct {
	*syntax.Instance
	class        *class // nil after an error
	first, count int    // of Program.Instances
	value        operand
}

// countInstances numbers the instances, before classes are declared: the type of a list of
// all actors has their number as its size.
func (c *checker) countInstances(decls []*syntax.Instance) []*instance {
	var instances []*instance
	c.instanceCount = 0
	for _, decl := range decls {
		in := &instance{Instance: decl, first: c.instanceCount, count: 1}
		if decl.Count != nil {
			in.count = c.size(decl.Count, "an array of instances", limit.Instances)
		}
		if c.instanceCount+in.count > limit.Instances {
			c.fail(decl.Name, "the model has more than the limit of %d instances", limit.Instances)
			return nil
		}
		instances, c.instanceCount = append(instances, in), c.instanceCount+in.count
	}
	return instances
}

func (c *checker) declareInstance(in *instance) {
	name := in.Name.Text
	if first := c.instances[name]; first != nil {
		c.redefined("instance", in.Name, first.Name)
	} else {
		c.instances[name] = in
	}
	in.class = c.classNamed(in.Class)
	index := 0
	if k := in.class; k != nil && c.instantiate(k, in.Class) {
		index = k.index
		if c.data += in.count * ir.Offsets(k.laidOut.Vars)[k.varCount]; c.data > limit.Data {
			c.fail(in.Name, "with '%s', the actors hold more than the limit of %d values", name, limit.Data)
		}
	} else if c.data > limit.Data {
		in.class = nil
	}
	references := make([]ir.Value, in.count)
	for i := range references {
		references[i] = ir.ActorValue(in.first + i)
		one := ir.Instance{Name: name, Span: in.Name.Span, Class: index}
		if in.Count != nil {
			one.Name = fmt.Sprintf("%s[%d]", name, i)
		}
		c.program.Instances = append(c.program.Instances, one)
	}
	if in.class == nil || in.count == 0 {
		return
	}
	t, why := actorOf(in.class), "'"+name+"' is an instance"
	if in.Count != nil {
		t.Dims, why = []int{in.count}, "'"+name+"' is an array of instances"
	}
	in.value = operand{typ: t, expr: lower.Table(name, t.Type, references), readOnly: why}
}

// instantiate lays out a class that is to have actors, and reports whether it can.
func (c *checker) instantiate(k *class, at *syntax.Name) bool {
	switch {
	case k.Abstract, k.Interface:
		c.fail(at, "'%s' is abstract, so it cannot have instances", k.name)
		return false
	case c.data > limit.Data:
		return false
	case k.laidOut == nil:
		c.layOut(k)
		for _, a := range k.supertypes {
			c.data += len(a.declared)
		}
	}
	return true
}

// declareMade lays out the class of a 'new', so that casts in any body know of it.
func (c *checker) declareMade(e *syntax.New) {
	k := c.classNamed(e.Class)
	if k == nil || k.made || !c.instantiate(k, e.Class) {
		return
	}
	for _, a := range k.supertypes {
		a.hasMade = true
	}
	k.made = true
	if c.data += ir.Offsets(k.laidOut.Vars)[k.varCount]; c.data > limit.Data {
		c.fail(e.Class, "with '%s', the actors hold more than the limit of %d values", k.name, limit.Data)
	}
}

// start checks a line of main, and writes the code that starts each of its actors.
func (c *checker) start(in *instance) {
	for position := range in.count {
		if position > 0 && !c.withinWork(in.Name) {
			return
		}
		code, b := &ir.Func{Name: "main", Span: in.Name.Span}, &body{inMain: true}
		if in.Count != nil {
			b.position = lower.Int(position)
		}
		actor := &c.program.Instances[in.first+position]
		c.build(code, b, func() {
			actor.Priority = c.priority(in.Priority)
			m := making{in.class, in.Class, in.Name, in.Bindings, in.Args}
			bindings, args := c.values(in.Bindings), c.values(in.Args)
			if in.class != nil && in.class.laidOut != nil {
				actor.Bindings = c.bindConstants(c.bindings(m, bindings), in.Name)
				c.construct(m, args)
			}
		})
		if len(code.Code) > 0 {
			actor.Start = code
		}
	}
}

// bindConstants returns the bindings of single actors, and writes code for those of arrays.
func (c *checker) bindConstants(bindings []binding, at syntax.Expr) map[int]ir.Value {
	single := map[int]ir.Value{}
	for _, b := range bindings {
		var actors []ir.Value
		for i, value := range b.values {
			actors = append(actors, c.boundActors(value, b.written[i])...)
		}
		switch f := b.field; {
		case len(actors) != f.typ.Size():
		case len(f.typ.Dims) == 0:
			single[f.index] = actors[0]
		default:
			c.out.Store(f.load(at), lower.Table(f.Name.Text, f.typ.Type, actors))
		}
	}
	return single
}

func (c *checker) boundActors(value ir.Expr, at syntax.Expr) []ir.Value {
	actors, known := lower.Words(value)
	if known {
		return actors
	}
	if item, ok := value.(*lower.Index); ok {
		if index, ok := item.At.(*ir.Const); ok {
			c.fail(at, "index %d is out of range here, where it must be 0 to %d", index.Value, item.X.Type().Dims[0]-1)
		}
	}
	c.fail(at, "%s must be bound to the name of an instance", article(c.rules.Known))
	return nil
}

// create checks a 'new'. The new actor runs a function that is written here, which takes the
// bindings and the arguments, stores the bindings, and starts the actor as a line of main does.
func (c *checker) create(e *syntax.New) operand {
	bindings, args := c.values(e.Bindings), c.values(e.Args)
	if c.function == nil {
		return c.fail(e, "'new' can be used only in %s, a method or a constructor", article(c.program.Words.Handler))
	}
	k := c.classes[e.Class.Text]
	if k == nil || !k.made || !allValid(bindings) || !allValid(args) {
		return operand{}
	}
	code, made := &ir.Func{Name: k.name, Span: e.Span}, &lower.New{Class: k.index, Span: e.Span}
	c.build(code, &body{}, func() {
		for _, given := range [][]operand{bindings, args} {
			for i, x := range given {
				made.Args = append(made.Args, x.expr)
				given[i].expr = c.out.Local("", x.Type, e.Span)
			}
		}
		code.Params = len(made.Args)
		m := making{k, e.Class, e.Class, e.Bindings, e.Args}
		for _, b := range c.bindings(m, bindings) {
			c.storeBinding(b, e)
		}
		c.construct(m, args)
	})
	made.Func, k.laidOut.Funcs = len(k.laidOut.Funcs), append(k.laidOut.Funcs, code)
	return actorOf(k).of(made)
}

func (c *checker) storeBinding(b binding, at syntax.Expr) {
	for i, value := range b.values {
		place := b.field.load(at)
		for rest, stride := i, place.Type().Size(); len(place.Type().Dims) > len(value.Type().Dims); rest %= stride {
			stride /= place.Type().Dims[0]
			place = lower.Item(place, lower.Int(rest/stride), at.Where()).(*ir.Load)
		}
		c.out.Store(place, value)
	}
}
