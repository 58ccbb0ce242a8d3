// Package lower turns checked expressions into the flat code of the intermediate form.
//
// The checker builds trees of ir expressions in which the nodes of this file
// stand for side effects. A Builder hoists those into instructions. It keeps
// evaluation left to right by saving an earlier operand in a temporary, but only
// if a later effect could change its value or hide its fault.
package lower

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
)

// Assign stores X in Dst, and has the stored value.
type Assign struct {
	Dst *ir.Load
	X   ir.Expr
}

// Update stores the result of an operator on Dst and X, worked out in X's kind.
// It has the stored value, or if Postfix the one before.
type Update struct {
	Dst     *ir.Load
	Op      ir.Op
	X       ir.Expr
	Postfix bool
	Span    source.Span
}

// Choice has the value of one of its alternatives.
type Choice struct {
	Result       ir.Type
	Alternatives []ir.Expr
	Texts        []string
	Span         source.Span
}

// Call runs a function of the actor's class.
type Call struct {
	Result ir.Type
	Func   int
	Args   []ir.Expr
	Span   source.Span
}

// Read takes characters from the input.
type Read struct {
	Result ir.Type
	Span   source.Span
}

// Array is made from its items. One with a Name is a constant of the model.
type Array struct {
	Result ir.Type
	Items  []ir.Expr
	Name   string
}

// Index is an item of an array that is not a variable.
type Index struct {
	Result ir.Type
	X, At  ir.Expr
	Span   source.Span
}

// Narrow is X if that is an instance of one of the classes. Otherwise it is
// nobody, or if there is a Complaint a runtime violation.
type Narrow struct {
	X         ir.Expr
	Classes   []int
	Complaint string
	Span      source.Span
}

func (e *Assign) Type() ir.Type { return e.Dst.Type() }
func (e *Update) Type() ir.Type { return e.Dst.Type() }
func (e *Choice) Type() ir.Type { return e.Result }
func (e *Call) Type() ir.Type   { return e.Result }
func (e *Read) Type() ir.Type   { return e.Result }
func (e *Array) Type() ir.Type  { return e.Result }
func (e *Index) Type() ir.Type  { return e.Result }
func (*Narrow) Type() ir.Type   { return ir.Type{Kind: ir.Actor} }

// NeedsCode reports whether e is more than an expression of the intermediate form.
func NeedsCode(e ir.Expr) bool {
	found := false
	ir.Walk(e, func(part ir.Expr) { found = found || needsCode(part) })
	return found
}

// needsCode looks at one node, without its operands.
func needsCode(e ir.Expr) bool {
	switch e := e.(type) {
	case *Assign, *Update, *Choice, *Call, *Read, *Array, *Index, *Narrow:
		return true
	case *ir.Cond:
		return len(e.Type().Dims) > 0
	}
	return false
}

// HasEffects reports whether e assigns, chooses, calls or reads.
func HasEffects(e ir.Expr) bool {
	switch e.(type) {
	case *Assign, *Update, *Choice, *Call, *Read:
		return true
	}
	return slices.ContainsFunc(operands(e), HasEffects)
}

// operands is ir.Operands for the nodes of this file too.
func operands(e ir.Expr) []ir.Expr {
	switch e := e.(type) {
	case *Assign:
		return []ir.Expr{e.Dst, e.X}
	case *Update:
		return []ir.Expr{e.Dst, e.X}
	case *Call:
		return e.Args
	case *Choice:
		return e.Alternatives
	case *Index:
		return []ir.Expr{e.X, e.At}
	case *Narrow:
		return []ir.Expr{e.X}
	case *Array:
		if e.Name == "" {
			return e.Items
		}
	}
	return ir.Operands(e)
}
