package library

import (
	"errors"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

// OrNothing returns a primitive for properties. Where p would fail, or an argument is nothing,
// it gives nothing, and a comparison is false. Only '!=' is true then.
func OrNothing(p *ir.Primitive) *ir.Primitive {
	otherwise := heap.Null
	if p.Result == ir.Bool {
		otherwise = ir.Truth(p.Name == Operator(ir.Ne).Name)
	}
	return &ir.Primitive{Name: p.Name + " or nothing", Result: p.Result, Run: func(h *heap.Heap, args []word) (word, error) {
		if slices.Contains(args, heap.Null) {
			return otherwise, nil
		}
		v, err := p.Run(h, args)
		if _, limited := errors.AsType[heap.Limit](err); err != nil && !limited {
			return otherwise, nil
		}
		return v, err
	}}
}

// Length returns the primitive that measures a node or a String, and gives nothing for any other value.
func Length() *ir.Primitive {
	return &ir.Primitive{Name: "length", Result: ir.Object, Run: func(h *heap.Heap, args []word) (word, error) {
		switch cellType(h, args[0]) {
		case StringCell:
			return stringLen(h, args)
		case nodeCell:
			s, entries := contents(h, args[0])
			return heap.Int(int64(len(entries) / s.width())), nil
		}
		return heap.Null, nil
	}}
}

// Extreme returns the primitive that gives the first of two numbers if they are in the order op, and else the second.
func Extreme(op ir.Op) *ir.Primitive {
	inOrder := ordering(op)
	return &ir.Primitive{Name: "extreme " + Symbol(op), Result: ir.Object, Fails: true, Run: func(h *heap.Heap, args []word) (word, error) {
		first, err := inOrder(h, args)
		return args[1-first], err
	}}
}

// Absolute returns the primitive that drops the sign of a number.
func Absolute() *ir.Primitive {
	return &ir.Primitive{Name: "absolute", Result: ir.Object, Fails: true, Run: func(h *heap.Heap, args []word) (word, error) {
		if isNumber(typeOf(h, args[0])) && floatOf(h, args[0]) >= 0 {
			return args[0], nil
		}
		return negate(h, args)
	}}
}
