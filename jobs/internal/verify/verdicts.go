package verify

import (
	"fmt"
	"maps"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// goals lists the marks of the reachable conditions.
func (j *job) goals() (goals []space.Kind) {
	for i, p := range j.Properties {
		if p.Kind == ir.Reachable {
			goals = append(goals, space.FirstGoal+space.Kind(i))
		}
	}
	return goals
}

// settle gives each property that is not LTL its verdict.
func (j *job) settle(system space.ActorSystem, outcome *space.Outcome, complete bool) {
	witnesses := j.witnesses(system, outcome)
	for i, p := range j.Properties {
		own := &j.result.Properties[i]
		_, reached := outcome.Found[space.FirstGoal+space.Kind(i)]
		switch {
		case p.Kind == ir.LTL:
			continue
		case reached && p.Kind == ir.Reachable:
			if witnesses[i] != nil {
				own.Verdict = result.Verified
			}
			if j.Witnesses {
				own.Witness = witnesses[i]
			}
		case complete && p.Kind == ir.Reachable:
			own.Verdict = result.Violated
			j.report(unreachable(p))
		case complete:
			if own.Verdict = result.Verified; p.Kind == ir.Final && !reached {
				j.result.Warnings = append(j.result.Warnings, result.Warning{
					Kind: result.UntestedFinal, Place: p.Span.Place(),
					Message: fmt.Sprintf("the system never stops, so the final condition %s was never tested", p.Name),
				})
			}
		}
		own.Reductions = j.result.Reductions
	}
}

// blame marks each property that fails where the reported trace ends. More than one can.
func (j *job) blame() {
	v := j.result.Violation
	if v == nil || j.runs[v.Trace] == nil || v.Trace.Last().Fault != nil {
		return
	}
	run := j.runs[v.Trace]
	for i, p := range j.Properties {
		if p.Kind != ir.LTL && len(j.only(p).Failing(run.Vars, len(run.Enabled()) == 0)) > 0 {
			j.result.Properties[i].Verdict = result.Violated
		}
	}
}

// only returns a monitor of one property.
func (j *job) only(p ir.Property) *properties.Monitor {
	return properties.NewMonitor(j.Program, j.Settings, []ir.Property{p})
}

// witnesses runs the way to each reachable condition that the search met, and tests the condition at
// its end. It returns the traces by property. A condition that does not get one is not believed.
func (j *job) witnesses(system space.ActorSystem, outcome *space.Outcome) map[int]*trace.Trace {
	paths, lost := map[space.Kind]space.Path{}, []space.Kind{}
	for _, kind := range j.goals() {
		if path, met := outcome.Found[kind]; met {
			if paths[kind] = path; path == nil {
				lost = append(lost, kind)
			}
		}
	}
	if len(lost) > 0 {
		again, err := j.searchAgain(system, lost)
		if err != nil {
			j.cutShort(err)
		}
		for i := 0; err == nil && i < len(lost); i++ {
			paths[lost[i]] = again.Found[lost[i]]
		}
	}
	traces := map[int]*trace.Trace{}
	for _, kind := range slices.Sorted(maps.Keys(paths)) {
		index := int(kind - space.FirstGoal)
		if run, err := j.witness(system, paths[kind], j.Properties[index]); err != nil {
			j.cutShort(err)
		} else {
			traces[index] = run.Trace()
		}
	}
	return traces
}

func (j *job) witness(system space.ActorSystem, path space.Path, p ir.Property) (*semantics.Run, error) {
	if path == nil {
		return nil, fmt.Errorf("the way to a state that satisfies %s was not found", p.Name)
	}
	run, err := j.follow(system, path, space.FirstGoal)
	if err == nil && !slices.Contains(j.only(p).Judge(nil, run.Vars, false), space.FirstGoal) {
		err = fmt.Errorf("a state that the search took to satisfy %s does not when it is run", p.Name)
	}
	return run, err
}

func unreachable(p ir.Property) *result.Violation {
	return &result.Violation{
		Property: p.Name, Loop: -1,
		Fault: trace.Fault{
			Kind: trace.Unreachable, Place: p.Span.Place(), Message: fmt.Sprintf("no reachable state satisfies %s", p.Name),
			Hints: []string{"Ask for each part of the condition by itself, with --reachable, to see which cannot happen."},
		},
	}
}
