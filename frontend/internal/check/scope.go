package check

import (
	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// Scope is the Program.Scope of a language that gives the expressions of properties a meaning
// of its own. Defined names and temporal operators are dealt with here, so the expressions
// that a Scope is given have neither. They may share nodes, and never hold a syntax.Bad.
// A whole number that does not fit in an int is a Literal of kind ir.Long.
type Scope interface {
	ir.Scope
	// Condition checks a truth value and returns it as a Bool, or nil after logging an error.
	Condition(e syntax.Expr, log *source.Log) ir.Expr
	// Value checks the expression of a definition, which may have any type. It reports
	// false after logging an error.
	Value(e syntax.Expr, log *source.Log) bool
}

// expansion is an expression with its defined names written out.
type expansion struct {
	syntax.Expr
	size   int
	faulty bool
}

// expand writes out defined names, and notes which nodes have a temporal operator in them.
func (c *checker) expand(e syntax.Expr) expansion {
	switch e := e.(type) {
	case *syntax.Bad:
		return expansion{Expr: e, faulty: true}
	case *syntax.Name:
		if d := c.claims.definitions[e.Text]; d != nil && d.checked {
			return d.expansion
		}
	}
	x, temporal := expansion{size: 1}, false
	if call, ok := e.(*syntax.Call); ok && call.Target == nil {
		_, count := temporalOperator(call.Name.Text)
		temporal = count > 0 || c.rules.Unsupported[call.Name.Text] != ""
	}
	x.Expr = syntax.Rewritten(e, func(operand syntax.Expr) syntax.Expr {
		part := c.expand(operand)
		x.size, x.faulty = min(x.size+part.size, limit.Formula+1), x.faulty || part.faulty
		temporal = temporal || c.claims.temporal[part.Expr]
		return part.Expr
	})
	if temporal {
		c.claims.temporal[x.Expr] = true
	}
	return x
}

// expanded is expand for a whole definition or property.
func (c *checker) expanded(claim syntax.Claim) expansion {
	x := c.expand(claim.Value)
	if !x.faulty && x.size > limit.Formula {
		c.tooLarge(claim.Name)
		x.faulty = true
	}
	return x
}

func (c *checker) defineInScope(d syntax.Claim) expansion {
	x := c.expanded(d)
	switch {
	case x.faulty, !c.spend(x.size, d.Name):
		x.faulty = true
	case c.claims.temporal[x.Expr]:
		x.faulty = !c.expr(x.Expr).valid
	default:
		x.faulty = !c.claims.scope.Value(x.Expr, c.log)
	}
	return x
}

// inScope checks a part of a property that has no temporal operator.
func (c *checker) inScope(e syntax.Expr) operand {
	if condition := c.claims.scope.Condition(e, c.log); condition != nil {
		return scalar(ir.Bool).of(condition)
	}
	return operand{}
}
