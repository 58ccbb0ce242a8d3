package checker

import (
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/internal/source"
)

// meaning is what stands before a dot: a value, a class, or the start of a package's name.
type meaning struct {
	value typed.Expr
	class *types.Class
	path  string
	super bool
}

func (c *context) meaning(e ast.Expr) meaning {
	switch e := e.(type) {
	case *ast.Name:
		return c.name(e)
	case *ast.Select:
		return c.member(c.meaning(e.X), e)
	case *ast.This:
		return meaning{value: c.this(e), super: e.Super}
	}
	return meaning{value: c.value(e)}
}

// asValue lets the name of a singleton stand for its instance.
func (c *context) asValue(m meaning, e ast.Expr) typed.Expr {
	switch {
	case m.super:
		return c.fail(e, "'super' is followed by '.' and a member")
	case m.value != nil:
		return m.value
	case m.class == nil:
		return c.fail(e, "ActiveJava's library does not have '%s'", m.path)
	case m.class.Singleton:
		return &typed.Singleton{Value: value(m.class.Type(), e)}
	case m.class.Library && m.class.Name == "out":
		return c.fail(e, "'System.out' is followed by '.print(...)' or '.println(...)'")
	case m.class.Active:
		return c.fail(e, "'%s' is a type, not an actor; make one with 'new', or declare it with 'actor' to get a singleton", m.class.Name)
	}
	return c.fail(e, "'%s' is a type, not a value", m.class.Name)
}

func (c *context) this(e *ast.This) typed.Expr {
	switch {
	case !c.hasThis(e, "'"+e.Span.Text()+"'"):
		return invalid(e)
	case e.Super:
		return &typed.This{Value: value(c.class.Super.Type(), e)}
	}
	return &typed.This{Value: value(c.class.Type(), e)}
}

// hasThis reports whether there is an instance here for something that needs one.
func (c *context) hasThis(at ast.Expr, what string) bool {
	switch {
	case c.static:
		c.log.Errorf(at.Where(), "%s cannot be used in a static context", what)
	case c.early:
		c.log.Errorf(at.Where(), "%s cannot be used before the superclass's constructor has run", what)
	}
	return !c.static && !c.early
}

// implicitThis gives the receiver of an instance member that is named bare, and was found in a class.
func (c *context) implicitThis(name *ast.Name, in *types.Class) typed.Expr {
	if in != c.class {
		return c.fail(name, "'%s' belongs to an instance of '%s', and every nested type is static", name.Text, in.Name)
	}
	if !c.hasThis(name, "the instance member '"+name.Text+"'") {
		return invalid(name)
	}
	return &typed.This{Value: value(in.Type(), name)}
}

func (c *context) name(e *ast.Name) meaning {
	if x := c.variable(e); x != nil {
		return meaning{value: x}
	}
	if class := c.findClass(e.Text, c.class, c.class.Library); class != nil {
		c.checkClassAccess(class, e, c.class)
		return meaning{class: class}
	}
	if e.Text == "java" || e.Text == "javax" {
		return meaning{path: e.Text}
	}
	if e.Text == "sender" {
		c.log.Errorf(e.Span, "ActiveJava has no 'sender'; put 'this' into the message")
	} else if !c.incomplete[c.class] {
		c.unknown(e, "the variable or type", c.class, slices.Concat(c.scope, fieldNames(c.class), c.classNames(c.class)))
	}
	return meaning{value: invalid(e)}
}

