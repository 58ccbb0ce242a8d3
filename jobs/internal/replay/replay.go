// Package replay runs a saved trace through the real machine.
//
// Nothing in the file is believed. It only says who steps and what each choice
// takes; every message, change and print is compared with what the model does now,
// and the violation is decided afresh. Lines are not compared, so a trace survives
// edits that leave its steps as they were.
package replay

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/jobs/internal/load"
	"acton/semantics"
)

// Misfit says where a trace stops fitting a model.
type Misfit struct {
	Step   int // from 1; 0 for the start
	Of     int
	Reason string
}

func (e *Misfit) Error() string {
	if e.Step == 0 {
		return "the trace stops fitting the model at its start (step 0): " + e.Reason
	}
	return fmt.Sprintf("the trace stops fitting the model at step %d of %d: %s", e.Step, e.Of, e.Reason)
}

// Options returns how to load the model at a path so that it means what it meant to the trace.
func Options(saved *record.File, path string) load.Options {
	s := saved.Settings
	return load.Options{
		Path: path, Language: saved.Language, Set: s.Set, Fairness: s.Fairness, PropertyFile: load.NoFile, AnyInput: true,
		Settings: s.Meaning(), DenyStop: !s.AllowStop, WholeHistory: true,
	}
}

type replayer struct {
	saved *record.File
	model *result.Model
	run   *semantics.Run
	reads []string // those of the current step that are still to come
	cycle *lasso   // nil unless the trace violates an LTL property
}

// Run replays a trace on a model that was loaded with Options. With a *Misfit,
// the record holds the steps that fit, or no trace if the start does not.
func Run(ctx context.Context, m *result.Model, saved *record.File) (record.Record, error) {
	own := *m
	p := &replayer{saved: saved, model: &own}
	r := record.Record{Model: p.model, Stdin: saved.Settings.Stdin}
	if err := p.begin(ctx); err != nil {
		return r, err
	}
	r.Trace = p.run.Trace()
	for i := range saved.Trace {
		if err := p.step(ctx, i); err != nil {
			r.Trace = &trace.Trace{Start: r.Trace.Start, Steps: r.Trace.Steps[:i]}
			return r, err
		}
	}
	var err error
	r.Violation, err = p.recheck(ctx)
	return r, err
}

func (p *replayer) misfit(step int, reason string) error {
	return &Misfit{Step: step, Of: len(p.saved.Trace), Reason: reason}
}

// explain turns what kept the machine from a step into a misfit, unless it was a signal.
func (p *replayer) explain(ctx context.Context, step int, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if misfit, ok := errors.AsType[*semantics.Misfit](err); ok {
		return p.misfit(step, misfit.Reason)
	}
	return p.misfit(step, err.Error())
}

func (p *replayer) begin(ctx context.Context) (err error) {
	// The run must remember what the saved property reads, and no more, or a cycle would not close.
	if v := p.saved.Violation; v != nil && v.Definition != nil {
		_ = p.define(v.Property, v.Definition) // recheck reports a property that no longer fits, after the steps.
	}
	p.model.Program = p.model.Program.KeepingHistory(p.model.Properties)
	engine := semantics.NewMachine(p.model.Program, p.model.Settings)
	if p.saved.Settings.Stdin {
		engine.Input = p.read
	}
	if p.run, err = engine.Replay(ctx, trace.Schedule{Start: p.script(p.saved.Start)}); err != nil {
		return p.explain(ctx, 0, err)
	}
	if reason := compare("the start", p.saved.Start, &p.run.Trace().Start); reason != "" {
		return p.misfit(0, reason)
	}
	if v := p.saved.Violation; v != nil && v.Definition != nil && v.Definition.Kind == ir.LTL {
		p.cycle = newLasso(v.Loop)
		p.cycle.visit(p.run)
	}
	return nil
}

// script returns the alternatives that a step takes, and lines up its reads.
func (p *replayer) script(saved *record.Effects) []int {
	var indexes []int
	p.reads = nil
	for _, c := range saved.Choices {
		indexes = append(indexes, c.Index)
		if c.Read {
			p.reads = append(p.reads, c.Input())
		}
	}
	return indexes
}

// read gives n bytes, or a line if n is negative. A saved line has its end, so an empty one is the end of the input.
func (p *replayer) read(n int) (string, error) {
	switch {
	case n < 0 && len(p.reads) == 0:
		return "", errors.New("the model reads a line, which the trace does not hold")
	case n >= 0 && (len(p.reads) == 0 || len(p.reads[0]) != n):
		return "", fmt.Errorf("the model reads %d bytes, which the trace does not hold", n)
	}
	text := p.reads[0]
	if p.reads = p.reads[1:]; n < 0 && text == "" {
		return "", io.EOF
	}
	return text, nil
}

func (p *replayer) step(ctx context.Context, i int) error {
	saved := &p.saved.Trace[i]
	if err := p.follow(ctx, p.run, saved); err != nil {
		return p.explain(ctx, i+1, err)
	}
	if reason := compareStep(saved, p.run.Trace().Last()); reason != "" {
		return p.misfit(i+1, reason)
	}
	if p.cycle != nil {
		p.cycle.visit(p.run)
	}
	return nil
}

func (p *replayer) follow(ctx context.Context, run *semantics.Run, saved *record.Step) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if saved.Turn == nil {
		return run.Follow(ctx, trace.Move{Actor: ir.Environment})
	}
	var names []string
	for _, actor := range run.Trace().Last().After {
		names = append(names, actor.Name)
	}
	actor := slices.Index(names, saved.Actor)
	if actor < 0 && strings.Contains(saved.Actor, "#") {
		return fmt.Errorf("no actor named '%s' has been made", saved.Actor)
	} else if actor < 0 {
		return fmt.Errorf("the model has no actor named '%s'%s", saved.Actor, source.DidYouMean(saved.Actor, names))
	}
	offer, err := p.offer(ctx, run, actor, saved)
	if err != nil {
		return err
	}
	return run.Follow(ctx, trace.Move{Actor: actor, Offer: offer, Choices: p.script(&saved.Effects)})
}

// offer picks which of an actor's offers a step takes. The saved number is only tried first,
// since another network or an edit of the model can move it.
func (p *replayer) offer(ctx context.Context, run *semantics.Run, actor int, saved *record.Step) (int, error) {
	var candidates []int
	offers := run.Offers(actor)
	for i, offer := range offers {
		if offer.Action == saved.Action && i == saved.Offer {
			candidates = slices.Insert(candidates, 0, i)
		} else if offer.Action == saved.Action {
			candidates = append(candidates, i)
		}
	}
	switch {
	case len(offers) == 0 && saved.Action == trace.Run:
		return 0, nil // the machine says why the actor cannot step
	case len(candidates) == 0:
		return 0, fmt.Errorf("in the trace %s %s, but now it cannot", saved.Actor, action(saved.Turn))
	case len(candidates) > 1:
		for _, i := range candidates {
			trial := run.Fork()
			move := trace.Move{Actor: actor, Offer: i, Choices: p.script(&saved.Effects)}
			if trial.Follow(ctx, move) == nil && compareStep(saved, trial.Trace().Last()) == "" {
				return i, nil
			}
		}
	}
	return candidates[0], nil
}
