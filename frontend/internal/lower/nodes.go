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
	Func    *ir.Primitive // if set, it takes the place of Op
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

// Range has each whole number from From to To, one step for each.
type Range struct {
	From, To ir.Expr
	Span     source.Span
}

// New makes an actor of a class, which runs its function Func with Args.
type New struct {
	Class, Func int
	Args        []ir.Expr
	Span        source.Span
}

// AllActors is the list of the live actors.
type AllActors struct {
	Span source.Span
}

// Let evaluates Args once, and has the value of what Body makes of them. Body may use
// each of them several times, and must have no effects.
type Let struct {
	Result ir.Type
	Args   []ir.Expr
	Body   func(args []ir.Expr) ir.Expr
}

func (*Range) Type() ir.Type     { return ir.Type{Kind: ir.Int} }
func (*New) Type() ir.Type       { return ir.Type{Kind: ir.Actor} }
func (*AllActors) Type() ir.Type { return ir.Type{Kind: ir.Object} }
func (e *Let) Type() ir.Type     { return e.Result }
func (e *Assign) Type() ir.Type  { return e.Dst.Type() }
func (e *Update) Type() ir.Type  { return e.Dst.Type() }
func (e *Choice) Type() ir.Type  { return e.Result }
func (e *Call) Type() ir.Type    { return e.Result }
func (e *Read) Type() ir.Type    { return e.Result }
func (e *Array) Type() ir.Type   { return e.Result }
func (e *Index) Type() ir.Type   { return e.Result }
func (*Narrow) Type() ir.Type    { return ir.Type{Kind: ir.Actor} }

// needsCode reports whether a node, without its operands, is more than an expression of the
// intermediate form.
func needsCode(e ir.Expr) bool {
	switch e := e.(type) {
	case *Assign, *Update, *Choice, *Call, *Read, *Array, *Index, *Narrow, *Range, *New, *AllActors, *Let:
		return true
	case *ir.Cond:
		return len(e.Type().Dims) > 0
	}
	return false
}

// HasEffects reports whether e assigns, chooses, calls, reads or makes an actor.
func HasEffects(e ir.Expr) bool {
	switch e.(type) {
	case *Assign, *Update, *Choice, *Call, *Read, *Range, *New:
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
	case *New:
		return e.Args
	case *Let:
		return e.Args
	case *Range:
		return []ir.Expr{e.From, e.To}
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
