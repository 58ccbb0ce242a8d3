package check

import (
	"fmt"
	"slices"
	"strings"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// making is what a line of main and a 'new' have in common.
type making struct {
	class           *class
	className, name *syntax.Name
	bindings, args  []syntax.Expr
}

// binding is what one known actor, or one array of them, is bound to. An array has either
// one value for the whole of it, or one for each item.
type binding struct {
	field   *field
	values  []ir.Expr
	written []syntax.Expr
}

// bindings matches a list of actors with the variables that they are for.
func (c *checker) bindings(m making, given []operand) []binding {
	var all []binding
	written := m.bindings
	for _, f := range c.boundFields(m, given) {
		count, to := f.typ.Size(), f.typ
		if len(given) > 0 && len(given[0].Dims) > 0 {
			count = 1
			c.extension(written[0], "binding a whole array")
		} else {
			to.Dims = nil
		}
		count = min(count, len(given))
		b, valid := binding{field: f, written: written[:count]}, true
		for i, x := range given[:count] {
			x = c.fit(x, to, written[i], fmt.Sprintf("the %s '%s'", c.rules.Known, f.Name.Text))
			b.values, valid = append(b.values, x.expr), valid && x.valid
		}
		if given, written = given[count:], written[count:]; valid {
			all = append(all, b)
		}
	}
	return all
}

// boundFields returns the variables that a list of this length binds, or none after an error.
func (c *checker) boundFields(m making, given []operand) []*field {
	k, count := m.class, 0
	for _, x := range given {
		count += x.Size()
	}
	unbound := func(f *field) bool { return !f.Known }
	known, own := slices.DeleteFunc(k.fields(), unbound), slices.DeleteFunc(slices.Clone(k.vars), unbound)
	switch {
	case k.incomplete:
	case count == places(known):
		return known
	case count == places(own) && c.rules.OwnBindings:
		c.log.Warnf(m.name.Span, "'%s' leaves what it inherits%s as %s; list those first to bind them",
			m.name.Text, listFields(known[:len(known)-len(own)]), c.program.Words.Nobody)
		return own
	case len(given) == len(known) && (!allValid(given) || slices.ContainsFunc(known, func(f *field) bool { return !f.typ.valid })):
		// What was wrong may have been an array.
	default:
		c.fail(m.name, "'%s' has %s%s, but '%s' is given %d", k.name, counted(places(known), c.rules.Known), listFields(known), m.name.Text, count)
	}
	return nil
}

// places counts the actors that main must list for the fields: one for each item of an array.
func places(fields []*field) int {
	count := 0
	for _, f := range fields {
		count += f.typ.Size()
	}
	return count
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

func (c *checker) construct(m making, args []operand) {
	k := m.class
	starters := c.starters(m)
	if len(starters) == 0 {
		if len(args) > 0 && (!k.incomplete || !c.rules.Overrides) {
			c.fail(m.args[0], "'%s' has no %s to take these arguments", k.name, c.rules.Constructor)
		}
		return
	}
	f, values := c.resolve(starters, m.name, m.args, args)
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

// starters returns the constructors or first handlers that may be meant. As in
// RMC, a class without a constructor has an empty one, but arguments can only be a parent's.
func (c *checker) starters(m making) []*function {
	k := m.class
	for a := k; a != nil && (a == k || c.rules.Overrides); a = a.parent {
		if len(a.constructors) > 0 && a != k && len(m.args) == 0 {
			c.log.Warnf(m.className.Span, "'%s' has no constructor, and that of '%s' does not run for it", k.name, a.name)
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
