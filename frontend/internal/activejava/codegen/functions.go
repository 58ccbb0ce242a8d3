package codegen

import (
	"unicode/utf16"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
	"acton/internal/source"
)

// lane is the strand that code runs in. The intermediate form names a reply by a constant ticket,
// and two strands can wait inside the same method at once, each for an actor that it makes. So
// each lane has its own copy of the methods that it calls, with its own ticket.
type lane int

const (
	startLane lane = -1 // before the initial state, where naming a singleton may construct it
	mainLane  lane = 0  // the body of a fork has the number of its strand
)

// ticket is for a request whose reply is awaited at once. The items of forks have the even tickets.
func (l lane) ticket() int { return 2*int(l-startLane) + 1 }

// ofNewActor is the lane of a constructor that this lane asks for.
func (l lane) ofNewActor() lane { return min(l, mainLane) }

type funcKey struct {
	method  *types.Method // nil for the function that tests the react-whens
	handler bool          // a message runs it, not a call
	lane    lane
	blame   source.Span
}

// function returns the index of a function of a class, and queues its code if it is new.
func (g *generator) function(a *actor, key funcKey) int {
	if index, known := a.funcs[key]; known {
		return index
	}
	fn := &ir.Func{Name: types.WhenName, Span: a.Span}
	a.funcs[key], a.Funcs = len(a.Funcs), append(a.Funcs, fn)
	g.spend(1, a.Span)
	g.queue = append(g.queue, func() {
		m := key.method
		if m == nil {
			g.newBuilder(a, fn, key.lane, key.blame).testConditions()
			return
		}
		if key.handler && m.Owner.Library {
			key.blame = g.placeOf(m.Owner)
		}
		b := g.newBuilder(a, fn, key.lane, key.blame)
		b.at = b.span(m.Span)
		fn.Name, fn.Span, fn.Implied = handlerName(m), b.at, m.Role == ast.Constructor || m.Owner.Library
		switch {
		case !key.handler:
			b.method(m)
		case m.Role == ast.Constructor:
			b.constructorHandler(m)
		default:
			b.react(m)
		}
	})
	return a.funcs[key]
}

// isLent reports whether an argument for a parameter moves back at the return. It then travels in a cell.
func isLent(m *types.Method, param types.Type) bool {
	return param.IsLinear() && m.Role != ast.Constructor
}

func (b *builder) parameter(name string, k ir.Kind) *ir.Load {
	b.fn.Params++
	return b.local(name, k)
}

func (b *builder) method(m *types.Method) {
	body := b.Bodies[m]
	b.returnsValue = m.Result.Kind != types.Void
	if m.Role == ast.Ordinary {
		b.fn.Name = m.Owner.Name + "." + m.Name
	}
	if m.Owner.Type().Is("AbstractList") {
		b.fn.Name = "List." + m.Name
	}
	if !m.IsStatic() && !m.Owner.Active {
		b.this = b.parameter("", ir.Object)
	}
	for _, v := range body.Params {
		if isLent(m, v.Type) {
			b.vars[v] = b.cellPlace(b.parameter("", ir.Object), 0, v.Type, func(x ir.Expr) ir.Expr { return x })
		} else {
			b.vars[v] = b.variablePlace(b.parameter(v.Name, v.Type.Word()))
		}
	}
	b.statements(body.Stmts)
	if b.returnsValue {
		b.fail(body.End, "%s ends without returning a value", m)
	}
	b.finish()
}

// constructorHandler is how a new actor runs its constructor, as a request from its creator.
func (b *builder) constructorHandler(m *types.Method) {
	for _, v := range b.Bodies[m].Params {
		b.vars[v] = b.variablePlace(b.parameter(v.Name, v.Type.Word()))
	}
	creator, ticket := b.parameter("", ir.Actor), b.parameter("", ir.Int)
	b.construct(m)
	b.emit(ir.Instr{Code: ir.Reply, Span: b.Bodies[m].End, X: creator, Args: []ir.Expr{ticket, zero(ir.Object)}})
	b.finish()
}

// construct emits the construction of the running actor. Nobody else knows the actor yet, so
// an InitializeMessage that it sends itself now is the first in its mailbox.
func (b *builder) construct(m *types.Method) {
	if b.actor.class.Singleton {
		b.assign(b.actor.variable(b.actor.begun), lower.Bool(true))
	}
	for _, reactor := range b.actor.class.Overloads(types.ReactorName) {
		if t := reactor.Params[0]; t.Is("InitializeMessage") {
			args := []ir.Expr{b.apply(b.Runtime.Allocating(t.Class), b.at)}
			if reactor.Result.Kind != types.Void {
				args = append(args, zero(ir.Actor), lower.Int(noRequest))
			}
			b.emit(ir.Instr{Code: ir.Send, Quiet: true, X: b.this, Index: b.message(reactor, b.lane), Args: args})
		}
	}
	b.handler = true
	b.statements(b.Bodies[m].Stmts)
	b.mark(b.exit)
}

// addStarts constructs the singletons in source order. The entry has those after it
// constructed too, so that it can then send itself its arguments.
func (g *generator) addStarts(entry *types.Class, args []string) {
	for i := range g.out.Instances {
		instance := &g.out.Instances[i]
		a := g.actors[instance.Class]
		instance.Start = &ir.Func{Name: a.Name, Span: a.Span}
		b := g.newBuilder(a, instance.Start, startLane, source.Span{})
		b.when(not(a.variable(a.begun)), func() { b.construct(plainConstructor(a.class)) })
		if a.class == entry {
			for _, later := range g.out.Instances[i+1:] {
				b.singleton(g.actors[later.Class].class, later.Span)
			}
			b.sendArguments(entry, args)
		}
		b.finish()
	}
}

func plainConstructor(class *types.Class) *types.Method {
	for _, m := range class.Named[types.ConstructorName] {
		if m.Params == nil {
			return m
		}
	}
	return nil
}

func (b *builder) sendArguments(entry *types.Class, args []string) {
	b.at = entry.Span
	reactor := b.Library["Entrypoint"].Named[types.ReactorName][0]
	var items []ir.Expr
	for _, arg := range args {
		items = append(items, b.apply(library.Text(utf16.Encode([]rune(arg))), b.at))
	}
	array := b.apply(b.Runtime.ArrayOf(reactor.Params[0]), b.at, items...)
	b.emit(ir.Instr{Code: ir.Send, X: b.this, Index: b.message(reactor, b.lane), Args: []ir.Expr{array}})
}

// singleton gives the instance. Before the initial state it first constructs that, unless that has begun.
func (b *builder) singleton(class *types.Class, at source.Span) ir.Expr {
	instance := &ir.Const{Kind: ir.Actor, Value: ir.ActorValue(b.Instances[class])}
	if b.lane == startLane && class != b.actor.class {
		begun := b.peek(instance, []*types.Class{class}, b.actorOf(class).begun, ir.Bool, at)
		b.when(not(begun), func() { b.request(instance, b.message(plainConstructor(class), b.lane), nil, at) })
	}
	return instance
}
