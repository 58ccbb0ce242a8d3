// Package machine runs whole configurations, one real step at a time.
//
// It adds mailboxes to the steps of package vm, keeps every value as it is, and
// writes down what happens as a trace. Single runs and replays use it directly.
// A search finds schedules on a packed form, and each is run here before it is
// shown, so a reported trace is always a real run.
package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/semantics/internal/vm"
)

// Picker chooses one of several alternatives, from 0.
type Picker = func(alternatives int) int

// Machine runs one program. It and its runs are for one goroutine.
type Machine struct {
	// Input, if set, gives the text of each read instead of a choice among the settings' inputs.
	Input func(n int) (string, error)

	program  *ir.Program
	settings ir.Settings
	code     *vm.Code
	execs    []*vm.Exec // by class
	room     []int
}

// New compiles a program for the settings.
func New(p *ir.Program, s ir.Settings) *Machine {
	m := &Machine{program: p, settings: s, code: vm.Compile(p, vm.Options{Settings: s, Record: true})}
	for _, class := range m.code.Classes {
		m.execs = append(m.execs, m.code.NewExec(class))
	}
	return m
}

// CheckInputs reports each read for which the settings have no input of the right length.
func CheckInputs(p *ir.Program, s ir.Settings) source.Diagnostics {
	var missing source.Diagnostics
	for _, class := range p.Classes {
		class.EachInstr(func(in *ir.Instr) {
			if in.Code != ir.Read {
				return
			}
			if n := in.Dst.Type().Size(); len(vm.Fitting(s.Inputs, n)) == 0 {
				missing = append(missing, source.Diagnostic{
					Severity: source.Error, Place: in.Span.Place(), Message: noInput(n),
				})
			}
		})
	}
	slices.SortStableFunc(missing, func(a, b source.Diagnostic) int { return a.Place.Line - b.Place.Line })
	return missing
}

func noInput(n int) string {
	return fmt.Sprintf("this read needs an input of %s: give one or more with --input TEXT", count(n, "character"))
}

// Misfit says where a schedule stops fitting a program.
type Misfit struct {
	Step   int // from 1; 0 for the constructors
	Reason string
}

func (e *Misfit) Error() string {
	if e.Step == 0 {
		return "the start does not fit: " + e.Reason
	}
	return fmt.Sprintf("step %d does not fit: %s", e.Step, e.Reason)
}

// Replay runs a schedule. With a *Misfit it also returns the run so far, if one began.
func (m *Machine) Replay(ctx context.Context, schedule trace.Schedule) (*Run, error) {
	choices := script{choices: schedule.Start}
	run, err := m.Begin(ctx, choices.pick)
	if err != nil {
		return nil, err
	}
	if reason := choices.misfit(&run.trace.Start); reason != "" {
		return nil, &Misfit{Reason: reason}
	}
	for _, move := range schedule.Moves {
		if err := run.Follow(ctx, move); err != nil {
			return run, err
		}
	}
	return run, nil
}

// Follow takes a given step. If that does not fit, the run is left as it was.
func (r *Run) Follow(ctx context.Context, move trace.Move) error {
	at := len(r.trace.Steps) + 1
	if err := r.check(move.Actor); err != nil {
		return &Misfit{Step: at, Reason: err.Error()}
	}
	choices := script{choices: move.Choices}
	next, step, err := r.one(ctx, move.Actor, choices.pick)
	if err != nil {
		return err
	}
	if reason := choices.misfit(&step); reason != "" {
		return &Misfit{Step: at, Reason: reason}
	}
	r.advance(next, step)
	return nil
}

// Fail takes a step that a search saw fail. The search may have had other dead data,
// or have given up on the step's choices, so if the move's own do not fail here, the
// first that do are taken.
func (r *Run) Fail(ctx context.Context, move trace.Move) (*trace.Step, error) {
	if err := r.check(move.Actor); err != nil {
		return nil, err
	}
	choices := script{choices: move.Choices}
	next, step, err := r.one(ctx, move.Actor, choices.pick)
	if err == nil && (step.Fault == nil || choices.wrong != "") {
		step.Fault = nil
		err = r.each(ctx, move.Actor, nil, func(m moment, s trace.Step) {
			if step.Fault == nil {
				next, step = m, s
			}
		})
	}
	if err == nil && step.Fault == nil {
		err = errors.New("a step that failed in the search does not fail when it is run")
	}
	if err != nil {
		return nil, err
	}
	r.advance(next, step)
	return r.trace.Last(), nil
}

// script picks the alternatives of a list, and remembers the first that is not there.
type script struct {
	choices []int
	used    int
	wrong   string
}

func (s *script) pick(alternatives int) int {
	s.used++
	switch {
	case s.wrong != "":
	case s.used > len(s.choices):
		s.wrong = "it makes a choice that the schedule does not settle"
	case s.choices[s.used-1] < 0 || s.choices[s.used-1] >= alternatives:
		s.wrong = fmt.Sprintf("it takes alternative %d of a choice that has %d", s.choices[s.used-1]+1, alternatives)
	default:
		return s.choices[s.used-1]
	}
	return 0
}

// misfit lets a fault cut a step short of its last choices.
func (s *script) misfit(step *trace.Step) string {
	if s.wrong == "" && s.used < len(s.choices) && step.Fault == nil {
		return fmt.Sprintf("it makes %s where the schedule has %d", count(s.used, "choice"), len(s.choices))
	}
	return s.wrong
}
