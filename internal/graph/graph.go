// Package graph holds a whole state graph in memory, with its states numbered.
//
// Numbers follow a breadth-first walk that takes actors and choices in order, so
// they are the same in every run. Edges sit in flat arrays, 8 bytes each.
// Liveness checks, exports and the list of outcomes all read this form.
package graph

import (
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/trace"
)

// Failed is the target of a step that ends in a fault.
const Failed = ^uint32(0)

// Graph is a state graph, or its first part.
type Graph struct {
	// Starts holds an edge for each way through the constructors.
	Starts []Edge
	// First[s] is the index of the first of Edges that leaves state s. Only the
	// first Expanded states have edges; the rest lie beyond the cut.
	First  []uint32
	Edges  []Edge
	Labels []Label
	States int
	// Cut is why the search stopped early, or nil.
	Cut error
	// Computed, if set, takes the place of First and Edges. Only the check of LTL asks for such a graph.
	Computed *Computed
	Store
}

// Computed gives the edges of a graph that has no memory to store them.
type Computed struct {
	Expanded, Transitions int
	Fails                 bool // some edge may lead to Failed
	// Out is Graph.Out. Its result is good only until it is called for another state.
	Out func(state uint32) []Edge
	// Err says that Out could not do its work and gave no edges. Nothing read from the graph can then be trusted.
	Err error
}

// Store gives back the states behind the numbers. It is not safe for concurrent use.
type Store interface {
	// Vars is an ir.Variables. The words are good until the next call for that actor.
	Vars(state uint32, instance int) []ir.Value
	// Enabled reports whether an instance can step.
	Enabled(state uint32, instance int) bool
	// View describes a state.
	View(state uint32) trace.State
}

// Edge is a step to a state, or to Failed.
type Edge struct {
	To    uint32
	Label uint32
}

// Label is what a step does, apart from its target.
type Label struct {
	Actor  int // its number, as package ir gives it; -1 in Starts and for a Tick
	Action trace.Action
	Offer  int                    // as in trace.Move
	Like   func(trace.Offer) bool // as in trace.Move
	Made   []int                  // as in trace.Move
	Wait   int64                  // for a Tick, how much time passes
	// Task tells apart the steps of one actor that fairness is owed to separately: its
	// strands, and under a network that reorders, its messages. Losing a message has the
	// Task of taking it. It does not depend on what else is on offer, and is 0 for any other step.
	Task uint64
	// Where messages can be lost, Handles identifies the one that the step handles, or is 0.
	Handles uint64
	Handler string // empty in Starts
	Message string // the handler with its arguments, as "put(3)"; for a resumed step just its name
	Resumed bool
	Choices []Choice
	Output  string       // the printed lines, each with its end, unless the print wrote none
	Fault   *trace.Fault // set on the edges to Failed
}

// Output returns printed lines as a Label holds them.
func Output(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return strings.Join(lines, "\n") + "\n"
}

// Choice is one evaluation of ?(..) or of a read.
type Choice struct {
	Site      int // tells the places in the actor's code apart
	Index, Of int
}

// Expanded returns how many states have their edges.
func (g *Graph) Expanded() int {
	if g.Computed != nil {
		return g.Computed.Expanded
	}
	return max(0, len(g.First)-1)
}

// Transitions returns how many edges there are.
func (g *Graph) Transitions() int {
	if g.Computed != nil {
		return g.Computed.Transitions
	}
	return len(g.Edges)
}

// Out returns the edges that leave an expanded state, by actor and then by choice.
func (g *Graph) Out(state uint32) []Edge {
	if g.Computed != nil {
		return g.Computed.Out(state)
	}
	return g.Edges[g.First[state]:g.First[state+1]]
}

// Stops reports whether an expanded state has no step but faults.
func (g *Graph) Stops(state uint32) bool {
	return !slices.ContainsFunc(g.Out(state), func(e Edge) bool { return !g.Labels[e.Label].Action.IsFault() })
}

// Whole reports whether every state is expanded, and every step leads to one.
func (g *Graph) Whole() bool {
	fails := func(e Edge) bool { return e.To == Failed }
	if g.Cut != nil || g.Expanded() < g.States || g.Computed != nil && g.Computed.Fails {
		return false
	}
	return !slices.ContainsFunc(g.Starts, fails) && !slices.ContainsFunc(g.Edges, fails)
}

// Prefix returns the part of the graph in which only the first states are expanded. It shares their edges.
func (g *Graph) Prefix(expanded int) *Graph {
	if expanded >= g.Expanded() {
		return g
	}
	part := *g
	if g.Computed != nil {
		part.Computed = &Computed{Expanded: expanded, Out: g.Computed.Out}
	} else {
		part.First, part.Edges = g.First[:expanded+1], g.Edges[:g.First[expanded]]
	}
	part.States = expanded
	include := func(edges []Edge) {
		for _, e := range edges {
			if e.To != Failed {
				part.States = max(part.States, int(e.To)+1)
			}
		}
	}
	include(g.Starts)
	for state := range uint32(expanded) {
		include(g.Out(state))
	}
	return &part
}

// Outran reports whether a step outran a limit, so that what follows it is not known.
func (g *Graph) Outran(e Edge) bool {
	return e.To == Failed && g.Labels[e.Label].Fault.Kind == trace.Limit
}

// Gaps says why the graph is not whole: first its cut, and then a step that outran a limit.
func (g *Graph) Gaps() []string {
	var gaps []string
	if g.Cut != nil {
		gaps = append(gaps, g.Cut.Error())
	}
	for _, edges := range [][]Edge{g.Starts, g.Edges} {
		if i := slices.IndexFunc(edges, g.Outran); i >= 0 {
			return append(gaps, g.Labels[edges[i].Label].Fault.Message)
		}
	}
	return gaps
}

// Move returns the move that takes an edge.
func (g *Graph) Move(e Edge) trace.Move { return g.Labels[e.Label].Move() }

// Move returns the move that a label stands for.
func (l *Label) Move() trace.Move {
	move := trace.Move{Actor: l.Actor, Offer: l.Offer, Like: l.Like, Made: l.Made}
	for _, c := range l.Choices {
		move.Choices = append(move.Choices, c.Index)
	}
	return move
}

// Schedule returns the schedule of a path whose first edge is one of Starts.
func (g *Graph) Schedule(path []Edge) trace.Schedule {
	schedule := trace.Schedule{Start: g.Move(path[0]).Choices}
	for _, e := range path[1:] {
		schedule.Moves = append(schedule.Moves, g.Move(e))
	}
	return schedule
}
