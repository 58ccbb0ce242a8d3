package explore

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"acton/internal/ir"
	"acton/internal/load"
	"acton/internal/machine"
	"acton/internal/trace"
)

// A move is written actor.handler, then :N for each alternative taken, from 0. The
// constructors' move has only the alternatives. Names, unlike numbers, either keep
// their meaning when the model is edited or are seen not to fit.
type move struct {
	actor, handler string
	choices        []int
}

func parseMove(text string) (move, bool) {
	parts := strings.Split(text, ":")
	var m move
	m.actor, m.handler, _ = strings.Cut(parts[0], ".")
	for _, part := range parts[1:] {
		n, err := strconv.Atoi(part)
		if err != nil || n < 0 {
			return move{}, false
		}
		m.choices = append(m.choices, n)
	}
	return m, text != "" && (m.actor == "") == (m.handler == "")
}

// moveText writes the move of a step, as far as its first few choices.
func moveText(s *trace.Step, choices int) string {
	var text strings.Builder
	if s.Actor >= 0 {
		text.WriteString(s.After[s.Actor].Name + "." + s.Message.Name)
	}
	for _, c := range s.Choices[:choices] {
		text.WriteString(":" + strconv.Itoa(c.Index))
	}
	return text.String()
}

// scheduleText writes a run's moves. The constructors have one only if they chose.
func scheduleText(t *trace.Trace) []string {
	moves := []string{}
	if len(t.Start.Choices) > 0 {
		moves = append(moves, moveText(&t.Start, len(t.Start.Choices)))
	}
	for i := range t.Steps {
		moves = append(moves, moveText(&t.Steps[i], len(t.Steps[i].Choices)))
	}
	return moves
}

// follow takes the given alternatives where they exist, and otherwise the first.
func follow(choices []int) machine.Picker {
	return func(alternatives int) int {
		if len(choices) == 0 {
			return 0
		}
		next := choices[0]
		choices = choices[1:]
		if next >= alternatives {
			return 0
		}
		return next
	}
}

// replayed is as much of a schedule as fits the model.
type replayed struct {
	machine *machine.Machine
	trace   *trace.Trace
	at      int          // the position's step, brought within the trace
	here    *machine.Run // the run after that many steps
	keys    []string     // the state after each number of steps up to at
	misfit  string       // why the rest does not fit, or empty
}

func replay(ctx context.Context, model *load.Model, p position) (*replayed, error) {
	r := &replayed{machine: machine.New(model.Program, model.Settings)}
	moves := p.Schedule
	var start []int
	if len(moves) > 0 {
		if m, ok := parseMove(moves[0]); ok && m.actor == "" {
			start, moves = m.choices, moves[1:]
		}
	}
	run, err := r.machine.Begin(ctx, follow(start))
	if err != nil {
		return nil, err
	}
	r.trace = &trace.Trace{Start: run.Trace().Start}
	if len(p.Schedule) > 0 && !slices.Equal(start, trace.Indexes(r.trace.Start.Choices)) {
		r.misfit, moves = "The constructors now make other choices, so the run is back at its start.", nil
	}
	r.reach(run)
	for i, text := range moves {
		next, step, err := takeMove(ctx, model.Program, run, text)
		if i == maxSteps {
			err = misfitError(fmt.Sprintf("the page holds at most %d steps", maxSteps))
		}
		var why misfitError
		if errors.As(err, &why) {
			r.misfit = fmt.Sprintf("Step %d of %d cannot be taken: %s. The steps before it are shown.", i+1, len(moves), why)
			break
		}
		if err != nil {
			return nil, err
		}
		run = next
		r.trace.Steps = append(r.trace.Steps, *step)
		if i < p.At {
			r.reach(run)
		}
	}
	return r, nil
}

func (r *replayed) reach(run *machine.Run) {
	r.at, r.here = len(r.keys), run
	r.keys = append(r.keys, run.Key())
}

// past returns the run up to the position.
func (r *replayed) past() *trace.Trace {
	return &trace.Trace{Start: r.trace.Start, Steps: r.trace.Steps[:r.at]}
}

// misfitError says why a move cannot be taken.
type misfitError string

func (e misfitError) Error() string { return string(e) }

// takeMove returns the run after a move, and leaves the given one as it is.
func takeMove(ctx context.Context, p *ir.Program, run *machine.Run, text string) (*machine.Run, *trace.Step, error) {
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
