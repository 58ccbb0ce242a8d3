package library

import (
	"fmt"
	"hash/fnv"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

// Runtime makes the primitives of one program, and knows what its types of cell mean.
// It changes only while code is generated. The primitives only read it.
type Runtime struct {
	universe *types.Universe
	classOf  func(reference ir.Value) *types.Class
	cells    []cellType
	numbers  map[string]int32
	// hierarchy is a digest of the classes. It is part of the name of each primitive that depends on them.
	hierarchy string
}

type cellType struct {
	types.Type
	fields []*types.Field
}

// NewRuntime is told how to find the class of an actor.
func NewRuntime(u *types.Universe, classOf func(reference ir.Value) *types.Class) *Runtime {
	digest := fnv.New64a()
	for _, class := range u.Classes {
		fmt.Fprintln(digest, class.Linear, class.Returns != nil)
		for _, ancestor := range class.Ancestors {
			fmt.Fprintln(digest, ancestor.Full())
		}
		for _, m := range class.Named[types.ReactorName] {
			fmt.Fprintln(digest, m.Modifiers, m.Params[0].Full())
		}
	}
	return &Runtime{universe: u, classOf: classOf, numbers: map[string]int32{}, hierarchy: fmt.Sprintf("%x", digest.Sum64())}
}

// number returns the type of the cells that are instances of t.
func (r *Runtime) number(t types.Type) int32 {
	n, known := r.numbers[t.Full()]
	if !known {
		cell := cellType{Type: t.Erased()}
		if t.Kind == types.Declared {
			cell.fields = t.Class.Layout()
		}
		n = firstClassCell + int32(len(r.cells))
		r.numbers[t.Full()], r.cells = n, append(r.cells, cell)
	}
	return n
}

// typeOf returns the run-time type of a value.
func (r *Runtime) typeOf(h *heap.Heap, v heap.Value) types.Type {
	switch kind, _ := unbox(h, v); {
	case kind != types.Invalid:
		return r.universe.Boxed(types.Type{Kind: kind})
	case IsNull(v):
		return types.Type{Kind: types.Null}
	case heap.IsActor(v):
		return r.classOf(heap.Payload(v)).Type()
	case !heap.IsCell(v):
		return r.universe.Named("Random")
	case h.At(v).Type == stringCell:
		return r.universe.Named("String")
	case h.At(v).Type == holderCell:
		return r.universe.Named("Object")
	}
	return r.cells[h.At(v).Type-firstClassCell].Type
}

// total is a primitive that cannot fail.
func total(name string, result ir.Kind, run func(h *heap.Heap, args []ir.Value) ir.Value) *ir.Primitive {
	return &ir.Primitive{Name: "java " + name, Result: result, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) { return run(h, args), nil }}
}

// partial is a primitive that fails where Java would throw.
func partial(name string, result ir.Kind, run func(h *heap.Heap, args []ir.Value) (ir.Value, error)) *ir.Primitive {
	return &ir.Primitive{Name: "java " + name, Result: result, Fails: true, Run: run}
}

func writing(p *ir.Primitive) *ir.Primitive {
	p.Writes = true
	return p
}

// Native returns the primitive of a native method or constructor. It takes the receiver first, which is
// not null. What prints, sends or chooses has none, since that takes an instruction.
func (r *Runtime) Native(m *types.Method) *ir.Primitive {
	name := m.Owner.Name + "." + m.String()
	switch {
	case m.Owner.Generic:
		return r.listMethod(name, m)
	case m.Owner.Name == "Arrays":
		return r.arraysMethod(name, m)
	case m.Owner.Name == "String":
		return stringMethod(name, m)
	case m.Owner.Name == "Math":
		return mathMethod(name, m)
	case m.Owner.Name == "Random":
		return total(name, ir.Object, func(*heap.Heap, []ir.Value) ir.Value { return Random() })
	case m.Owner.Holds != types.Invalid:
		return boxMethod(name, m)
	case m.Name == "equals":
		return Same()
	}
	return r.ToString()
}
