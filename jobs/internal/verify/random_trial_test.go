package verify

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

// trial is a random model, with what the naive checker saw in it.
type trial struct {
	*testing.T
	*rand.Rand
	request result.Request
	naive   *naive
}

// failf also prints all that is needed to repeat the request by hand.
func (t *trial) failf(format string, args ...any) {
	t.Helper()
	q := &t.request
	about := fmt.Sprintf("%+v\n%+v %s, at most %d states; mailboxes", q.Settings, q.Reduce, q.Search, q.Limits.MaxStates)
	for _, class := range q.Program.Classes {
		about += fmt.Sprintf(" %s(%d)", class.Name, q.Settings.Capacity(class))
	}
	for _, p := range q.Properties {
		about += fmt.Sprintf("\n--%s '%.300s'", p.Kind, p.Name)
	}
	t.Fatalf("%s\n%s", fmt.Sprintf(format, args...), about)
}

func (t *trial) claim(kind ir.PropertyKind, text string) {
	t.request.Properties = []ir.Property{property(t.T, t.request.Program, kind, text)}
}

// nearest is the length of a shortest violation, or -1, given that of a property's.
func (t *trial) nearest(property int) int {
	lengths := []int{t.naive.failure, property}
	final := slices.ContainsFunc(t.request.Properties, func(p ir.Property) bool { return p.Kind == ir.Final })
	if !t.request.Settings.AllowStop && !final {
		lengths = append(lengths, t.naive.stop)
	}
	if lengths = slices.DeleteFunc(lengths, func(n int) bool { return n < 0 }); len(lengths) == 0 {
		return -1
	}
	return slices.Min(lengths)
}

// expect checks the verdict, the kind of violation, and the trace's length.
func (t *trial) expect(steps int) *result.Result {
	t.Helper()
	r, got := run(t.T, t.request), -1
	if r.Verdict == result.Inconclusive {
		t.failf("inconclusive: %s", r.Reason)
	}
	if v := r.Violation; v != nil && v.Trace != nil {
		if got = len(v.Trace.Steps); v.Kind != trace.Deadlock && v.Kind != trace.Invariant && !t.naive.kinds[v.Kind] {
			t.failf("a violation of kind %s (%s), where the naive checker has only %v", v.Kind, v.Message, t.naive.kinds)
		}
	}
	if got != steps {
		t.failf("the violation takes %d steps, and the naive checker's %d", got, steps)
	}
	return r
}

// eachReduction tries every reduction by itself, and then all together in both orders of search.
func (t *trial) eachReduction(check func()) {
	t.request.Search = result.BFS
	for _, t.request.Reduce = range []result.Reductions{{Sender: true}, {Dead: true}, {Order: true}, {Symmetry: true}, allReductions()} {
		check()
	}
	t.request.Search = result.DFS
	check()
}

// someReductions tries one reduction by itself, and then all together in one order of search.
// A run with -seeds has the time for eachReduction.
func (t *trial) someReductions(check func()) {
	alone := []result.Reductions{{Sender: true}, {Dead: true}, {Order: true}, {Symmetry: true}}[t.IntN(4)]
	search := []result.Search{result.BFS, result.DFS}[t.IntN(2)]
	if *seeds > 0 {
		t.eachReduction(check)
		return
	}
	t.request.Reduce, t.request.Search = alone, result.BFS
	check()
	t.request.Reduce, t.request.Search = allReductions(), search
	check()
}

// view is what the properties of these tests see of an instance.
type view struct {
	x, y ir.Value
	life ir.Life
}

func (t *trial) variable(instance int, name string) int {
	return slices.IndexFunc(t.request.Program.ClassOf(instance).Vars, func(v ir.Var) bool { return v.Name == name })
}

// observed lists the instances that have the variables x and y.
func (t *trial) observed() (instances []int) {
	for i := range t.request.Program.Instances {
		if t.variable(i, "x") >= 0 {
			instances = append(instances, i)
		}
	}
	return instances
}

func (t *trial) view(state naiveState, instance int) view {
	a := &state[instance]
	return view{a.Vars[t.variable(instance, "x")][0], a.Vars[t.variable(instance, "y")][0], a.Life}
}

// term says that an instance has a view.
func (t *trial) term(instance int, v view) string {
	p := t.request.Program
	text := fmt.Sprintf("%[1]s.x == %d && %[1]s.y == %[3]d", p.Name(instance), v.x, v.y)
	if p.MustEnd {
		text += fmt.Sprintf(" && %s.alive == %t", p.Name(instance), v.life == ir.Alive)
	}
	if t.request.Settings.Faults.Crash != 0 {
		text += fmt.Sprintf(" && crashed(%s) == %t", p.Name(instance), v.life == ir.Crashed)
	}
	return text
}

// describe says what the properties see of some instances in a state.
func (t *trial) describe(state naiveState, instances []int) string {
	var terms []string
	for _, i := range instances {
		terms = append(terms, t.term(i, t.view(state, i)))
	}
	return strings.Join(terms, " && ")
}

// descriptions describes all that is observed in each of the states, once for those that look alike.
func (t *trial) descriptions(states []naiveState) (texts []string) {
	observed := t.observed()
	for _, state := range states {
		texts = append(texts, t.describe(state, observed))
	}
	return slices.Compact(slices.Sorted(slices.Values(texts)))
}

func (t *trial) stops() (states []naiveState) {
	for _, i := range t.naive.stops {
		states = append(states, t.naive.states[i])
	}
	return states
}

// condition describes a few actors in a state, and returns a test for it.
func (t *trial) condition(state naiveState) (string, func(naiveState) bool) {
	all := t.observed()
	t.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	if t.IntN(3) == 0 { // This condition leaves the actors interchangeable.
		var terms []string
		wanted := t.view(state, all[0])
		for _, i := range all {
			terms = append(terms, t.term(i, wanted))
		}
		return strings.Join(terms, " || "), func(s naiveState) bool {
			return slices.ContainsFunc(all, func(i int) bool { return t.view(s, i) == wanted })
		}
	}
	actors := all[:min(len(all), 1+t.IntN(2))]
	return t.describe(state, actors), func(s naiveState) bool {
		return !slices.ContainsFunc(actors, func(i int) bool { return t.view(s, i) != t.view(state, i) })
	}
}

// firstDepth returns the depth of the first state that passes a test, or -1.
func (t *trial) firstDepth(test func(naiveState) bool) int {
	if i := slices.IndexFunc(t.naive.states, test); i >= 0 {
		return t.naive.depths[i]
	}
	return -1
}
