package library

import (
	"errors"
	"fmt"
	"slices"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

// Boxing turns a long or a double into an Object.
func Boxing(k ir.Kind) *ir.Primitive {
	return total(fmt.Sprint("box ", k), ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value { return Box(h, k, args[0]) })
}

// Unboxing gives what any box holds as a word of kind k.
func Unboxing(k ir.Kind) *ir.Primitive {
	return total(fmt.Sprint("unbox ", k), k, func(h *heap.Heap, args []ir.Value) ir.Value {
		from, word := unbox(h, args[0])
		if from == types.Invalid {
			return 0
		}
		return ir.Converted(types.Type{Kind: from}.Word(), k, word)
	})
}

// Dividing is ir.Div or ir.Rem on doubles.
func Dividing(op ir.Op) *ir.Primitive {
	return total(fmt.Sprint("divide ", op), ir.Double, func(_ *heap.Heap, args []ir.Value) ir.Value {
		result, _ := Apply(op, ir.Double, args[0], args[1])
		return result
	})
}

// Same is == on two references.
func Same() *ir.Primitive {
	return total("same", ir.Bool, func(h *heap.Heap, args []ir.Value) ir.Value { return ir.Truth(same(h, args[0], args[1])) })
}

// NonNull gives its argument, or fails with the complaint if that is null.
func NonNull(complaint string) *ir.Primitive {
	return partial("not null: "+complaint, ir.Object, func(_ *heap.Heap, args []ir.Value) (ir.Value, error) {
		switch v := args[0]; {
		case v == heap.Null:
			return 0, errors.New(complaint)
		case isAtom(v, movedAtom):
			return 0, fmt.Errorf("%s: its value was moved on line %d", complaint, heap.Payload(v))
		}
		return args[0], nil
	})
}

// Vacating gives what stays behind when its argument moves away on a line.
func Vacating(line int) *ir.Primitive {
	return total(fmt.Sprint("vacate ", line), ir.Object, func(_ *heap.Heap, args []ir.Value) ir.Value {
		if IsNull(args[0]) {
			return args[0]
		}
		return heap.Atom(movedAtom, int64(line))
	})
}

// Holding makes a cell with its argument as field 0.
func Holding() *ir.Primitive {
	return total("hold", ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		return h.New(holderCell, heap.Mutable, []heap.Value{args[0]})
	})
}

// Allocating makes an instance of a passive class, with its fields at their defaults.
func (r *Runtime) Allocating(class *types.Class) *ir.Primitive {
	var zeros []heap.Value
	for _, f := range class.Layout() {
		zeros = append(zeros, zero(f.Type))
	}
	n := r.number(class.Type())
	return total(fmt.Sprint("new ", class.Full(), n, zeros), ir.Object, func(h *heap.Heap, _ []ir.Value) ir.Value {
		return h.New(n, heap.Mutable, slices.Clone(zeros))
	})
}

// Getting reads a field of an object.
func Getting(index int) *ir.Primitive {
	return total(fmt.Sprint("get ", index), ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value { return h.At(args[0]).Items[index] })
}

// Setting stores its second argument in a field of its first.
func Setting(index int) *ir.Primitive {
	return writing(total(fmt.Sprint("set ", index), ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		h.At(args[0]).Items[index] = args[1]
		return heap.Null
	}))
}

// InstanceOf tests the run-time type of a value.
func (r *Runtime) InstanceOf(t types.Type) *ir.Primitive {
	return total("instanceof "+t.Full()+" "+r.hierarchy, ir.Bool, func(h *heap.Heap, args []ir.Value) ir.Value {
		return ir.Truth(!IsNull(args[0]) && types.Subtype(r.typeOf(h, args[0]), t))
	})
}

// Casting gives its argument, or fails if that is not null and not of a type.
func (r *Runtime) Casting(t types.Type) *ir.Primitive {
	t = t.Erased()
	return partial("cast "+t.Full()+" "+r.hierarchy, ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if actual := r.typeOf(h, args[0]); !types.Subtype(actual, t) {
			return 0, fmt.Errorf("a value of class %s cannot be cast to %s", actual, t)
		}
		return args[0], nil
	})
}

// Classifying gives the index of the group that has the class of an object, or -1.
func (r *Runtime) Classifying(groups [][]*types.Class) *ir.Primitive {
	index := map[int32]int{}
	for i, group := range groups {
		for _, class := range group {
			index[r.number(class.Type())] = i
		}
	}
	return total(fmt.Sprint("classify ", index), ir.Int, func(h *heap.Heap, args []ir.Value) ir.Value {
		if heap.IsCell(args[0]) {
			if i, ok := index[h.At(args[0]).Type]; ok {
				return ir.Value(i)
			}
		}
		return -1
	})
}

// Selecting chooses a reactor from the run-time classes of an actor and a message, neither of which is
// null. It is given the reactors of each class that are not private, and gives the number of the chosen one.
func (r *Runtime) Selecting(reactors map[*types.Class][]*types.Method, numbers map[*types.Method]int) *ir.Primitive {
	return partial("select "+r.hierarchy, ir.Int, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		to, message := r.typeOf(h, args[0]), r.typeOf(h, args[1]).Unboxed()
		if !to.IsActor() {
			return 0, fmt.Errorf("cannot send to a value of class %s, which is not an actor", to)
		}
		if to.Class.Returns != nil {
			return 0, fmt.Errorf("cannot send to %s, which is an expression actor and takes only requests", to)
		}
		switch best := r.universe.Resolve(reactors[to.Class], []types.Argument{{message}}); len(best) {
		case 0:
			return 0, fmt.Errorf("%s has no reactor for a message of class %s", to, message)
		case 1:
			return ir.Value(numbers[best[0]]), nil
		default:
			return 0, fmt.Errorf("a message of class %s is ambiguous: both %s and %s of %s take it", message, best[0], best[1], to)
		}
	})
}
