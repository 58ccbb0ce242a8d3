package check

import (
	"fmt"
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

type instance struct {
	*syntax.Instance
	class *class // nil after an error
	index int
}

func (in *instance) operand() operand {
	if in.class == nil {
		return operand{}
	}
	x := actorOf(in.class).of(&ir.Const{Kind: ir.Actor, Value: ir.ActorValue(in.index)})
	x.readOnly = "'" + in.Name.Text + "' is an instance"
	return x
}

func (c *checker) declareInstances(decls []*syntax.Instance) []*instance {
	instances, size := make([]*instance, len(decls)), 0
	for i, decl := range decls {
		in := &instance{Instance: decl, class: c.classNamed(decl.Class), index: i}
		instances[i] = in
		if first := c.instances[decl.Name.Text]; first != nil {
			c.redefined("instance", decl.Name, first.Name)
		} else {
			c.instances[decl.Name.Text] = in
		}
		c.program.Instances = append(c.program.Instances, ir.Instance{Name: decl.Name.Text, Span: decl.Name.Span})
		switch k := in.class; {
		case k == nil:
		case k.Abstract, k.Interface:
			c.fail(decl.Class, "'%s' is abstract, so it cannot have instances", k.name)
		case size > limit.Data:
			in.class = nil
		default:
			if k.laidOut == nil {
				c.layOut(k)
				for _, a := range k.lineage {
					size += len(a.declared)
				}
			}
			c.program.Instances[i].Class = k.index
			if size += ir.Offsets(k.laidOut.Vars)[k.varCount]; size > limit.Data {
				c.fail(decl.Name, "with '%s', the actors hold more than the limit of %d values", decl.Name.Text, limit.Data)
			}
		}
	}
	return instances
}

// start checks a line of main, and writes the code that starts its actor.
func (c *checker) start(in *instance) {
	code := &ir.Func{Name: "main", Span: in.Name.Span}
	c.build(code, &body{inMain: true}, func() {
		bindings, args := c.values(in.Bindings), c.values(in.Args)
		if in.class != nil && in.class.laidOut != nil {
			c.bind(in, bindings)
			c.construct(in, args)
		}
	})
	if len(code.Code) > 0 {
		c.program.Instances[in.index].Start = code
	}
}

func (c *checker) bind(in *instance, given []operand) {
	k := in.class
	unbound := func(f *field) bool { return !f.Known }
	known, own := slices.DeleteFunc(k.fields(), unbound), slices.DeleteFunc(slices.Clone(k.vars), unbound)
	switch {
	case k.incomplete:
		return
	case len(given) == places(known):
	case len(given) == places(own) && c.rules.OwnBindings:
		c.log.Warnf(in.Name.Span, "'%s' leaves what it inherits%s as %s; list those first to bind them",
			in.Name.Text, listFields(known[:len(known)-len(own)]), c.program.Words.Nobody)
		known = own
	default:
		c.fail(in.Name, "'%s' has %s%s, but '%s' is given %d", k.name, counted(places(known), c.rules.Known), listFields(known), in.Name.Text, len(given))
		return
	}
	bindings, next := map[int]ir.Value{}, 0
	for _, f := range known {
		one := f.typ
		one.Dims = nil
		actors := make([]ir.Value, f.typ.Size())
		for i := range actors {
			actors[i] = c.binding(given[next], one, in.Bindings[next], f)
			next++
		}
		if len(f.typ.Dims) == 0 {
			bindings[f.index] = actors[0]
		} else {
			c.out.Store(f.operand(in.Name).expr.(*ir.Load), lower.Table(f.Name.Text, f.typ.Type, actors))
		}
	}
	c.program.Instances[in.index].Bindings = bindings
}

// places counts the actors that main must list for the fields: one for each item of an array.
func places(fields []*field) int {
	count := 0
	for _, f := range fields {
		count += f.typ.Size()
	}
	return count
}

func (c *checker) binding(x operand, to typ, at syntax.Expr, f *field) ir.Value {
	x = c.fit(x, to, at, fmt.Sprintf("the %s '%s'", c.rules.Known, f.Name.Text))
	if actor, ok := x.expr.(*ir.Const); ok {
		return actor.Value
	}
	if x.valid {
		c.fail(at, "%s must be bound to the name of an instance", article(c.rules.Known))
	}
	return ir.Nobody
}

func listFields(fields []*field) string {
	const most = 8
	if len(fields) == 0 || len(fields) > most {
		return ""
	}
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name.Text
	}
	return " (" + strings.Join(names, ", ") + ")"
}

func (c *checker) construct(in *instance, args []operand) {
	k := in.class
	starters := c.starters(in)
	if len(starters) == 0 {
		if len(args) > 0 && (!k.incomplete || !c.rules.Overrides) {
			c.fail(in.Args[0], "'%s' has no %s to take these arguments", k.name, c.rules.Constructor)
		}
		return
	}
	f, values := c.resolve(starters, in.Name, in.Args, args)
	switch {
	case f == nil:
	case f.Role == syntax.Handler:
		c.out.Emit(ir.Instr{Code: ir.Send, X: &ir.Self{}, Index: c.message(f.Name.Text, f.params), Args: values})
	default:
		slot := slices.Index(k.laidOut.Funcs[k.slotCount:], f.code) + k.slotCount
		if slot < k.slotCount {
			slot, k.laidOut.Funcs = len(k.laidOut.Funcs), append(k.laidOut.Funcs, f.code)
		}
		c.out.Do(&lower.Call{Func: slot, Args: values})
	}
}

// starters returns the constructors or first handlers that main may mean. As in
// RMC, a class without a constructor has an empty one, but arguments can only be a parent's.
func (c *checker) starters(in *instance) []*function {
	k := in.class
	for a := k; a != nil && (a == k || c.rules.Overrides); a = a.parent {
		if len(a.constructors) > 0 && a != k && len(in.Args) == 0 {
			c.log.Warnf(in.Class.Span, "'%s' has no constructor, and that of '%s' does not run for it", k.name, a.name)
			return nil
		}
		if len(a.constructors) > 0 {
			return a.constructors
		}
		if a.starter != nil {
			return slices.DeleteFunc(slices.Clone(a.funcs[a.starter.Name.Text]), func(f *function) bool { return !f.Starts })
		}
	}
	return nil
}

// allActors is the list that the built-in function of that name gives.
func (c *checker) allActors(name string) operand {
	t := actorOf(nil)
	t.Dims, t.list = []int{c.population}, true
	if c.everyone == nil {
		words := make([]ir.Value, c.population)
		for i := range words {
			words[i] = ir.ActorValue(i)
		}
		c.everyone = lower.Table(name+"()", t.Type, words)
	}
	return t.of(c.everyone)
}
