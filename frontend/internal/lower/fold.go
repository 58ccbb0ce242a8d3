package lower

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
)

// These constructors fold constant operands, unless the operation would fault.

// Bool is a truth value.
func Bool(b bool) ir.Expr { return &ir.Const{Kind: ir.Bool, Value: ir.Truth(b)} }

// Int is a whole number.
func Int(n int) ir.Expr { return &ir.Const{Kind: ir.Int, Value: ir.Value(n)} }

// Unary applies an operator to x.
func Unary(op ir.Op, x ir.Expr) ir.Expr {
	if c, ok := x.(*ir.Const); ok {
		return &ir.Const{Kind: c.Kind, Value: ir.ApplyUnary(op, c.Kind, c.Value)}
	}
	return &ir.Unary{Op: op, X: x}
}

// Binary applies an operator to two operands of one type.
func Binary(op ir.Op, x, y ir.Expr, at source.Span) ir.Expr {
	e := &ir.Binary{Op: op, X: x, Y: y, Span: at}
	a, leftKnown := x.(*ir.Const)
	b, rightKnown := y.(*ir.Const)
	// Comparing a quantified instance with a named one must not lose the name, which symmetry needs.
	if leftKnown && rightKnown && a.Quantified == b.Quantified {
		if value, ok := ir.Apply(op, a.Kind, a.Value, b.Value); ok {
			return &ir.Const{Kind: e.Type().Kind, Value: value}
		}
	}
	return e
}

// Cond evaluates one of two operands.
func Cond(test, then, otherwise ir.Expr) ir.Expr {
	c, known := test.(*ir.Const)
	switch {
	case !known:
		return &ir.Cond{If: test, Then: then, Else: otherwise}
	case c.Value != 0:
		return then
	}
	return otherwise
}

// Convert changes x from one kind to another.
func Convert(from, to ir.Kind, x ir.Expr) ir.Expr {
	if from == to {
		return x
	}
	switch x := x.(type) {
	case *ir.Const:
		return &ir.Const{Kind: to, Value: ir.Converted(from, to, x.Value)}
	case *ir.Convert:
		if to == ir.Bool && x.X.Type().Kind == ir.Bool {
			return x.X
		}
	}
	return &ir.Convert{To: to, X: x}
}

// Item indexes an array.
func Item(array, at ir.Expr, span source.Span) ir.Expr {
	switch array := array.(type) {
	case *ir.Load:
		item := *array
		item.Indexes = slices.Concat(array.Indexes, []ir.Expr{at})
		item.Span = span
		return &item
	case *Array:
		if array.Name != "" && inRange(at, len(array.Items)) {
			return array.Items[at.(*ir.Const).Value]
		}
	}
	return &Index{Result: array.Type().Indexed(1), X: array, At: at, Span: span}
}

func inRange(index ir.Expr, size int) bool {
	c, ok := index.(*ir.Const)
	return ok && c.Value >= 0 && c.Value < ir.Value(size)
}

// Words returns the value of a constant, and whether e is one.
func Words(e ir.Expr) ([]ir.Value, bool) {
	switch e := e.(type) {
	case *ir.Const:
		return []ir.Value{e.Value}, true
	case *Array:
		var all []ir.Value
		for _, item := range e.Items {
			words, ok := Words(item)
			if !ok {
				return nil, false
			}
			all = append(all, words...)
		}
		return all, true
	}
	return nil, false
}

// Table is the inverse of Words: a constant with a name.
func Table(name string, t ir.Type, words []ir.Value) ir.Expr {
	if len(t.Dims) == 0 {
		return &ir.Const{Kind: t.Kind, Value: words[0]}
	}
	table := &Array{Result: t, Name: name}
	item := t.Indexed(1)
	for i := range t.Dims[0] {
		table.Items = append(table.Items, Table(name, item, words[i*item.Size():]))
	}
	return table
}

// And evaluates y only if x is true.
func And(x, y ir.Expr) ir.Expr { return Cond(x, y, Bool(false)) }

// Or evaluates y only if x is false.
func Or(x, y ir.Expr) ir.Expr { return Cond(x, Bool(true), y) }

// Balanced joins one or more parts, in their order, into a tree that is as shallow as it can be.
func Balanced[T any](parts []T, join func(x, y T) T) T {
	if len(parts) == 1 {
		return parts[0]
	}
	half := len(parts) / 2
	return join(Balanced(parts[:half], join), Balanced(parts[half:], join))
}
