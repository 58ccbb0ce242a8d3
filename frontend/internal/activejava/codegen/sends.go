package codegen

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
	"acton/internal/source"
)

// addressed evaluates both sides of a send, and checks that neither is null.
func (b *builder) addressed(e *typed.Send) (to, message ir.Expr) {
	xs, _ := b.arguments([]typed.Expr{e.To, e.Message}, 0)
	to, message = b.stable(xs[0]), b.stable(xs[1])
	return b.stable(b.nonNull(to, e.To, e.Span, "send the message")), b.nonNull(message, e.Message, e.Span, "send the message")
}

func (b *builder) send(e *typed.Send) ir.Expr {
	to, message := b.addressed(e)
	switch {
	case e.Reactor == nil:
		b.sendByClass(e, to, b.stable(Boxed(message)))
	case e.Type.Kind == types.Void:
		b.emit(ir.Instr{Code: ir.Send, Span: e.Span, X: to, Index: b.message(e.Reactor, b.lane), Args: []ir.Expr{message}})
	default:
		return Unboxed(b.request(to, b.message(e.Reactor, b.lane), []ir.Expr{message}, e.Span), e.Type.Word())
	}
	return nil
}

// asking returns the instruction that sends a request.
func (b *builder) asking(to ir.Expr, message int, args []ir.Expr, ticket int, at source.Span) ir.Instr {
	return ir.Instr{Code: ir.Send, Span: at, X: to, Index: message, Args: append(args, &ir.Self{}, lower.Int(ticket)), Tickets: []int{ticket}}
}

// request sends one, waits for its reply, and gives that as an Object.
func (b *builder) request(to ir.Expr, message int, args []ir.Expr, at source.Span) ir.Expr {
	send := b.asking(to, message, args, b.lane.ticket(), at)
	send.Quiet = true
	b.emit(send)
	b.emit(ir.Instr{Code: ir.Await, Span: at, Tickets: send.Tickets, Args: []ir.Expr{to}})
	return b.receive(b.lane.ticket(), at)
}

func (b *builder) receive(ticket int, at source.Span) ir.Expr {
	reply := b.local("", ir.Object)
	b.emit(ir.Instr{Code: ir.Receive, Span: at, Dst: reply, Tickets: []int{ticket}})
	return reply
}

// newActor makes an actor, and waits while that runs its constructor.
func (b *builder) newActor(e *typed.New, args []ir.Expr) ir.Expr {
	for i, arg := range args {
		args[i] = b.stable(arg)
	}
	made := b.local("", ir.Actor)
	b.emit(ir.Instr{Code: ir.New, Span: e.Span, Quiet: true, Dst: made, Index: b.Classes[e.Type.Class]})
	b.request(made, b.message(e.Constructor, b.lane), args, e.Span)
	return made
}

// selector chooses a reactor at run time.
type selector struct {
	choose   *ir.Primitive
	reactors []*types.Method // one for each message that it can choose
}

func (g *generator) selection() *selector {
	if g.selector != nil {
		return g.selector
	}
	g.selector = &selector{}
	public, numbers, seen := map[*types.Class][]*types.Method{}, map[*types.Method]int{}, map[int]bool{}
	for _, a := range g.actors {
		for _, m := range a.class.Overloads(types.ReactorName) {
			if m.Modifiers.Has(ast.Private) || a.class.Returns != nil {
				continue
			}
			public[a.class], numbers[m] = append(public[a.class], m), g.message(m, mainLane)
			if !seen[numbers[m]] {
				seen[numbers[m]], g.selector.reactors = true, append(g.selector.reactors, m)
			}
		}
	}
	g.selector.choose = g.Runtime.Selecting(public, numbers)
	return g.selector
}

// sendByClass has a send for each message that the static type of the value allows.
func (b *builder) sendByClass(e *typed.Send, to, message ir.Expr) {
	s, static, end := b.selection(), original(e.Message).Info().Type, b.label()
	chosen := b.stable(b.apply(s.choose, e.Span, Boxed(to), message))
	to = lower.Convert(to.Type().Kind, ir.Actor, to)
	possible := slices.DeleteFunc(slices.Clone(s.reactors), func(m *types.Method) bool {
		param := m.Params[0].Erased()
		return !b.Converts(static, param) && !types.Overlap(b.Boxed(static), b.Boxed(param))
	})
	for i, m := range possible {
		index, next, arg := b.message(m, b.lane), b.label(), Unboxed(message, m.Params[0].Word())
		if m.Params[0].IsPrimitive() { // The box may hold a narrower number.
			arg = b.apply(library.Unboxing(m.Params[0].Word()), e.Span, message)
		}
		if i < len(possible)-1 {
			b.unless(compare(ir.Eq, chosen, lower.Int(index)), next)
		}
		b.emit(ir.Instr{Code: ir.Send, Span: e.Span, X: to, Index: index, Args: []ir.Expr{arg}})
		b.jump(end)
		b.mark(next)
	}
	b.mark(end)
}

// original returns e without the conversions that only box it or widen its type.
func original(e typed.Expr) typed.Expr {
	for {
		conversion, ok := e.(*typed.Convert)
		if !ok || conversion.Checked || !conversion.Type.IsReference() {
			return e
		}
		e = conversion.X
	}
}

func (b *builder) peek(of ir.Expr, classes []*types.Class, variable int, k ir.Kind, at source.Span) *ir.Load {
	x := b.local("", k)
	b.emit(ir.Instr{Code: ir.Peek, Span: at, Dst: x, X: of, Index: variable, Classes: b.Indexes(classes)})
	return x
}

// Indexes returns the indexes of actor classes that have instances.
func (r Result) Indexes(classes []*types.Class) []int {
	indexes := make([]int, len(classes))
	for i, class := range classes {
		indexes[i] = r.Classes[class]
	}
	return indexes
}

// foreignField reads a final field of another actor. Each class has its own variable for an event of an ainterface.
func (b *builder) foreignField(e *typed.Field) ir.Expr {
	of := b.stable(b.nonNull(b.expr(e.X), e.X, e.Span, "read the field '"+e.Field.Name+"'"))
	result := b.local("", ir.Actor)
	fields, groups := GroupBy(b.Instantiable(e.X.Info().Type.Class), e.Field.In)
	for i, f := range fields {
		read := func() {
			b.assign(result, b.peek(of, groups[i], b.Slots[f], ir.Actor, e.Span))
			b.when(compare(ir.Eq, result, zero(ir.Actor)), func() {
				unset := lower.Bool(true)
				if hasSetFlag(f) {
					unset = not(b.peek(of, groups[i], b.Slots[f]+1, ir.Bool, e.Span))
				}
				b.when(unset, func() { b.fail(e.Span, "%s is read before the constructor of its actor has set it", quoted(e.Span)) })
			})
		}
		if len(fields) == 1 {
			read()
		} else {
			b.when(&ir.Is{X: of, Classes: b.Indexes(groups[i])}, read)
		}
	}
	return result
}

// GroupBy splits classes by what each has for a member, in the order in which those first occur.
func GroupBy[Member comparable](classes []*types.Class, of func(*types.Class) Member) (members []Member, groups [][]*types.Class) {
	index := map[Member]int{}
	for _, class := range classes {
		member := of(class)
		if _, known := index[member]; !known {
			index[member], members, groups = len(members), append(members, member), append(groups, nil)
		}
		groups[index[member]] = append(groups[index[member]], class)
	}
	return members, groups
}
