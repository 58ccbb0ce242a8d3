package checker

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/limit"
)

func (c *checker) enter(list []*ast.Class, scope map[string]*types.Class, outer *types.Class, library bool) {
	for _, d := range list {
		if len(c.Classes) == limit.Classes {
			c.log.Errorf(list[0].Name.Span, "the program has more than the limit of %d types", limit.Classes)
			return
		}
		class := &types.Class{
			Name: d.Name.Text, Span: d.Name.Span, Modifiers: d.Modifiers, Outer: outer, Library: library,
			Active: d.Active, Interface: d.Interface, Singleton: d.IsSingle,
			Classes: map[string]*types.Class{}, Named: map[string][]*types.Method{},
		}
		if first := scope[class.Name]; first != nil {
			c.log.Errorf(class.Span, "the type '%s' is already defined on line %d", class.Name, first.Span.Line())
		} else {
			scope[class.Name] = class
		}
		for around := outer; around != nil; around = around.Outer {
			if around.Name == class.Name {
				c.log.Errorf(class.Span, "a nested type cannot have the name of a type around it")
			}
		}
		if library {
			describeLibrary(class)
		} else {
			c.checkClassModifiers(d, outer != nil)
		}
		c.Classes, c.classes[class] = append(c.Classes, class), d
		c.enter(d.Classes, class.Classes, class, library)
	}
}

func describeLibrary(class *types.Class) {
	class.Holds = map[string]types.Kind{
		"Boolean": types.Boolean, "Character": types.Char, "Integer": types.Int, "Long": types.Long, "Double": types.Double,
	}[class.Name]
	class.Generic = slices.Contains([]string{"Collection", "List", "Queue", "AbstractList", "ArrayList", "LinkedList"}, class.Name)
}

func (c *checker) checkClassModifiers(d *ast.Class, nested bool) {
	switch {
	case d.Active && d.Modifiers.Has(ast.Linear):
		c.log.Errorf(d.Name.Span, "an actor type cannot be linear: actors are passed by reference")
	case d.IsSingle:
		c.allow(d.Modifiers, ^ast.Abstract, d.Name, "a singleton actor")
	case d.Interface:
		c.allow(d.Modifiers, ^ast.Final, d.Name, "an interface")
	case d.Modifiers.Has(ast.Abstract):
		c.allow(d.Modifiers, ^ast.Final, d.Name, "an abstract class")
	}
	if !nested {
		c.allow(d.Modifiers, ^(ast.Private | ast.Protected | ast.Static), d.Name, "a type that is not nested")
	}
}

// link finds a class's supertypes. It runs on demand, since the name of one can be a member that another class inherits.
func (c *checker) link(class *types.Class) {
	if class.Ancestors != nil || c.linking[class] {
		return
	}
	c.linking[class] = true
	defer delete(c.linking, class)
	d := c.classes[class]
	interfaces := d.Implements
	switch {
	case class.Interface && d.Implements != nil:
		c.log.Errorf(d.Implements[0].Span, "an interface extends other interfaces; write 'extends'")
	case !class.Interface && len(d.Extends) > 1:
		c.log.Errorf(d.Extends[1].Span, "a class extends only one class")
	}
	if class.Interface {
		interfaces = slices.Concat(d.Extends, d.Implements)
	} else if d.Extends != nil {
		class.Super = c.supertype(class, d.Extends[0], false)
	}
	if class.Super == nil && class != c.Library["Object"] {
		if class.Super = c.Library["Object"]; class.Active && class != c.Library["Actor"] {
			class.Super = c.Library["Actor"]
		}
	}
	ancestors := class.Lineage()
	slices.Reverse(ancestors)
	direct := []*types.Class{class.Super}
	for _, t := range interfaces {
		if super := c.supertype(class, t, true); super != nil && slices.Contains(direct[1:], super) {
			c.log.Errorf(t.Span, "the interface '%s' is repeated", super.Name)
		} else {
			direct = append(direct, super)
		}
	}
	for _, super := range direct {
		if super != nil && len(ancestors) <= limit.Ancestors {
			c.incomplete[class] = c.incomplete[class] || c.incomplete[super]
			ancestors = append(ancestors, slices.DeleteFunc(slices.Clone(super.Ancestors), func(a *types.Class) bool { return slices.Contains(ancestors, a) })...)
		}
	}
	if len(ancestors) > limit.Ancestors {
		c.log.Errorf(class.Span, "'%s' has more than the limit of %d supertypes", class.Name, limit.Ancestors)
		class.Super, c.incomplete[class] = c.Library["Object"], true
		ancestors = []*types.Class{class, class.Super}
	}
	class.Ancestors = ancestors
}

// supertype resolves one name after extends or implements. It returns nil after an error.
func (c *checker) supertype(class *types.Class, written *ast.Type, wantsInterface bool) *types.Class {
	t := c.resolveType(written, class.Outer, class.Library)
	super, at := t.Class, written.Span
	if t.Kind == types.Declared {
		c.link(super)
	}
	switch {
	case t.Kind == types.Invalid:
	case t.Kind != types.Declared:
		c.log.Errorf(at, "expected a class or an interface, found %s", t)
	case c.linking[super]:
		c.log.Errorf(at, "cyclic inheritance involving '%s'", class.Name)
	case class.Active && !super.Active:
		c.log.Errorf(at, "the actor type '%s' cannot extend or implement the passive type '%s'", class.Name, super.Name)
	case !class.Active && super.Active:
		c.log.Errorf(at, "the passive type '%s' cannot extend or implement the actor type '%s'; declare it with 'aclass' or 'ainterface'", class.Name, super.Name)
	case class.Interface && t.Is("Actor"):
		return super
	case wantsInterface && !super.Interface:
		c.log.Errorf(at, "expected an interface, but '%s' is a class", super.Name)
	case !wantsInterface && super.Interface:
		c.log.Errorf(at, "'%s' is an interface; write 'implements'", super.Name)
	case super.Singleton:
		c.log.Errorf(at, "the singleton actor '%s' cannot be extended", super.Name)
	case !class.Library && (super.Generic || t.Is("Random")):
		c.log.Errorf(at, "ActiveJava does not support subtypes of the library's '%s'; keep one in a field", super.Name)
	case super.Modifiers.Has(ast.Final):
		c.log.Errorf(at, "cannot inherit from the final class '%s'", super.Name)
	default:
		c.mention(super, written)
		return super
	}
	c.incomplete[class] = true
	return nil
}

func (c *checker) mention(class *types.Class, at ast.Expr) {
	if _, seen := c.Mentions[class]; !seen && class.Library && at.Where().File == c.File {
		c.Mentions[class] = at.Where()
	}
}

// spreadLinearity marks the types that are declared linear, their subtypes, and the passive classes with a linear field.
func (c *checker) spreadLinearity() {
	follows := map[*types.Class][]*types.Class{}
	var work []*types.Class
	for _, class := range c.Classes {
		if class.Active {
			continue
		}
		if class.Modifiers.Has(ast.Linear) {
			work = append(work, class)
		}
		for _, super := range class.Ancestors {
			follows[super] = append(follows[super], class)
		}
		for _, f := range class.Fields {
			t := f.Type
			for t.Kind == types.Array {
				t = *t.Elem
			}
			if !f.IsStatic() {
				follows[t.Class] = append(follows[t.Class], class)
			}
		}
	}
	for len(work) > 0 {
		class := work[0]
		if work = work[1:]; !class.Linear {
			class.Linear, work = true, append(work, follows[class]...)
		}
	}
}
