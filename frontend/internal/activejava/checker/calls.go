package checker

import (
	"slices"
	"strings"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
)

// apply checks X(args). It is a call if there is a method of that name, and else a request.
func (c *context) apply(e *ast.Apply) typed.Expr {
	switch callee := e.X.(type) {
	case *ast.This:
		return c.selfCall(e, callee)
	case *ast.Name:
		return c.applyName(e, callee)
	case *ast.Select:
		return c.applyMember(e, callee)
	}
	return c.request(e, c.value(e.X))
}

func (c *context) applyName(e *ast.Apply, name *ast.Name) typed.Expr {
	for class := c.class; class != nil; class = class.Outer {
		if overloads := class.Overloads(name.Text); overloads != nil {
			m, args := c.choose(overloads, class.Type(), name, c.values(e.Args))
			switch {
			case m == nil:
				return invalid(e)
			case m.IsStatic():
				return c.call(e, nil, m, args)
			}
			return c.call(e, c.implicitThis(name, class), m, args)
		}
	}
	if to := c.variable(name); to != nil {
		return c.request(e, to)
	}
	class := c.findClass(name.Text, c.class, c.class.Library)
	if class != nil && class.Active {
		return c.request(e, c.expr(name))
	}
	if c.values(e.Args); class != nil {
		return c.fail(name, "'%s' is a type; write 'new %[1]s(...)' to make one", name.Text)
	}
	return c.missing(c.class.Type(), name, "method or actor")
}

func (c *context) applyMember(e *ast.Apply, callee *ast.Select) typed.Expr {
	of, name := c.meaning(callee.X), callee.Name
	var t types.Type
	switch {
	case of.value != nil:
		t = typeOf(of.value)
	case of.class != nil:
		t = of.class.Type()
	default:
		return c.asValue(c.member(of, callee), callee)
	}
	class := t.Class
	if t.Kind == types.Array {
		class = c.Library["Object"]
	}
	if class == nil || class.Overloads(name.Text) == nil {
		if class != nil && (class.Field(name.Text) != nil || class.Nested(name.Text) != nil) {
			return c.request(e, c.asValue(c.member(of, callee), callee))
		}
		c.values(e.Args)
		return c.missing(t, name, "method")
	}
	m, args := c.choose(class.Overloads(name.Text), t, name, c.values(e.Args))
	switch {
	case m == nil:
		return invalid(e)
	case m.IsStatic():
		return after(of.value, c.call(e, nil, m, args))
	case of.value == nil && !class.Singleton:
		return c.fail(name, "the instance method %s needs an instance of '%s', not the type", m, class.Name)
	case of.super && m.IsAbstract():
		return c.fail(name, "the abstract method %s cannot be called through 'super'", m)
	case of.super:
		return exact(c.call(e, of.value, m, args))
	}
	receiver := c.asValue(of, callee.X)
	if _, own := receiver.(*typed.This); own || !t.IsActor() {
		return c.call(e, receiver, m, args)
	}
	inherited := c.Library["Object"].Named[m.Name]
	if i := slices.IndexFunc(inherited, m.SameParams); i >= 0 {
		return exact(c.call(e, receiver, inherited[i], args))
	}
	return c.fail(name, "the method %s of an actor is called only bare or through 'this'; send the actor a message", m)
}

func exact(e typed.Expr) typed.Expr {
	if call, ok := e.(*typed.Call); ok {
		call.Exact = true
	}
	return e
}

func (c *context) call(e *ast.Apply, receiver typed.Expr, m *types.Method, args []typed.Expr) typed.Expr {
	call := &typed.Call{Value: value(m.Result, e), Receiver: receiver, Method: m, Args: args}
	switch {
	case receiver != nil && isInvalid(receiver):
		return invalid(e)
	case m.Owner.Library && m.Name == "sendMessage":
		return &typed.Send{Value: call.Value, To: args[0], Message: args[1]}
	case m.Result.Kind == types.Variable:
		call.Type = c.Named("Object")
		return c.restored(call, typeOf(receiver))
	}
	return call
}

