package check

import (
	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// Scope is the Program.Scope of a language that gives the expressions of properties a meaning
// of its own. Defined names, quantifiers and temporal operators are dealt with here, so the expressions
// that a Scope is given have none. They may share nodes, and never hold a syntax.Bad.
// A whole number that does not fit in an int is a Literal of kind ir.Long.
type Scope interface {
	ir.Scope
	// Condition checks a truth value and returns it as a Bool, or nil after logging an error.
	Condition(e syntax.Expr, log *source.Log) ir.Expr
	// Value checks the expression of a definition, which may have any type. It reports
	// false after logging an error.
	Value(e syntax.Expr, log *source.Log) bool
}

// expansion is an expression with its defined names and quantifiers written out.
type expansion struct {
	syntax.Expr
	size   int
	faulty bool
}

// expand writes out defined names and quantifiers, and notes which nodes have a temporal operator in them.
func (c *checker) expand(e syntax.Expr) expansion {
	if c.work++; !c.withinWork(e) {
		return expansion{Expr: e, faulty: true}
	}
	temporal := false
	switch e := e.(type) {
	case *syntax.Bad:
		return expansion{Expr: e, faulty: true}
	case *syntax.Quantifier:
		return c.expandQuantifier(e, e.Bound)
	case *syntax.Name:
		if value := c.props.bound[e.Text]; value != nil {
			return value.expansion
		}
		if d := c.defined(e.Text); d != nil && len(d.Params) == 0 {
			return d.value.expansion
		}
	case *syntax.Call:
		if d := c.defined(e.Name.Text); e.Target == nil && d != nil && len(d.Params) > 0 {
			return c.expandDefinition(e, d)
		}
		_, count := temporalOperator(e.Name.Text)
		temporal = e.Target == nil && (count > 0 || c.rules.Unsupported[e.Name.Text] != "")
	}
	var parts []expansion
	rewritten := syntax.Rewritten(e, func(operand syntax.Expr) syntax.Expr {
		parts = append(parts, c.expand(operand))
		return parts[len(parts)-1].Expr
	})
	if temporal {
		c.props.temporal[rewritten] = true
	}
	return c.composed(rewritten, parts...)
}

// composed returns the expansion of a node that is made of these parts.
func (c *checker) composed(e syntax.Expr, parts ...expansion) expansion {
	x := expansion{Expr: e, size: 1}
	for _, part := range parts {
		x.size, x.faulty = min(x.size+part.size, limit.Formula+1), x.faulty || part.faulty
		if c.props.temporal[part.Expr] {
			c.props.temporal[e] = true
		}
	}
	return x
}

func (c *checker) expandDefinition(e *syntax.Call, d *definition) expansion {
	x := expansion{Expr: e, faulty: true}
	if d.value.expansion.faulty || !c.takes(e, len(d.Params)) {
		return x
	}
	var args []*boundValue
	for _, arg := range e.Args {
		args = append(args, &boundValue{expansion: c.expand(arg)})
	}
	c.inside(d, args, func() { x = c.expand(d.Value) })
	return x
}

func literalExpansion(at syntax.Node, kind ir.Kind, value ir.Value) expansion {
	return expansion{Expr: &syntax.Literal{Node: at, Kind: kind, Value: value}, size: 1}
}

func (c *checker) expandQuantifier(e *syntax.Quantifier, variables []syntax.Bound) expansion {
	if len(variables) == 0 {
		x := c.expand(e.Body)
		if e.Word != "count" {
			return x
		}
		one, zero := literalExpansion(e.Node, ir.Int, 1), literalExpansion(e.Node, ir.Int, 0)
		return c.composed(&syntax.Conditional{Node: e.Node, If: x.Expr, Then: one.Expr, Else: zero.Expr}, x, one, zero)
	}
	symbol, empty := "+", literalExpansion(e.Node, ir.Int, 0)
	switch e.Word {
	case "forall":
		symbol, empty = "&&", literalExpansion(e.Node, ir.Bool, 1)
	case "exists":
		symbol, empty = "||", literalExpansion(e.Node, ir.Bool, 0)
	}
	b := variables[0]
	d := c.literalDomain(b)
	if empty.faulty = !d.valid; d.count == 0 {
		return empty
	}
	var parts []expansion
	for i, size := 0, 0; i < d.count && size <= limit.Formula; i++ {
		c.with(b.Name.Text, &boundValue{expansion: literalExpansion(b.Name.Node, ir.Int, d.at(i).Value)}, func() {
			parts = append(parts, c.expandQuantifier(e, variables[1:]))
		})
		if size += parts[i].size; parts[i].faulty {
			return parts[i]
		}
	}
	operator := syntax.JavaOperators()[symbol]
	return lower.Balanced(parts, func(x, y expansion) expansion {
		return c.composed(&syntax.Binary{Node: e.Node, Operator: operator, Text: symbol, X: x.Expr, Y: y.Expr}, x, y)
	})
}

// literalDomain works out a range by the shared rules, which know no name of the model.
func (c *checker) literalDomain(b syntax.Bound) domain {
	if b.Range == nil || b.Type.Text != "int" {
		c.fail(b.Type, "in this language a quantifier is only over a range, as in int i in 0..2")
		return domain{}
	}
	from, to := c.expand(b.Range.From), c.expand(b.Range.To)
	if from.faulty || to.faulty {
		return domain{}
	}
	b.Range = &syntax.Range{Node: b.Range.Node, From: from.Expr, To: to.Expr}
	outer := c.props
	c.props, c.visited = &propertyState{}, 0
	defer func() { c.props = outer }()
	if from.size+to.size > limit.Formula/2 {
		c.tooLarge(b.Range)
		return domain{}
	}
	return c.rangeDomain(b)
}

// expanded is expand for a whole definition or property.
func (c *checker) expanded(entry syntax.Entry) expansion {
	x := c.expand(entry.Value)
	if !x.faulty && x.size > limit.Formula {
		c.tooLarge(entry.Name)
		x.faulty = true
	}
	c.visited = 0
	return x
}

func (c *checker) defineInScope(d *definition) expansion {
	if len(d.Params) > 0 { // its body is checked where it is used
		_, bad := d.Value.(*syntax.Bad)
		return expansion{faulty: !c.soundParameters(d) || bad}
	}
	x := c.expanded(d.Entry)
	switch {
	case x.faulty, !c.spend(x.size, d.Name):
		x.faulty = true
	case c.props.temporal[x.Expr]:
		x.faulty = !c.expr(x.Expr).valid
	default:
		x.faulty = !c.props.scope.Value(x.Expr, c.log)
	}
	return x
}

// inScope checks a part of a property that has no temporal operator.
func (c *checker) inScope(e syntax.Expr) operand {
	if condition := c.props.scope.Condition(e, c.log); condition != nil {
		return scalar(ir.Bool).of(condition)
	}
	return operand{}
}
