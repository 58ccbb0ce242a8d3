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
	b := &builder{
		numbering: numbering{words: system.Words(), guess: guess}, Graph: g, ctx: ctx, system: system, limits: limits, gauge: gauge,
		expander: system.NewExpander(), spare: make(chan *chunk, chunksUnderWay),
	}
	for range chunksUnderWay {
		b.spare <- &chunk{Batch: space.Batch{Ordered: true, Labelled: true}}
	}
	b.widen()
	initial = b.number(nil, system.Initial())
	g.First = []uint32{0}
	for layerEnd := b.count(); g.Expanded() < b.count() && g.Cut == nil; {
		if g.Expanded() == layerEnd {
			layerEnd = b.count()
			gauge.Depth.Add(1)
		}
		b.extend(b.states[g.Expanded()*b.words : layerEnd*b.words])
		b.widen()
	}
	g.States = b.count()
	return initial, b.states
}

const (
	chunksUnderWay = 8
	graphChunk     = 4 * chunkStates
)

// builder numbers states in order on one goroutine, while another expands the next ones.
type builder struct {
	numbering
	*graph.Graph
	ctx      context.Context
	system   space.System
	limits   result.Limits
	gauge    *space.Gauge
	expander space.Expander
	spare    chan *chunk
	numbers  []uint32
}

type chunk struct {
	space.Batch
	states int // that it has the steps of
}

// widen gives states the system's width, and drops a guess that would not fit in memory.
func (b *builder) widen() {
	words, states := b.system.Words(), int(b.guess.States)
	if !b.fits(states*words+slotsFor(states)*(words+1)+int(b.guess.Transitions), states) {
		b.guess = result.Counts{}
	}
	b.reserve(0, words)
}

// extend adds the edges of the next states, up to a cut or to where states must grow.
func (b *builder) extend(states []uint64) {
	words, full := b.words, make(chan *chunk, chunksUnderWay)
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
		if b.Cut == nil {
			b.add(c)
			stop.Store(b.Cut != nil)
		}
		b.spare <- c
	}
}

// add takes a chunk's states up to the first whose successors pass the limit, so the
// cut does not depend on where chunks end.
func (b *builder) add(c *chunk) {
	known := uint32(b.count())
	b.numbers = b.number(b.numbers[:0], c.Next)
	if limit := b.limits.MaxStates; limit > 0 && int64(b.count()) > limit {
		kept := 0
		for c.states = 0; c.states < len(c.Ends); c.states++ {
			own := b.numbers[kept : c.Ends[c.states]/b.words]
			if kept += len(own); len(own) > 0 && int64(slices.Max(own)) >= limit {
				break
			} else if len(own) > 0 {
				known = max(known, slices.Max(own)+1)
			}
		}
		b.states, b.Cut = b.states[:int(known)*b.words], space.TooManyStates(limit)
	} else {
		b.Cut = b.check()
	}
	b.addEdges(c)
	b.gauge.States.Store(int64(b.count()))
	b.gauge.Transitions.Store(int64(len(b.Edges)))
	b.gauge.Frontier.Store(int64(b.count() - b.Expanded()))
}

func (b *builder) addEdges(c *chunk) {
	steps, numbers := c.Steps, b.numbers
	edges, first := grown(b.Edges, len(steps), int(b.guess.Transitions)), grown(b.First, c.states, int(b.guess.States)+1)
	for state := range int32(c.states) {
		for ; len(steps) > 0 && steps[0].State == state; steps = steps[1:] {
			edge := graph.Edge{To: graph.Failed, Label: steps[0].Label}
			if !steps[0].Failed {
				edge.To, numbers = numbers[0], numbers[1:]
			}
			edges = append(edges, edge)
		}
		first = append(first, uint32(len(edges)))
	}
	b.Edges, b.First = edges, first
}

// fits reports whether there is memory for so many words, and for First.
func (b *builder) fits(words, first int) bool {
	// While a list doubles, the old one is still there.
	return processBytes+2*int64(8*words+4*first)+b.system.Bytes() <= b.limits.Memory
}

func (b *builder) check() error {
	switch {
	case b.ctx.Err() != nil:
		return context.Cause(b.ctx)
	case !b.fits(len(b.states)+len(b.slots)+len(b.Edges), len(b.First)):
		return space.OutOfMemory("the state graph, which cannot move to disk", b.limits.Memory)
	case len(b.Edges) > math.MaxInt32:
		return &space.Cutoff{Reason: "the state graph has more than 2 billion edges", Advice: []string{"Make the model smaller."}}
	}
	return nil
}
