package properties

import (
	"fmt"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/buchi"
	"acton/properties/internal/fair"
	"acton/properties/internal/lasso"
)

// hints says so if the property holds under a stronger fairness, and how the run is unfair.
// A run that is fair in the stronger sense settles that question with no search.
func (r *refuter) hints(run lasso.Lasso) []string {
	tally := r.steps.Tally(ir.FairChoices).Cycle(run.Cycle())
	if tally.Fair() {
		return nil
	}
	actor, starved := tally.Starved()
	var cause string
	if starved {
		cause = fmt.Sprintf("of --fairness none: in the cycle, %s can always step but never does", r.program.Instances[actor].Name)
	} else {
		cause = "a choice always goes one way: in the cycle, " + r.bias(run, tally.Biased())
	}
	var cure ir.Fairness
	switch {
	case starved && r.holds(ir.FairActors):
		cure = ir.FairActors
	case r.steps.Chooses() && r.holds(ir.FairChoices):
		cure = ir.FairChoices
	default:
		return nil
	}
	return []string{
		fmt.Sprintf("This violation exists only because %s.", cause),
		fmt.Sprintf("The property holds under --fairness %s.", cure),
	}
}

// bias names the first step of the cycle that chooses at one of the sites.
func (r *refuter) bias(run lasso.Lasso, sites []fair.Site) string {
	i := slices.IndexFunc(run.Cycle(), func(e graph.Edge) bool { return r.steps.Uses(e.Label, sites) })
	actor := r.program.Instances[r.graph.Labels[run.Cycle()[i].Label].Actor]
	return fmt.Sprintf("%s never takes one of the alternatives that it has in step %d", actor.Name, run.Loop+i+1)
}

// holds reports whether the property is proved under a fairness. A limit only costs the hint.
func (r *refuter) holds(f ir.Fairness) bool {
	for part := range buchi.Split(r.property.Formula) {
		b := r.budget
		p, err := r.product(&b, part)
		if err != nil {
			return false
		}
		if violated, err := p.Exists(&b, f); violated || err != nil {
			return false
		}
	}
	return true
}
