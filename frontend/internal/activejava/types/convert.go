package types

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
)

// Subtype reports whether a value of type t is one of type u, perhaps after widening a number.
// A raw list passes for a list of anything, as with Java's unchecked conversion.
func Subtype(t, u Type) bool {
	switch {
	case t.Kind == Invalid || u.Kind == Invalid:
		return true
	case !t.IsReference() || !u.IsReference():
		return t.Kind == u.Kind || t.IsNumber() && u.IsNumber() && t.Kind < u.Kind
	case t.Kind == Null || u.Is("Object") || t.Kind == Variable || u.Kind == Variable:
		return true
	case t.Kind == Array && u.Kind == Array:
		return t.Elem.Kind == u.Elem.Kind && t.Elem.IsPrimitive() || t.Elem.IsReference() && Subtype(*t.Elem, *u.Elem)
	case t.Kind != Declared || u.Kind != Declared || !t.Class.Extends(u.Class):
		return false
	case t.Elem == nil || u.Elem == nil || t.Elem.Kind == Variable || u.Elem.Kind == Variable:
		return true
	case t.Diamond || u.Is("Collection"): // Only copying constructors take a Collection, which they only read.
		return Subtype(*t.Elem, *u.Elem)
	}
	return t.Elem.Same(*u.Elem)
}

// Widens is Subtype, but a linear value never becomes one that is not.
func Widens(t, u Type) bool {
	return Subtype(t, u) && (!t.IsLinear() || u.IsLinear() || u.Kind == Invalid)
}

// Converts reports whether a value of type t can be passed for a u, perhaps by boxing or unboxing it.
func (u *Universe) Converts(from, to Type) bool {
	return Widens(from, to) || Widens(u.Boxed(from), to) || to.IsPrimitive() && Widens(from.Unboxed(), to)
}

// Overlap reports whether some object could have both of two reference types.
func Overlap(t, u Type) bool {
	switch {
	case Subtype(t, u) || Subtype(u, t):
		return true
	case t.Kind == Array && u.Kind == Array:
		return t.Elem.IsReference() && u.Elem.IsReference() && Overlap(*t.Elem, *u.Elem)
	case t.Kind != Declared || u.Kind != Declared || t.Class.Active != u.Class.Active:
		return false
	case t.Elem != nil && u.Elem != nil && !t.Elem.Same(*u.Elem):
		return false
	}
	open := func(c *Class) bool { return !c.Modifiers.Has(ast.Final) }
	return t.Class.Interface && open(u.Class) || u.Class.Interface && open(t.Class)
}

// Join returns a least type of which two reference types are subtypes.
func (u *Universe) Join(a, b Type) Type {
	switch {
	case Subtype(a, b) && !b.Diamond:
		return b
	case Subtype(b, a):
		return a
	case a.Kind == Array && b.Kind == Array && a.Elem.IsReference() && b.Elem.IsReference():
		return ArrayOf(u.Join(*a.Elem, *b.Elem))
	case a.Kind != Declared || b.Kind != Declared:
		return u.Named("Object")
	}
	best := u.Library["Object"]
	for _, c := range a.Class.Ancestors {
		if b.Class.Extends(c) && (c.Extends(best) || c.Linear && !best.Linear) {
			best = c
		}
	}
	joined := best.Type()
	if best.Generic && a.Elem != nil && b.Elem != nil && a.Elem.Same(*b.Elem) {
		joined.Elem = a.Elem
	}
	return joined
}

// Argument is what is known of a value that is passed: the type of each expression that can give it.
// Only a ?: on references has several.
type Argument []Type

// Resolve chooses among overloads as Java does: first without boxing, then with it, and of those
// that fit the most specific. It returns none if none fits, and several if none is best.
func (u *Universe) Resolve(overloads []*Method, args []Argument) []*Method {
	for _, fits := range []func(from, to Type) bool{Widens, u.Converts} {
		var fitting []*Method
		for _, m := range overloads {
			if slices.EqualFunc(args, m.Params, func(arg Argument, param Type) bool { return arg.Fits(param, fits) }) {
				fitting = append(fitting, m)
			}
		}
		if len(fitting) > 0 {
			return mostSpecific(fitting)
		}
	}
	return nil
}

// Fits reports whether the argument converts to a type under a rule.
func (arg Argument) Fits(to Type, rule func(from, to Type) bool) bool {
	return !slices.ContainsFunc(arg, func(from Type) bool { return !rule(from, to) })
}

func mostSpecific(methods []*Method) (best []*Method) {
	within := func(a, b *Method) bool { return slices.EqualFunc(a.Params, b.Params, Subtype) }
	for _, m := range methods {
		if !slices.ContainsFunc(methods, func(other *Method) bool { return within(other, m) && !within(m, other) }) {
			best = append(best, m)
		}
	}
	return best
}
