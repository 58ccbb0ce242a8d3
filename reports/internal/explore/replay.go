package explore

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/words"
	"acton/semantics"
)

// replayed is as much of a schedule as fits the model.
type replayed struct {
	machine *semantics.Machine
	trace   *trace.Trace
	at      int            // the position's step, brought within the trace
	here    *semantics.Run // the run after that many steps
	keys    []stateKey     // the state after each number of steps up to at
	misfit  string         // why the rest does not fit, or empty
}

func replay(ctx context.Context, model *result.Model, p position) (*replayed, error) {
	r := &replayed{machine: semantics.NewMachine(model.Program, model.Settings)}
	moves := p.Schedule
	var start []int
	if len(moves) > 0 {
		if m, ok := parseMove(moves[0]); ok && m.actor == "" {
			start, moves = m.choices, moves[1:]
		}
	}
	first, err := startsOf(r.machine)(ctx, start)
	if err != nil {
		return nil, err
	}
	run, size := first.run, 0
	r.trace = &trace.Trace{Start: *first.step}
	if len(p.Schedule) > 0 && !slices.Equal(start, trace.Indexes(r.trace.Start.Choices)) {
		r.misfit, moves = "The constructors now make other choices, so the run is back at its start.", nil
	}
	r.reach(run)
	for i, text := range moves {
		next, step, err := takeMove(ctx, model.Program, run, text)
		if i == maxSteps {
			err = misfitError(fmt.Sprintf("the page holds at most %d steps", maxSteps))
		} else if size > maxRunBytes {
			err = misfitError("the run's values are more than the page can hold")
		}
		var why misfitError
		if errors.As(err, &why) {
			r.misfit = fmt.Sprintf("Step %d of %d cannot be taken: %s. The steps before it are shown.", i+1, len(moves), why)
			break
		}
		if err != nil {
			return nil, err
		}
		run, size = next, size+weight(step, r.trace.Last().After)
		r.trace.Steps = append(r.trace.Steps, *step)
		if i < p.At {
			r.reach(run)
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
		if actor == before[i] {
			continue
		}
		for _, v := range actor.Vars {
			bytes += item + len(v.Value)
		}
		for _, m := range actor.Mailbox {
			bytes += item + len(words.Call(m))
		}
	}
	return bytes
}

// stateKey stands for a state in a picture, however large the state is.
type stateKey [sha256.Size]byte

func keyOf(run *semantics.Run) stateKey { return sha256.Sum256([]byte(run.Key())) }

func (r *replayed) reach(run *semantics.Run) {
	r.at, r.here = len(r.keys), run
	r.keys = append(r.keys, keyOf(run))
}

// past returns the run up to the position.
func (r *replayed) past() *trace.Trace {
	return &trace.Trace{Start: r.trace.Start, Steps: r.trace.Steps[:r.at]}
}

// misfitError says why a move cannot be taken.
type misfitError string

func (e misfitError) Error() string { return string(e) }

// takeMove returns the run after a move, and leaves the given one as it is.
func takeMove(ctx context.Context, p *ir.Program, run *semantics.Run, text string) (*semantics.Run, *trace.Step, error) {
	m, ok := parseMove(text)
	if !ok || m.actor == "" {
		return nil, nil, misfitError(fmt.Sprintf("%.40q is not a move", text))
	}
	actor := instanceNamed(p, m.actor)
	if actor < 0 {
		return nil, nil, misfitError(fmt.Sprintf("the model has no actor named %.40s", m.actor))
	}
	if !slices.Contains(run.Enabled(), actor) {
		return nil, nil, misfitError(m.actor + " cannot step there")
	}
	w, err := stepsOf(run, actor)(ctx, m.choices)
	switch {
	case err != nil:
		return nil, nil, err
	case w.step.Message.Name != m.handler:
		return nil, nil, misfitError(fmt.Sprintf("%s would handle %s there, not %.40s", m.actor, w.step.Message.Name, m.handler))
	case !slices.Equal(m.choices, trace.Indexes(w.step.Choices)):
		return nil, nil, misfitError(fmt.Sprintf("%s.%s has other choices to make", m.actor, m.handler))
	}
	return w.run, w.step, nil
}

func instanceNamed(p *ir.Program, name string) int {
	return slices.IndexFunc(p.Instances, func(i ir.Instance) bool { return i.Name == name })
}
