package product

import (
	"errors"
	"slices"

	"acton/internal/graph"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/lasso"
)

var errNoWay = errors.New("internal error: an accepted run exists, but no path of it was found")

// hop is an edge of the product.
type hop struct {
	to     node
	label  uint32
	move   uint32 // its index among the moves that the walk takes from the node before
	parent int    // the index of the hop before it; -1 for a first one
}

// walker finds shortest paths in the product.
type walker struct {
	*search
	seen  budget.Set
	queue []hop
	path  []graph.Edge
}

// route says where a walk may go and where it ends.
type route struct {
	moves  func(automaton, letter uint32) []buchi.Move
	allows func(to node, label uint32) bool
	ends   func(to node, e graph.Edge, m buchi.Move) bool
}

// run builds the counterexample that the search has shown to exist.
func (s *search) run() (lasso.Run, error) {
	seen, err := s.newSet(s.budget)
	if err != nil {
		return lasso.Run{}, err
	}
	w := &walker{search: s, seen: seen}
	if !s.hasLasso() {
		_, err := w.stem(func(n node) bool { return s.Automaton.AcceptsAnyRest(s.reading(n)) })
		return lasso.Run{Path: w.path, Loop: lasso.NoLoop}, err
	}
	stops := func(n node) bool { return s.stops && s.acceptsStop(n) }
	entry, err := w.stem(func(n node) bool { return s.label(n) != rejected || stops(n) })
	loop := len(w.path) - 1
	if err == nil && !stops(entry) {
		err = w.cycle(entry)
	}
	return lasso.Run{Path: w.path, Loop: loop}, err
}

// stem walks from the initial states to the nearest goal.
func (w *walker) stem(isGoal func(node) bool) (node, error) {
	var starts []hop
	for _, e := range w.Graph.Starts {
		if e.To == graph.Failed {
			continue
		}
		start := hop{to: w.node(e.To, 0), label: e.Label, parent: -1}
		if isGoal(start.to) {
			return start.to, w.extend(start)
		}
		starts = append(starts, start)
	}
	hops, err := w.walk(starts, route{
		moves:  w.Automaton.Moves,
		allows: func(to node, _ uint32) bool { return !w.seen.Has(to) },
		ends:   func(to node, _ graph.Edge, _ buchi.Move) bool { return isGoal(to) },
	})
	if err != nil {
		return 0, err
	}
	return hops[len(hops)-1].to, w.extend(hops...)
}

// cycle goes each time to the nearest edge that supplies something lacking, and then home.
// The way home may raise a new duty, and then the cycle goes on.
func (w *walker) cycle(home node) error {
	component := w.label(home)
	banned := w.accepted[component-1]
	complete := func() bool { return !w.needs.moved || w.needs.accepting() }
	w.needs.reset()
	w.needs.Visit(w.state(home))
	for at := home; at != home || !w.needs.accepting() || !w.needs.Fair(); {
		homeward := complete() && w.needs.Fair()
		hops, err := w.walk([]hop{{to: at, parent: -1}}, route{
			moves: w.Automaton.Cycling,
			allows: func(to node, label uint32) bool {
				return w.label(to) == component && !w.Steps.Takes(label, banned)
			},
			ends: func(to node, e graph.Edge, m buchi.Move) bool {
				return homeward && to == home || w.needs.wants(e, m)
			},
		})
		if err != nil {
			return err
		}
		for _, h := range hops[1:] {
			w.needs.move(w.Automaton.Cycling(w.reading(at))[h.move])
			w.needs.Take(h.label)
			w.needs.Visit(w.state(h.to))
			at = h.to
		}
		if err := w.extend(hops[1:]...); err != nil {
			return err
		}
	}
	return nil
}

// extend adds hops to the path.
func (w *walker) extend(hops ...hop) error {
	for _, h := range hops {
		if err := budget.Push(w.budget, &w.path, graph.Edge{To: w.state(h.to), Label: h.label}); err != nil {
			return err
		}
	}
	return nil
}

// walk returns one of the starts, and then the fewest hops, at least one, that end a route.
func (w *walker) walk(starts []hop, r route) ([]hop, error) {
	for _, h := range w.queue {
		w.seen.Remove(h.to)
	}
	w.queue = w.queue[:0]
	for _, h := range starts {
		if err := w.enqueue(h); err != nil {
			return nil, err
		}
	}
	var edges []graph.Edge
	for i := 0; i < len(w.queue); i++ {
		from := w.queue[i].to
		moves := r.moves(w.reading(from))
		edges = append(edges[:0], w.out(from)...) // the route may ask for the edges of other states
		if err := w.budget.Work(len(edges)); err != nil {
			return nil, err
		}
		for _, e := range edges {
			for k, m := range moves {
				h := hop{to: w.node(e.To, m.To), label: e.Label, move: uint32(k), parent: i}
				if e.To == graph.Failed || !r.allows(h.to, h.label) {
					continue
				}
				if r.ends(h.to, e, m) {
					return w.backtrack(h)
				}
				if err := w.enqueue(h); err != nil {
					return nil, err
				}
			}
		}
	}
	return nil, errNoWay
}

func (w *walker) enqueue(h hop) error {
	if w.seen.Has(h.to) {
		return nil
	}
	w.seen.Add(h.to)
	return budget.Push(w.budget, &w.queue, h)
}

func (w *walker) backtrack(last hop) ([]hop, error) {
	var hops []hop
	scratch := *w.budget
	for h := last; ; h = w.queue[h.parent] {
		if err := budget.Push(&scratch, &hops, h); err != nil {
			return nil, err
		}
		if h.parent < 0 {
			slices.Reverse(hops)
			return hops, nil
		}
	}
}
