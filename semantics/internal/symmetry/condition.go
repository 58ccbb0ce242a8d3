package symmetry

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/semantics/internal/flow"
)

// mention returns the instance that an expression of a property names itself, or -1. The front
// end promises that the instances which a quantifier put in can trade places.
func mention(e ir.Expr) (instance int, quantified bool) {
	switch e := e.(type) {
	case *ir.Load:
		return e.Instance, e.Quantified
	case *ir.Lives:
		return e.Instance, e.Quantified
	case *ir.Const:
		if e.Kind == ir.Actor {
			return int(e.Value) - 1, e.Quantified
		}
	}
	return -1, false
}

// markRoles visits each mention of an instance in a condition that no quantifier made, with a hash
// of the operators above it. Instances whose roles differ are seldom interchangeable, so this gives
// a first guess at the group, which preserves then checks.
func markRoles(e ir.Expr, above uint64, visit func(instance int, role uint64)) {
	name, operands := flatten(e)
	above = mixText(above, name)
	if instance, quantified := mention(e); instance >= 0 && !quantified {
		visit(instance, above)
	}
	for _, operand := range operands {
		markRoles(operand, above, visit)
	}
}

// namesInstance reports whether a condition names an instance other than through a quantifier.
func namesInstance(condition ir.Expr) (names bool) {
	ir.Walk(condition, func(e ir.Expr) {
		instance, quantified := mention(e)
		names = names || instance >= 0 && !quantified
	})
	return names
}

// preserves reports whether every permutation of the group makes the same condition of a condition,
// up to the order of operands where that does not matter.
func (g *Group) preserves(condition ir.Expr) bool {
	// The operands of a condition that can fault keep their order, which decides whether it does.
	sorted := !flow.CanFault(condition)
	original := normalForm(condition, Identity(len(g.Orbits)), sorted)
	return g.eachGenerator(func(permutation []int) bool { return normalForm(condition, permutation, sorted) == original })
}

// normalForm writes a condition under a permutation, so that equal texts mean equal values.
func normalForm(e ir.Expr, permutation []int, sorted bool) string {
	name, operands := flatten(e)
	texts := make([]string, len(operands))
	for i, operand := range operands {
		texts[i] = normalForm(operand, permutation, sorted)
	}
	if instance, _ := mention(e); instance >= 0 {
		name += fmt.Sprint("@", permutation[instance])
	}
	if sorted && strings.HasPrefix(name, unordered) {
		slices.Sort(texts)
	}
	return name + "(" + strings.Join(texts, ",") + ")"
}

// unordered starts the name of an operator whose operands may come in any order.
const unordered = "~"

// flatten names an expression's operator and lists its operands, with chains of one
// associative operator made flat.
func flatten(e ir.Expr) (name string, operands []ir.Expr) {
	name, operands, chains := operator(e)
	for i := 0; chains && i < len(operands); {
		if inner, more, _ := operator(operands[i]); inner == name {
			operands = slices.Replace(operands, i, i+1, more...)
		} else {
			i++
		}
	}
	return name, operands
}

// operator names all that an expression does apart from its operands and the instance that it names.
// It also reports whether the operator is associative.
func operator(e ir.Expr) (name string, operands []ir.Expr, chains bool) {
	operands = slices.Clone(ir.Operands(e))
	switch e := e.(type) {
	case *ir.Cond:
		if c, ok := e.Else.(*ir.Const); ok && c.Kind == ir.Bool && c.Value == 0 {
			return unordered + "&&", operands[:2], true
		}
		if c, ok := e.Then.(*ir.Const); ok && c.Kind == ir.Bool && c.Value == 1 {
			return unordered + "||", []ir.Expr{e.If, e.Else}, true
		}
		name = "?"
	case *ir.Binary:
		kind := e.X.Type().Kind
		name = fmt.Sprintf("op%d/%d", e.Op, kind)
		chains = !kind.IsReal() && slices.Contains([]ir.Op{ir.Add, ir.Mul, ir.And, ir.Or, ir.Xor}, e.Op)
		if chains || e.Op == ir.Eq || e.Op == ir.Ne {
			name = unordered + name
		}
	case *ir.Unary:
		name = fmt.Sprint("op", e.Op)
	case *ir.Convert:
		name = fmt.Sprint("to", e.To)
	case *ir.Is:
		name = fmt.Sprint("is", e.Classes)
	case *ir.Load:
		name = fmt.Sprint("var", e.Space, e.Var)
	case *ir.Const:
		if name = fmt.Sprint("const", e.Kind, e.Value); e.Kind == ir.Actor && e.Value != ir.Nobody {
			name = "actor"
		}
	case *ir.Field:
		name = fmt.Sprint("field", e.Classes, e.Var)
	case *ir.Lives:
		name = fmt.Sprint("lives", e.Life)
	case *ir.Builtin:
		name = "builtin " + e.Func.Name
	default:
		name = fmt.Sprintf("%T", e)
	}
	return name, operands, chains
}
