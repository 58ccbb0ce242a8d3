package growth

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/semantics/internal/machine"
)

const (
	enoughRecords = 300 // more than a byte can set, and more than most bounds in a model
	fewRecords    = 16  // enough, if a limit then ends the test
	trySteps      = 200
	mostTries     = 12 // from one record
	mostSteps     = 20_000
)

// climber tries to make subjects larger, with real steps.
type climber struct {
	*meter
	machine *machine.Machine
}

// wander returns the states of a few random runs.
func (c climber) wander(ctx context.Context, starts []ir.Config) (states []ir.Config) {
	const runs = 4
	random := rand.New(rand.NewPCG(0, 0))
	for i := 0; i < runs && len(starts) > 0; i++ {
		run := c.machine.At(starts[random.IntN(len(starts))])
		for enabled := run.Enabled(); len(enabled) > 0 && len(run.Trace().Steps) < trySteps; enabled = run.Enabled() {
			states = append(states, run.Config())
			if _, err := run.Step(ctx, enabled[random.IntN(len(enabled))], random.IntN); err != nil {
				return states
			}
		}
	}
	return states
}

// record is the state in which a subject was largest so far.
type record struct {
	run  *machine.Run
	size float64
	step trace.Step // the one that led to it
}

// climb reports whether a subject keeps growing from a state, and where.
func (c climber) climb(ctx context.Context, s subject, from ir.Config) (source.Place, bool) {
	random := rand.New(rand.NewPCG(0, 0))
	best := record{run: c.machine.At(from), size: c.size(s, from)}
	records, tries, steps, limited := 0, 0, 0, false
	for ; tries < mostTries && records < enoughRecords && steps < mostSteps && ctx.Err() == nil; tries++ {
		run := best.run.Fork()
		for range trySteps {
			enabled := run.Enabled()
			if steps++; len(enabled) == 0 {
				break
			}
			step, err := run.Step(ctx, enabled[random.IntN(len(enabled))], random.IntN)
			if err != nil || step.Fault != nil {
				limited = limited || err == nil && step.Fault.Kind == trace.Limit
				break
			}
			if size := c.size(s, run.Config()); size > best.size {
				best, records, tries = record{run.Fork(), size, *step}, records+1, -1
				break
			}
		}
	}
	// A search that stopped at --max-actors has already been where the test would go.
	if s.part == population && limited && best.size > 2 {
		return c.place(s, &best.step), true
	}
	if records < fewRecords || tries == mostTries && !limited || c.guarded(s, best.size) {
		return source.Place{}, false
	}
	return c.place(s, &best.step), true
}

func (c climber) size(s subject, config ir.Config) (largest float64) {
	c.read(config, func(other subject, _ uint64, size float64) {
		if other == s {
			largest = max(largest, size)
		}
	})
	return largest
}

// guarded reports whether the code holds a bound that a variable has yet to reach: a constant
// that a branch compares it with, or that it is reduced by.
func (c climber) guarded(s subject, size float64) (guarded bool) {
	c.program.Classes[s.class].EachInstr(func(in *ir.Instr) {
		ir.Walk(in.X, func(e ir.Expr) {
			b, ok := e.(*ir.Binary)
			if !ok || (in.Code != ir.Branch || !b.Op.Compares()) && (b.Op != ir.Rem || !isVariable(in.Dst, s.part)) {
				return
			}
			for _, sides := range [][2]ir.Expr{{b.X, b.Y}, {b.Y, b.X}} {
				if bound, ok := sides[1].(*ir.Const); ok && reads(sides[0], s.part) {
					n := magnitude(bound.Kind, []ir.Value{bound.Value})
					guarded = guarded || n >= size && n < math.MaxInt32
				}
			}
		})
	})
	return guarded
}

func isVariable(load *ir.Load, v int) bool {
	return load != nil && load.Space == ir.State && load.Var == v
}

func reads(e ir.Expr, v int) (found bool) {
	ir.Walk(e, func(e ir.Expr) {
		load, _ := e.(*ir.Load)
		found = found || isVariable(load, v)
	})
	return found
}

// place finds the instruction that most likely made a subject grow in a step. A step does not
// say which instructions it ran, so one between its first and last line is preferred.
func (c climber) place(s subject, step *trace.Step) (place source.Place) {
	best := 0
	for index, class := range c.program.Classes {
		class.EachInstr(func(in *ir.Instr) {
			score := c.blame(s, step, index, in)
			if line := in.Span.Line(); score > 0 && step.Line <= line && line <= step.EndLine {
				score += 2
			}
			if score > best && in.Span.File != nil {
				best, place = score, in.Span.Place()
			}
		})
	}
	if vars := c.program.Classes[s.class].Vars; best == 0 && s.part >= 0 {
		return vars[s.part].Span.Place()
	}
	return place
}

// blame says how well an instruction of a class fits as the cause of a subject's growth, or 0.
func (c climber) blame(s subject, step *trace.Step, class int, in *ir.Instr) int {
	_, constant := in.X.(*ir.Const)
	switch {
	case s.part == population:
		if in.Code == ir.New && in.Index == s.class {
			return 1
		}
	case s.part == mailbox:
		sent := func(send trace.Send) bool { return send.Line == in.Span.Line() }
		if in.Code == ir.Send && len(in.Args) > 0 && slices.ContainsFunc(step.Sends, sent) {
			return 1
		}
	case class != s.class:
	case isVariable(in.Dst, s.part) && reads(in.X, s.part), writes(in) && reads(in.X, s.part):
		return 4
	case isVariable(in.Dst, s.part) && in.Code != ir.Clear && !constant:
		return 2
	case writes(in), s.part == locals && in.Code == ir.Call:
		return 1
	}
	return 0
}

// writes reports whether an instruction changes a container in place.
func writes(in *ir.Instr) bool {
	call, ok := in.X.(*ir.Builtin)
	return ok && call.Func.Writes
}
