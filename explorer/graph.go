package explorer

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"acton/internal/graph"
	"acton/internal/result"
	"acton/internal/space"
)

// Number fills in a graph's First, Edges, States and Cut. It returns the number of
// each initial state, and all the states, each as wide as the system is by then.
// A good guess at the graph's size saves copying; it may be zero, or wrong.
func Number(
	ctx context.Context, system space.System, limits result.Limits, guess result.Counts, gauge *space.Gauge, g *graph.Graph,
) (initial []uint32, states []uint64) {
	b, initial := NewBuilder(system, g)
	b.Grow(ctx, Growth{Expanded: math.MaxInt, Limits: limits, Guess: guess, Gauge: gauge})
	return initial, b.States()
}

// Builder builds a state graph breadth first, in as many stages as its caller likes. The graph
// does not depend on the stages. One goroutine expands states, while another numbers their
// successors in order.
type Builder struct {
	numbering numbering
	graph     *graph.Graph
	system    space.System
	expander  space.Expander
	spare     chan *chunk
	numbers   []uint32
	layerEnd  int
	depth     int64
	final     bool // the graph can grow no more

	ctx    context.Context
	growth Growth
}

// Growth says how far a Builder goes in one stage.
type Growth struct {
	Expanded int // it stops when so many states are expanded
	Limits   result.Limits
	Guess    result.Counts
	Gauge    *space.Gauge
	// Recompute allows edges that do not fit in memory to be dropped, and computed when they are asked for.
	Recompute bool
}

const (
	chunksUnderWay = 8
	graphChunk     = 4 * chunkStates
	// mostNumbered keeps the numbers of states and edges, and the size of the index, within 32 bits.
	mostNumbered = math.MaxInt32
)

type chunk struct {
	space.Batch
	states int // that it has the steps of
}

// NewBuilder starts a graph with only the initial states, and returns their numbers.
func NewBuilder(system space.System, g *graph.Graph) (b *Builder, initial []uint32) {
	b = &Builder{
		numbering: numbering{words: system.Words(), most: mostNumbered}, graph: g, system: system,
		expander: system.NewExpander(), spare: make(chan *chunk, chunksUnderWay),
	}
	for range chunksUnderWay {
		b.spare <- &chunk{Batch: space.Batch{Ordered: true, Labelled: true}}
	}
	initial = b.number(nil, system.Initial())
	g.First, g.States = []uint32{0}, b.numbering.count()
	b.layerEnd = g.States
	return b, initial
}

// States returns all the states so far, by number. They are good until the next Grow.
func (b *Builder) States() []uint64 { return b.numbering.states }

// Bytes returns the memory that the graph and the system hold.
func (b *Builder) Bytes() int64 {
	n, g := &b.numbering, b.graph
	return b.system.Bytes() + int64(8*(cap(n.states)+cap(g.Edges))+4*(len(n.slots)+cap(g.First)))
}

// Grow expands more states. If a limit stops it first, that is the graph's Cut. After a limit
// on memory or time, another Grow can go on.
func (b *Builder) Grow(ctx context.Context, growth Growth) {
	g, n := b.graph, &b.numbering
	if b.final {
		return
	}
	b.ctx, b.growth, g.Cut = ctx, growth, nil
	for b.widen(); g.Expanded() < min(n.count(), growth.Expanded) && g.Cut == nil; b.widen() {
		if g.Expanded() == b.layerEnd {
			b.layerEnd, b.depth = n.count(), b.depth+1
		}
		b.extend(n.states[g.Expanded()*n.words : min(b.layerEnd, growth.Expanded)*n.words])
	}
	g.States = n.count()
	if b.final = b.final || g.Expanded() == g.States; b.final && g.Computed == nil {
		n.slots = nil
	}
}

func (b *Builder) number(numbers []uint32, states []uint64) []uint32 {
	n := &b.numbering
	n.reserve(len(states)/n.words, n.words)
	return n.number(numbers, states)
}

// widen gives states the system's width, and plans the memory for it.
func (b *Builder) widen() {
	n, guess, words := &b.numbering, &b.growth.Guess, b.system.Words()
	// A state takes twice its words while the list is copied, and a slot and a quarter of the index.
	n.most = int(min(mostNumbered, max(0, b.growth.Limits.Memory-processBytes-b.system.Bytes())/int64(16*words+5)))
	if !b.edgesFit(int(guess.States), int(guess.Transitions), words) {
		if b.growth.Recompute && int(guess.States) <= n.most {
			b.DropEdges()
		} else {
			*guess = result.Counts{}
		}
	}
	if n.expected = 0; guess.States > 0 {
		n.expected = int(guess.States) + space.Full // room is made for a whole batch before its repeats are known
	}
	if words != n.words {
		n.reserve(0, words)
	}
}

