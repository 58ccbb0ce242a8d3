package check

import (
	"fmt"
	"maps"
	"slices"

	"acton/frontend/internal/syntax"
)

// definition is an entry of a 'define' section. One without parameters is checked once and
// shared by its uses, but counted at each, since those who evaluate it see a tree. One with
// parameters is checked again at each use, with its arguments in their place.
type definition struct {
	syntax.Entry
	value  boundValue
	params []typ
	order  int // among the definitions; it can use only earlier ones
}

func (c *checker) defineNames(list []syntax.Entry) {
	all := make([]*definition, len(list))
	for i, entry := range list {
		all[i] = &definition{Entry: entry, order: i}
		if first := c.props.definitions[entry.Name.Text]; first != nil {
			c.redefined("name", entry.Name, first.Name)
		} else {
			c.props.definitions[entry.Name.Text] = all[i]
		}
	}
	for _, d := range all {
		c.props.defined = d.order
		switch {
		case c.props.scope != nil:
			d.value.expansion = c.defineInScope(d)
		case len(d.Params) > 0:
			c.defineWithParameters(d)
		default:
			d.value.operand = c.measured(d.Entry)
			d.value.size = c.visited
		}
	}
	c.props.defined = len(all)
}

// defined returns the definition of a name, if that can be used at this point.
func (c *checker) defined(name string) *definition {
	if d := c.props.definitions[name]; d != nil && d.order < c.props.defined {
		return d
	}
	return nil
}

func (c *checker) defineWithParameters(d *definition) {
	c.extension(d.Name, "a definition with parameters")
	var args []*boundValue
	sound := c.soundParameters(d)
	for _, p := range d.Params {
		written := p.Type
		if written.Name.Text == "String" { // as Rebeca spells it
			written.Name = &syntax.Name{Node: written.Name.Node, Text: "string"}
		}
		t := c.resolveType(written)
		d.params, args, sound = append(d.params, t), append(args, unknown(t)), sound && t.valid
	}
	c.inside(d, args, func() { c.trial(func() { d.value.valid = c.measured(d.Entry).valid && sound }) })
}

func (c *checker) soundParameters(d *definition) bool {
	if _, count := temporalOperator(d.Name.Text); count > 0 {
		c.fail(d.Name, "'%s' is a temporal operator, so a definition with parameters needs another name", d.Name.Text)
		return false
	}
	seen := map[string]*syntax.Name{}
	for _, p := range d.Params {
		if first := seen[p.Name.Text]; first != nil {
			c.redefined("parameter", p.Name, first)
			return false
		}
		seen[p.Name.Text] = p.Name
	}
	return true
}

// inside runs check where only what a definition can see is in scope.
func (c *checker) inside(d *definition, args []*boundValue, check func()) {
	bound, defined := c.props.bound, c.props.defined
	c.props.bound, c.props.defined = map[string]*boundValue{}, d.order
	for i, p := range d.Params {
		c.props.bound[p.Name.Text] = args[i]
	}
	check()
	c.props.bound, c.props.defined = bound, defined
}

func (c *checker) useDefinition(e *syntax.Call, d *definition) operand {
	if !d.value.valid || !c.takes(e, len(d.params)) {
		return operand{}
	}
	var args []*boundValue
	for i, arg := range e.Args {
		before := c.visited
		x, what := c.expr(arg), fmt.Sprintf("argument %d of '%s'", i+1, e.Name.Text)
		if x.class == nil && d.params[i].class != nil {
			c.repeatSince(before) // narrowing it to the class uses it twice
		}
		if x.formula == nil || !x.same(d.params[i]) {
			x = c.fit(x, d.params[i], arg, what)
		}
		if !x.valid {
			return x
		}
		args = append(args, &boundValue{operand: x, size: c.visited - before})
	}
	var x operand
	c.inside(d, args, func() { x = c.expr(d.Value) })
	return x
}

func (c *checker) propertyName(e *syntax.Name) operand {
	value := c.props.bound[e.Text]
	if d := c.defined(e.Text); value == nil && d != nil {
		if value = &d.value; len(d.Params) > 0 {
			return c.fail(e, "'%s' takes %s, in parentheses", e.Text, counted(len(d.Params), "argument"))
		}
	}
	if value != nil {
		if value.valid {
			c.visited += value.size
		}
		return value.operand
	}
	if in := c.instances[e.Text]; in != nil {
		return in.value
	}
	if x, ok := c.constants[e.Text]; ok {
		return x
	}
	if d := c.props.definitions[e.Text]; d != nil {
		return c.tooEarly(e, d)
	}
	return c.fail(e, "'%s' is not a defined name, a constant or an instance%s", e.Text, c.suggestInProperty(e))
}

func (c *checker) tooEarly(e *syntax.Name, d *definition) operand {
	return c.fail(e, "'%s' is used before its definition on line %d is complete", e.Text, d.Name.Span.Line())
}

func (c *checker) suggestInProperty(e *syntax.Name) string {
	for _, name := range slices.Sorted(maps.Keys(c.props.bound)) {
		if c.props.bound[name].class.field(e.Text) != nil {
			return "; did you mean '" + name + "." + e.Text + "'?"
		}
	}
	for _, in := range c.program.Instances {
		if c.laidOut[in.Class].field(e.Text) != nil {
			return "; did you mean '" + in.Name + "." + e.Text + "'?"
		}
	}
	return c.suggest(e, maps.Keys(c.props.bound), maps.Keys(c.props.definitions), maps.Keys(c.constants), maps.Keys(c.instances), slices.Values(c.rules.Keywords))
}
