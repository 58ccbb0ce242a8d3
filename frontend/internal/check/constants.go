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

// enum is a type whose values are Ints that have names.
type enum struct {
	name   *syntax.Name
	values []string
	index  map[string]int
}

func (e *enum) typ() typ {
	return typ{Type: ir.Type{Kind: ir.Int, Enum: e.values}, valid: true, enum: e}
}

func (e *enum) value(name string) operand {
	return operand{typ: e.typ(), expr: lower.Int(e.index[name]), readOnly: "'" + name + "' is a value of '" + e.name.Text + "'"}
}

// declareEnum adds its values to names, which they share with the constants.
func (c *checker) declareEnum(decl *syntax.Enum, names map[string]*syntax.Name) {
	e, name := &enum{name: decl.Name, index: map[string]int{}}, decl.Name.Text
	switch _, builtin := c.rules.Types[name]; {
	case builtin:
		c.fail(decl.Name, "'%s' is a built-in type, so an enum needs another name", name)
	case c.enums[name] != nil:
		c.redefined("enum", decl.Name, c.enums[name].name)
	case c.classes[name] != nil:
		c.fail(decl.Name, "'%s' is also the name of the %s on line %d", name, c.rules.Class, c.classes[name].Name.Span.Line())
	default:
		c.enums[name] = e
	}
	for _, value := range decl.Values {
		if first := names[value.Text]; first != nil {
			c.redefined("value", value, first)
		}
		names[value.Text], e.index[value.Text], e.values = value, len(e.values), append(e.values, value.Text)
	}
	for _, value := range e.values {
		c.constants[value] = e.value(value)
	}
}

// enumValue checks Role.LEADER. It reports false if no enum stands before the dot.
func (c *checker) enumValue(e *syntax.Member) (operand, bool) {
	name, ok := e.X.(*syntax.Name)
	if !ok || c.enums[name.Text] == nil || c.locals[name.Text] != nil || c.class.field(name.Text) != nil || c.instances[name.Text] != nil && c.class == nil {
		return operand{}, false
	}
	enum := c.enums[name.Text]
	if _, ok := enum.index[e.Name.Text]; !ok {
		return c.fail(e.Name, "'%s' has no value named '%s'%s", name.Text, e.Name.Text, c.suggest(e.Name, maps.Keys(enum.index))), true
	}
	return enum.value(e.Name.Text), true
}

// constantInt evaluates a number that must be known when the model is compiled.
func (c *checker) constantInt(e syntax.Expr, what string) (int, bool) {
	x := c.expect(e, scalar(ir.Int), what)
	if n, known := x.expr.(*ir.Const); known {
		return int(n.Value), true
	}
	if x.valid {
		c.fail(e, "%s must be a constant", what)
	}
	return 0, false
}

func (c *checker) declareConstants(m *syntax.Model, settings []Setting) {
	set := map[string]Setting{}
	for _, s := range settings {
		set[s.Name.Text] = s
	}
	names, size := map[string]*syntax.Name{}, 0
	for _, decl := range m.Enums {
		c.declareEnum(decl, names)
	}
	settable := map[string]bool{}
	for _, decl := range m.Constants {
		settable[decl.Name.Text] = true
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
		if !settable[s.Name.Text] {
			c.fail(s.Name, "the model has no constant named '%s'%s", s.Name.Text, c.suggest(s.Name, maps.Keys(settable)))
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

// settingValue checks the value of a --set. It refuses a number that would wrap, which is always a mistake.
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