// variable finds a local or a field by its bare name, or returns nil.
func (c *context) variable(e *ast.Name) typed.Expr {
	if v := c.locals[e.Text]; v != nil {
		v.used = true
		if v.constant != nil {
			return moveTo(v.constant, e)
		}
		v.Captured = v.Captured || v.strand.runner() != c.strand.runner()
		c.use(shared{local: v.Var}, e.Text, e.Span, false)
		return &typed.Local{Value: value(v.Type, e), Var: v.Var, Final: v.final}
	}
	for class := c.class; class != nil; class = class.Outer {
		f := class.Field(e.Text)
		if f == nil || !visible(f.Modifiers, f.Owner, c.class) && class.Outer != nil && class.Outer.Field(e.Text) != nil {
			continue
		}
		if own := c.field; own != nil && f.Owner == own.Owner && f.IsStatic() == own.IsStatic() && f.Span.Start >= own.Span.Start && e != c.assigning {
			return c.fail(e, "illegal forward reference: '%s' is not set yet", e.Text)
		}
		if f.IsStatic() {
			return c.fieldOf(nil, f, e, e)
		}
		x := c.fieldOf(c.implicitThis(e, class), f, e, e)
		if constant := c.constant(f); constant != nil && !isInvalid(x) {
			return moveTo(constant, e)
		}
		return x
	}
	return nil
}

func moveTo(constant *typed.Const, at ast.Expr) *typed.Const {
	moved := *constant
	moved.Span = at.Where()
	return &moved
}

func (c *context) member(of meaning, e *ast.Select) meaning {
	name := e.Name.Text
	switch {
	case of.value != nil:
		return meaning{value: c.selectField(of.value, e)}
	case of.class == nil && isPackage(of.path) && c.libraryClass(name) != nil:
		return meaning{class: c.libraryClass(name)}
	case of.class == nil && isPackage(of.path):
		return meaning{value: c.fail(e, "ActiveJava's library does not have '%s.%s'", of.path, name)}
	case of.class == nil:
		return meaning{path: of.path + "." + name}
	}
	switch f, nested := of.class.Field(name), of.class.Nested(name); {
	case f != nil && f.IsStatic():
		return meaning{value: c.fieldOf(nil, f, e.Name, e)}
	case f != nil && of.class.Singleton:
		return meaning{value: c.fieldOf(c.asValue(of, e.X), f, e.Name, e)}
	case f != nil:
		return meaning{value: c.fail(e.Name, "the instance field '%s' needs an instance of '%s', not the type", name, of.class.Name)}
	case nested != nil:
		c.checkClassAccess(nested, e.Name, c.class)
		return meaning{class: nested}
	}
	return meaning{value: c.missing(of.class.Type(), e.Name, "field")}
}

func (c *context) selectField(x typed.Expr, e *ast.Select) typed.Expr {
	t := typeOf(x)
	if t.Kind == types.Array && e.Name.Text == "length" {
		return &typed.Length{Value: value(primitive(types.Int), e), X: x}
	}
	if t.Kind == types.Declared {
		if f := t.Class.Field(e.Name.Text); f != nil {
			return c.fieldOf(x, f, e.Name, e)
		}
	}
	return c.missing(t, e.Name, "field")
}

// fieldOf reads a field through x, which is nil if it is named through its class.
func (c *context) fieldOf(x typed.Expr, f *types.Field, name *ast.Name, at ast.Expr) typed.Expr {
	_, own := x.(*typed.This)
	switch {
	case x != nil && isInvalid(x):
		return invalid(at)
	case !visible(f.Modifiers, f.Owner, c.class):
		return c.fail(name, "'%s' has private access in '%s'", f.Name, f.Owner.Name)
	case f.IsStatic():
		constant := c.constant(f)
		if constant == nil { // The field's declaration is reported.
			return invalid(at)
		}
		return after(x, moveTo(constant, at))
	case f.Owner.Active && !own && (!f.Modifiers.Has(ast.Final) || !f.Type.IsActor() && f.Type.Kind != types.Invalid):
		return c.fail(name, "the field '%s' of an actor is used only bare or through 'this', unless it is final and refers to an actor; send the actor a message", f.Name)
	case f.Owner.Active && !own:
		f.Shared = true
	case own:
		c.use(shared{field: f}, f.Name, name.Span, false)
	}
	read := &typed.Field{Value: value(f.Type, at), X: x, Field: f}
	if constant := c.constant(f); constant != nil { // It has its value even before its initialiser has run.
		return after(read, moveTo(constant, at))
	}
	return read
}

