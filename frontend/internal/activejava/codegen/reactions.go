package codegen

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
	"acton/internal/source"
)

// reaction is the code of one reactor or react-when: a function for each strand.
//
// Strands share only state variables. So the locals that a fork's body names, the request that
// is being answered and a count of strands are nameless state variables. The strand that ends
// last ends the reaction: it clears them, and tests the react-whens.
type reaction struct {
	method  *types.Method
	strands []*builder
	shared  map[*typed.Var]*ir.Load
	state   []*ir.Load // all that must be cleared
	others  *ir.Load   // how many strands there are besides one; nil if there can be none
	tickets int        // how many items of forks there have been

	asker, ticket *ir.Load
	// tracked says that whether a reply is owed is known only at run time, from the ticket.
	tracked bool
}

// What the ticket of a tracked reaction holds when no reply is owed.
const (
	noRequest = 0
	replied   = -1
)

func (b *builder) react(m *types.Method) {
	body := b.Bodies[m]
	r := &reaction{method: m, strands: []*builder{b}, shared: map[*typed.Var]*ir.Load{}}
	b.reaction, b.handler = r, true
	var message *ir.Load
	if m.Role == ast.Reactor {
		message = b.parameter(body.Params[0].Name, m.Params[0].Word())
	}
	if m.Result.Kind != types.Void {
		r.asker, r.ticket = b.parameter("", ir.Actor), b.parameter("", ir.Int)
		r.tracked = body.Strands > 0 || m.Params[0].Is("InitializeMessage")
	}
	switch {
	case message == nil:
	case body.Params[0].Captured:
		b.variable(body.Params[0]).set(message)
	default:
		b.vars[body.Params[0]] = b.variablePlace(message)
	}
	if body.Strands > 0 {
		r.others = b.share(ir.Int)
		r.asker, r.ticket = b.shareCopy(r.asker), b.shareCopy(r.ticket)
	}
	skip := b.label()
	if m.Role == ast.When {
		b.unless(b.expr(body.Condition), skip)
	}
	b.statements(body.Stmts)
	if r.asker != nil && !r.tracked {
		b.failUnanswered(body.End)
	}
	for _, strand := range r.strands {
		strand.at = body.End
		strand.endStrand()
	}
	b.mark(skip)
	for _, strand := range r.strands {
		strand.finish()
	}
}

func (b *builder) share(k ir.Kind) *ir.Load {
	v := b.actor.hidden(k)
	b.reaction.state = append(b.reaction.state, v)
	return v
}

func (b *builder) shareCopy(local *ir.Load) *ir.Load {
	if local == nil {
		return nil
	}
	v := b.share(local.VarType.Kind)
	b.assign(v, local)
	return v
}

func (b *builder) endStrand() {
	r := b.reaction
	b.mark(b.exit)
	end := func() {
		if r.tracked {
			b.when(compare(ir.Gt, r.ticket, lower.Int(noRequest)), func() { b.failUnanswered(b.at) })
		}
		for _, v := range r.state {
			b.emit(ir.Instr{Code: ir.Clear, Dst: v})
		}
		if conditions(b.actor.class) != nil {
			b.emit(ir.Instr{Code: ir.Call, Index: b.function(b.actor, funcKey{})})
		}
	}
	if r.others == nil {
		end()
		return
	}
	b.either(compare(ir.Gt, r.others, lower.Int(0)), func() { b.add(r.others, -1) }, end)
}

func (b *builder) add(v *ir.Load, n int) {
	b.assign(v, lower.Binary(ir.Add, v, lower.Int(n), b.span(b.at)))
}

func (b *builder) failUnanswered(at source.Span) {
	b.fail(at, "%s of %s ends without replying to its request", b.reaction.method, b.actor.Name)
}

// testConditions has the actor send itself a message for each react-when whose condition holds.
func (b *builder) testConditions() {
	for _, m := range conditions(b.actor.class) {
		b.at = m.Span
		b.when(b.expr(b.Bodies[m].Condition), func() { b.emit(ir.Instr{Code: ir.Send, X: b.this, Index: b.message(m, b.lane)}) })
	}
	b.finish()
}

// reply answers the request with x. A return without a value gives nil, and only ends its strand.
func (b *builder) reply(x ir.Expr) {
	r := b.reaction
	send := func(ticket ir.Expr) {
		b.emit(ir.Instr{Code: ir.Reply, X: r.asker, Args: []ir.Expr{ticket, Boxed(x)}})
	}
	switch {
	case x == nil && !r.tracked:
		b.failUnanswered(b.at)
	case x == nil:
	case !r.tracked:
		send(r.ticket)
	default:
		ticket := b.local("", ir.Int)
		b.assign(ticket, r.ticket)
		b.when(compare(ir.Eq, ticket, lower.Int(replied)), func() {
			b.fail(b.at, "%s of %s replies a second time to one request", r.method, b.actor.Name)
		})
		b.when(compare(ir.Ne, ticket, lower.Int(noRequest)), func() {
			b.assign(r.ticket, lower.Int(replied))
			send(ticket)
		})
	}
}

// fork sends the requests. A body becomes a strand before the last of them is sent, since that
// send ends the step, and the body must be able to go on without this strand.
func (b *builder) fork(s *typed.Fork) {
	wait := ir.Instr{Code: ir.Await, Span: s.Span}
	var last ir.Instr
	for i, request := range s.Requests {
		if i > 0 {
			b.emit(last)
		}
		b.reaction.tickets++
		ticket := 2 * b.reaction.tickets
		to, message := b.addressed(request)
		last = b.asking(to, b.message(request.Reactor, b.lane), []ir.Expr{b.stable(message)}, ticket, request.Span)
		wait.Tickets, wait.Args = append(wait.Tickets, ticket), append(wait.Args, to)
	}
	if s.Strand == 0 {
		last.Quiet = true
		b.emit(last)
		b.emit(wait)
		b.join(s, wait.Tickets)
		return
	}
	fn := &ir.Func{Name: b.fn.Name, Span: s.Span}
	wait.Code, wait.Index = ir.Fork, len(b.actor.Funcs)
	b.actor.Funcs = append(b.actor.Funcs, fn)
	b.add(b.reaction.others, 1)
	b.emit(wait)
	if s.Requests != nil {
		b.emit(last)
	}
	strand := b.newBuilder(b.actor, fn, lane(s.Strand), b.blame)
	strand.reaction, strand.handler, b.reaction.strands = b.reaction, true, append(b.reaction.strands, strand)
	strand.join(s, wait.Tickets)
}

func (b *builder) join(s *typed.Fork, tickets []int) {
	for i, hole := range s.Replies {
		b.holes[hole] = b.stable(Unboxed(b.receive(tickets[i], s.Span), hole.Type.Word()))
	}
	b.statements(s.Then)
}
