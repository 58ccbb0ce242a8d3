package checker

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/limit"
)

// enterMembers gives a class its fields and the signatures of its methods.
func (c *checker) enterMembers(class *types.Class) {
	d := c.classes[class]
	if len(d.Fields)+len(d.Methods) > maxMembers {
		c.log.Errorf(class.Span, "'%s' has more than the limit of %d members", class.Name, maxMembers)
		c.incomplete[class] = true
		return
	}
	declared := map[string]*ast.Var{}
	for _, v := range d.Fields {
		if first := declared[v.Name.Text]; first != nil {
			c.log.Errorf(v.Name.Span, "the field '%s' is already defined on line %d", v.Name.Text, first.Name.Span.Line())
			continue
		}
		f := c.field(class, v)
		declared[f.Name], c.fields[f], class.Fields = v, v, append(class.Fields, f)
	}
	for _, m := range d.Methods {
		c.enterMethod(class, m)
	}
	unmade := class.Interface || class.Library && class.Modifiers.Has(ast.Final)
	if class.Named[types.ConstructorName] == nil && !unmade {
		c.enterMethod(class, &ast.Method{Name: d.Name, Role: ast.Constructor, Body: &ast.Block{Node: d.Name.Node}})
	}
}

func (c *checker) field(class *types.Class, v *ast.Var) *types.Field {
	f := &types.Field{Name: v.Name.Text, Span: v.Name.Span, Modifiers: v.Modifiers, Owner: class, Type: c.valueType(v.Type, class)}
	switch {
	case v.Event:
		c.allow(v.Modifiers, ast.Access|ast.Final, v.Name, "an event")
		f.Modifiers, f.Listener = ast.Public|ast.Final, c.Library["Actor"]
		if f.Type.IsActor() && f.Type.Class.Interface {
			f.Listener = f.Type.Class
		} else if f.Type.Kind != types.Invalid && !f.Type.Is("Actor") {
			c.log.Errorf(v.Type.Span, "the type of an event is that of its subscribers, which is 'Actor' or an ainterface, not %s", f.Type)
		}
		if f.Type = c.Named("Event"); !class.Active {
			c.log.Errorf(f.Span, "only actor types have events, and '%s' is passive", class.Name)
		}
	case class.Interface:
		c.allow(v.Modifiers, ast.Public|ast.Static|ast.Final, v.Name, "a constant of an interface")
		f.Modifiers = ast.Public | ast.Static | ast.Final
	default:
		c.allow(v.Modifiers, ast.Access|ast.Static|ast.Final, v.Name, "a field")
	}
	return f
}

func (c *checker) enterMethod(class *types.Class, d *ast.Method) {
	m := &types.Method{Name: d.Name.Text, Span: d.Name.Span, Role: d.Role, Modifiers: d.Modifiers, Owner: class, Result: primitive(types.Void)}
	for _, param := range d.Params {
		m.Params = append(m.Params, c.valueType(param.Type, class))
	}
	switch d.Role {
	case ast.Ordinary:
		if m.Result = primitive(types.Void); d.Result.Rank > 0 || d.Result.Path[0].Text != "void" {
			m.Result = c.valueType(d.Result, class)
		}
	case ast.Constructor:
		m.Name = types.ConstructorName
	case ast.Reactor:
		if returns := c.returns(class); returns != nil {
			m.Result = *returns
		}
	}
	if class.Interface && !m.IsStatic() {
		m.Modifiers |= ast.Abstract
	}
	if class.Interface && d.Role == ast.Ordinary && !m.Modifiers.Has(ast.Private) {
		m.Modifiers |= ast.Public
	}
	if !class.Library && !c.checkMethodKind(class, m, d) {
		return
	}
	siblings := class.Named[m.Name]
	i := slices.IndexFunc(siblings, m.SameParams)
	switch {
	case len(siblings) >= limit.Overloads:
		c.log.Errorf(m.Span, "'%s' has more than the limit of %d overloads", d.Name.Text, limit.Overloads)
		return
	case i >= 0 && d.Role != ast.When && !hasInvalid(m):
		c.log.Errorf(m.Span, "%s is already defined on line %d", m, siblings[i].Span.Line())
	default:
		class.Named[m.Name] = append(siblings, m)
	}
	class.Methods, c.methods[m] = append(class.Methods, m), d
}

