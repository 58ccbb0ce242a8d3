package explorer

import (
	"context"
	"math"
	"slices"

	"acton/internal/graph"
	"acton/internal/host"
	"acton/internal/result"
	"acton/internal/space"
)

// numbering gives states the numbers of a breadth-first walk. Unlike the visited
// set it must answer "which number", at once, so it is one table in memory.
type numbering struct {
	words   int
	states  []uint64
	slots   []uint64 // for each: the number plus one, then the state
	size    int
	touched uint64
}

func (n *numbering) count() int { return len(n.states) / n.words }

func (n *numbering) home(state []uint64) int {
	return int(space.Hash(state)>>32*uint64(n.size)>>32) * (n.words + 1)
}

// slot returns where a state is, or where it belongs.
func (n *numbering) slot(state []uint64, at int) []uint64 {
	for {
		slot := n.slots[at:][:n.words+1]
		if slot[0] == 0 || slot[1] == state[0] && slices.Equal(slot[2:], state[1:]) {
			return slot
		}
		if at += n.words + 1; at == len(n.slots) {
			at = 0
		}
	}
}

// reserve makes room for more states, of a width that may be greater.
func (n *numbering) reserve(more, words int) {
	need := n.count() + more
	if words == n.words && need < n.size*2/3 {
		return
	}
	old, oldWords := n.slots, n.words
	if words != n.words {
		n.states, n.words = space.Widen(nil, n.states, n.words, words), words
	}
	n.size = 3*need + 64
	n.slots = host.Huge[uint64](n.size * (words + 1))
	state := make([]uint64, words)
	for ; len(old) > 0; old = old[oldWords+1:] {
		if old[0] != 0 {
			copy(state, old[1:oldWords+1])
			copy(n.slot(state, n.home(state)), old[:oldWords+1])
		}
	}
}

// number appends the number of each state, and gives the new ones theirs.
func (n *numbering) number(numbers []uint32, states []uint64) []uint32 {
	n.reserve(len(states)/n.words, n.words)
	var homes [64]int
	for part := range slices.Chunk(states, len(homes)*n.words) {
		count := len(part) / n.words
		for i := range count {
			homes[i] = n.home(part[i*n.words:][:n.words])
		}
		for _, home := range homes[:count] {
			n.touched += n.slots[home] // so that the cache misses overlap
		}
		for i, home := range homes[:count] {
			state := part[i*n.words:][:n.words]
			slot := n.slot(state, home)
			if slot[0] == 0 {
				n.states = append(grown(n.states, n.words), state...)
				slot[0] = uint64(n.count())
				copy(slot[1:], state)
			}
			numbers = append(numbers, uint32(slot[0]-1))
		}
	}
	return numbers
}

// grown doubles a large slice where append would add a quarter, and copy it again and again.
func grown[T uint32 | uint64 | graph.Edge](list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	return append(host.Huge[T](2 * (len(list) + more))[:0], list...)
}

// Number fills in a graph's First, Edges, States and Cut. It returns the number of
// each initial state, and all the states, each as wide as the system is by then.
func Number(ctx context.Context, system space.System, limits result.Limits, gauge *space.Gauge, g *graph.Graph) (initial []uint32, states []uint64) {
	n := &numbering{words: system.Words()}
	initial = n.number(nil, system.Initial())
	expander, batch := system.NewExpander(), &space.Batch{Ordered: true, Labelled: true}
	var numbers []uint32
	g.First = []uint32{0}
	layerEnd := n.count()
	for next := 0; next < n.count(); next = g.Expanded() {
		if g.Cut = n.check(ctx, system, limits, g); g.Cut != nil {
			break
		}
		chunk := min(layerEnd-next, chunkStates)
		if limits.MaxStates > 0 { // go one by one near the limit, so that the cut is always at the same state
			chunk = min(chunk, 1+int(limits.MaxStates-int64(n.count()))/space.Full)
		}
		batch.Reset(n.words)
		done := expander.Expand(n.states[next*n.words:][:chunk*n.words], batch)
		known := n.count()
		numbers = n.number(numbers[:0], batch.Next)
		if limits.MaxStates > 0 && int64(n.count()) > limits.MaxStates {
			n.states, g.Cut = n.states[:known*n.words], space.TooManyStates(limits.MaxStates)
			break
		}
		addEdges(g, batch, done, numbers)
		n.reserve(0, system.Words())
		if g.Expanded() >= layerEnd {
			layerEnd = n.count()
			gauge.Depth.Add(1)
		}
		gauge.States.Store(int64(n.count()))
		gauge.Transitions.Store(int64(len(g.Edges)))
		gauge.Frontier.Store(int64(n.count() - g.Expanded()))
	}
	g.States = n.count()
	return initial, space.Widen(nil, n.states, n.words, system.Words())
}

func addEdges(g *graph.Graph, batch *space.Batch, states int, numbers []uint32) {
	steps := batch.Steps
	edges, first := grown(g.Edges, len(steps)), grown(g.First, states)
	for state := range int32(states) {
		for ; len(steps) > 0 && steps[0].State == state; steps = steps[1:] {
			edge := graph.Edge{To: graph.Failed, Label: steps[0].Label}
			if !steps[0].Failed {
				edge.To, numbers = numbers[0], numbers[1:]
			}
			edges = append(edges, edge)
		}
		first = append(first, uint32(len(edges)))
	}
	g.Edges, g.First = edges, first
}

func (n *numbering) check(ctx context.Context, system space.System, limits result.Limits, g *graph.Graph) error {
	// While a list doubles, the old one is still there.
	held := 2 * int64(8*(len(n.states)+len(n.slots)+len(g.Edges))+4*len(g.First))
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case processBytes+held+system.Bytes() > limits.Memory:
		return space.OutOfMemory("the state graph, which cannot move to disk", limits.Memory)
	case len(g.Edges) > math.MaxInt32:
		return &space.Cutoff{Reason: "the state graph has more than 2 billion edges", Advice: []string{"Make the model smaller."}}
	}
	return nil
}
