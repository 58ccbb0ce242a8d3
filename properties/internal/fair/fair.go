// Package fair says which cycles of a state graph are fair.
//
// A cycle is fair to an actor if the actor steps in it, or cannot step in one of its
// states. It is fair to a choice if it takes all of its alternatives or none. Both
// depend only on the set of steps, so one Tally judges a cycle, a cycle that is
// still being built, and a whole strongly connected component.
package fair

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
)

// Site numbers one place of choice in one actor.
type Site int32

// Steps is what fairness needs to know about the labels of a graph.
type Steps struct {
	// Stay is the label of the step by which a stopped state repeats.
	Stay uint32

	graph  *graph.Graph
	actor  []int32   // by label; the number of actors for a step by nobody
	takes  [][]int32 // by label: the alternatives, numbered through all sites
	siteOf []Site    // by alternative
	width  []int     // by site
	actors int
}

// Index prepares a graph for tallies.
func Index(g *graph.Graph, actors int) *Steps {
	n := len(g.Labels)
	s := &Steps{
		Stay: uint32(n), graph: g, actors: actors,
		actor: slices.Repeat([]int32{int32(actors)}, n+1), takes: make([][]int32, n+1),
	}
	type place struct{ actor, site, of int }
	first := map[place]int{}
	for i := range g.Labels {
		label := &g.Labels[i]
		if label.Actor < 0 {
			continue
		}
		s.actor[i] = int32(label.Actor)
		for _, c := range label.Choices {
			at := place{label.Actor, c.Site, c.Of}
			if _, known := first[at]; !known {
				first[at] = len(s.siteOf)
				s.siteOf = append(s.siteOf, slices.Repeat([]Site{Site(len(s.width))}, c.Of)...)
				s.width = append(s.width, c.Of)
			}
			s.takes[i] = append(s.takes[i], int32(first[at]+c.Index))
		}
	}
	return s
}

// Chooses reports whether any step makes a choice.
func (s *Steps) Chooses() bool { return len(s.width) > 0 }

// Uses reports whether a step chooses at one of the sites.
func (s *Steps) Uses(label uint32, sites []Site) bool {
	return len(sites) > 0 && slices.ContainsFunc(s.takes[label], func(alternative int32) bool {
		return slices.Contains(sites, s.siteOf[alternative])
	})
}

// Bit returns a step's actor as a bit, or 0 past the 64th actor. Sets of these bits
// are a quick first test, which may pass an unfair cycle but never fails a fair one.
func (s *Steps) Bit(label uint32) uint64 { return 1 << uint32(s.actor[label]) }

// Tally gathers states and steps, and tells what they still lack to be fair.
type Tally struct {
	*Steps
	fairness ir.Fairness

	begun   bool
	starved []int32 // the actors that could step in every state, and never did
	hungry  []bool  // by actor: whether it is one of those

	taken   []bool // by alternative
	counts  []int  // by site: how many of its alternatives are taken
	touched []int32
}

// Tally returns an empty tally.
func (s *Steps) Tally(f ir.Fairness) *Tally {
	return &Tally{
		Steps: s, fairness: f,
		hungry: make([]bool, s.actors+1), taken: make([]bool, len(s.siteOf)), counts: make([]int, len(s.width)),
	}
}

// Reset empties the tally, in time that depends only on what it holds.
func (t *Tally) Reset() {
	for _, actor := range t.starved {
		t.hungry[actor] = false
	}
	for _, alternative := range t.touched {
		t.taken[alternative], t.counts[t.siteOf[alternative]] = false, 0
	}
	t.begun, t.starved, t.touched = false, t.starved[:0], t.touched[:0]
}

// Visit adds a state. The first must come before any step.
func (t *Tally) Visit(state uint32) {
	if t.begun || t.fairness == ir.FairNone {
		t.starved = slices.DeleteFunc(t.starved, func(actor int32) bool {
			t.hungry[actor] = t.hungry[actor] && t.canStep(state, actor)
			return !t.hungry[actor]
		})
		return
	}
	t.begun = true
	for _, e := range t.graph.Out(state) {
		if actor := t.actor[e.Label]; !t.hungry[actor] {
			t.hungry[actor], t.starved = true, append(t.starved, actor)
		}
	}
}

func (t *Tally) canStep(state uint32, actor int32) bool {
	for _, e := range t.graph.Out(state) {
		if t.actor[e.Label] == actor {
			return true
		}
	}
	return false
}

// Take adds a step.
func (t *Tally) Take(label uint32) {
	t.hungry[t.actor[label]] = false
	if t.fairness != ir.FairChoices {
		return
	}
	for _, alternative := range t.takes[label] {
		if !t.taken[alternative] {
			t.taken[alternative], t.touched = true, append(t.touched, alternative)
			t.counts[t.siteOf[alternative]]++
		}
	}
}

// Wants reports whether an edge, with the state that it leads to, supplies something that is lacking.
func (t *Tally) Wants(e graph.Edge) bool {
	for _, actor := range t.starved {
		if t.hungry[actor] && (actor == t.actor[e.Label] || !t.canStep(e.To, actor)) {
			return true
		}
	}
	return slices.ContainsFunc(t.takes[e.Label], func(alternative int32) bool {
		return !t.taken[alternative] && t.counts[t.siteOf[alternative]] > 0
	})
}

// Starved returns an actor that could always step but never did, if there is one.
func (t *Tally) Starved() (actor int, found bool) {
	for _, actor := range t.starved {
		if t.hungry[actor] {
			return int(actor), true
		}
	}
	return 0, false
}

// Biased returns the sites at which some alternatives were taken, but not all.
func (t *Tally) Biased() []Site {
	var sites []Site
	for _, alternative := range t.touched {
		if site := t.siteOf[alternative]; t.counts[site] < t.width[site] {
			sites = append(sites, site)
		}
	}
	slices.Sort(sites)
	return slices.Compact(sites)
}

// Fair reports whether nothing is lacking.
func (t *Tally) Fair() bool {
	_, starved := t.Starved()
	return !starved && len(t.Biased()) == 0
}

// Settled reports whether nothing is lacking, and no further step could change that.
func (t *Tally) Settled() bool {
	return (t.fairness != ir.FairChoices || !t.Chooses()) && t.Fair()
}

// Cycle makes the tally hold just the edges of a cycle.
func (t *Tally) Cycle(edges []graph.Edge) *Tally {
	t.Reset()
	for _, e := range edges {
		t.Visit(e.To)
		t.Take(e.Label)
	}
	return t
}
