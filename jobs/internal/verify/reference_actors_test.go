package verify

import (
	"cmp"
	"fmt"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/trace"
)

// This part of the naive checker makes, ends and collects actors, and passes replies.

// create performs a New, with all that the new actor does inside the step.
func (n *naive) create(state naiveState, creator int, in *ir.Instr, args [][]ir.Value) []naiveOutcome {
	crowd := 1
	for _, a := range state {
		if a.Number != ir.Environment && a.Life == ir.Alive && (ir.IsMade(a.Number) || n.program.Instances[a.Number].Unborn) {
			crowd++
		}
	}
	if crowd > cmp.Or(n.settings.MaxActors, ir.DefaultMaxActors) {
		return failed(trace.Limit)
	}
	n.crowd = max(n.crowd, crowd)
	number := in.Born - 1
	if in.Born == 0 {
		named := n.named(state)
		for place := 0; number < 0 || named[number] || state.find(number) >= 0; place++ {
			number = ir.MadeActor(state[creator].Number, in.Index, place)
		}
		state = append(state, naiveActor{Number: number})
	}
	index, code, clock := state.find(number), n.program.Classes[in.Index].Funcs[in.Func], state[creator].Clock
	child := n.fresh(number)
	child.Clock, child.Began = clock, clock
	child.Current = naiveMessage{Sender: ir.ActorValue(state[creator].Number), Arrival: clock, Deadline: ir.NoDeadline}
	child.call(code, args)
	n.ownCells(&child)
	state[index] = child
	n.frame(state, creator).eval(in.Dst)[0] = ir.ActorValue(number)
	return n.run(state, index, constructing)
}

func (n *naive) end(a *naiveActor) {
	*a = naiveActor{Number: a.Number, Life: ir.Absent, Vars: zeros(n.program.ClassOf(a.Number).Vars)}
}

// named returns the actors that something in a state refers to.
func (n *naive) named(state naiveState) map[int]bool {
	named, seen := map[int]bool{}, map[ir.Value]bool{}
	var visit naiveVisitor
	visit = func(kind ir.Kind, word *ir.Value) {
		switch v := *word; {
		case kind == ir.Actor:
			named[int(v)-1] = true
		case kind != ir.Object || seen[v]:
		case heap.IsActor(v):
			named[int(heap.Payload(v))-1] = true
		case heap.IsCell(v) && n.heap.At(v).Form != heap.Raw:
			seen[v] = true
			for _, item := range n.heap.At(v).Items {
				visit(ir.Object, &item)
			}
		}
	}
	for i := range state {
		a := &state[i]
		n.visitOwn(a, visit)
		visit(ir.Actor, &a.Current.Sender)
		for m := range a.Mailbox {
			n.visitMessage(&a.Mailbox[m], visit)
		}
	}
	return named
}

// timeout returns the timeout that an actor handles, or -1.
func (n *naive) timeout(a *naiveActor) int {
	for message := range n.program.ClassOf(a.Number).Handlers {
		if n.program.Messages[message].Timeout {
			return message
		}
	}
	return -1
}

// collect removes the made actors that have ended, and those that nothing can ever wake. It
// does the least that the rules ask: actors that only refer to each other stay.
func (n *naive) collect(state naiveState) naiveState {
	instances := len(n.program.Instances)
	for len(state) > instances {
		named := n.named(state)
		i := slices.IndexFunc(state, func(a naiveActor) bool {
			asleep := func() bool { return a.idle() && len(a.Mailbox) == 0 && n.timeout(&a) < 0 }
			return ir.IsMade(a.Number) && (a.Life != ir.Alive || !n.permanent && !named[a.Number] && asleep())
		})
		if i < 0 {
			break
		}
		gone := state[i]
		if state = slices.Delete(state, i, i+1); gone.Life == ir.Alive && n.program.MustEnd {
			var environment *naiveActor
			state, environment = state.environment()
			environment.Forgotten = slices.Compact(slices.Sorted(slices.Values(append(environment.Forgotten, n.program.ClassIndex(gone.Number)))))
		}
	}
	slices.SortFunc(state[instances:], func(a, b naiveActor) int { return cmp.Compare(a.Number, b.Number) })
	return state
}

// finished reports whether a stop is a proper end because every actor has ended.
func (n *naive) finished(state naiveState) bool {
	return n.program.MustEnd && !slices.ContainsFunc(state, func(a naiveActor) bool {
		return len(a.Forgotten) > 0 || a.Number != ir.Environment && a.Life == ir.Alive
	})
}

func (f naiveFrame) performAmongActors(in *ir.Instr, x []ir.Value, args [][]ir.Value) {
	own := f.own
	switch in.Code {
	case ir.Peek:
		word := f.state[f.state.find(int(x[0])-1)].Vars[in.Index][0]
		f.copier()(in.Dst.VarType.Kind, &word)
		f.eval(in.Dst)[0] = word
	case ir.Reply:
		if to := f.state.find(int(x[0]) - 1); to >= 0 {
			f.copier()(ir.Object, &args[1][0])
			f.state[to].Replies = append(f.state[to].Replies, naiveReply{int(args[0][0]), args[1][0]})
			slices.SortStableFunc(f.state[to].Replies, func(a, b naiveReply) int { return cmp.Compare(a.Ticket, b.Ticket) })
		}
	case ir.Receive:
		i := own.reply(in.Tickets[0])
		f.eval(in.Dst)[0] = own.Replies[i].Value
		own.Replies = slices.Delete(own.Replies, i, i+1)
	case ir.Fork:
		var forked naiveActor
		forked.call(f.program.ClassOf(own.Number).Funcs[in.Index], nil)
		own.Strands = append(own.Strands, naiveStrand{Calls: forked.Calls, Tickets: in.Tickets, Debtors: slices.Concat(args...)})
	case ir.AllActors:
		var all []ir.Value
		for _, a := range f.state {
			if a.Number != ir.Environment && a.Life == ir.Alive {
				all = append(all, heap.Actor(ir.ActorValue(a.Number)))
			}
		}
		f.eval(in.Dst)[0] = f.heap.New(int32(in.Index), heap.Frozen, all)
	default:
		panic(fmt.Sprint("the naive checker does not know the instruction ", in.Code))
	}
}

func (a *naiveActor) reply(ticket int) int {
	return slices.IndexFunc(a.Replies, func(r naiveReply) bool { return r.Ticket == ticket })
}

func (a *naiveActor) hasReplies(strand naiveStrand) bool {
	return !slices.ContainsFunc(strand.Tickets, func(ticket int) bool { return a.reply(ticket) < 0 })
}

// stuck reports whether there is a set of busy actors whose every strand waits for a reply
// from one of the set. It starts from all busy ones, and strikes out those that do not fit.
func (s naiveState) stuck() bool {
	set := map[ir.Value]bool{}
	for _, a := range s {
		if !a.idle() {
			set[ir.ActorValue(a.Number)] = true
		}
	}
	for before := -1; before != len(set); {
		before = len(set)
		for _, a := range s {
			for _, strand := range a.Strands {
				waits := false
				for i, ticket := range strand.Tickets {
					waits = waits || a.reply(ticket) < 0 && set[strand.Debtors[i]]
				}
				if !waits {
					delete(set, ir.ActorValue(a.Number))
				}
			}
		}
	}
	return len(set) > 0
}