func hasInvalid(m *types.Method) bool {
	return slices.ContainsFunc(m.Params, func(t types.Type) bool { return t.Kind == types.Invalid })
}

// checkMethodKind reports whether the class can have such a member at all, and checks its modifiers and that it has a body.
func (c *checker) checkMethodKind(class *types.Class, m *types.Method, d *ast.Method) bool {
	switch {
	case (d.Role == ast.Reactor || d.Role == ast.When) && !class.Active:
		c.log.Errorf(m.Span, "only actor types have reactors, and '%s' is passive; declare it with 'aclass' or 'ainterface'", class.Name)
		return false
	case class.Interface && class.Active && d.Role != ast.Reactor:
		c.log.Errorf(m.Span, "an ainterface holds only reactors, events, constants and types")
		return false
	case class.Interface && d.Role == ast.Constructor:
		c.log.Errorf(m.Span, "an interface has no constructor")
		return false
	case class.Interface && !m.IsStatic() && d.Body != nil:
		c.log.Errorf(m.Span, "in an interface, %s ends in ';': ActiveJava does not support default methods", m)
	case m.IsAbstract() && d.Body != nil && (d.Role == ast.Ordinary || d.Role == ast.Reactor):
		c.log.Errorf(m.Span, "%s is abstract, so it cannot have a body", m)
	case !m.IsAbstract() && d.Body == nil && !d.Damaged:
		c.log.Errorf(m.Span, "%s needs a body, or to be declared abstract", m)
	}
	switch {
	case d.Role == ast.Constructor:
		c.allow(d.Modifiers, ast.Access, d.Name, "a constructor")
	case d.Role == ast.When:
		c.allow(d.Modifiers, ast.Access, d.Name, "a react-when")
	case m.IsAbstract() && class.Interface:
		c.allow(d.Modifiers, ast.Public|ast.Abstract, d.Name, "a member of an interface")
	case m.IsAbstract():
		c.allow(d.Modifiers, ast.Public|ast.Protected|ast.Abstract, d.Name, "what is abstract")
	case d.Role == ast.Reactor:
		c.allow(d.Modifiers, ast.Access|ast.Final, d.Name, "a reactor")
	default:
		c.allow(d.Modifiers, ^ast.Linear, d.Name, "a method")
	}
	return true
}

// returns gives what the reactors of an expression actor return, and nil for any other class.
func (c *checker) returns(class *types.Class) *types.Type {
	for _, ancestor := range class.Lineage() {
		if written := c.classes[ancestor].Returns; ancestor.Returns == nil && ancestor.Active && !ancestor.Interface {
			if ancestor.Returns = ancestor.Super.Returns; written != nil {
				t := c.valueType(written, ancestor)
				ancestor.Returns = &t
			}
		}
	}
	return class.Returns
}

// checkInheritance compares a class with its supertypes.
func (c *checker) checkInheritance(class *types.Class) {
	for i, f := range class.Layout() {
		f.Index = i
	}
	if class.Library {
		return
	}
	c.checkReturns(class)
	for _, m := range class.Methods {
		if m.Role != ast.Ordinary && m.Role != ast.Reactor || hasInvalid(m) {
			continue
		}
		for _, ancestor := range class.Ancestors[1:] {
			if i := slices.IndexFunc(ancestor.Named[m.Name], m.SameParams); i >= 0 {
				c.checkOverride(m, ancestor.Named[m.Name][i], class)
			}
		}
	}
	if !c.incomplete[class] {
		c.checkImplements(class)
	}
	constructors := class.Named[types.ConstructorName]
	if class.Singleton && constructors != nil && !slices.ContainsFunc(constructors, func(m *types.Method) bool { return m.Params == nil }) {
		c.log.Errorf(constructors[0].Span, "the singleton actor '%s' is made at the start, so it needs a constructor without parameters", class.Name)
	}
}

