package order

import (
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// MostActors is how many instances fit the bit sets of Futures.
	MostActors = 64
	// A model that needs more than this to analyse goes without Futures.
	mostEdges = 200_000
	mostWork  = 30_000_000
	// From manySends on, a count of sends is taken to have no bound.
	manySends = 64
	unbounded = 1 << 30
)

// Futures bound what work can lead to, through any chain of messages. They follow
// the code with what never changes (bindings, constants, the sender) and take both
// ways at any other branch. They are read-only once made.
type Futures struct {
	store  *local.Store
	fixed  [][][]ir.Value
	index  map[place]int32
	points []point
	// effects[a][p] is what can follow from point p while actor a takes no step.
	effects [][]effect
}

// place is an instruction as one actor runs it.
type place struct {
	actor  int
	site   vm.Site
	sender ir.Value // Nobody if it is unknown or has no use
}

type point struct {
	place
	next   []int32 // one of these follows
	starts []int32 // and one of these is called, or sent to its actor
	sends  bool
	loops  bool // its function can come back to where it was
	sticky bool // for a handler's first point: taking its message is a sticky step
}

type effect struct {
	mailboxes uint64 // that can be sent to
	count     int32  // the most sends to a's
}

// NewFutures analyses a model, or returns nil if it is too large. Instances of one
// orbit are interchangeable.
func NewFutures(store *local.Store, initial []*local.Node, orbits []int) *Futures {
	if len(store.Actors) > MostActors {
		return nil
	}
	f := &Futures{store: store, fixed: store.Fixed(initial), index: map[place]int32{}}
	for _, n := range initial {
		for _, actor := range n.Actors {
			for _, m := range actor.Box {
				f.add(f.entry(m.To, m.Index, m.Sender))
			}
		}
	}
	roots, edges := len(f.points), 0
	for p := 0; p < len(f.points); p++ {
		f.link(p)
		if edges += len(f.points[p].next) + len(f.points[p].starts); edges > mostEdges {
			return nil
		}
	}
	order := f.markSticky(roots, orbits)
	f.markLoops()
	work := 0
	for actor := range store.Actors {
		effects := make([]effect, len(f.points))
		for f.relax(actor, order, effects) {
			if work += edges; work > mostWork {
				return nil
			}
		}
		f.effects = append(f.effects, effects)
	}
	return f
}

func (f *Futures) at(actor int, site vm.Site, sender ir.Value) place {
	if !f.store.Actors[actor].Class.Live.Before[site.Func][site.PC].Sender() {
		sender = ir.Nobody
	}
	return place{actor: actor, site: site, sender: sender}
}

func (f *Futures) entry(actor, message int, sender ir.Value) place {
	return f.at(actor, vm.Site{Func: int32(f.store.Actors[actor].Class.Handlers[message])}, sender)
}

func (f *Futures) find(p place) int32 {
	if point, ok := f.index[p]; ok {
		return point
	}
	return -1
}

func (f *Futures) add(p place) int32 {
	if f.find(p) < 0 {
		f.index[p], f.points = int32(len(f.points)), append(f.points, point{place: p})
	}
	return f.index[p]
}

// link finds what follows a point.
func (f *Futures) link(index int) {
	p := f.points[index]
	fn := f.store.Actors[p.actor].Class.Funcs[p.site.Func]
	if int(p.site.PC) == len(fn.Code) {
		return
	}
	in, next := &fn.Code[p.site.PC], fn.Next(int(p.site.PC))
	known := knowledge{fixed: f.fixed[p.actor], self: ir.ActorValue(p.actor), sender: p.sender, fn: fn, program: f.store.Program}
	switch in.Code {
	case ir.Branch:
		if value, ok := known.value(in.X); ok {
			next = next[1-value:][:1]
		}
	case ir.Call:
		p.starts = append(p.starts, f.add(f.at(p.actor, vm.Site{Func: int32(in.Index)}, p.sender)))
	case ir.Send:
		p.sends = true
		receivers := known.actors(in.X, 0)
		for to := range f.store.Actors {
			if _, handles := f.store.Actors[to].Class.Handlers[in.Index]; handles && receivers&(1<<to) != 0 {
				p.starts = append(p.starts, f.add(f.entry(to, in.Index, known.self)))
			}
		}
	default:
	}
	for _, pc := range next {
		p.next = append(p.next, f.add(f.at(p.actor, vm.Site{Func: p.site.Func, PC: int32(pc)}, p.sender)))
	}
	f.points[index] = p
}

