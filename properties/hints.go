package properties

import (
	"fmt"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/fair"
	"acton/properties/internal/lasso"
)

// hints says how a run is unfair in a stronger sense, if the property holds in that sense.
// A partial graph cannot show that it holds, so there the stronger fairness is only suggested.
func (r *refuter) hints(run lasso.Run) []string {
	fact, least := r.unfairness(run)
	if fact == "" {
		return nil
	}
	if !r.whole {
		return []string{fmt.Sprintf("In the cycle, %s. Under --fairness %s such a run does not count.", fact, least)}
	}
	cause, stronger := "a choice always goes one way", []ir.Fairness{ir.FairChoices}
	if least == ir.FairActors {
		cause, stronger = "of --fairness none", []ir.Fairness{ir.FairActors, ir.FairChoices}
	}
	for _, f := range stronger {
		// A limit only costs the hint.
		if violated, err := r.violated(f); err == nil && !violated {
			return []string{
				fmt.Sprintf("This violation exists only because %s: in the cycle, %s.", cause, fact),
				fmt.Sprintf("The property holds under --fairness %s.", f),
			}
		}
	}
	return nil
}

// unfairness returns the weakest fairness that rules a run out and the reason, or "" if none does.
func (r *refuter) unfairness(run lasso.Run) (fact string, least ir.Fairness) {
	for _, f := range []ir.Fairness{ir.FairActors, ir.FairChoices} {
		tally := fair.Index(r.graph, f).Tally().Cycle(run.Cycle())
		if actor, starved := tally.Starved(); starved {
			return r.program.Name(actor) + " can always step but never does", f
		}
		unmet := tally.Unmet()
		if i := slices.IndexFunc(run.Cycle(), func(e graph.Edge) bool { return tally.Takes(e.Label, unmet) }); i >= 0 {
			actor := r.program.Name(r.graph.Labels[run.Cycle()[i].Label].Actor)
			return fmt.Sprintf("%s never takes one of the alternatives that it has in step %d", actor, run.Loop+i+1), f
		}
		if len(unmet) > 0 {
			kind, actor := tally.Describe(unmet[0])
			if kind == fair.Handling {
				return "a message to " + r.program.Name(actor) + " is lost every time", f
			}
			return "a message to " + r.program.Name(actor) + " stays on offer and is never taken", f
		}
	}
	return "", ""
}
