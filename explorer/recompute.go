package explorer

import (
	"errors"
	"slices"

	"acton/internal/graph"
	"acton/internal/space"
)

// DropEdges frees the graph's edges, and makes it compute those of a state when they are asked
// for. That takes a few times as long, and about a fifth of the memory.
func (b *Builder) DropEdges() {
	g := b.graph
	if g.Computed != nil {
		return
	}
	r := &recomputer{Builder: b, batch: space.Batch{Ordered: true, Labelled: true}, expander: b.system.NewExpander()}
	fails := slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return e.To == graph.Failed })
	g.Computed = &graph.Computed{Expanded: g.Expanded(), Transitions: len(g.Edges), Fails: fails, Out: r.out}
	g.First, g.Edges = nil, nil
	b.numbering.reserve(0, b.numbering.words) // a finished graph has given up its index
}

// recomputer expands states again. It keeps the edges of a few consecutive states.
type recomputer struct {
	*Builder
	expander space.Expander
	batch    space.Batch
	from     uint32
	first    []int // where the edges of each of those states start, and where the last end
	edges    []graph.Edge
	streak   uint32 // how many times in a row a state was asked for just after those
}

// errNotRecomputed is the cause where the system was interrupted, as it gives no other sign.
var errNotRecomputed = errors.New("the search was interrupted while it computed a state's steps again")

func (r *recomputer) out(state uint32) []graph.Edge {
	if int(state-r.from)+1 >= len(r.first) && !r.fill(state) {
		r.first, r.graph.Computed.Err = nil, errNotRecomputed
		return nil
	}
	return r.edges[r.first[state-r.from]:r.first[state-r.from+1]]
}

// fill expands a state, and also the following ones if the caller seems to be taking them in order.
func (r *recomputer) fill(state uint32) bool {
	n := &r.numbering
	if r.streak++; state-r.from > uint32(len(r.first)) {
		r.streak = 0
	}
	wanted := min(1<<min(r.streak/2, 6), r.graph.Expanded()-int(state))
	if wanted <= 0 {
		return false
	}
	r.batch.Reset(n.words)
	done := r.expander.Expand(n.states[int(state)*n.words:][:wanted*n.words], &r.batch)
	known := len(n.states)
	r.numbers = n.number(r.numbers[:0], r.batch.Next)
	r.from, r.first, r.edges = state, append(r.first[:0], 0), r.edges[:0]
	for steps, numbers := r.batch.Steps, r.numbers; len(r.first) <= done; r.first = append(r.first, len(r.edges)) {
		r.edges, steps, numbers = appendEdges(r.edges, int32(len(r.first)-1), steps, numbers)
	}
	return done > 0 && len(n.states) == known
}
