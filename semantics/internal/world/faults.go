package world

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
)

// The environment's words are how much of each budget has been spent, in the order of
// faults, and then the classes that Abandoned returns.
const budgets = local.EnvironmentWords

func faults() [budgets]trace.Action {
	return [...]trace.Action{trace.Lose, trace.Duplicate, trace.Crash, trace.Restart}
}

// BudgetIndex returns which of the environment's words counts an action, or -1 if none does.
func (r *Rules) BudgetIndex(action trace.Action) int {
	if !action.IsFault() || *budgetOf(&r.Settings.Faults, action) == ir.Any {
		return -1
	}
	all := faults()
	return slices.Index(all[:], action)
}

func budgetOf(f *ir.Faults, action trace.Action) *ir.Budget {
	switch action {
	case trace.Lose:
		return &f.Lose
	case trace.Duplicate:
		return &f.Duplicate
	case trace.Crash:
		return &f.Crash
	default:
		return &f.Restart
	}
}

// Affordable reports whether the budgets of a state have room for an action.
func (r *Rules) Affordable(actors []local.Actor, action trace.Action) bool {
	i := r.BudgetIndex(action)
	return i < 0 || r.Spend(actors[r.Environment()].Core, i) != nil
}

// Spend returns the environment after one more use of a budget, or nil if that is used up.
func (r *Rules) Spend(environment *local.Core, budget int) *local.Core {
	if environment.Vars[budget] >= ir.Value(*budgetOf(&r.Settings.Faults, faults()[budget])) {
		return nil
	}
	cached := &r.spent[budget]
	if cached.before != environment {
		words := slices.Clone(environment.Vars)
		words[budget]++
		cached.before, cached.after = environment, r.Core(r.Environment(), words, nil)
	}
	return cached.after
}

func (r *Rules) spend(n *local.Node, action trace.Action) {
	if i := r.BudgetIndex(action); i >= 0 {
		environment := &n.Actors[r.Environment()]
		environment.Core = r.Spend(environment.Core, i)
	}
}

func (r *Rules) isFaulty(actor int) bool {
	if ir.IsMade(actor) {
		return r.allFaulty[r.Program.ClassIndex(actor)]
	}
	return r.faulty[actor]
}

// wipe leaves an instance as a restart finds it: with only its bindings and its durable variables.
func (r *Rules) wipe(slot int, own *local.Actor) {
	vars := r.bound(slot)
	r.copyDurable(slot, vars, own.Core.Vars)
	*own = local.Actor{Core: r.CoreWith(slot, vars, nil, local.Status{Clock: own.Core.Clock})}
}

// keepDurable undoes what the constructor wrote to the durable variables.
func (r *Rules) keepDurable(slot int, before *local.Core, own *local.Actor) {
	vars := slices.Clone(own.Core.Vars)
	r.copyDurable(slot, vars, before.Vars)
	own.Core = r.CoreWith(slot, vars, own.Core.Frame, own.Core.Status)
}

func (r *Rules) copyDurable(slot int, to, from []ir.Value) {
	offsets := r.Actors[slot].Class.Offsets
	for v, durable := range r.durable[r.Program.Instances[slot].Class] {
		if durable {
			copy(to[offsets[v]:offsets[v+1]], from[offsets[v]:])
		}
	}
}
