package verify

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
)

// keepGoing decides the properties that a violation left open. Each further search has only those,
// and goes past deadlocks and failed steps, so it ends at a property that fails or settles them all.
// Partial-order reduction is left out, because it relies on a search ending at the first failed step.
func (j *job) keepGoing() error {
	j.attach(j.result, nil)
	for j.ctx.Err() == nil && len(j.starts) > 0 {
		request, open := j.Request, []int{}
		request.Properties, request.Checkpoint, request.Mailboxes = nil, "", false
		request.Settings.AllowStop, request.Reduce.Order = true, false
		for i, p := range j.result.Properties {
			if p.Verdict == result.Inconclusive {
				open, request.Properties = append(open, i), append(request.Properties, j.Properties[i])
			}
		}
		if len(open) == 0 {
			break
		}
		rest, err := j.searchPastFaults(request)
		if err != nil {
			return err
		}
		for k, i := range open {
			j.result.Properties[i] = rest.Properties[k]
		}
		j.attach(rest, open)
		if !slices.ContainsFunc(rest.Properties, func(p result.Property) bool { return p.Verdict == result.Violated }) {
			break
		}
	}
	return nil
}

func (j *job) searchPastFaults(request result.Request) (*result.Result, error) {
	request.Progress = nil
	rest, err := newJob(j.ctx, request)
	if err != nil {
		return nil, err
	}
	defer rest.finish()
	rest.pastFaults, rest.starts = true, j.starts
	return rest.result, rest.searchAll()
}

// attach gives the property that a search found violated its violation. Indexes maps that search's properties to the job's.
func (j *job) attach(found *result.Result, indexes []int) {
	for k, p := range found.Properties {
		if v := found.Violation; v != nil && p.Verdict == result.Violated && p.Name == v.Property {
			if indexes != nil {
				k = indexes[k]
			}
			j.result.Properties[k].Violation = v
			return
		}
	}
}

// withoutCycles returns a check for which a cycle of waiting is no violation.
func withoutCycles(check func([]space.Kind, space.Vars, bool) []space.Kind) func([]space.Kind, space.Vars, bool) []space.Kind {
	return func(marks []space.Kind, vars space.Vars, stop bool) []space.Kind {
		return check(marks, func(actor int) []ir.Value {
			words := vars(actor)
			if actor == ir.Environment && ir.Situation(words).Ending() == ir.Stuck {
				words = slices.Concat([]ir.Value{ir.Value(ir.Undeclared)}, words[1:])
			}
			return words
		}, stop)
	}
}
