// Package machine runs a program one real step at a time, and writes each run down as a trace.
//
// It follows the rules of package world with nothing interned, memoized or forgotten. Single
// runs and replays use it directly. A search finds only schedules, and each is run here
// before it is shown, so a reported trace is always a real run.
package machine

import (
	"cmp"
	"context"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// Picker chooses one of several alternatives, from 0.
type Picker = func(alternatives int) int

// Machine runs one program. It and its runs are for one goroutine.
type Machine struct {
	// Input, if set, gives the text of each read instead of a choice among the settings'
	// inputs. It is asked for n bytes or, with n = -1, for a line; io.EOF then ends the input.
	Input func(n int) (string, error)

	program *ir.Program
	rules   *world.Rules
	// What the step under way was given.
	ctx  context.Context
	pick Picker
}

// New compiles a program for the settings.
func New(p *ir.Program, s ir.Settings) *Machine { return Forgetting(p, local.Options{Settings: s}) }

// Forgetting returns a machine that forgets what a search with these options does, so that it can
// go on from that search's states. If it forgets dead data, it prints nothing.
func Forgetting(p *ir.Program, o local.Options) *Machine {
	m := &Machine{program: p}
	o.Real, o.ByValue, o.Fills, o.Settings.Time = true, nil, false, cmp.Or(o.Settings.Time, p.Defaults.Time)
	stepper := local.NewStore(p, o).NewStepperUntil(func() bool { return m.ctx.Err() != nil })
	m.rules = world.New(stepper)
	room := m.rules.RealRoom
	stepper.Prepare = func(x *vm.Exec) {
		if x.Room, x.Pick, x.Input = room, m.pick, nil; m.pick != nil {
			x.Input = m.Input
		}
	}
	return m
}

// outcomes runs one call of the rules, and gives visit each state that it emits.
func (m *Machine) outcomes(ctx context.Context, pick Picker, apply func(emit func(*local.Node)), visit func(*local.Node)) (err error) {
	m.ctx, m.pick, m.rules.Interrupted = ctx, pick, false
	apply(func(n *local.Node) {
		if n.Fault == vm.NoInput && err == nil {
			err = n.Events.Outcome.Detail.Fault.Err
		}
		if err == nil && !m.rules.Interrupted {
			visit(n)
		}
	})
	if m.rules.Interrupted {
		return context.Cause(ctx)
	}
	return err
}
