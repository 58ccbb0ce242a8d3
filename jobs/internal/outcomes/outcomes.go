// Package outcomes lists what the runs that stop can print, from a state graph.
//
// It never walks schedules, of which there can be astronomically many. It walks
// the tree of printed prefixes, and keeps for each prefix the states that it can
// lead to, each with its number of schedules: a subset construction with weights.
// States from which no run stops are left out, so every prefix leads to an output,
// and the cost follows the states and the different outputs. Prefixes are taken by
// the length of their shortest output, so a list that has no end starts with the
// shortest.
package outcomes

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// The default bounds on a list.
const (
	mostOutcomes = 10_000
	fewOutcomes  = 20 // where the list could never be complete
	// mostSteps bounds the schedules of a list together, since outputs can grow ever longer.
	mostSteps = 5_000_000
)

// Find lists at most limit outputs, or a default number for 0. If the context ends, so does the list.
func Find(ctx context.Context, m *result.Model, g *graph.Graph, limit int) (*result.Outcomes, error) {
	component, interrupted := components(ctx, g)
	list := &result.Outcomes{Model: m, Graph: g, Reasons: g.Gaps(), Endless: endless(g, component), Replay: replayer(m)}
	list.Exact = len(list.Reasons) == 0
	monitor := properties.NewMonitor(m.Program, m.Settings, m.Properties)
	w := newWalk(g, func(state uint32) bool { return monitor.Deadlocked(variables(g, state), false) })
	if limit == 0 {
		if limit = mostOutcomes; !list.Exact || list.Endless != nil && w.unbounded(component) {
			limit = fewOutcomes
		}
	}
	if list.Endless != nil {
		list.Reasons = append(list.Reasons, "the program can print for ever")
	}
	if interrupted != nil {
		list.Interrupt(ctx)
	} else {
		gather(ctx, list, w, limit)
	}
	slices.SortFunc(list.Outcomes, func(a, b result.Outcome) int { return slices.Compare(lines(a.Output), lines(b.Output)) })
	for i := 1; i < len(list.Outcomes); i++ {
		list.Outcomes[i].Parting = part(&list.Outcomes[i], &list.Outcomes[i-1])
	}
	var err error
	list.Violation, err = violation(context.WithoutCancel(ctx), m, monitor, g)
	return list, err
}

func gather(ctx context.Context, l *result.Outcomes, w *walk, limit int) {
	listed := map[string]int{}
	for steps := 0; w.more(); {
		if len(l.Outcomes) == limit {
			l.Reasons = append(l.Reasons, fmt.Sprintf("there are more than %d outputs, and --max-outcomes N lists more", limit))
			return
		}
		if steps > mostSteps {
			l.Reasons = append(l.Reasons, fmt.Sprintf("the schedules of the list are past %d steps in all", mostSteps))
			return
		}
		outcome, ok := w.next(ctx)
		if !ok {
			l.Interrupt(ctx)
			return
		}
		// Two outputs are one if they differ only in the end of their last line.
		if i, ok := listed[outcome.Output]; ok {
			l.Outcomes[i].Schedules = sum(l.Outcomes[i].Schedules, outcome.Schedules)
			continue
		}
		listed[outcome.Output] = len(l.Outcomes)
		l.Outcomes, steps = append(l.Outcomes, outcome), steps+len(outcome.Path)
	}
}

func lines(output string) []string { return slices.Collect(strings.Lines(output)) }

func part(this, that *result.Outcome) *result.Parting {
	a, b := lines(this.Output), lines(that.Output)
	same := commonPrefix(a, b)
	at := func(lines []string) *string {
		if same == len(lines) {
			return nil
		}
		return new(strings.TrimSuffix(lines[same], "\n"))
	}
	return &result.Parting{Line: same + 1, This: at(a), That: at(b), Step: commonPrefix(this.Path, that.Path)}
}

func commonPrefix[T comparable](a, b []T) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func printed(g *graph.Graph, path []graph.Edge) string {
	var output strings.Builder
	for _, e := range path {
		output.WriteString(g.Labels[e.Label].Output)
	}
	return output.String()
}

func replayer(m *result.Model) func(context.Context, trace.Schedule) (*trace.Trace, error) {
	machine := semantics.NewMachine(m.Program, m.Settings)
	return func(ctx context.Context, schedule trace.Schedule) (*trace.Trace, error) {
		run, err := machine.Replay(ctx, schedule)
		if err != nil {
			return nil, err
		}
		return run.Trace(), nil
	}
}
