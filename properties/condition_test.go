package properties

import (
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

// table is two instances of a class with an int n, an int grid[2][3] and an actor peer.
func table() (*ir.Program, ir.Variables) {
	class := &ir.Class{Vars: []ir.Var{
		{Name: "n", Type: ir.Type{Kind: ir.Int}},
		{Name: "grid", Type: ir.Type{Kind: ir.Int, Dims: []int{2, 3}}},
		{Name: "peer", Type: ir.Type{Kind: ir.Actor}},
	}}
	words := [][]ir.Value{{1, 10, 11, 12, 13, 14, 15, ir.ActorValue(1)}, {3, 13, 14, 15, 0, 0, 0, ir.Nobody}}
	p := &ir.Program{Classes: []*ir.Class{class}, Instances: []ir.Instance{{Name: "a"}, {Name: "b"}}}
	return p, func(instance int) []ir.Value { return words[instance] }
}

func read(p *ir.Program, instance, variable int, indexes ...ir.Expr) *ir.Load {
	return &ir.Load{Space: ir.State, Instance: instance, Var: variable, VarType: p.ClassOf(instance).Vars[variable].Type, Indexes: indexes}
}

func number(v ir.Value) ir.Expr { return &ir.Const{Kind: ir.Int, Value: v} }

func apply(op ir.Op, x, y ir.Expr) *ir.Binary { return &ir.Binary{Op: op, X: x, Y: y} }

func TestConditionsComputeWhatTheySayWithoutAllocating(t *testing.T) {
	p, vars := table()
	no := &ir.Const{Kind: ir.Bool}
	faulty := apply(ir.Eq, apply(ir.Div, number(1), number(0)), number(0))
	for name, c := range map[string]struct {
		expr ir.Expr
		want bool
	}{
		"constant indexes": {apply(ir.Eq, read(p, 0, 1, number(1), number(2)), number(15)), true},
		"variable indexes": {apply(ir.Eq, read(p, 0, 1, read(p, 0, 0), read(p, 0, 0)), number(14)), true},
		"equal rows":       {apply(ir.Eq, read(p, 0, 1, read(p, 0, 0)), read(p, 1, 1, number(0))), true},
		"equal arrays":     {apply(ir.Eq, read(p, 0, 1), read(p, 1, 1)), false},
		"unequal arrays":   {apply(ir.Ne, read(p, 0, 1), read(p, 1, 1)), true},
		"negation":         {apply(ir.Lt, &ir.Unary{Op: ir.Neg, X: read(p, 1, 0)}, number(-2)), true},
		"conversion":       {&ir.Convert{To: ir.Bool, X: &ir.Convert{To: ir.Byte, X: number(256)}}, false},
		"class of a peer":  {&ir.Is{X: read(p, 0, 2), Classes: []int{0}}, true},
		"class of nobody":  {&ir.Is{X: read(p, 1, 2), Classes: []int{0}}, false},
		"short circuit":    {&ir.Cond{If: no, Then: faulty, Else: no}, false},
	} {
		condition := Compile(p, c.expr)
		if got, fault := condition.Holds(vars); got != c.want || fault != nil {
			t.Errorf("%s: got %v, %v", name, got, fault)
		}
		if n := testing.AllocsPerRun(10, func() { condition.Holds(vars) }); n != 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
	}
}

func TestAFaultNamesItsCauseAndPlace(t *testing.T) {
	p, vars := table()
	span := source.Span{File: source.NewFile("m.property", "one\n  two"), Start: 6, End: 9}
	high, low := read(p, 0, 1, number(0), read(p, 1, 0)), read(p, 0, 1, number(-1), number(0))
	division := apply(ir.Rem, number(1), read(p, 1, 1, number(1), number(1)))
	high.Span, low.Span, division.Span = span, span, span
	for want, e := range map[string]ir.Expr{
		"index 3 is out of range for a.grid[0], where it must be 0 to 2": high,
		"index -1 is out of range for a.grid,":                           low,
		"division by zero":                                               division,
	} {
		holds, fault := Compile(p, apply(ir.Ne, number(7), e)).Holds(vars)
		if holds || fault == nil || fault.Kind != trace.Runtime || !strings.HasPrefix(fault.Message, want) || fault.Place != span.Place() {
			t.Errorf("want %q, got %v, %+v", want, holds, fault)
		}
	}
}

func TestValuesListEachThingThatIsReadOnce(t *testing.T) {
	p, vars := table()
	sum := apply(ir.Add, read(p, 0, 1, number(1), read(p, 1, 0)), read(p, 1, 1, number(0), number(2)))
	got := Compile(p, apply(ir.Eq, sum, read(p, 1, 0))).Values(vars)
	want := []trace.Var{{Name: "a.grid[1]", Value: "[13, 14, 15]"}, {Name: "b.n", Value: "3"}, {Name: "b.grid[0][2]", Value: "15"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
