package explore

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/semantics"
)

// replayed is as much of a schedule as fits the model.
type replayed struct {
	result.Scene
	program *ir.Program
	machine *semantics.Machine
	here    *semantics.Run // the run after At steps
	keys    []stateKey     // the state after each number of steps up to At
}

func replay(ctx context.Context, model *result.Model, p result.Position) (*replayed, error) {
	r := &replayed{program: model.Program, machine: semantics.NewMachine(model.Program, model.Settings)}
	moves := p.Schedule
	var start []int
	if len(moves) > 0 {
		if m, ok := parseMove(moves[0]); ok && m.name == "" {
			start, moves = m.choices, moves[1:]
		}
	}
	now, err := startsOf(r.machine)(ctx, start)
	if err != nil {
		return nil, err
	}
	r.Trace, r.Schedule = &trace.Trace{Start: *now.step}, startMoves(now.step)
	if len(p.Schedule) > 0 && !slices.Equal(start, trace.Indexes(now.step.Choices)) {
		r.Misfit, moves = "The constructors now make other choices, so the run is back at its start.", nil
	}
	r.reach(now.run)
	size := 0
	for i, text := range moves {
		now, err = takeMove(ctx, model.Program, now.run, text)
		if i == maxSteps {
			err = misfitError(fmt.Sprintf("the page holds at most %d steps", maxSteps))
		} else if size > maxRunBytes {
			err = misfitError("the run's values are more than the page can hold")
		}
		if why, ok := errors.AsType[misfitError](err); ok {
			r.Misfit = fmt.Sprintf("Step %d of %d cannot be taken: %s. The steps before it are shown.", i+1, len(moves), why)
			break
		}
		if err != nil {
			return nil, err
		}
		size += weight(now.step, r.Trace.Last().After)
		r.Trace.Steps, r.Schedule = append(r.Trace.Steps, *now.step), append(r.Schedule, text)
		if i < p.At {
			r.reach(now.run)
		}
	}
	return r, nil
}

// weight is about how many bytes a step adds to a trace.
func weight(s *trace.Step, before trace.State) int {
	const item = 100
	bytes := 8*len(s.After) + item*(len(s.Sends)+len(s.Choices)+len(s.Prints))
	for _, line := range s.Prints {
		bytes += len(line)
	}
	for i, actor := range s.After {
		if i < len(before) && actor == before[i] {
			continue
		}
		for _, v := range actor.Vars {
			bytes += item + len(v.Value)
		}
		for _, m := range actor.Mailbox {
			bytes += item
			for _, arg := range m.Args {
				bytes += len(arg)
			}
		}
	}
	return bytes
}

// stateKey stands for a state in a picture, however large the state is.
type stateKey [sha256.Size]byte

func keyOf(run *semantics.Run) stateKey { return sha256.Sum256([]byte(run.Key())) }

func (r *replayed) reach(run *semantics.Run) {
	r.At, r.here = len(r.keys), run
	r.keys = append(r.keys, keyOf(run))
}

// misfitError says why a move cannot be taken.
type misfitError string

func (e misfitError) Error() string { return string(e) }

// takeMove returns the run after a move, and leaves the given one as it is.
func takeMove(ctx context.Context, p *ir.Program, run *semantics.Run, text string) (outcome, error) {
	m, ok := parseMove(text)
	if !ok || m.name == "" {
		return outcome{}, misfitError(fmt.Sprintf("%.40q is not a move", text))
	}
	o, err := findOption(p, run, m.name)
	if err != nil {
		return outcome{}, err
	}
	next, err := stepsOf(run, o)(ctx, m.choices)
	if err == nil && !slices.Equal(m.choices, trace.Indexes(next.step.Choices)) {
		err = misfitError(m.name + " has other choices to make")
	}
	return next, err
}

func findOption(p *ir.Program, run *semantics.Run, name string) (option, error) {
	who, what := splitName(name)
	actor := slices.IndexFunc(stateOf(run), func(a *trace.Actor) bool { return plain(a.Name) == who })
	switch {
	case who == "" && !slices.Contains(run.Movers(), ir.Environment):
		return option{}, misfitError("time cannot pass there")
	case who != "" && actor < 0:
		return option{}, misfitError(fmt.Sprintf("the model has no actor named %.40s", who))
	case !slices.Contains(run.Movers(), actor):
		return option{}, misfitError(who + " cannot step there")
	}
	all := options(p, run, actor)
	if i := slices.IndexFunc(all, func(o option) bool { return o.name == name }); i >= 0 {
		return all[i], nil
	}
	if _, other := splitName(all[0].name); all[0].action == trace.Run && !strings.Contains(what, "!") {
		return option{}, misfitError(fmt.Sprintf("%s would handle %s there, not %.40s", who, other[1:], what[1:]))
	}
	return option{}, misfitError(fmt.Sprintf("%.80s is not on offer there", name))
}
