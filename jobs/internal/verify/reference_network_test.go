package verify

import (
	"cmp"
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
)

// This part of the naive checker delivers messages, and lets them and the actors fail.

func (f naiveFrame) envelope(in *ir.Instr, args [][]ir.Value) naiveMessage {
	m := naiveMessage{Index: in.Index, Sender: ir.ActorValue(f.own.Number), Args: args, Arrival: f.own.Clock, Deadline: ir.NoDeadline}
	if in.After != nil {
		m.Arrival += f.word(in.After)
		f.failIf(m.Arrival < f.own.Clock, trace.Runtime)
	}
	if in.Deadline != nil {
		m.Deadline = f.own.Clock + f.word(in.Deadline)
	}
	f.visitMessage(&m, f.copier())
	return m
}

func (f naiveFrame) send(to ir.Value, m naiveMessage) {
	if f.failIf(to == ir.Nobody, trace.Runtime); f.fault != "" {
		return
	}
	index, class := f.state.find(int(to)-1), f.program.ClassOf(int(to)-1)
	if index < 0 || f.state[index].Life != ir.Alive || class.Deaf && f.call.Func != f.program.Instances[index].Start {
		return
	}
	target := &f.state[index]
	used := len(target.Mailbox) + int(ir.Truth(target.HoldsSlot))
	switch _, handles := class.Handlers[m.Index]; {
	case !handles:
		f.fault = trace.Runtime
	case used < f.settings.Capacity(class):
		if target.Mailbox = append(target.Mailbox, m); index < len(f.fills) {
			f.fills[index] = max(f.fills[index], used+1)
		}
	case class.Capacity == 0 && f.settings.Mailbox == 0:
		f.fault = trace.Limit
	default:
		f.drops = true
		f.failIf(f.settings.Overflow != ir.OverflowDrop, trace.Overflow)
	}
}

func (a *naiveActor) isLocal(m naiveMessage) bool { return m.Sender == ir.ActorValue(a.Number) }

// arrange sorts a mailbox so that the order which does not matter is gone.
func (n *naive) arrange(a *naiveActor) {
	slices.SortStableFunc(a.Mailbox, func(x, y naiveMessage) int {
		switch network := n.settings.Network; {
		case n.settings.Time != "", network == ir.NetworkUnordered && x.Sender == y.Sender && !a.isLocal(x):
			return slices.Compare(n.messageKey(x), n.messageKey(y))
		case network == ir.NetworkLinks, network == ir.NetworkUnordered:
			return cmp.Compare(x.Sender, y.Sender)
		}
		return 0
	})
}

// offers lists the messages that an actor could take, by index.
func (n *naive) offers(state naiveState, a *naiveActor) (offered []int) {
	if !a.idle() || n.settings.Time != "" && !n.hasTurn(state, a) {
		return nil
	}
	if n.settings.Time != "" {
		return n.timedOffers(a)
	}
	for i, m := range a.Mailbox {
		behind := func(earlier naiveMessage) bool {
			switch network := n.settings.Network; {
			case network == ir.NetworkUnordered && !a.isLocal(m):
				return slices.Equal(n.messageKey(earlier), n.messageKey(m))
			case network == ir.NetworkUnordered, network == ir.NetworkLinks:
				return earlier.Sender == m.Sender
			}
			return true
		}
		if !slices.ContainsFunc(a.Mailbox[:i], behind) {
			offered = append(offered, i)
		}
	}
	return offered
}

// The faults, as indexes of naiveActor.Spent.
const (
	naiveLoss = iota
	naiveDuplicate
	naiveCrash
	naiveRestart
)

// spend returns a copy of a state that has paid for a fault, or nil if its budget is used up.
func (n *naive) spend(from naiveState, fault int) naiveState {
	f, spent := &n.settings.Faults, 0
	if i := from.find(ir.Environment); i >= 0 {
		spent = from[i].Spent[fault]
	}
	switch budget := []ir.Budget{f.Lose, f.Duplicate, f.Crash, f.Restart}[fault]; budget {
	case ir.Any:
		return from.clone()
	case ir.Budget(spent):
		return nil
	}
	state, environment := from.clone().environment()
	environment.Spent[fault]++
	return state
}

// faults returns the successors of a state by a fault.
func (n *naive) faults(from naiveState) (next []naiveOutcome) {
	for actor, own := range from {
		if !n.settings.Faults.Possible() || own.Number == ir.Environment || own.Life != ir.Alive {
			continue
		}
		for _, i := range n.offers(from, &own) {
			if own.isLocal(own.Mailbox[i]) {
				continue
			}
			if state := n.spend(from, naiveLoss); state != nil {
				state[actor].Mailbox = slices.Delete(state[actor].Mailbox, i, i+1)
				next = append(next, reached(state)...)
			}
			if state := n.spend(from, naiveDuplicate); state != nil {
				next = append(next, n.take(state, actor, i, true)...)
			}
		}
		if !n.faulty(own.Number) {
			continue
		}
		if state := n.spend(from, naiveCrash); state != nil {
			// Under floating time an actor's clock can be ahead. A crash ends the work that put it there.
			now := slices.MinFunc(from[:len(n.program.Instances)], func(a, b naiveActor) int { return cmp.Compare(a.Clock, b.Clock) }).Clock
			state[actor] = naiveActor{Number: own.Number, Life: ir.Crashed, Vars: state[actor].Vars, Clock: now}
			next = append(next, reached(state)...)
		}
		if state := n.spend(from, naiveRestart); state != nil {
			next = append(next, n.restart(state, actor)...)
		}
	}
	return next
}

func lineage(class *ir.Class) []string { return append([]string{class.Name}, class.Ancestors...) }

func (n *naive) faulty(number int) bool {
	list := n.settings.Faults.Faulty
	names := append(lineage(n.program.ClassOf(number)), n.program.Name(number))
	return len(list) == 0 || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(list, name) })
}

func (n *naive) restart(state naiveState, actor int) []naiveOutcome {
	class, before := n.program.ClassOf(actor), state[actor].Vars
	restore := func(state naiveState) []naiveOutcome {
		for v, variable := range class.Vars {
			for _, name := range lineage(class) {
				if slices.Contains(n.settings.Faults.Durable, name+"."+variable.Name) {
					copy(state[actor].Vars[v], before[v])
				}
			}
		}
		return reached(state)
	}
	clock := state[actor].Clock
	state[actor] = n.fresh(actor)
	state[actor].Clock, state[actor].Began = clock, clock
	restore(state)
	return then(n.start(state, actor), restore)
}
