package order

// The cycle proviso.
//
// An actor that loops by itself is a stubborn set in every state of its loop, so a search
// could follow it for ever and ignore the others. The usual cure asks whether a step closes a
// cycle on the search's stack, which a parallel breadth-first search does not have. So the
// proviso is static. Some steps are proviso steps, chosen so that every cycle of states has
// one, and no stubborn set may hold one. Every cycle of the reduced graph then has a state
// that is fully expanded.
//
// A cycle of states either takes messages, and then it also sends them again, along a cycle
// of the graph of which handler sends what; or it stays inside handlers, which then have loops.

import (
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
)

// isProvisoStep reports whether an actor's next step is a proviso step: it takes a message that
// was chosen to break a cycle of messages, or it stays inside a function that has a loop.
func (r *Reducer) isProvisoStep(n *local.Node, actor int, step *local.Step) bool {
	own := &n.Actors[actor]
	if !own.Busy() {
		return r.footprints.points[r.messagePoint(own.Box[0])].proviso
	}
	for _, point := range r.framePoints(actor, own.Core) {
		if r.footprints.points[point].loops {
			for i := range step.Outcomes {
				if after := step.Outcomes[i].Core; after != nil && len(after.Frame) > 0 {
					return true
				}
			}
		}
	}
	return false
}

// markProviso marks the target of each back edge in the graph of messages, which breaks all
// its cycles. The actors of one orbit are marked alike, because the symmetry reduction can
// close a cycle with a renaming. It reports false if the graph is too large.
func (f *Footprints) markProviso(roots int, orbits []int) bool {
	type handler struct {
		orbit int
		fn    int32
	}
	handlerOf := func(p int32) handler { return handler{orbits[f.points[p].actor], f.points[p].site.Func} }
	proviso := map[handler]bool{}
	depthFirst(len(f.points), roots, f.sentBy, func(p int32) { proviso[handlerOf(p)] = true })
	for p := range f.points {
		f.points[p].proviso = proviso[handlerOf(int32(p))]
	}
	return f.visits <= maxVisits
}

// sentBy returns the entry points of the messages that a handler can send, also from its calls.
func (f *Footprints) sentBy(entry int32) []int32 {
	var sent []int32
	seen := map[int32]bool{entry: true}
	for todo := []int32{entry}; len(todo) > 0 && f.visits <= maxVisits; todo = todo[1:] {
		f.visits++
		p := &f.points[todo[0]]
		within := p.next
		if p.sends {
			sent = append(sent, p.entered...)
		} else {
			within = slices.Concat(within, p.entered)
		}
		for _, next := range within {
			if !seen[next] {
				seen[next], todo = true, append(todo, next)
			}
		}
	}
	return sent
}

// depthFirst searches a graph of n nodes from the nodes 0 to roots-1. It returns the nodes that
// it reaches in post-order, and calls backEdge with the target of each edge that closes a cycle.
func depthFirst(n, roots int, edges func(int32) []int32, backEdge func(int32)) []int32 {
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
			backEdge(next)
		} else if !seen[next] {
			seen[next], open[next], stack = true, true, append(stack, visit{next, edges(next)})
		}
	}
	return order
}

// markLoops marks the points of each function that jumps backwards. A suspended handler
// can only return to the same state while such a function stays on its call stack.
func (f *Footprints) markLoops() {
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
