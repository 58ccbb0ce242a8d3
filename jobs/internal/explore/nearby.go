package explore

import (
	"context"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/semantics"
)

// What a small panel can show.
const (
	nearbyDepth = 4
	nearbyWidth = 8
)

type nearbyWalk struct {
	result.Nearby
	program *ir.Program
	checker *checker
	runs    []*semantics.Run // one for each of the states
	past    []stateKey
	known   map[stateKey]int // a state's key to its index
	widths  [nearbyDepth + 1]int
}

// nearby walks breadth first until the picture is full or its time is up.
func (r *replayed) nearby(ctx context.Context, c *checker) result.Nearby {
	ctx, cancel := context.WithTimeout(ctx, previewTime)
	defer cancel()
	w := nearbyWalk{program: r.program, checker: c, past: r.keys[:r.At], known: map[stateKey]int{}}
	w.add(nil, outcome{r.here, r.Past().Last()})
	for i := 0; i < len(w.States); i++ {
		if i == 0 || w.States[i].Violation == nil {
			complete := w.expand(ctx, i)
			w.States[i].More = !complete
		}
	}
	return w.Nearby
}

// expand adds the steps from a state, and reports whether that is all of them.
func (w *nearbyWalk) expand(ctx context.Context, from int) (complete bool) {
	run, path := w.runs[from], w.States[from].Path
	full := func() bool { return len(path) == nearbyDepth || w.widths[len(path)+1] == nearbyWidth }
	complete = true
	for _, actor := range run.Enabled() {
		for _, o := range options(w.program, run, actor) {
			if o.action.IsFault() {
				continue
			}
			if full() {
				return false
			}
			// Steps that cannot be tried are only left out of the picture.
			outcomes, all, _ := stepsOf(run, o).outcomes(ctx, nil)
			complete = complete && all
			for _, next := range outcomes {
				to, ok := w.known[keyOf(next.run)]
				if !ok || next.step.Fault != nil {
					if full() {
						complete = false
						continue
					}
					to = w.add(append(slices.Clone(path), moveText(o.name, next.step, len(next.step.Choices))), next)
				}
				w.Steps = append(w.Steps, result.NearbyStep{From: from, To: to, Name: o.name, Step: next.step})
			}
		}
	}
	return complete
}

func (w *nearbyWalk) add(path []string, o outcome) int {
	state := result.NearbyState{
		Path: path, Step: o.step, Violation: w.checker.violation(o.run, o.step), Stopped: len(o.run.Enabled()) == 0, Seen: -1,
	}
	if o.step.Fault == nil {
		key := keyOf(o.run)
		w.known[key], state.Seen = len(w.States), slices.Index(w.past, key)
	}
	w.widths[len(path)]++
	w.States, w.runs = append(w.States, state), append(w.runs, o.run)
	return len(w.States) - 1
}
