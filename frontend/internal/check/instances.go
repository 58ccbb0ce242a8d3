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
				size += k.slotCount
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
	case len(given) == len(known):
	case len(given) == len(own) && c.rules.OwnBindings:
		c.log.Warnf(in.Name.Span, "'%s' leaves what it inherits%s as %s; list those first to bind them",
			in.Name.Text, listFields(known[:len(known)-len(own)]), c.program.Words.Nobody)
		known = own
	default:
		c.fail(in.Name, "'%s' has %s%s, but '%s' is given %d", k.name, counted(len(known), c.rules.Known), listFields(known), in.Name.Text, len(given))
		return
	}
	bindings := map[int]ir.Value{}
	for i, f := range known {
		x := c.fit(given[i], f.typ, in.Bindings[i], fmt.Sprintf("the %s '%s'", c.rules.Known, f.Name.Text))
		if actor, ok := x.expr.(*ir.Const); ok {
			bindings[f.index] = actor.Value
		} else if x.valid {
			c.fail(in.Bindings[i], "%s must be bound to the name of an instance", article(c.rules.Known))
		}
	}
	c.program.Instances[in.index].Bindings = bindings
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
	starters := c.starters(k)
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

// starters returns the constructors or first handlers of the nearest class that has any.
func (c *checker) starters(k *class) []*function {
	for ; k != nil; k = k.parent {
		if len(k.constructors) > 0 || !c.rules.Overrides && k.parent != nil {
			return k.constructors
		}
		if first := slices.IndexFunc(k.declared, func(f *function) bool { return f.Starts }); first >= 0 {
			return slices.DeleteFunc(slices.Clone(k.funcs[k.declared[first].Name.Text]), func(f *function) bool { return !f.Starts })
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