// edgesFit reports whether there is memory for a graph with its edges. That is twice its
// size, because a list that grows is copied, and because those who read the graph need room too.
func (b *Builder) edgesFit(states, edges, words int) bool {
	const indexAndFirst = 12 + 4
	return processBytes+2*int64(states*(8*words+indexAndFirst)+8*edges)+b.system.Bytes() <= b.growth.Limits.Memory && edges <= mostNumbered
}

// extend adds the edges of the next states, up to a cut or to where states must grow.
func (b *Builder) extend(states []uint64) {
	words, full := b.numbering.words, make(chan *chunk, chunksUnderWay)
	var stop atomic.Bool
	expand := func() {
		defer close(full)
		for more := true; more; {
			c := <-b.spare
			c.Reset(words)
			c.states = b.expander.Expand(states[:min(len(states), graphChunk*words)], &c.Batch)
			states = states[c.states*words:]
			more = c.states > 0 && len(states) > 0 && !stop.Load()
			full <- c
		}
	}
	if len(states) <= chunksUnderWay*words { // too few to run out of chunks, or to be worth a goroutine
		expand()
	} else {
		go expand()
	}
	for c := range full {
		if b.graph.Cut == nil {
			b.add(c)
			stop.Store(b.graph.Cut != nil)
		}
		b.spare <- c
	}
}

func (b *Builder) add(c *chunk) {
	g, n := b.graph, &b.numbering
	known := uint32(n.count())
	b.numbers = b.number(b.numbers[:0], c.Next)
	if limit := b.growth.Limits.MaxStates; limit > 0 && int64(n.count()) > limit {
		b.truncate(c, known, limit)
	} else {
		g.Cut = b.check()
	}
	if g.Computed == nil {
		b.addEdges(c)
	} else {
		g.Computed.Expanded += c.states
		g.Computed.Transitions += len(c.Steps)
		g.Computed.Fails = g.Computed.Fails || len(c.Steps) > len(b.numbers)
	}
	gauge := b.growth.Gauge
	gauge.States.Store(int64(n.count()))
	gauge.Transitions.Store(int64(g.Transitions()))
	gauge.Frontier.Store(int64(n.count() - g.Expanded()))
	gauge.Depth.Store(b.depth)
}

// truncate keeps a chunk's states up to the first whose successors pass the limit, so the
// cut does not depend on where chunks end. There were so many states known before the chunk.
func (b *Builder) truncate(c *chunk, known uint32, limit int64) {
	n, kept := &b.numbering, 0
	for c.states = 0; c.states < len(c.Ends); c.states++ {
		own := b.numbers[kept : c.Ends[c.states]/n.words]
		if kept += len(own); len(own) > 0 && int64(slices.Max(own)) >= limit {
			break
		} else if len(own) > 0 {
			known = max(known, slices.Max(own)+1)
		}
	}
	n.states, n.slots = n.states[:int(known)*n.words], nil
	if b.graph.Computed != nil {
		n.reserve(0, n.words)
	}
	b.graph.Cut, b.final = space.TooManyStates(limit), true
}

func (b *Builder) addEdges(c *chunk) {
	g, guess, steps, numbers := b.graph, b.growth.Guess, c.Steps, b.numbers
	edges, first := grown(g.Edges, len(steps), int(guess.Transitions)), grown(g.First, c.states, int(guess.States)+1)
	for state := range int32(c.states) {
		edges, steps, numbers = appendEdges(edges, state, steps, numbers)
		first = append(first, uint32(len(edges)))
	}
	g.Edges, g.First = edges, first
}

func (b *Builder) check() error {
	g, n := b.graph, &b.numbering
	if b.ctx.Err() != nil {
		return context.Cause(b.ctx)
	}
	if g.Computed == nil && b.edgesFit(n.count(), len(g.Edges), n.words) {
		return nil
	}
	switch memory := b.growth.Limits.Memory; {
	case (b.growth.Recompute || g.Computed != nil) && n.count() <= n.most && processBytes+b.system.Bytes()+int64(n.count()*(16*n.words+5)) <= memory:
		b.DropEdges()
		return nil
	case len(g.Edges) > mostNumbered || n.count() > mostNumbered:
		return &space.Cutoff{Reason: "the state graph has more than 2 billion states or edges", Advice: []string{"Make the model smaller."}}
	default:
		return space.OutOfMemory("the state graph, which cannot move to disk", memory)
	}
}

// appendEdges appends the edges of one state of a batch, and returns the steps and numbers that are left.
func appendEdges(edges []graph.Edge, state int32, steps []space.Step, numbers []uint32) ([]graph.Edge, []space.Step, []uint32) {
	for ; len(steps) > 0 && steps[0].State == state; steps = steps[1:] {
		edge := graph.Edge{To: graph.Failed, Label: steps[0].Label}
		if !steps[0].Failed {
			edge.To, numbers = numbers[0], numbers[1:]
		}
		edges = append(edges, edge)
	}
	return edges, steps, numbers
}
