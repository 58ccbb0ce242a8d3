package outcomes

import (
	"container/heap"
	"context"
	"maps"
	"math/big"
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/result"
)

// walk goes through the tree of printed prefixes.
type walk struct {
	g      *graph.Graph
	toStop []int32 // by state: the fewest units that a run from it prints before it stops, or never
	// Output is compared in units. They are lines, or bytes if some step leaves a line unfinished.
	byBytes bool
	stuck   func(state uint32) bool // it is a violation, at which runs end without an output
	open    prefixes
	made    int
	slot    []int32 // by state: its index in the closure under way, plus one
}

// prefix is some printed units, and where the runs that print them are.
type prefix struct {
	units    int
	shortest int // the units of its shortest output
	age      int
	runs     []runs
}

// runs are all the runs that print a prefix and then are at one place.
type runs struct {
	place
	count *big.Int // nil for infinitely many; never changed in place
	path  *link    // one of them
}

// place is a state, or the way to it in the middle of a step that prints several units.
type place struct {
	state uint32
	rest  string // what that step has still to print
}

// link is the last edge of a path.
type link struct {
	edge   graph.Edge
	before *link
}

func newWalk(g *graph.Graph, stuck func(state uint32) bool) *walk {
	w := &walk{g: g, stuck: stuck, slot: make([]int32, g.States)}
	w.byBytes = slices.ContainsFunc(g.Labels, func(l graph.Label) bool { return l.Output != ended(l.Output) })
	w.toStop = w.unitsToStop()
	var starts []runs
	for _, e := range g.Starts {
		if w.useful(e) {
			starts = append(starts, w.take(runs{count: big.NewInt(1)}, e))
		}
	}
	if len(starts) > 0 {
		w.push(0, starts)
	}
	return w
}

func (w *walk) units(output string) int {
	if w.byBytes {
		return len(output)
	}
	return strings.Count(output, "\n")
}

// cut splits the first unit off an output.
func (w *walk) cut(output string) (unit, rest string) {
	if w.byBytes {
		return output[:1], output[1:]
	}
	unit, rest, _ = strings.Cut(output, "\n")
	return unit, rest
}

// ended ends an unfinished last line.
func ended(output string) string {
	if output == "" || strings.HasSuffix(output, "\n") {
		return output
	}
	return output + "\n"
}

func (w *walk) useful(e graph.Edge) bool { return e.To != graph.Failed && w.toStop[e.To] != never }

func (w *walk) silent(e graph.Edge) bool { return w.g.Labels[e.Label].Output == "" }

func (w *walk) take(r runs, e graph.Edge) runs {
	return runs{place: place{e.To, w.g.Labels[e.Label].Output}, count: r.count, path: &link{e, r.path}}
}

// unbounded reports whether runs that stop have outputs of any length.
func (w *walk) unbounded(component []uint32) bool {
	_, _, found := printingCycle(w.g, component, w.useful)
	return found
}

// more reports whether there is another output. Every open prefix has one.
func (w *walk) more() bool { return len(w.open) > 0 }

// next returns the shortest output that is left, or false if the context ends first.
func (w *walk) next(ctx context.Context) (result.Outcome, bool) {
	for ctx.Err() == nil {
		if stops, ok := w.expand(ctx, heap.Pop(&w.open).(*prefix)); ok {
			var path []graph.Edge
			for l := stops.path; l != nil; l = l.before {
				path = append(path, l.edge)
			}
			slices.Reverse(path)
			return result.Outcome{Output: ended(printed(w.g, path)), Schedules: stops.count, Path: path}, true
		}
	}
	return result.Outcome{}, false
}

