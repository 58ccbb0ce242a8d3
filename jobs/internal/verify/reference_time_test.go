package verify

import (
	"math"
	"slices"

	"acton/internal/ir"
)

// This part of the naive checker has time. All times are absolute, and only the key of a
// state shifts them. Under global time every actor's clock shows the one time.

const never = math.MaxInt64

func (a *naiveActor) read(reading ir.Reading) ir.Value {
	switch reading {
	case ir.Now:
		return a.Clock
	case ir.Arrival:
		return a.Current.Arrival
	case ir.Deadline:
		return a.Current.Deadline
	default:
		return a.Began - a.Current.Arrival
	}
}

func (a *naiveActor) earliest() int64 {
	earliest := int64(never)
	for _, m := range a.Mailbox {
		earliest = min(earliest, m.Arrival)
	}
	return earliest
}

// ready returns when an actor can next step.
func (a *naiveActor) ready() int64 {
	if !a.idle() {
		return a.Strands[0].Resume
	}
	return max(a.Clock, a.earliest())
}

func (s naiveState) soonest() int64 {
	soonest := int64(never)
	for i := range s {
		soonest = min(soonest, s[i].ready())
	}
	return soonest
}

// advance moves a clock that is behind a time up to it, and the timers with it.
func (n *naive) advance(a *naiveActor, to int64) {
	if a.Number == ir.Environment {
		return
	}
	for v, variable := range n.program.ClassOf(a.Number).Vars {
		if variable.Timer && a.Life == ir.Alive && a.Vars[v][0] != -1 {
			a.Vars[v][0] += max(0, to-a.Clock)
		}
	}
	a.Clock = max(a.Clock, to)
}

func (n *naive) raiseClocks(state naiveState) {
	to := state.soonest()
	if to == never {
		to = 0
		for _, a := range state {
			to = max(to, a.Clock)
		}
	}
	for i := range state {
		n.advance(&state[i], to)
	}
}

// origin returns the time from which a state's key counts.
func (n *naive) origin(state naiveState) int64 {
	if n.settings.Time == "" || n.absolute && (n.settings.Time == ir.TimeGlobal || state.soonest() != never) {
		return 0
	}
	return state[0].Clock
}

func rank(priority *int) int {
	if priority == nil {
		return math.MaxInt
	}
	return *priority
}

func (n *naive) handlerRank(a *naiveActor, m naiveMessage) int {
	class := n.program.ClassOf(a.Number)
	return rank(class.Funcs[class.Handlers[m.Index]].Priority)
}

// timedOffers lists the earliest messages whose handlers have the best priority.
func (n *naive) timedOffers(a *naiveActor) (offered []int) {
	for i, m := range a.Mailbox {
		better := func(other naiveMessage) bool {
			return other.Arrival < m.Arrival || other.Arrival == m.Arrival && n.handlerRank(a, other) < n.handlerRank(a, m)
		}
		if !slices.ContainsFunc(a.Mailbox, better) {
			offered = append(offered, i)
		}
	}
	return offered
}

func (n *naive) actorRank(a *naiveActor) int {
	switch {
	case n.program.GlobalPriority && a.idle():
		return n.handlerRank(a, a.Mailbox[n.timedOffers(a)[0]])
	case n.program.GlobalPriority:
		return n.handlerRank(a, a.Current)
	case ir.IsMade(a.Number):
		return rank(nil)
	}
	return rank(n.program.Instances[a.Number].Priority)
}

// hasTurn reports whether an actor can step now, and no other that can has a better priority.
func (n *naive) hasTurn(state naiveState, a *naiveActor) bool {
	soonest := state.soonest()
	return a.ready() == soonest && soonest == a.Clock && !slices.ContainsFunc(state, func(other naiveActor) bool {
		return other.ready() == soonest && n.actorRank(&other) < n.actorRank(a)
	})
}

func (n *naive) timedSteps(from naiveState) (next []naiveOutcome) {
	if soonest := from.soonest(); soonest != never && soonest > from[0].Clock {
		state := from.clone()
		for i := range state {
			n.advance(&state[i], soonest)
		}
		return reached(state)
	}
	for actor, a := range from {
		if !a.idle() && n.hasTurn(from, &a) {
			next = append(next, n.resume(from, actor, 0)...)
		}
		for _, i := range n.offers(from, &a) {
			next = append(next, n.take(from.clone(), actor, i, false)...)
		}
	}
	return next
}
