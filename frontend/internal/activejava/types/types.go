// Package types holds ActiveJava's types and declarations, and Java's rules for converting
// between types and for choosing among overloads.
//
// The checker fills these values in. After that nothing changes them, so a running program can
// apply the same rules to run-time classes, from any number of goroutines.
package types

import (
	"acton/internal/ir"
)

// Kind is the sort of a type.
type Kind uint8

// The kinds. Each number type widens to those after it.
const (
	Invalid Kind = iota // stands for an error that has been reported, and fits everything
	Void
	Boolean
	Char
	Int
	Long
	Double
	Null
	Declared
	Array
	Variable // the E of the library's lists
)

// Type is a static type, or without its argument a run-time one.
type Type struct {
	Kind  Kind
	Class *Class
	Elem  *Type // of an Array, or the type argument of a list, which is nil if that is raw
	// Diamond says that the argument is still open: it can become any supertype of Elem.
	Diamond bool
}

// ArrayOf returns the type of arrays of t.
func ArrayOf(t Type) Type {
	if t.Kind == Invalid {
		return t
	}
	return Type{Kind: Array, Elem: &t}
}

// Primitive returns the primitive type, or void, that a word names.
func Primitive(word string) (Type, bool) {
	for k := Void; k <= Double; k++ {
		if t := (Type{Kind: k}); t.String() == word {
			return t, true
		}
	}
	return Type{}, false
}

// String writes the type with simple names.
func (t Type) String() string {
	if t.Is("out") {
		return "System.out"
	}
	return t.Written(func(c *Class) string { return c.Name })
}

// Full writes the type without its argument, so that different run-time types read differently.
func (t Type) Full() string { return t.Erased().Written((*Class).Full) }

// Written writes the type, given how to write a class.
func (t Type) Written(name func(*Class) string) string {
	switch {
	case t.Kind == Array:
		return t.Elem.Written(name) + "[]"
	case t.Kind == Declared && t.Elem != nil:
		return name(t.Class) + "<" + t.Elem.Written(name) + ">"
	case t.Kind == Declared:
		return name(t.Class)
	}
	return [...]string{"?", "void", "boolean", "char", "int", "long", "double", "null", Variable: "E"}[t.Kind]
}

// Erased returns the type without its argument.
func (t Type) Erased() Type {
	if t.Kind == Array {
		return ArrayOf(t.Elem.Erased())
	}
	return Type{Kind: t.Kind, Class: t.Class}
}

// Same reports whether two types are one.
func (t Type) Same(u Type) bool {
	if t.Kind != u.Kind || t.Class != u.Class || (t.Elem == nil) != (u.Elem == nil) {
		return false
	}
	return t.Elem == nil || t.Elem.Same(*u.Elem)
}

// IsPrimitive reports whether the type is boolean or a number type.
func (t Type) IsPrimitive() bool { return t.Kind >= Boolean && t.Kind <= Double }

// IsNumber reports whether the type is char, int, long or double.
func (t Type) IsNumber() bool { return t.Kind >= Char && t.Kind <= Double }

// IsWhole reports whether the type is char, int or long.
func (t Type) IsWhole() bool { return t.Kind >= Char && t.Kind <= Long }

// IsReference reports whether null is a value of the type.
func (t Type) IsReference() bool { return t.Kind >= Null }

// IsActor reports whether the type is an actor class or an ainterface.
func (t Type) IsActor() bool { return t.Kind == Declared && t.Class.Active }

// IsLinear reports whether values of the type move.
func (t Type) IsLinear() bool {
	return t.Kind == Declared && t.Class.Linear || t.Kind == Array && t.Elem.IsLinear()
}

// Is reports whether the type is the library's class of this name.
func (t Type) Is(name string) bool {
	return t.Kind == Declared && t.Class.Library && t.Class.Name == name
}

// Unboxed returns the primitive type that a box holds, and any other type as it is.
func (t Type) Unboxed() Type {
	if t.Kind == Declared && t.Class.Holds != Invalid {
		return Type{Kind: t.Class.Holds}
	}
	return t
}

// Word returns the kind of word that holds a value of the type.
func (t Type) Word() ir.Kind {
	switch {
	case t.IsPrimitive():
		return [...]ir.Kind{Boolean: ir.Bool, Char: ir.Char, Int: ir.Int, Long: ir.Long, Double: ir.Double}[t.Kind]
	case t.IsActor():
		return ir.Actor
	}
	return ir.Object
}

// Promoted returns the type in which an operator works on two numbers.
func Promoted(x, y Type) Type { return Type{Kind: max(Int, x.Kind, y.Kind)} }
