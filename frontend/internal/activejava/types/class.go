package types

import (
	"slices"
	"strings"

	"acton/frontend/internal/activejava/ast"
	"acton/internal/source"
)

// Class is a class or an interface, active or passive.
type Class struct {
	Name      string
	Span      source.Span
	Modifiers ast.Modifiers
	Outer     *Class

	Active, Interface, Singleton bool
	Linear                       bool
	Library                      bool
	Generic                      bool // a list or a queue
	Holds                        Kind // of a box
	Made                         bool // the program has a 'new' of it

	Super *Class // Object for a passive interface, and Actor for an active one
	// Ancestors holds the class itself, then its superclasses from the nearest, then all their interfaces.
	Ancestors []*Class
	Returns   *Type // of an expression actor

	Classes map[string]*Class
	Fields  []*Field
	Methods []*Method // with constructors and reactors
	Named   map[string][]*Method
}

// Type returns the class as a raw type.
func (c *Class) Type() Type { return Type{Kind: Declared, Class: c} }

// Full returns the name with those of the classes around it.
func (c *Class) Full() string {
	switch {
	case c.Outer != nil:
		return c.Outer.Full() + "." + c.Name
	case c.Library:
		return "java." + c.Name
	}
	return c.Name
}

// Top returns the outermost class, inside which private members can be used.
func (c *Class) Top() *Class {
	for c.Outer != nil {
		c = c.Outer
	}
	return c
}

// Extends reports whether c is d or one of its subtypes.
func (c *Class) Extends(d *Class) bool { return slices.Contains(c.Ancestors, d) }

// IsConcrete reports whether the class can have instances.
func (c *Class) IsConcrete() bool { return !c.Interface && !c.Modifiers.Has(ast.Abstract) }

// Lineage returns the class and its superclasses, from Object down.
func (c *Class) Lineage() (classes []*Class) {
	for ; c != nil; c = c.Super {
		classes = append(classes, c)
	}
	slices.Reverse(classes)
	return classes
}

// Layout returns the fields of an instance. Inherited ones come first, so a field has one index in all subclasses.
func (c *Class) Layout() (fields []*Field) {
	for _, class := range c.Lineage() {
		for _, f := range class.Fields {
			if !f.IsStatic() {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

// Field returns the nearest field of a name, or nil.
func (c *Class) Field(name string) *Field {
	for _, class := range c.Ancestors {
		for _, f := range class.Fields {
			if f.Name == name {
				return f
			}
		}
	}
	return nil
}

// Nested returns the nearest member type of a name, or nil.
func (c *Class) Nested(name string) *Class {
	if own := c.Classes[name]; own != nil {
		return own
	}
	for _, class := range c.Ancestors {
		if nested := class.Classes[name]; nested != nil {
			return nested
		}
	}
	return nil
}

// The names under which Named lists what has none of its own.
const (
	ConstructorName = "new"
	ReactorName     = "react"
	WhenName        = "react-when"
)

// Overloads returns the methods of a name that the class declares or inherits, without those that are overridden.
func (c *Class) Overloads(name string) (methods []*Method) {
	for _, class := range c.Ancestors {
		for _, m := range class.Named[name] {
			i := slices.IndexFunc(methods, m.SameParams)
			switch {
			case i < 0:
				methods = append(methods, m)
			case m.IsAbstract() && methods[i].IsAbstract() && !m.Result.Same(methods[i].Result) && Subtype(m.Result, methods[i].Result):
				methods[i] = m
			}
		}
	}
	return methods
}

// Implementation returns what runs when m is called on an instance of the class, or nil if that is abstract.
func (c *Class) Implementation(m *Method) *Method {
	if m.Role != ast.Reactor && m.Modifiers.Has(ast.Private|ast.Static) {
		return m
	}
	for class := c; class != nil; class = class.Super {
		if i := slices.IndexFunc(class.Named[m.Name], m.SameParams); i >= 0 {
			if found := class.Named[m.Name][i]; !found.IsAbstract() {
				return found
			}
			return nil
		}
	}
	return nil
}

// Field is a field or an event.
type Field struct {
	Name      string
	Span      source.Span
	Modifiers ast.Modifiers
	Owner     *Class
	Type      Type
	Index     int    // in Owner.Layout
	Listener  *Class // of an event: Actor, or the ainterface of its subscribers
	Shared    bool   // the program reads it through a reference to its actor
}

// IsStatic reports whether the field belongs to its class.
func (f *Field) IsStatic() bool { return f.Modifiers.Has(ast.Static) }

// In returns the field that holds f in an instance of a class. Only an event of an ainterface has another.
func (f *Field) In(c *Class) *Field {
	if f.Owner.Interface {
		return c.Field(f.Name)
	}
	return f
}

// Method is a method, a constructor, a reactor or a react-when.
type Method struct {
	Name      string
	Span      source.Span
	Role      ast.Role
	Modifiers ast.Modifiers
	Owner     *Class
	Params    []Type
	Result    Type
}

// IsStatic reports whether the method has no receiver.
func (m *Method) IsStatic() bool { return m.Modifiers.Has(ast.Static) }

// IsAbstract reports whether the method has no body.
func (m *Method) IsAbstract() bool { return m.Modifiers.Has(ast.Abstract) }

// SameParams reports whether one of two methods of one name would override the other.
func (m *Method) SameParams(other *Method) bool {
	return slices.EqualFunc(m.Params, other.Params, func(a, b Type) bool { return a.Erased().Same(b.Erased()) })
}

// String gives the signature.
func (m *Method) String() string {
	switch m.Role {
	case ast.When:
		return m.Name
	case ast.Constructor:
		return m.Owner.Name + List(m.Params)
	}
	return m.Name + List(m.Params)
}

// List writes types as a list of parameters.
func List(list []Type) string {
	names := make([]string, len(list))
	for i, t := range list {
		names[i] = t.String()
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// Universe is all the classes of a program and of the library.
type Universe struct {
	Library map[string]*Class
	Classes []*Class // the library's first, and then in source order
}

// Named returns one of the library's types.
func (u *Universe) Named(name string) Type { return u.Library[name].Type() }

// Boxed returns the box of a primitive type, and any other type as it is.
func (u *Universe) Boxed(t Type) Type {
	if !t.IsPrimitive() {
		return t
	}
	return u.Named([...]string{Boolean: "Boolean", Char: "Character", Int: "Integer", Long: "Long", Double: "Double"}[t.Kind])
}

// Instantiable returns the classes whose instances can have the type c at run time.
func (u *Universe) Instantiable(c *Class) (classes []*Class) {
	for _, class := range u.Classes {
		if (class.Made || class.Singleton) && class.Extends(c) {
			classes = append(classes, class)
		}
	}
	return classes
}
