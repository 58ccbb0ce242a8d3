package verify

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/explorer"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics"
)

// sighting is all that one search saw, with no unreduced search or probe to make up for a reduction.
type sighting struct {
	views, stops   map[string]bool
	fails, bounded bool
}

// sight searches the request's model, and records what is seen of some instances in every state, and of
// all at each stop.
func (t *trial) sight(reduce result.Reductions, watched []int) sighting {
	j, err := newJob(t.Context(), t.request)
	if err != nil {
		t.Fatal(err)
	}
	defer j.finish()
	seen := sighting{views: map[string]bool{}, stops: map[string]bool{}}
	if !j.construct() {
		return seen
	}
	describe := func(vars space.Vars, instances []int) string {
		var views []string
		for _, i := range instances {
			var v view
			if words, offsets := vars(i), ir.Offsets(j.Program.ClassOf(i).Vars); words != nil {
				v.x, v.y = words[offsets[t.variable(i, "x")]], words[offsets[t.variable(i, "y")]]
			}
			views = append(views, fmt.Sprint(v))
		}
		return strings.Join(views, "")
	}
	model := j.judgedModel(reduce)
	model.Check = func(marks []space.Kind, vars space.Vars, stop bool) []space.Kind {
		situation := ir.Situation(vars(ir.Environment))
		if seen.views[describe(vars, watched)] = true; stop && len(model.AtStops) > 0 {
			seen.stops[describe(vars, t.observed())+fmt.Sprint(situation)] = true
		}
		if situation.Ending() == ir.Stuck {
			marks = append(marks, space.BadState)
		}
		return marks
	}
	system := semantics.New(t.Context(), model)
	outcome, err := explorer.Search(t.Context(), system, space.Options{Workers: 1, Limits: j.Limits})
	if err != nil || outcome.Cut != nil {
		t.Fatal(err, outcome.Cut)
	}
	seen.fails, seen.bounded = len(outcome.Found) > 0, system.Bound() != nil
	return seen
}

// The order reduction keeps every view that an invariant can have and every stop. It meets a
// violation or a bound exactly if the plain search meets one.
func orderKeepsWhatCanBeSeen(t *trial) {
	if len(t.naive.states) == 0 {
		return
	}
	p, first, observed := t.request.Program, t.naive.states[0], t.observed()
	for round := range 4 {
		var watched []int
		t.request.Properties, t.request.Settings.AllowStop = nil, true
		if round%2 == 1 {
			watched = []int{observed[t.IntN(len(observed))]}
			t.claim(ir.Invariant, t.describe(first, watched))
		}
		if round != 1 {
			t.request.Properties = append(t.request.Properties, property(t.T, p, ir.Final, t.describe(first, observed)))
		}
		if round == 2 && t.naive.crowd > 1 {
			t.request.Settings.MaxActors = t.naive.crowd - t.IntN(2)
		}
		// Forgetting a reference can let an actor be collected sooner, which may spare a bound.
		forgets := round > 0 && t.request.Settings.MaxActors == 0
		plain, reduced := t.sight(result.Reductions{}, watched), t.sight(result.Reductions{Order: true, Sender: forgets, Dead: forgets}, watched)
		if (plain.fails || plain.bounded) != (reduced.fails || reduced.bounded) || !plain.bounded && plain.fails != reduced.fails {
			t.failf("it fails: %t, and passes a bound: %t; without reduction %t and %t", reduced.fails, reduced.bounded, plain.fails, plain.bounded)
		}
		if !plain.fails && !plain.bounded && (!maps.Equal(plain.views, reduced.views) || !maps.Equal(plain.stops, reduced.stops)) {
			t.failf("views %v and stops %v\nwithout reduction %v and %v", keys(reduced.views), keys(reduced.stops), keys(plain.views), keys(plain.stops))
		}
		t.request.Settings.MaxActors = 0
	}
}

func keys(set map[string]bool) []string { return slices.Sorted(maps.Keys(set)) }
