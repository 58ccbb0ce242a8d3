package properties

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
)

// lists is a program whose actors each hold two lists and a reference. Both of a's variables
// are one list [7], b has the lists [8, 9] and [], and c is absent. a refers to a made actor
// with the list [5], and b to c.
func lists() (*ir.Program, ir.Variables) {
	object := ir.Type{Kind: ir.Object}
	p := &ir.Program{
		Classes:   []*ir.Class{{Name: "Box", Vars: []ir.Var{{Name: "xs", Type: object}, {Name: "ys", Type: object}, {Name: "peer", Type: ir.Type{Kind: ir.Actor}}}}},
		Instances: []ir.Instance{{Name: "a"}, {Name: "b"}, {Name: "c"}},
		Notation: ir.Notation{Literal: func(h *heap.Heap, v ir.Value, _ func(ir.Value) string) string {
			if v == heap.Null {
				return "null"
			}
			return fmt.Sprint(len(h.At(v).Items), " items")
		}},
	}
	encoded := func(peer ir.Value, items ...[]ir.Value) []ir.Value {
		h, words := &heap.Heap{}, []ir.Value{0, 0, peer}
		for i, list := range items {
			words[i] = h.New(0, heap.Mutable, list)
			words[1] = words[i]
		}
		cells := h.Encode(nil, []*ir.Value{&words[0], &words[1]})
		return append(words, cells...)
	}
	made := ir.MadeActor(0, 0, 0)
	words := map[int][]ir.Value{
		0:              encoded(ir.ActorValue(made), []ir.Value{heap.Int(7)}),
		1:              encoded(ir.ActorValue(2), []ir.Value{heap.Int(8), heap.Int(9)}, nil),
		made:           encoded(ir.Nobody, []ir.Value{heap.Int(5)}),
		ir.Environment: {ir.Value(ir.Undeclared), ir.Value(ir.Alive), ir.Value(ir.Crashed), ir.Value(ir.Absent)},
	}
	return p, func(actor int) []ir.Value { return words[actor] }
}

func last(list ir.Expr) ir.Expr {
	return &ir.Builtin{Args: []ir.Expr{list}, Func: &ir.Primitive{Result: ir.Int, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if args[0] == heap.Null {
			return 0, heap.Limit("too much")
		}
		if items := h.At(args[0]).Items; len(items) > 0 {
			return heap.Payload(items[len(items)-1]), nil
		}
		return 0, errors.New("the list is empty")
	}}}
}

func listOf(owner ir.Expr) ir.Expr { return &ir.Field{X: owner, Classes: []int{0}, Kind: ir.Object} }

func TestConditionsReadObjectsReferencesAndLives(t *testing.T) {
	p, vars := lists()
	null := &ir.Const{Kind: ir.Object}
	for name, e := range map[string]ir.Expr{
		"two heaps":            apply(ir.Eq, apply(ir.Add, last(read(p, 0, 0)), last(read(p, 1, 0))), number(16)),
		"aliases":              apply(ir.Eq, read(p, 0, 0), read(p, 0, 1)),
		"no aliases across":    apply(ir.Ne, read(p, 0, 0), read(p, 1, 0)),
		"a made actor":         apply(ir.Eq, last(listOf(read(p, 0, 2))), number(5)),
		"a made actor's class": &ir.Is{X: read(p, 0, 2), Classes: []int{0}},
		"an absent instance":   apply(ir.Eq, read(p, 2, 0), null),
		"an absent peer":       apply(ir.Eq, listOf(read(p, 1, 2)), null),
		"nobody":               apply(ir.Eq, listOf(read(p, 2, 2)), null),
		"a crash":              &ir.Lives{Instance: 1, Life: ir.Crashed},
		"no crash":             &ir.Unary{Op: ir.Not, X: &ir.Lives{Life: ir.Crashed}},
	} {
		condition := Compile(p, e)
		for range 2 { // the second evaluation reuses the heap
			if holds, fault := condition.Holds(vars); !holds {
				t.Errorf("%s: false, %v", name, fault)
			}
		}
	}
	for kind, e := range map[trace.Kind]ir.Expr{trace.Runtime: last(read(p, 1, 1)), trace.Limit: last(null)} {
		if _, fault := Compile(p, e).Holds(vars); fault == nil || fault.Kind != kind {
			t.Errorf("want a fault of kind %s, got %+v", kind, fault)
		}
	}
}

func TestValuesShowObjectsReferencesAndLives(t *testing.T) {
	p, vars := lists()
	e := &ir.Cond{If: &ir.Lives{Instance: 1, Life: ir.Crashed}, Then: listOf(read(p, 0, 2)), Else: read(p, 2, 0)}
	want := []trace.Var{
		{Name: "crashed(b)", Value: "true"}, {Name: "Box#1@a.xs", Value: "1 items"}, {Name: "a.peer", Value: "Box#1@a"}, {Name: "c.xs", Value: "null"},
	}
	if got := Compile(p, e).Values(vars); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAnEndingOverridesTheFlags(t *testing.T) {
	for _, c := range []struct {
		ending               ir.Ending
		stop, allowStop, bad bool
	}{
		{ir.Undeclared, true, false, true}, {ir.Undeclared, true, true, false}, {ir.Undeclared, false, false, false},
		{ir.Finished, true, false, false}, {ir.Stuck, false, true, true}, {ir.Stuck, true, true, true},
	} {
		m := NewMonitor(&ir.Program{MustEnd: true}, ir.Settings{AllowStop: c.allowStop}, nil)
		marks := m.Judge(nil, func(int) []ir.Value { return []ir.Value{ir.Value(c.ending)} }, c.stop)
		if slices.Contains(marks, space.BadState) != c.bad {
			t.Errorf("%+v: got %v", c, marks)
		}
	}
}

func TestAFailedForallNamesItsInstances(t *testing.T) {
	p, vars := table()
	small := func(instance int) ir.Expr { return apply(ir.Lt, read(p, instance, 0), number(2)) }
	claim := ir.Property{
		Name: "Small", Kind: ir.Invariant, Condition: apply(ir.And, small(0), small(1)),
		Cases: []ir.Case{{Binding: "x = a", Condition: small(0)}, {Binding: "x = b", Condition: small(1)}},
	}
	if v := NewMonitor(p, ir.Settings{}, []ir.Property{claim}).Blame(vars, false); !strings.HasSuffix(v.Message, "is false for x = b") {
		t.Errorf("got %q", v.Message)
	}
}
