package properties

import (
	"context"
	"fmt"
	"strings"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/properties/internal/budget"
)

// An implication holds vacuously if the formula would still hold with false for its
// conclusion. So each premise gives another formula, which says that the premise is false
// wherever the property tests it: G(p -> F(q)) gives G(!p). A warning is due if that holds.
// The instances of a quantifier count as one premise, which must be false in all of them.

const (
	// maxPremises bounds the extra checks for one property.
	maxPremises = 64
	// Most premises come true early, so they are first looked for among a few states.
	firstPrefix  = 1 << 12
	prefixFactor = 16
)

// Vacuous returns a warning for each premise of an LTL property that is never true. The
// property must hold on the graph. The other arguments are those of Refute, and a limit only costs warnings.
func Vacuous(ctx context.Context, p *ir.Program, g *graph.Graph, prop ir.Property, f ir.Fairness, memory int64) []result.Warning {
	finder := &premiseFinder{known: map[premiseKey]*premise{}}
	finder.walk(prop.Formula, setting{wrap: func(f *ir.Formula) *ir.Formula { return f }})
	var warnings []result.Warning
	for _, q := range finder.list {
		if q.outer != nil && q.outer.vacuous {
			q.vacuous = true // which the outer warning explains
		} else if q.vacuous = holds(budget.New(ctx, memory), p, g, q.never, f); q.vacuous {
			warnings = append(warnings, result.Warning{
				Kind: result.VacuousFormula, Place: q.span.Place(),
				Message: fmt.Sprintf("%s is never true where property %s tests it, so the implication holds vacuously", q.name, prop.Name),
			})
		}
	}
	return warnings
}

// holds reports whether a formula is proved on a whole graph.
func holds(b budget.Budget, p *ir.Program, g *graph.Graph, formula *ir.Formula, f ir.Fairness) bool {
	for size := firstPrefix; ; size *= prefixFactor {
		part := g.Prefix(size)
		r := &refuter{program: p, graph: part, whole: part == g, property: ir.Property{Formula: formula}, budget: b}
		if r.prepare() != nil {
			return false
		}
		if violated, err := r.violated(f); violated || err != nil || r.whole {
			return !violated && err == nil && (g.Computed == nil || g.Computed.Err == nil)
		}
	}
}

// premise is the left side of one implication in a property's text.
type premise struct {
	name    string
	span    source.Span
	never   *ir.Formula // holds if the implication is vacuous
	outer   *premise    // of the implication in whose conclusion it lies
	vacuous bool
}

// premiseKey tells implications apart. Inside an atom, only variables have a place in the text.
type premiseKey struct{ implication, variable source.Span }

type premiseFinder struct {
	list  []*premise
	known map[premiseKey]*premise
}

// setting is where a subformula stands.
type setting struct {
	// wrap returns the formula which says that another holds wherever this one is tested.
	wrap   func(*ir.Formula) *ir.Formula
	outer  *premise
	inAtom bool
}

// under returns the setting of the last operand of an operator.
func (s setting) under(op ir.Temporal, left *ir.Formula) setting {
	wrap := s.wrap
	s.wrap = func(f *ir.Formula) *ir.Formula {
		if left == nil {
			return wrap(&ir.Formula{Op: op, X: f})
		}
		return wrap(&ir.Formula{Op: op, X: left, Y: f})
	}
	return s
}

// anywhere returns the setting of an operand that need not hold wherever it is tested.
func (s setting) anywhere() setting {
	s.wrap = func(f *ir.Formula) *ir.Formula { return &ir.Formula{Op: ir.Always, X: f} }
	return s
}

// walk finds the implications that are not under a negation.
func (p *premiseFinder) walk(f *ir.Formula, s setting) {
	if f == nil {
		return
	}
	switch f.Op {
	case ir.Negation:
	case ir.Atom:
		// Both a -> b and !a || b arrive as the latter, which is no implication to its author.
		text := f.Span.Text()
		if opened := openAtom(f); opened != f && (s.inAtom || strings.Contains(text, "->") || !strings.Contains(text, "||")) {
			s.inAtom = true
			p.walk(opened, s)
		}
	case ir.Conjunction:
		p.walk(f.X, s)
		p.walk(f.Y, s)
	case ir.Always, ir.Next:
		p.walk(f.X, s.under(f.Op, nil))
	default:
		if f.Op == ir.Disjunction && openAtom(f.X).Op == ir.Negation {
			s.outer = p.add(f, s)
			p.walk(f.Y, s.under(ir.Disjunction, f.X))
		} else {
			p.walk(f.X, s.anywhere())
			p.walk(f.Y, s.anywhere())
		}
	}
}

// add notes the premise of an implication !p || q.
func (p *premiseFinder) add(f *ir.Formula, s setting) *premise {
	key := premiseKey{implication: f.Span}
	if s.inAtom {
		ir.Walk(f.X.Atom, func(e ir.Expr) {
			if load, ok := e.(*ir.Load); ok && key.variable.File == nil {
				key.variable = load.Span
			}
		})
	}
	q := p.known[key]
	switch {
	case q != nil:
		q.never = &ir.Formula{Op: ir.Conjunction, X: q.never, Y: s.wrap(f.X)}
	case len(p.list) < maxPremises:
		q = &premise{name: "the premise of " + quoted(f.Span), span: f.Span, never: s.wrap(f.X), outer: s.outer}
		if f.X.Op == ir.Negation {
			q.name, q.span = "the premise "+quoted(f.X.X.Span), f.X.X.Span
		}
		p.known[key], p.list = q, append(p.list, q)
	}
	return q
}

// openAtom returns an atom's outermost !, && or || as an operator of a formula. It returns anything else as it is.
func openAtom(f *ir.Formula) *ir.Formula {
	atom := func(e ir.Expr) *ir.Formula { return &ir.Formula{Op: ir.Atom, Atom: e, Span: f.Span} }
	is := func(e ir.Expr, value bool) bool {
		c, ok := e.(*ir.Const)
		return ok && c.Value == ir.Truth(value)
	}
	switch e := f.Atom.(type) {
	case *ir.Unary:
		return &ir.Formula{Op: ir.Negation, X: atom(e.X), Span: f.Span}
	case *ir.Cond:
		if is(e.Then, true) {
			return &ir.Formula{Op: ir.Disjunction, X: atom(e.If), Y: atom(e.Else), Span: f.Span}
		} else if is(e.Else, false) {
			return &ir.Formula{Op: ir.Conjunction, X: atom(e.If), Y: atom(e.Then), Span: f.Span}
		}
	}
	return f
}

func quoted(s source.Span) string { return "'" + strings.Join(strings.Fields(s.Text()), " ") + "'" }
