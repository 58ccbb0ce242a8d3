package symmetry

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/flow"
)

// markRoles visits each mention of an instance in a condition, with a hash of the operators above
// it. Instances whose roles differ are seldom interchangeable, so this gives a first guess at the
// group, which preserves then checks.
func markRoles(e ir.Expr, above uint64, visit func(instance int, role uint64)) {
	switch e := e.(type) {
	case *ir.Load:
		visit(e.Instance, space.Mix(above, uint64(e.Var)))
	case *ir.Const:
		if e.Kind == ir.Actor && e.Value != ir.Nobody {
			visit(int(e.Value)-1, space.Mix(above, 1<<32))
		}
	}
	name, operands := flatten(e)
	for _, letter := range name {
		above = space.Mix(above, uint64(letter))
	}
	for _, operand := range operands {
		markRoles(operand, above, visit)
	}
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
	switch e := e.(type) {
	case *ir.Load:
		name = fmt.Sprintf("%d.%d", permutation[e.Instance], e.Var)
	case *ir.Const:
		if name = fmt.Sprintf("%d:%d", e.Kind, e.Value); e.Kind == ir.Actor && e.Value != ir.Nobody {
			name = fmt.Sprintf("@%d", permutation[e.Value-1])
		}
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
	}
	return name, operands, chains
}
