package lower

import "acton/internal/ir"

// Do evaluates an expression for its effects and its faults.
func (b *Builder) Do(e ir.Expr) {
	switch e := e.(type) {
	case *Assign:
		b.Store(b.place(b.factsOf(e.X), e.Dst), e.X)
	case *Update:
		b.update(e, false)
	case *Call:
		b.Emit(ir.Instr{Code: ir.Call, Span: e.Span, Index: e.Func, Args: e.Args})
	default:
		if rest := b.value(e); b.factsOf(rest).faults {
			b.Save(rest)
		}
	}
}

// Save evaluates an expression into a new temporary.
func (b *Builder) Save(e ir.Expr) *ir.Load {
	temporary := b.Local("", e.Type(), b.At)
	b.Store(temporary, e)
	return temporary
}

// Store evaluates an expression into a place. The expression must not change the place's indexes.
func (b *Builder) Store(dst *ir.Load, e ir.Expr) {
	if !b.factsOf(e).hoists || !b.storeDirectly(dst, e) {
		b.add(ir.Instr{Code: ir.Assign, Dst: dst, X: b.value(e)})
	}
}

// storeDirectly handles the nodes that can put their result in dst with no temporary.
func (b *Builder) storeDirectly(dst *ir.Load, e ir.Expr) bool {
	wholeLocal := dst.Space == ir.Local && len(dst.Indexes) == 0
	switch e := e.(type) {
	case *ir.Cond:
		otherwise, done := b.Label(), b.Label()
		b.Unless(e.If, otherwise)
		b.Store(dst, e.Then)
		b.Jump(done)
		b.Mark(otherwise)
		b.Store(dst, e.Else)
		b.Mark(done)
		return true
	case *Choice:
		done := b.Label()
		b.choose(e, func(alternative ir.Expr) {
			b.Store(dst, alternative)
			b.Jump(done)
		})
		b.Mark(done)
		return true
	case *Call:
		if wholeLocal {
			b.Emit(ir.Instr{Code: ir.Call, Span: e.Span, Dst: dst, Index: e.Func, Args: e.Args})
		}
		return wholeLocal
	case *Range:
		if wholeLocal {
			b.Emit(ir.Instr{Code: ir.ChooseRange, Span: e.Span, Dst: dst, Args: []ir.Expr{e.From, e.To}})
		}
		return wholeLocal
	case *New:
		if wholeLocal {
			b.Emit(ir.Instr{Code: ir.New, Span: e.Span, Dst: dst, Index: e.Class, Func: e.Func, Args: e.Args})
		}
		return wholeLocal
	case *AllActors:
		if wholeLocal {
			b.add(ir.Instr{Code: ir.AllActors, Span: e.Span, Dst: dst, Index: int(listCell)})
		}
		return wholeLocal
	case *Read:
		if wholeLocal {
			b.add(ir.Instr{Code: ir.Read, Span: e.Span, Dst: dst})
		}
		return wholeLocal
	case *Array:
		items := b.factsOf(e)
		if e.Name != "" || !fixed(dst) || (items.reads|items.writes)&b.variable(dst) != 0 {
			return false
		}
		for i, item := range e.Items {
			b.Store(Item(dst, Int(i), dst.Span).(*ir.Load), item)
		}
		return true
	}
	return false
}

// value emits the effects of e and returns what is left, which has none.
func (b *Builder) value(e ir.Expr) ir.Expr {
	if !b.factsOf(e).hoists {
		return e
	}
	switch e := e.(type) {
	case *ir.Load:
		return b.place(facts{}, e)
	case *ir.Unary:
		return Unary(e.Op, b.value(e.X))
	case *ir.Convert:
		return &ir.Convert{To: e.To, X: b.value(e.X)}
	case *ir.Is:
		return &ir.Is{X: b.value(e.X), Classes: e.Classes}
	case *ir.Builtin:
		return &ir.Builtin{Func: e.Func, Args: b.operands(facts{}, e.Args...), Span: e.Span}
	case *ir.Binary:
		both := b.operands(facts{}, e.X, e.Y)
		return Binary(e.Op, both[0], both[1], e.Span)
	case *Assign:
		dst := b.place(b.factsOf(e), e.Dst)
		b.Store(dst, e.X)
		return dst
	case *Update:
		return b.update(e, true)
	case *Index:
		both := b.operands(facts{}, e.X, e.At)
		return Item(both[0], both[1], e.Span)
	case *Let:
		return b.let(e)
	case *Narrow:
		return b.narrow(e)
	case *Array:
		if e.Name != "" {
			return b.table(e)
		}
	}
	return b.Save(e)
}

// before is like value, but saves the result in a temporary if later code could disturb it.
func (b *Builder) before(later facts, e ir.Expr) ir.Expr {
	e = b.value(e)
	if b.factsOf(e).disturbedBy(later) {
		return b.Save(e)
	}
	return e
}

// operands applies before to each of several operands, from left to right.
func (b *Builder) operands(later facts, exprs ...ir.Expr) []ir.Expr {
	if len(exprs) == 0 {
		return nil
	}
	following := make([]facts, len(exprs))
	for i := len(exprs) - 1; i >= 0; i-- {
		following[i] = later
		later = later.and(b.factsOf(exprs[i]))
	}
	values := make([]ir.Expr, len(exprs))
	for i, e := range exprs {
		values[i] = b.before(following[i], e)
	}
	return values
}

// place evaluates the indexes of a variable now, so that later code cannot change which element it is.
func (b *Builder) place(later facts, v *ir.Load) *ir.Load {
	settled := *v
	settled.Indexes = b.operands(later, v.Indexes...)
	return &settled
}

func (b *Builder) update(e *Update, wanted bool) ir.Expr {
	later := b.factsOf(e.X)
	if wanted {
		later.writes |= b.variable(e.Dst)
	}
	dst := b.place(later, e.Dst)
	old := b.before(b.factsOf(e.X), dst)
	result := ir.Expr(dst)
	if wanted && e.Postfix {
		old = b.Save(old)
		result = old
	}
	if e.Func != nil {
		b.Store(dst, &ir.Builtin{Func: e.Func, Args: []ir.Expr{old, b.value(e.X)}, Span: e.Span})
		return result
	}
	stored, working := dst.VarType.Kind, e.X.Type().Kind
	b.Store(dst, Convert(working, stored, Binary(e.Op, Convert(stored, working, old), b.value(e.X), e.Span)))
	return result
}

func (b *Builder) let(e *Let) ir.Expr {
	args := make([]ir.Expr, len(e.Args))
	for i, arg := range e.Args {
		if args[i] = b.before(b.factsOf(e.Args[i+1:]...), arg); len(ir.Operands(args[i])) > 0 {
			args[i] = b.Save(args[i])
		}
	}
	return e.Body(args)
}

func (b *Builder) narrow(e *Narrow) ir.Expr {
	x := b.value(e.X)
	if len(ir.Operands(x)) > 0 { // it is about to be used twice
		x = b.Save(x)
	}
	fits, nobody := &ir.Is{X: x, Classes: e.Classes}, &ir.Const{Kind: ir.Actor}
	if e.Complaint == "" {
		return Cond(fits, x, nobody)
	}
	fine, wrong := b.Label(), b.Label()
	b.Branch(Cond(fits, Bool(true), Binary(ir.Eq, x, nobody, e.Span)), fine, wrong)
	b.Mark(wrong)
	b.add(ir.Instr{Code: ir.Fail, Span: e.Span, Text: e.Complaint})
	b.Mark(fine)
	return x
}