// expand opens each prefix that is one unit longer than p, and returns the runs that stop after p.
func (w *walk) expand(ctx context.Context, p *prefix) (stops runs, stopped bool) {
	longer := map[string]*gathering{}
	emit := func(r runs) {
		unit, rest := w.cut(r.rest)
		if longer[unit] == nil {
			longer[unit] = &gathering{index: map[place]int{}}
		}
		r.rest = rest
		longer[unit].add(r)
	}
	var arrived []runs
	for _, r := range p.runs {
		if r.rest != "" {
			emit(r)
		} else {
			arrived = append(arrived, r)
		}
	}
	w.closure(ctx, arrived, func(r runs) {
		out := w.g.Out(r.state)
		for _, e := range out {
			if w.useful(e) && !w.silent(e) {
				emit(w.take(r, e))
			}
		}
		if ends := w.g.Stops(r.state); ends && stopped {
			stops.count = sum(stops.count, r.count)
		} else if ends {
			stops, stopped = r, true
		}
	})
	for _, unit := range slices.Backward(slices.Sorted(maps.Keys(longer))) {
		w.push(p.units+1, longer[unit].runs)
	}
	return stops, stopped && ctx.Err() == nil
}

// closure visits each state that silent steps lead to from the given runs, with its number of runs.
func (w *walk) closure(ctx context.Context, from []runs, visit func(runs)) {
	var all []runs
	var waits []int32 // how many silent edges into each are not counted yet
	reach := func(r runs) {
		all, waits = append(all, r), append(waits, 0)
		w.slot[r.state] = int32(len(all))
	}
	for _, r := range from {
		if i := w.slot[r.state]; i > 0 {
			all[i-1].count = sum(all[i-1].count, r.count)
		} else {
			reach(r)
		}
	}
	zero := new(big.Int)
	for i := 0; i < len(all); i++ {
		for _, e := range w.g.Out(all[i].state) {
			if !w.useful(e) || !w.silent(e) {
				continue
			}
			if w.slot[e.To] == 0 {
				reach(w.take(runs{count: zero, path: all[i].path}, e))
			}
			waits[w.slot[e.To]-1]++
		}
	}
	w.count(ctx, all, waits, visit)
	for i, r := range all {
		w.slot[r.state] = 0
		// What still waits lies on or after a silent cycle.
		if waits[i] > 0 && ctx.Err() == nil {
			visit(runs{place: r.place, path: r.path})
		}
	}
}

// count adds up runs along silent edges in topological order, and visits each state whose sum is known.
func (w *walk) count(ctx context.Context, all []runs, waits []int32, visit func(runs)) {
	var ready []int32
	for i, n := range waits {
		if n == 0 {
			ready = append(ready, int32(i))
		}
	}
	for ; len(ready) > 0 && ctx.Err() == nil; ready = ready[1:] {
		r := &all[ready[0]]
		for _, e := range w.g.Out(r.state) {
			if !w.useful(e) || !w.silent(e) {
				continue
			}
			to := w.slot[e.To] - 1
			all[to].count = sum(all[to].count, r.count)
			if waits[to]--; waits[to] == 0 {
				ready = append(ready, to)
			}
		}
		visit(*r)
		r.count = nil // counts can be long, and this one is not read again
	}
}

func sum(a, b *big.Int) *big.Int {
	switch {
	case a == nil || b == nil:
		return nil
	case a.Sign() == 0:
		return b
	}
	return new(big.Int).Add(a, b)
}

// gathering merges the runs that come to the same place.
type gathering struct {
	runs  []runs
	index map[place]int
}

func (g *gathering) add(r runs) {
	if i, ok := g.index[r.place]; ok {
		g.runs[i].count = sum(g.runs[i].count, r.count)
		return
	}
	g.index[r.place], g.runs = len(g.runs), append(g.runs, r)
}

func (w *walk) push(units int, all []runs) {
	left := never
	for _, r := range all {
		left = min(left, w.units(r.rest)+int(w.toStop[r.state]))
	}
	w.made++
	heap.Push(&w.open, &prefix{units: units, shortest: units + left, age: w.made, runs: all})
}

// prefixes is a heap. Among equals the newest comes first, which makes the walk depth-first and keeps the heap small.
type prefixes []*prefix

func (h prefixes) Len() int      { return len(h) }
func (h prefixes) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *prefixes) Push(p any)   { *h = append(*h, p.(*prefix)) }

func (h prefixes) Less(i, j int) bool {
	if h[i].shortest != h[j].shortest {
		return h[i].shortest < h[j].shortest
	}
	return h[i].age > h[j].age
}

func (h *prefixes) Pop() any {
	last := len(*h) - 1
	p := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return p
}
