package ir

import "acton/internal/source"

// PropertyKind says when a property holds.
type PropertyKind string

// The kinds of property, spelled as their flags are.
const (
	Invariant PropertyKind = "invariant"
	LTL       PropertyKind = "ltl"
	Final     PropertyKind = "final"
	Reachable PropertyKind = "reachable"
)

// Property is a checked claim about a program. Its expressions read only
// constants, Loads of State with an Instance, Fields and Lives; defined names are expanded.
type Property struct {
	Name      string // for a flag, the text that was given
	Kind      PropertyKind
	Span      source.Span // of the expression
	Condition Expr        // a Bool, for every kind but LTL
	Formula   *Formula    // for LTL
	// Cases are the instances of each forall that must hold and has no temporal operator in it.
	// They serve only to say for which of them the property fails.
	Cases []Case
}

// Case is one instance of the body of a forall.
type Case struct {
	Binding   string // as "a = n[0], b = n[1]", with those of the quantifiers around it
	Condition Expr
}

// Formula is a formula of linear temporal logic.
type Formula struct {
	Op   Temporal
	X, Y *Formula
	Atom Expr // a Bool, as large as it can be without a temporal operator
	Span source.Span
	// Binding is set on each instance of a forall that encloses temporal operators, as in Case.
	Binding string
}

// Temporal is an operator of a Formula.
type Temporal uint8

// The operators. An implication is written with Negation and Disjunction.
const (
	Atom Temporal = iota
	Negation
	Conjunction
	Disjunction
	Next
	Always
	Eventually
	Until
	WeakUntil
	Release
)

// Fairness says which infinite runs count.
type Fairness string

// The fairness settings, spelled as the --fairness flag spells them.
const (
	FairNone    Fairness = "none"
	FairActors  Fairness = "actors"
	FairChoices Fairness = "choices"
)

// Atoms returns every condition that the property evaluates in a state.
func (p *Property) Atoms() []Expr {
	if p.Formula == nil {
		return []Expr{p.Condition}
	}
	var atoms []Expr
	p.Formula.Walk(func(f *Formula) {
		if f.Op == Atom {
			atoms = append(atoms, f.Atom)
		}
	})
	return atoms
}

// Walk visits f and every formula inside it. A nil f has none.
func (f *Formula) Walk(visit func(*Formula)) {
	if f == nil {
		return
	}
	visit(f)
	f.X.Walk(visit)
	f.Y.Walk(visit)
}