// choose picks one of the overloads of a type for some arguments, and converts those. After an error it returns nil.
func (c *context) choose(overloads []*types.Method, of types.Type, at ast.Expr, args []typed.Expr) (*types.Method, []typed.Expr) {
	if isInvalid(args...) || slices.ContainsFunc(overloads, hasInvalid) {
		return nil, nil
	}
	var usable, all []*types.Method
	original := map[*types.Method]*types.Method{}
	for _, m := range overloads {
		seen := c.seenFrom(m, of)
		if original[seen], all = m, append(all, seen); visible(m.Modifiers, m.Owner, c.class) {
			usable = append(usable, seen)
		}
	}
	arguments, given := make([]types.Argument, len(args)), make([]types.Type, len(args))
	for i, arg := range args {
		arguments[i], given[i] = argument(arg), typeOf(arg)
	}
	switch best := c.Resolve(usable, arguments); len(best) {
	case 0:
		c.noneFits(all, c.Resolve(all, arguments), of, at, given)
	case 1:
		for i, arg := range args {
			args[i] = c.moved(c.converted(arg, best[0].Params[i]))
		}
		return original[best[0]], args
	default:
		c.log.Errorf(at.Where(), "this is ambiguous: both %s and %s of %s take %s", best[0], best[1], of, types.List(given))
	}
	return nil, nil
}

// seenFrom returns a method of a list with the list's type argument in its parameters.
func (c *context) seenFrom(m *types.Method, list types.Type) *types.Method {
	if !m.Owner.Generic {
		return m
	}
	seen := *m
	seen.Params = slices.Clone(m.Params)
	for i, param := range seen.Params {
		switch {
		case param.Kind == types.Variable && list.Elem != nil:
			seen.Params[i] = *list.Elem
		case param.Kind == types.Variable:
			seen.Params[i] = c.Named("Object")
		case param.Is("Collection"):
			seen.Params[i].Elem = list.Elem
		}
	}
	return &seen
}

func (c *context) noneFits(overloads, hidden []*types.Method, of types.Type, at ast.Expr, given []types.Type) {
	const mostShown = 6
	if len(hidden) > 0 {
		c.log.Errorf(at.Where(), "%s has private access in '%s'", hidden[0], hidden[0].Owner.Name)
		return
	}
	if c.incomplete[of.Class] {
		return
	}
	var shown []string
	for _, m := range overloads[:min(len(overloads), mostShown)] {
		shown = append(shown, m.String())
	}
	has, first := "it has "+strings.Join(shown, ", "), overloads[0]
	if len(overloads) > mostShown {
		has += " and more"
	}
	if i := slices.IndexFunc(given, types.Type.IsLinear); i >= 0 {
		has += "; the linear type " + given[i].String() + " never converts to one that is not linear"
	}
	switch first.Role {
	case ast.Reactor:
		c.log.Errorf(at.Where(), "%s has no reactor for %s; %s", of, given[0], has)
	case ast.Constructor:
		c.log.Errorf(at.Where(), "no constructor of %s takes %s; %s", of, types.List(given), has)
	default:
		c.log.Errorf(at.Where(), "no method '%s' of %s takes %s; %s", first.Name, of, types.List(given), has)
	}
}

func (c *context) constructor(class *types.Class, t types.Type, at ast.Expr, args []ast.Expr) (*types.Method, []typed.Expr) {
	checked, constructors := c.values(args), class.Named[types.ConstructorName]
	if constructors == nil {
		if !c.incomplete[class] {
			c.log.Errorf(at.Where(), "ActiveJava's library does not have 'new %s(...)'", class.Name)
		}
		return nil, nil
	}
	return c.choose(constructors, t, at, checked)
}

func (c *context) creation(e *ast.New) typed.Expr {
	t := c.resolveType(e.Type, c.class, c.class.Library)
	switch {
	case t.Kind == types.Invalid:
	case t.Kind != types.Declared:
		c.log.Errorf(e.Type.Span, "'new' makes an object or an array, and %s is neither", t)
	case t.Class.Singleton:
		c.log.Errorf(e.Span, "the singleton actor '%s' cannot be made; its name is its one instance", t)
	case !t.Class.IsConcrete():
		c.log.Errorf(e.Span, "'%s' is abstract, and cannot be instantiated", t.Class.Name)
	default:
		m, args := c.constructor(t.Class, t, e, e.Args)
		if m == nil {
			return invalid(e)
		}
		if t.Diamond && len(args) == 1 {
			if copied, ok := args[0].(*typed.Convert); ok {
				t.Elem = typeOf(copied.X).Elem
			}
		}
		t.Class.Made = t.Class.Made || !c.class.Library
		c.mention(t.Class, e)
		return &typed.New{Value: value(t, e), Constructor: m, Args: args}
	}
	c.values(e.Args)
	return invalid(e)
}
