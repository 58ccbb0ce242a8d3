package order

import (
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// item is work that an actor has before it: a queued message, or a function of its frame.
type item struct {
	point int32
	owner int32
}

// itemCache spares a worker the look-up of an actor's points, by interned number.
type itemCache struct {
	messages []int32 // a point plus one
	frames   [][]int32
}

// gather lists the items of a state, and reports whether the futures know them all.
func (r *Reducer) gather(n *local.Node) bool {
	r.items = r.items[:0]
	for i := range n.Actors {
		actor := &n.Actors[i]
		if actor.Busy() {
			for _, point := range r.framePoints(i, actor.Core) {
				if r.items = append(r.items, item{point, int32(i)}); point < 0 {
					return false
				}
			}
		}
		r.scanned += len(actor.Box)
		for _, m := range actor.Box {
			point := r.messagePoint(m)
			if r.items = append(r.items, item{point, int32(i)}); point < 0 {
				return false
			}
		}
	}
	return true
}

func (r *Reducer) messagePoint(m *local.Message) int32 {
	known := &r.cache[m.To].messages
	if more := int(m.ID) + 1 - len(*known); more > 0 {
		*known = append(*known, make([]int32, more)...)
	}
	if (*known)[m.ID] == 0 {
		(*known)[m.ID] = r.futures.find(r.futures.entry(m.To, m.Index, m.Sender)) + 1
	}
	return (*known)[m.ID] - 1
}

func (r *Reducer) framePoints(actor int, core *local.Core) []int32 {
	known := &r.cache[actor].frames
	if more := int(core.ID) + 1 - len(*known); more > 0 {
		*known = append(*known, make([][]int32, more)...)
	}
	if (*known)[core.ID] == nil {
		for _, site := range r.s.Actors[actor].Class.Sites(core.Frame) {
			(*known)[core.ID] = append((*known)[core.ID], r.futures.find(r.futures.at(actor, site, core.Frame[0])))
		}
	}
	return (*known)[core.ID]
}

// sticky reports whether a step can be the one that closes a cycle of states.
func (r *Reducer) sticky(n *local.Node, actor int, step *local.Step) bool {
	own := &n.Actors[actor]
	if !own.Busy() {
		return r.futures.points[r.messagePoint(own.Box[0])].sticky
	}
	for _, point := range r.framePoints(actor, own.Core) {
		if r.futures.points[point].loops {
			for i := range step.Outcomes {
				if after := step.Outcomes[i].Core; after != nil && len(after.Frame) > 0 {
					return true
				}
			}
		}
	}
	return false
}

const everyone = ^uint64(0)

// rivals returns the actors whose work, while this one stands still, can lead to a
// step that does not commute with its next. The items must have been gathered.
func (r *Reducer) rivals(n *local.Node, actor int, step *local.Step) uint64 {
	targets, plain := r.targets(n, actor, step)
	if !plain {
		return everyone
	}
	own := &n.Actors[actor]
	frees := !own.Busy() || r.s.Program.KeepsSlot
	var rivals, senders uint64
	arrivals, effects := 0, r.futures.effects[actor]
	for _, item := range r.items {
		if effect := &effects[item.point]; int(item.owner) != actor {
			if effect.mailboxes&targets != 0 {
				rivals |= 1 << item.owner
			}
			if effect.count > 0 {
				senders, arrivals = senders|1<<item.owner, arrivals+int(effect.count)
			}
		}
	}
	// Freeing a slot early would hide an overflow or a drop, if the mailbox can fill.
	if frees && arrivals > r.s.Room(actor, own) {
		rivals |= senders
	}
	return rivals
}

// targets returns the mailboxes that a step can send to. The step is plain if no
// property sees it, it cannot fail, and all that it sends finds room.
func (r *Reducer) targets(n *local.Node, actor int, step *local.Step) (targets uint64, plain bool) {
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
