package order

import (
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// pending is work that an actor has before it: a queued message, or the rest of a function on
// the call stack of its suspended handler.
type pending struct {
	point int32
	owner int32
}

// pointCache maps the interned numbers of one actor's messages and cores to their points.
type pointCache struct {
	messages []int32 // a point plus one, so that zero means "not looked up yet"
	frames   [][]int32
}

// listPending lists the pending work of a state in r.pending. It reports false if the analysis
// has no point for some of it, and then nothing is known about dependence.
func (r *Reducer) listPending(n *local.Node) bool {
	r.pending = r.pending[:0]
	for i := range n.Actors {
		actor := &n.Actors[i]
		if actor.Busy() {
			for _, point := range r.framePoints(i, actor.Core) {
				if r.pending = append(r.pending, pending{point, int32(i)}); point < 0 {
					return false
				}
			}
		}
		r.scanned += len(actor.Box)
		for _, m := range actor.Box {
			point := r.messagePoint(m)
			if r.pending = append(r.pending, pending{point, int32(i)}); point < 0 {
				return false
			}
		}
	}
	return true
}

func (r *Reducer) messagePoint(m *local.Message) int32 {
	known := &r.points[m.To].messages
	if more := int(m.ID) + 1 - len(*known); more > 0 {
		*known = append(*known, make([]int32, more)...)
	}
	if (*known)[m.ID] == 0 {
		(*known)[m.ID] = r.footprints.find(r.footprints.entry(m.To, m.Index, m.Sender)) + 1
	}
	return (*known)[m.ID] - 1
}

func (r *Reducer) framePoints(actor int, core *local.Core) []int32 {
	known := &r.points[actor].frames
	if more := int(core.ID) + 1 - len(*known); more > 0 {
		*known = append(*known, make([][]int32, more)...)
	}
	if (*known)[core.ID] == nil {
		for _, site := range r.s.Actors[actor].Class.Sites(core.Frame) {
			(*known)[core.ID] = append((*known)[core.ID], r.footprints.find(r.footprints.at(actor, site, core.Frame[0])))
		}
	}
	return (*known)[core.ID]
}

const everyone = ^uint64(0)

// dependentsOf returns the actors whose pending work can lead to a step that is dependent on
// this actor's next step, while this actor stands still. listPending must have seen the state.
func (r *Reducer) dependentsOf(n *local.Node, actor int, step *local.Step) uint64 {
	targets, safe := r.targets(n, actor, step)
	if !safe {
		return everyone
	}
	own := &n.Actors[actor]
	frees := !own.Busy() || r.s.Program.KeepsSlot
	var dependents, senders uint64
	arrivals, reach := 0, r.footprints.reach[actor]
	for _, work := range r.pending {
		if f := &reach[work.point]; int(work.owner) != actor {
			if f.mailboxes&targets != 0 {
				dependents |= 1 << work.owner
			}
			if f.count > 0 {
				senders, arrivals = senders|1<<work.owner, arrivals+int(f.count)
			}
		}
	}
	// Freeing a slot early would hide an overflow or a drop, if the mailbox can fill.
	if frees && arrivals > r.s.Room(actor, own) {
		dependents |= senders
	}
	return dependents
}

// targets returns the mailboxes that a step can send to. The step is safe if it is invisible, it
// cannot fail, and all that it sends finds room. A step that is not safe is dependent on all others.
func (r *Reducer) targets(n *local.Node, actor int, step *local.Step) (targets uint64, safe bool) {
	for i := range step.Outcomes {
		o := &step.Outcomes[i]
		if o.Fault != vm.NoFault {
			return 0, false
		}
		var fitted uint64
		for s := range o.Sends {
			to := o.Sends[s].To
			if fitted>>to&1 == 0 && !r.fits(n.Actors[to], to, actor, o) {
				return 0, false
			}
			fitted |= 1 << to
		}
		targets |= fitted
	}
	return targets, !step.Visible
}

// fits reports whether a mailbox has room for all that an actor's outcome sends it.
func (r *Reducer) fits(receiver local.Actor, to, actor int, o *local.Outcome) bool {
	room := r.s.Room(to, &receiver)
	if to == actor {
		room = r.s.Take(to, &receiver)
	}
	for s := 0; s < len(o.Sends) && room >= 0 && room < len(o.Sends)-s; s++ {
		if o.Sends[s].To == to {
			room--
		}
	}
	return room >= 0
}