// relax makes one pass over the points, and reports whether any effect grew.
func (f *Futures) relax(still int, order []int32, effects []effect) bool {
	grew := false
	for _, index := range order {
		p := &f.points[index]
		if p.actor == still {
			continue
		}
		var rest, started effect
		for _, next := range p.next {
			rest = either(rest, effects[next])
		}
		for _, start := range p.starts {
			e := effects[start]
			if to := f.points[start].actor; p.sends {
				if e.mailboxes |= 1 << to; to == still {
					e.count = 1
				}
			}
			started = either(started, e)
		}
		both := effect{mailboxes: rest.mailboxes | started.mailboxes, count: unbounded}
		if sum := int(rest.count) + int(started.count); sum < manySends {
			both.count = int32(sum)
		}
		grew, effects[index] = grew || both != effects[index], both
	}
	return grew
}

func either(a, b effect) effect {
	return effect{mailboxes: a.mailboxes | b.mailboxes, count: max(a.count, b.count)}
}

// markSticky marks enough messages that every cycle of messages has one, alike for
// interchangeable actors. It returns the points, each after most of those that it leads to.
func (f *Futures) markSticky(roots int, orbits []int) []int32 {
	type handler struct {
		orbit int
		fn    int32
	}
	handlerOf := func(p int32) handler { return handler{orbits[f.points[p].actor], f.points[p].site.Func} }
	sticky := map[handler]bool{}
	depthFirst(len(f.points), roots, f.sentBy, func(p int32) { sticky[handlerOf(p)] = true })
	for p := range f.points {
		f.points[p].sticky = sticky[handlerOf(int32(p))]
	}
	all := func(p int32) []int32 { return slices.Concat(f.points[p].next, f.points[p].starts) }
	return depthFirst(len(f.points), roots, all, func(int32) {})
}

// sentBy returns the first points of the messages that a handler can send.
func (f *Futures) sentBy(entry int32) []int32 {
	var sent []int32
	seen := map[int32]bool{entry: true}
	for todo := []int32{entry}; len(todo) > 0; todo = todo[1:] {
		p := &f.points[todo[0]]
		within := p.next
		if p.sends {
			sent = append(sent, p.starts...)
		} else {
			within = slices.Concat(within, p.starts)
		}
		for _, next := range within {
			if !seen[next] {
				seen[next], todo = true, append(todo, next)
			}
		}
	}
	return sent
}

// depthFirst returns what the first roots of n nodes reach, in post-order, and
// calls closes with the target of each edge that closes a cycle.
func depthFirst(n, roots int, edges func(int32) []int32, closes func(int32)) []int32 {
	type visit struct {
		node int32
		rest []int32
	}
	var order []int32
	seen, open := make([]bool, n), make([]bool, n)
	stack := []visit{{node: -1}}
	for root := range roots {
		stack[0].rest = append(stack[0].rest, int32(root))
	}
	for top := 0; top > 0 || len(stack[0].rest) > 0; top = len(stack) - 1 {
		v := &stack[top]
		if len(v.rest) == 0 {
			open[v.node], order, stack = false, append(order, v.node), stack[:top]
			continue
		}
		next := v.rest[0]
		if v.rest = v.rest[1:]; open[next] {
			closes(next)
		} else if !seen[next] {
			seen[next], open[next], stack = true, true, append(stack, visit{next, edges(next)})
		}
	}
	return order
}

// markLoops marks the points of each function that jumps backwards. A frame that
// comes back to where it was has such a function in it all the while.
func (f *Futures) markLoops() {
	loops := map[*ir.Func]bool{}
	for i := range f.points {
		p := &f.points[i]
		fn := f.store.Actors[p.actor].Class.Funcs[p.site.Func]
		if _, known := loops[fn]; !known {
			loops[fn] = false
			for pc, in := range fn.Code {
				loops[fn] = loops[fn] || len(in.Targets) > 0 && slices.Min(in.Targets) <= pc
			}
		}
		p.loops = loops[fn]
	}
}