// after evaluates what a static member is named through, which may be nil.
func after(first, x typed.Expr) typed.Expr {
	if first == nil {
		return x
	}
	return &typed.After{Value: x.Info(), First: first, X: x}
}

// missing reports a member that a type does not have.
func (c *context) missing(t types.Type, name *ast.Name, what string) typed.Expr {
	var names []string
	if t.Kind == types.Declared {
		names = slices.Concat(fieldNames(t.Class), methodNames(t.Class))
	}
	switch {
	case t.Kind == types.Invalid || c.incomplete[t.Class]:
		return invalid(name)
	case !t.IsReference() || t.Kind == types.Null:
		return c.fail(name, "%s cannot be dereferenced: it has no members", t)
	case slices.Contains([]string{"hashCode", "clone", "getClass", "wait", "notify", "notifyAll", "finalize"}, name.Text):
		return c.fail(name, "ActiveJava's library does not have '%s'", name.Text)
	case slices.Contains(names, name.Text) && what == "field":
		return c.fail(name, "'%s' is a method of %s; write '%[1]s()'", name.Text, t)
	case t.Kind == types.Array && name.Text == "length":
		return c.fail(name, "the length of an array is a field; write 'length' without '()'")
	case t.Kind == types.Declared && t.Class.Library && !t.Class.Active:
		names = slices.DeleteFunc(slices.AppendSeq(names, maps.Keys(t.Class.Classes)), func(n string) bool {
			return n == "equals" && len(t.Class.Named[n]) == 0 && t.Class.Super != nil
		})
		slices.Sort(names)
		return c.fail(name, "ActiveJava's library does not have '%s.%s'; %[1]s has %[3]s", t.Erased(), name.Text, strings.Join(slices.Compact(names), ", "))
	}
	return c.fail(name, "cannot find the %s '%s' in %s%s", what, name.Text, t, source.DidYouMean(name.Text, names))
}

func fieldNames(class *types.Class) (names []string) {
	for _, ancestor := range class.Ancestors {
		for _, f := range ancestor.Fields {
			names = append(names, f.Name)
		}
	}
	return names
}

func methodNames(class *types.Class) (names []string) {
	for _, ancestor := range class.Ancestors {
		for _, m := range ancestor.Methods {
			if m.Role == ast.Ordinary && (!ancestor.Library || !m.Modifiers.Has(ast.Private)) {
				names = append(names, m.Name)
			}
		}
	}
	return names
}

// target checks something that is assigned.
func (c *context) target(e ast.Expr) typed.Expr {
	c.assigning, _ = ast.Unparen(e).(*ast.Name)
	return c.assignable(c.value(e), e)
}

func (c *context) assignable(x typed.Expr, e ast.Expr) typed.Expr {
	switch x := x.(type) {
	case *typed.Element:
		return x
	case *typed.Local:
		if x.Final && !c.locals[x.Var.Name].blank {
			return c.fail(e, "cannot assign a value to the final variable '%s'", x.Var.Name)
		}
		c.use(shared{local: x.Var}, x.Var.Name, x.Span, true)
		return x
	case *typed.Field:
		_, own := x.X.(*typed.This)
		f := x.Field
		initialising := own && f.Owner == c.class && (c.method == nil || c.method.Role == ast.Constructor)
		if f.Modifiers.Has(ast.Final) && (!initialising || c.fields[f].Value != nil || f.Listener != nil) {
			return c.fail(e, "cannot assign a value to the final field '%s'", f.Name)
		}
		if own {
			c.use(shared{field: f}, f.Name, x.Span, true)
		}
		return x
	}
	if isInvalid(x) {
		return x
	}
	switch ast.Unparen(e).(type) {
	case *ast.Name, *ast.Select:
		return c.fail(e, "cannot assign a value to '%s', which is final", e.Where().Text())
	}
	return c.fail(e, "only a variable, a field or an element can be assigned")
}
