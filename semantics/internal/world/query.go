package world

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// answer deals with a query, and returns the part that comes next with its step, as follow does.
func (a *application) answer(n *local.Node, p *part, q *vm.Query) (*part, *local.Step) {
	own := &n.Actors[p.slot]
	switch q.Code {
	case ir.New:
		return a.create(n, p, q)
	case ir.Peek:
		slot := a.SlotOf(q.Target)
		a.Reach(n, slot)
		a.note(n, local.Event{Slot: slot, Peeked: true})
		return a.resume(n, p, a.At(slot).Class.Peeked(n.Actors[slot].Core.Vars, q.Index))
	case ir.Receive:
		i := replyIndex(own.Box, ir.Value(q.Tickets[0]))
		if i < 0 {
			break
		}
		reply := own.Box[i]
		a.Remove(own, i)
		return a.resume(n, p, reply.Args[1:])
	case ir.Await:
		return a.serve(n, p, q)
	case ir.Flush:
		a.flush(n, p.slot)
		return a.resume(n, p, []ir.Value{heap.Null})
	default:
		return a.resume(n, p, a.allActors(n, int32(q.Index)))
	}
	a.fail(n, p, q, vm.NoReply)
	return nil, nil
}

// create makes an actor, and lets it run its constructor before its creator goes on.
func (a *application) create(n *local.Node, p *part, q *vm.Query) (*part, *local.Step) {
	if a.live(n) >= a.maxActors && a.Collects {
		a.collect(n)
	}
	actor, found := q.Born-1, a.live(n) < a.maxActors
	if found && (actor < 0 || n.Actors[actor].Core.Life != ir.Absent) {
		actor, found = a.freeName(n, a.At(p.slot).Number, q.Index)
	}
	if !found {
		a.fail(n, p, q, vm.ActorBound)
		return nil, nil
	}
	slot := a.SlotOf(actor)
	a.Reach(n, slot)
	status := local.Status{Clock: n.Actors[p.slot].Core.Clock}
	n.Actors[slot] = local.Actor{Core: a.CoreWith(slot, make([]ir.Value, a.At(slot).Class.Size()), nil, status)}
	a.note(n, local.Event{Slot: slot, Made: true})
	child := &part{slot: slot, caller: p, answer: []ir.Value{heap.Actor(ir.ActorValue(actor))}}
	a.prepare(n, child)
	return child, a.Step(slot, n.Actors[slot].Core, a.Message(slot, vm.ConstructMessage(q.Func), ir.ActorValue(a.At(p.slot).Number), q.Args))
}

// live counts the actors made at run time that are there.
func (r *Rules) live(n *local.Node) (count int) {
	for slot := range n.Actors {
		made := slot > r.Environment() || slot < r.Environment() && r.Program.Instances[slot].Unborn
		if made && n.Actors[slot].Core.Life != ir.Absent {
			count++
		}
	}
	return count
}

// freeName returns the lowest name for a creator's actor of a class that no actor has and nothing refers to.
func (r *Rules) freeName(n *local.Node, creator, class int) (actor int, found bool) {
	first := ir.MadeActor(creator, class, 0)
	var taken []int
	take := func(actors ...int) {
		for _, actor := range actors {
			if actor >= first && actor < first+ir.MaxSiblings {
				taken = append(taken, actor)
			}
		}
	}
	for slot := range n.Actors {
		if a := &n.Actors[slot]; a.Core.Life != ir.Absent {
			take(r.At(slot).Number)
			take(a.Core.Mentions...)
			for _, m := range a.Box {
				take(m.Mentions...)
			}
		}
	}
	slices.Sort(taken)
	actor = first
	for _, name := range slices.Compact(taken) {
		if name == actor {
			actor++
		}
	}
	return actor, actor < first+ir.MaxSiblings
}

// serve answers an Await before the initial state: each actor that owes a reply handles its
// request at once. The waiting part is then asked again, until none is missing.
func (a *application) serve(n *local.Node, p *part, q *vm.Query) (*part, *local.Step) {
	for i, ticket := range q.Tickets {
		if replyIndex(n.Actors[p.slot].Box, ir.Value(ticket)) >= 0 {
			continue
		}
		slot := a.SlotOf(int(q.Args[i]) - 1)
		a.Reach(n, slot)
		callee, at := &n.Actors[slot], -1
		for j, m := range callee.Box {
			if m.Index >= 0 && m.Sender == ir.ActorValue(a.At(p.slot).Number) {
				at = j
			}
		}
		if at < 0 || callee.Busy() {
			a.fail(n, p, q, vm.NoReply)
			return nil, nil
		}
		request, server := callee.Box[at], &part{slot: slot, caller: p, awaits: q}
		a.Remove(callee, at)
		a.note(n, local.Event{Slot: slot, Served: request})
		a.prepare(n, server)
		x := a.Load(slot, callee.Core)
		x.Serve(a.At(slot).Number, &request.Envelope)
		step, _ := a.Outcomes(x, slot, callee.Core, request)
		return server, step
	}
	return a.resume(n, p, []ir.Value{heap.Null})
}

func (a *application) flush(n *local.Node, slot int) {
	own, event := &n.Actors[slot], local.Event{Slot: slot}
	for i := 0; i < len(own.Box) && (a.Real || a.Detail == space.Texts) && !a.ForgetDead; i++ {
		if message := &a.Program.Messages[own.Box[i].Index]; message.Flushed != nil {
			args := own.Box[i].Args
			event.Prints = append(event.Prints, vm.Print{Text: message.Flushed(heap.Decoded(args[message.Size():]), args)})
		}
	}
	own.Box = nil
	a.note(n, event)
}

func (r *Rules) allActors(n *local.Node, typ int32) []ir.Value {
	var h heap.Heap
	var items []heap.Value
	for _, slot := range r.Present(nil, n) {
		if n.Actors[slot].Core.Life != ir.Absent {
			items = append(items, heap.Actor(ir.ActorValue(r.At(slot).Number)))
		}
	}
	answer := []ir.Value{h.New(typ, heap.Frozen, items)}
	return h.Encode(answer, []*ir.Value{&answer[0]})
}
