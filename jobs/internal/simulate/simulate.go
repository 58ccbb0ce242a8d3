// Package simulate makes one run of a model.
//
// The scheduler is random or takes the actors in turn, and one seed settles it and
// every choice, so a run can be repeated. Unless the whole trace is wanted only its
// tail is kept, and an endless run needs no more memory than a short one.
package simulate

import (
	"cmp"
	"context"
	"io"
	"math/rand/v2"
	"slices"

	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// tail is how many of the last steps are always kept.
const tail = 100

// Options say how to run.
type Options struct {
	Scheduler record.Scheduler
	Seed      int64
	Steps     int       // the most steps, or 0 for no limit
	Whole     bool      // keep every step
	Stdin     io.Reader // what reads take; nil makes each a choice among the settings' inputs
	// Print takes each printed line, with its end unless the program has written none. Its error ends the run.
	Print func(line string) error
}

type simulation struct {
	Options
	Result record.Simulation
	random *rand.Rand
	last   int    // the actor that took the last step
	line   []byte // what has been printed since the last line end
}

// Run runs a model until it stops, fails or reaches a limit. Its settings say whether a stop is a deadlock.
func Run(ctx context.Context, m *result.Model, o Options) (*record.Simulation, error) {
	s := &simulation{Options: o, random: rand.New(rand.NewPCG(uint64(o.Seed), 0)), last: -1}
	s.Result = record.Simulation{Record: record.Record{Model: m, Stdin: o.Stdin != nil}, Seed: o.Seed, Seeded: o.Scheduler == record.Random}
	engine := semantics.NewMachine(m.Program, m.Settings)
	if o.Stdin != nil {
		engine.Input = func(n int) (string, error) { return read(ctx, o.Stdin, n) }
	}
	err := s.run(ctx, engine, properties.NewMonitor(m.Program, m.Settings, m.Properties))
	if err = cmp.Or(err, s.flush()); err != nil && ctx.Err() != nil {
		s.Result.Ending, s.Result.Reason, err = record.Cut, context.Cause(ctx).Error(), nil
	}
	return &s.Result, err
}

func (s *simulation) run(ctx context.Context, engine *semantics.Machine, monitor *properties.Monitor) error {
	run, err := engine.Begin(ctx, s.pick)
	if err != nil {
		return err
	}
	r := &s.Result
	r.Trace = &trace.Trace{Start: run.Trace().Start}
	for step := &r.Trace.Start; ; {
		if err := s.observe(step); err != nil {
			return err
		}
		enabled := run.Enabled()
		switch r.Violation = Violation(monitor, run); {
		case r.Violation != nil:
			r.Ending, r.Violation.Trace = record.Violated, r.Trace
			return nil
		case step.Fault != nil:
			r.Ending, r.Reason = record.Cut, step.Fault.Message
			return nil
		case len(enabled) == 0:
			return nil
		case r.Steps == s.Steps && s.Steps > 0:
			r.Ending = record.StepLimit
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		}
		run.Forget()
		if step, err = s.step(ctx, run, enabled); err != nil {
			return err
		}
		s.keep(step)
	}
}

// faultEvery is about how many steps lie between two faults, while any can happen.
const faultEvery = 8

// step lets a fault happen now and then, whichever the scheduler, and otherwise lets an actor run.
func (s *simulation) step(ctx context.Context, run *semantics.Run, enabled []int) (*trace.Step, error) {
	if s.Result.Model.Settings.Faults.Possible() && s.pick(faultEvery) == 0 {
		var faults []trace.Move
		for _, actor := range run.Movers() {
			for i, offer := range run.Offers(actor) {
				if offer.Action.IsFault() {
					faults = append(faults, trace.Move{Actor: actor, Offer: i})
				}
			}
		}
		if len(faults) > 0 {
			fault := faults[s.pick(len(faults))]
			return run.Take(ctx, fault.Actor, fault.Offer, s.pick)
		}
	}
	return run.Step(ctx, s.next(enabled), s.pick)
}

func (s *simulation) pick(alternatives int) int {
	if alternatives == 1 {
		return 0
	}
	s.Result.Seeded = true
	return s.random.IntN(alternatives)
}

func (s *simulation) next(enabled []int) int {
	if s.Scheduler == record.Random {
		return enabled[s.pick(len(enabled))]
	}
	after, _ := slices.BinarySearch(enabled, s.last+1)
	s.last = enabled[after%len(enabled)]
	return s.last
}

func (s *simulation) observe(step *trace.Step) error {
	for _, send := range step.Sends {
		if !send.Lost || step.Fault != nil && step.Fault.Kind == trace.Overflow {
			continue
		}
		if s.Result.Dropped++; s.Result.Dropped == 1 {
			s.Result.FirstDrop = send
		}
	}
	for i, text := range step.Prints {
		s.line = append(s.line, text...)
		if !step.Unended || i < len(step.Prints)-1 {
			s.line = append(s.line, '\n')
		} else if len(s.line) < longestUnended {
			break
		}
		if err := s.flush(); err != nil {
			return err
		}
	}
	return nil
}

// longestUnended keeps a program that never ends its line from filling the memory.
const longestUnended = 64 << 10

func (s *simulation) flush() error {
	if len(s.line) == 0 {
		return nil
	}
	text := string(s.line)
	s.line = s.line[:0]
	return s.Print(text)
}

func (s *simulation) keep(step *trace.Step) {
	r := &s.Result
	r.Steps++
	if !s.Whole && len(r.Trace.Steps) == 2*tail {
		r.Trace.Start = trace.Step{Actor: -1, After: r.Trace.Steps[tail-1].After}
		r.Trace.Steps, r.Skipped = slices.Delete(r.Trace.Steps, 0, tail), r.Skipped+tail
	}
	r.Trace.Steps = append(r.Trace.Steps, *step)
}
