package reports

import (
	"slices"

	"acton/internal/graph/statemap"
	"acton/internal/record"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// shown returns a run without the variables that its model's Show leaves out.
// Those that the failed property reads always stay.
func shown(r record.Record) record.Record {
	if len(r.Model.Show) == 0 || r.Trace == nil {
		return r
	}
	look, err := statemap.NewLook(r.Model.Program, r.Model.Show, false)
	if err != nil {
		return r // whoever set Show has reported it
	}
	reads := words.Reads(r)
	keeps := func(state trace.State, actor int, name string) bool {
		return look.Shows(state[actor].Number, name) || reads(state[actor], name)
	}
	copies := map[*trace.Actor]*trace.Actor{} // steps go on sharing the actors that did not change
	narrow := func(s trace.Step) trace.Step {
		whole := s.After
		s.Changes = slices.DeleteFunc(slices.Clone(s.Changes), func(c trace.Change) bool { return !keeps(whole, c.Actor, c.Name) })
		s.After = make(trace.State, len(whole))
		for i, actor := range whole {
			if copies[actor] == nil {
				own := *actor
				own.Vars = slices.DeleteFunc(slices.Clone(own.Vars), func(v trace.Var) bool { return !keeps(whole, i, v.Name) })
				copies[actor] = &own
			}
			s.After[i] = copies[actor]
		}
		return s
	}
	t := &trace.Trace{Start: narrow(r.Trace.Start)}
	for _, step := range r.Trace.Steps {
		t.Steps = append(t.Steps, narrow(step))
	}
	r.Trace = t
	return r
}
