package lower

import (
	"acton/frontend/internal/limit"
	"acton/internal/ir"
	"acton/internal/source"
)

// Builder writes the code of one function.
type Builder struct {
	// At is the statement that instructions are blamed on, unless they have a better place.
	At source.Span

	fn       *ir.Func
	labels   []int
	prologue []ir.Instr // instructions that fill the locals for constant arrays
	tables   map[*Array]*ir.Load
	known    map[ir.Expr]facts
	resets   []reset
}

// Label is a place in the code, which may be used before it is marked.
type Label int

// NewBuilder starts the code of fn.
func NewBuilder(fn *ir.Func) *Builder {
	return &Builder{At: fn.Span, fn: fn, tables: map[*Array]*ir.Load{}, known: map[ir.Expr]facts{}}
}

// Statement starts the code of a statement, and drops the cached facts of earlier ones.
func (b *Builder) Statement(at source.Span) {
	const worthKeeping = 256 // below this, a new map costs more than it saves
	if b.At = at; len(b.known) > worthKeeping {
		b.known = map[ir.Expr]facts{}
	}
}

// Finish completes the function.
func (b *Builder) Finish() {
	b.insertResets()
	for _, in := range b.fn.Code {
		for i, label := range in.Targets {
			in.Targets[i] = len(b.prologue) + b.labels[label]
		}
	}
	if len(b.prologue) > 0 {
		b.fn.Code = append(b.prologue, b.fn.Code...)
	}
}

// Size returns the number of instructions so far.
func (b *Builder) Size() int { return len(b.prologue) + len(b.fn.Code) }

// Local adds a variable. One without a name is a temporary.
func (b *Builder) Local(name string, t ir.Type, at source.Span) *ir.Load {
	b.fn.Locals = append(b.fn.Locals, ir.Var{Name: name, Type: t, Span: at})
	return &ir.Load{Space: ir.Local, Var: len(b.fn.Locals) - 1, VarType: t, Span: at}
}

// Label makes a new label.
func (b *Builder) Label() Label {
	b.labels = append(b.labels, 0)
	return Label(len(b.labels) - 1)
}

// Mark puts a label on the next instruction.
func (b *Builder) Mark(l Label) { b.labels[l] = len(b.fn.Code) }

// Jump goes to a label.
func (b *Builder) Jump(to Label) { b.add(ir.Instr{Code: ir.Jump, Targets: []int{int(to)}}) }

// full stops one huge statement from taking all memory before the checker refuses it.
func (b *Builder) full() bool { return b.Size() > limit.Instructions }

func (b *Builder) add(in ir.Instr) {
	if b.full() {
		return
	}
	if in.Span.File == nil {
		in.Span = b.At
	}
	b.fn.Code = append(b.fn.Code, in)
}

// Emit adds an instruction whose X, Args, After and Deadline may have side effects.
func (b *Builder) Emit(in ir.Instr) {
	var deadline, times facts
	if in.Deadline != nil {
		deadline = b.factsOf(in.Deadline)
	}
	if times = deadline; in.After != nil {
		times = times.and(b.factsOf(in.After))
	}
	if in.X != nil {
		in.X = b.before(times.and(b.factsOf(in.Args...)), in.X)
	}
	in.Args = b.operands(times, in.Args...)
	if in.After != nil {
		in.After = b.before(deadline, in.After)
	}
	if in.Deadline != nil {
		in.Deadline = b.value(in.Deadline)
	}
	b.add(in)
}

// Branch goes to one of two labels.
func (b *Builder) Branch(test ir.Expr, yes, no Label) {
	if b.factsOf(test).hoists {
		switch e := test.(type) {
		case *ir.Cond:
			then, otherwise := b.Label(), b.Label()
			b.Branch(e.If, then, otherwise)
			b.Mark(then)
			b.Branch(e.Then, yes, no)
			b.Mark(otherwise)
			b.Branch(e.Else, yes, no)
			return
		case *Choice:
			b.choose(e, func(alternative ir.Expr) { b.Branch(alternative, yes, no) })
			return
		}
	}
	switch c, known := test.(*ir.Const); {
	case !known:
		b.add(ir.Instr{Code: ir.Branch, X: b.value(test), Targets: []int{int(yes), int(no)}})
	case c.Value != 0:
		b.Jump(yes)
	default:
		b.Jump(no)
	}
}

// Unless goes to a label if the test is false, and otherwise goes on.
func (b *Builder) Unless(test ir.Expr, to Label) {
	next := b.Label()
	b.Branch(test, next, to)
	b.Mark(next)
}

// choose emits the code of each alternative, which must end in a jump.
func (b *Builder) choose(e *Choice, emit func(alternative ir.Expr)) {
	targets := make([]int, len(e.Alternatives))
	for i := range targets {
		targets[i] = int(b.Label())
	}
	b.add(ir.Instr{Code: ir.Choose, Span: e.Span, Targets: targets, Alternatives: e.Texts})
	for i, alternative := range e.Alternatives {
		b.Mark(Label(targets[i]))
		emit(alternative)
	}
}

// table returns the local that holds a constant array. The function's prologue fills it.
func (b *Builder) table(e *Array) *ir.Load {
	local, ok := b.tables[e]
	if !ok {
		local = b.Local(e.Name, e.Result, b.At)
		b.tables[e] = local
		b.fill(local, e)
	}
	return local
}

func (b *Builder) fill(dst *ir.Load, e ir.Expr) {
	switch e := e.(type) {
	case *Array:
		for i, item := range e.Items {
			b.fill(Item(dst, Int(i), b.At).(*ir.Load), item)
		}
	case *ir.Const:
		if e.Value != 0 && !b.full() {
			b.prologue = append(b.prologue, ir.Instr{Code: ir.Assign, Span: b.At, Dst: dst, X: e})
		}
	}
}
