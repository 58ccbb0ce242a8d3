package lower

import (
	"fmt"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

// HeapStrings moves strings from the program's table to the heap.
//
// A string is normally an index of a table that is fixed when the model is compiled, which
// makes it one word and its comparison one instruction. That cannot hold the result of joining
// two strings at run time. The checker treats every string alike, and only a model that turns
// out to join some is rewritten, in one pass: each type String becomes Object, each literal
// makes a cell, and each comparison looks at the content.
type HeapStrings struct {
	texts     []string
	fromTable bool
	done      map[ir.Expr]ir.Expr
}

// NewHeapStrings starts a pass over code whose literals are indexes of texts. With fromTable
// the variables stay as they are, as for a property of a model that joins no strings itself.
func NewHeapStrings(texts []string, fromTable bool) *HeapStrings {
	return &HeapStrings{texts: texts, fromTable: fromTable, done: map[ir.Expr]ir.Expr{}}
}

// Program rewrites a whole program in place.
func (s *HeapStrings) Program(p *ir.Program) {
	for _, m := range p.Messages {
		for i := range m.Params {
			m.Params[i] = onHeap(m.Params[i])
		}
	}
	seen := map[*ir.Func]bool{nil: true}
	rewrite := func(f *ir.Func) {
		if !seen[f] {
			seen[f] = true
			s.function(f)
		}
	}
	for _, class := range p.Classes {
		retype(class.Vars)
		for _, f := range class.Funcs {
			rewrite(f)
		}
	}
	for _, in := range p.Instances {
		rewrite(in.Start)
	}
}

func onHeap(t ir.Type) ir.Type {
	if t.Kind == ir.String {
		t.Kind = ir.Object
	}
	return t
}

func retype(vars []ir.Var) {
	for i := range vars {
		vars[i].Type = onHeap(vars[i].Type)
	}
}

func (s *HeapStrings) function(f *ir.Func) {
	retype(f.Locals)
	for pc := range f.Code {
		in := &f.Code[pc]
		if in.Dst != nil {
			in.Dst = s.load(in.Dst)
		}
		in.X, in.Args, in.After, in.Deadline = s.Expr(in.X), s.all(in.Args), s.Expr(in.After), s.Expr(in.Deadline)
	}
}

func (s *HeapStrings) all(exprs []ir.Expr) []ir.Expr {
	exprs = slices.Clone(exprs)
	for i, e := range exprs {
		exprs[i] = s.Expr(e)
	}
	return exprs
}

// Expr returns the rewritten form of e, which may be nil. What was shared stays shared.
func (s *HeapStrings) Expr(e ir.Expr) ir.Expr {
	if e == nil {
		return nil
	}
	if s.done[e] == nil {
		s.done[e] = s.rewrite(e)
	}
	return s.done[e]
}

func (s *HeapStrings) rewrite(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Const:
		if e.Kind == ir.String {
			return literal(s.texts[e.Value])
		}
	case *ir.Load:
		return s.read(s.load(e))
	case *ir.Field:
		field := *e
		if field.X = s.Expr(e.X); !s.fromTable {
			field.Kind = onHeap(e.Type()).Kind
		}
		return s.read(&field)
	case *ir.Unary:
		return &ir.Unary{Op: e.Op, X: s.Expr(e.X)}
	case *ir.Binary:
		return s.binary(e)
	case *ir.Cond:
		return &ir.Cond{If: s.Expr(e.If), Then: s.Expr(e.Then), Else: s.Expr(e.Else)}
	case *ir.Convert:
		return &ir.Convert{To: e.To, X: s.Expr(e.X)}
	case *ir.Is:
		return &ir.Is{X: s.Expr(e.X), Classes: e.Classes}
	case *ir.Builtin:
		return apply(e.Func, e.Span, s.all(e.Args)...)
	}
	return e
}

func literal(text string) ir.Expr {
	if text == "" {
		return &ir.Const{Kind: ir.Object}
	}
	return &ir.Builtin{Func: &ir.Primitive{Name: fmt.Sprintf("string %q", text), Result: ir.Object, Run: func(h *heap.Heap, _ []ir.Value) (ir.Value, error) {
		return newString(h, text), nil
	}}}
}

func (s *HeapStrings) load(e *ir.Load) *ir.Load {
	load := *e
	if load.Indexes = s.all(e.Indexes); !s.fromTable {
		load.VarType = onHeap(e.VarType)
	}
	return &load
}

// read copies a variable that still holds an index of the table to the heap.
func (s *HeapStrings) read(variable ir.Expr) ir.Expr {
	if t := variable.Type(); t.Kind != ir.String || len(t.Dims) > 0 {
		return variable
	}
	texts := s.texts
	return &ir.Builtin{Args: []ir.Expr{variable}, Func: &ir.Primitive{Name: "string from table", Result: ir.Object, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		return newString(h, texts[args[0]]), nil
	}}}
}

func (s *HeapStrings) binary(e *ir.Binary) ir.Expr {
	x, y := s.Expr(e.X), s.Expr(e.Y)
	if x.Type().Kind != ir.Object {
		return &ir.Binary{Op: e.Op, X: x, Y: y, Span: e.Span}
	}
	if e.Op == ir.Ne {
		return Unary(ir.Not, same(e, x, y))
	}
	return same(e, x, y)
}

// same compares arrays item by item, since equal strings need not be the same cell.
func same(e *ir.Binary, x, y ir.Expr) ir.Expr {
	dims := x.Type().Dims
	if len(dims) == 0 {
		return SameContent(x, y, e.Span)
	}
	pairs := make([]ir.Expr, dims[0])
	for i := range pairs {
		pairs[i] = same(e, Item(x, Int(i), e.Span), Item(y, Int(i), e.Span))
	}
	return Balanced(pairs, And)
}
