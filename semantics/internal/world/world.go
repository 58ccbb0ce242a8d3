// Package world holds the rules that join the steps of single actors into the steps of a
// whole state: what is on offer, making and collecting actors, replies, time and faults.
//
// One step of a state is one Offer that is taken. It may be made of several outcomes of
// package local, because a step that asks a query is answered here and goes on at once, and a
// new actor runs its constructor inside its creator's step. Each of those parts is memoized.
//
// The same rules serve a search and a real run. They work on unpacked states; package pack
// repeats their common cases on packed words, and comes here for the rest.
package world

import (
	"cmp"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Rules are the rules of one model, for one goroutine.
type Rules struct {
	*local.Stepper
	// Collects says that unreachable actors are dropped. Waits says that actors can wait for replies.
	Collects, Waits bool
	Timed           bool

	forks     bool
	maxActors int
	records   bool     // nodes keep their events
	faulty    []bool   // by instance
	allFaulty []bool   // by class: for the actors made at run time
	durable   [][]bool // by class and variable
	timeouts  []int    // by class: its timeout message, or -1

	// current is the state in which the interpreter is about to run, for the real room of mailboxes.
	current struct {
		node          *local.Node
		slot, ownRoom int
		starts        bool // the constructors of main are running
	}
	offers  []Offer
	slots   []int
	indexes []int
	strands []vm.Strand
	reached []bool
	waits   []Wait
	words   []ir.Value
	spent   [budgets]struct{ before, after *local.Core }
	shifted [1 << 10]shiftedMessage
}

// New returns the rules for a stepper.
func New(s *local.Stepper) *Rules {
	p := s.Program
	r := &Rules{
		Stepper: s, Timed: s.Settings.Time != "", maxActors: cmp.Or(s.Settings.MaxActors, ir.DefaultMaxActors),
		records: s.Real || s.Detail != space.NoLabels,
	}
	if s.General {
		r.Collects, r.Waits, r.forks = p.Uses(ir.New) && !p.Uses(ir.AllActors), p.Uses(ir.Await, ir.Fork), p.Uses(ir.Fork)
	}
	// A job has refused wrong names by now.
	r.faulty, r.allFaulty, _ = p.Faulty(s.Settings.Faults.Faulty)
	r.durable, _ = p.Durable(s.Settings.Faults.Durable)
	for _, class := range p.Classes {
		r.timeouts = append(r.timeouts, -1)
		for message := range class.Handlers {
			if p.Messages[message].Timeout {
				r.timeouts[len(r.timeouts)-1] = message
			}
		}
	}
	return r
}

// Successors implements local.Next.
func (r *Rules) Successors(n *local.Node, emit func(*local.Node)) {
	// Taking an offer may list those of another state, so this list is set aside meanwhile.
	offers := r.Offers(r.offers[:0], n)
	r.offers = nil
	for i := 0; i < len(offers) && !r.Interrupted; i++ {
		r.Apply(n, &offers[i], emit)
	}
	r.offers = offers
}

// Blank returns the state before any constructor has run.
func (r *Rules) Blank() *local.Node {
	n := &local.Node{}
	for slot, instance := range r.Program.Instances {
		core := r.Absent(slot)
		if !instance.Unborn {
			core = r.Core(slot, r.bound(slot), nil)
		}
		n.Actors = append(n.Actors, local.Actor{Core: core})
	}
	if r.General {
		n.Actors = append(n.Actors, local.Actor{Core: r.Core(r.Environment(), make([]ir.Value, budgets), nil)})
	}
	return n
}

// bound returns the variables of an instance with only its bindings set.
func (r *Rules) bound(slot int) []ir.Value {
	class := r.Actors[slot].Class
	vars := make([]ir.Value, class.Size())
	for v, actor := range r.Program.Instances[slot].Bindings {
		vars[class.Offsets[v]] = actor
	}
	return vars
}
