package check

import (
	"maps"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// Setting replaces the value of a constant.
type Setting struct {
	Name *syntax.Name
	// Value parses the value, given whether a string is wanted.
	Value func(text bool) syntax.Expr
}

func (c *checker) declareConstants(decls []*syntax.Var, settings []Setting) {
	set := map[string]Setting{}
	for _, s := range settings {
		set[s.Name.Text] = s
	}
	names, size := map[string]*syntax.Name{}, 0
	for _, decl := range decls {
		if first := names[decl.Name.Text]; first != nil {
			c.redefined("constant", decl.Name, first)
			continue
		}
		names[decl.Name.Text] = decl.Name
		t := c.resolveType(decl.Type)
		if size += t.Size(); size > limit.Data {
			if size-t.Size() <= limit.Data {
				c.fail(decl.Name, "the constants hold more than the limit of %d values", limit.Data)
			}
			t = typ{}
		}
		c.constants[decl.Name.Text] = c.constant(decl, t, set[decl.Name.Text])
	}
	for _, s := range settings {
		if names[s.Name.Text] == nil {
			c.fail(s.Name, "the model has no constant named '%s'%s", s.Name.Text, c.suggest(s.Name, maps.Keys(names)))
		}
	}
}

func (c *checker) constant(decl *syntax.Var, t typ, setting Setting) operand {
	name, value := decl.Name.Text, decl.Value
	var x operand
	if value != nil {
		x = c.expect(value, t, "'"+name+"'")
	}
	if setting.Value != nil {
		value = setting.Value(t.is(ir.String))
		x = c.settingValue(value, t, name)
	}
	if value == nil {
		return c.fail(decl.Name, "the constant '%s' has no value; give it one here, or with --set %[1]s=VALUE", name)
	}
	if !x.valid {
		return x
	}
	words, known := lower.Words(x.expr)
	if !known {
		return c.fail(value, "the value of '%s' must be a constant, with no choice and no division by zero", name)
	}
	constant := ir.Constant{Name: name, Type: t.Type, Words: words}
	c.program.Constants = append(c.program.Constants, constant)
	return constantOperand(t, constant)
}

// settingValue refuses a number that would wrap, since nobody sets one on purpose.
func (c *checker) settingValue(e syntax.Expr, t typ, name string) operand {
	if !c.isInteger(t) {
		return c.expect(e, t, "'"+name+"'")
	}
	x := c.value(e)
	if n, ok := x.expr.(*ir.Const); ok && c.isInteger(x.typ) && ir.Converted(n.Kind, t.Kind, n.Value) != n.Value {
		return c.fail(e, "%d does not fit in '%s', which is %s", n.Value, name, c.aType(t))
	}
	return c.fit(x, t, e, "'"+name+"'")
}

func constantOperand(t typ, constant ir.Constant) operand {
	return operand{typ: t, expr: lower.Table(constant.Name, constant.Type, constant.Words), readOnly: "'" + constant.Name + "' is a constant"}
}