func (c *checker) checkReturns(class *types.Class) {
	returns, written := c.returns(class), c.classes[class].Returns
	if written != nil && (!class.Active || class.Interface) {
		c.log.Errorf(written.Span, "only an 'aclass' or an 'actor' can have 'returns'")
	}
	if returns == nil || returns.Kind == types.Invalid {
		return
	}
	if inherited := class.Super.Returns; inherited != nil && inherited.Kind != types.Invalid && !inherited.Same(*returns) {
		c.log.Errorf(written.Span, "'%s' returns %s, so its subclasses must too", class.Super.Name, inherited)
	}
	for _, ancestor := range class.Ancestors {
		reported := class.Super.Returns != nil && class.Super.Extends(ancestor)
		if c.returns(ancestor) == nil && ancestor.Named[types.ReactorName] != nil && !reported {
			c.log.Errorf(class.Span, "the expression actor '%s' cannot be a '%s', whose reactors return nothing", class.Name, ancestor.Name)
		}
	}
}

func (c *checker) checkOverride(m, other *types.Method, class *types.Class) {
	why := ""
	switch {
	case other.Modifiers.Has(ast.Private) && m.Role != ast.Reactor, other.IsStatic() && other.Owner.Interface:
	case other.Modifiers.Has(ast.Final):
		why = "that is final"
	case m.IsStatic() != other.IsStatic():
		why = "only one of them is static"
	case m.Role == ast.Reactor:
		if m.Modifiers.Has(ast.Private) && !other.Modifiers.Has(ast.Private) {
			why = "that is not private"
		}
	case openness(m.Modifiers) < openness(other.Modifiers):
		why = "it would have weaker access than that, which is " + [...]string{1: "not private", "protected", "public"}[openness(other.Modifiers)]
	case !types.Widens(m.Result, other.Result) || m.Result.IsPrimitive() && other.Result.IsPrimitive() && !m.Result.Same(other.Result):
		why = "it returns " + m.Result.String() + ", and that returns " + other.Result.String()
	case !slices.EqualFunc(m.Params, other.Params, func(a, b types.Type) bool { return a.Same(b) || a.Same(b.Erased()) }):
		why = "their parameters differ only in type arguments"
	}
	if at := m.Span; why != "" {
		if m.Owner != class {
			at = class.Span
		}
		c.log.Errorf(at, "%s in '%s' cannot override %s in '%s': %s", m, m.Owner.Name, other, other.Owner.Name, why)
	}
}

func openness(m ast.Modifiers) int {
	return map[ast.Modifiers]int{ast.Private: 0, 0: 1, ast.Protected: 2, ast.Public: 3}[m&ast.Access]
}

// checkImplements checks that a class has all that its supertypes promise.
func (c *checker) checkImplements(class *types.Class) {
	for _, ancestor := range class.Ancestors {
		for _, m := range ancestor.Methods {
			if !m.IsAbstract() || hasInvalid(m) || slices.ContainsFunc(class.Named[m.Name], hasInvalid) {
				continue
			}
			switch found := class.Implementation(m); {
			case found == nil && class.IsConcrete() && ancestor == class:
				c.log.Errorf(class.Span, "'%s' must be declared abstract, since its %s is", class.Name, m)
			case found == nil && class.IsConcrete():
				c.log.Errorf(class.Span, "'%s' is not abstract and does not implement %s of '%s'", class.Name, m, ancestor.Name)
			case found != nil && found.Owner != class && !class.Interface && !found.Owner.Extends(ancestor):
				c.checkOverride(found, m, class)
			}
		}
		for _, f := range ancestor.Fields {
			if f.Listener == nil || !ancestor.Interface || !class.IsConcrete() {
				continue
			}
			if own := f.In(class); own.Owner.Interface || own.Listener != f.Listener {
				c.log.Errorf(class.Span, "'%s' lacks 'event %s %s;' of '%s'", class.Name, f.Listener.Name, f.Name, ancestor.Name)
			}
		}
	}
}
