package machine

import (
	"context"
	"fmt"

	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Begin makes and binds the instances, and runs their constructors in order.
func (m *Machine) Begin(ctx context.Context, pick Picker) (*Run, error) {
	run := m.from(m.rules.Blank())
	start := &run.trace.Start
	for i := 0; i < len(m.program.Instances) && !run.now.failed; i++ {
		if instance := &m.program.Instances[i]; instance.Start == nil || instance.Unborn {
			continue
		}
		err := m.outcomes(ctx, pick, func(emit func(*local.Node)) { m.rules.Start(run.now.node, i, emit) }, func(n *local.Node) {
			run.now = m.record(run.now, n, start)
		})
		if err != nil {
			return nil, err
		}
	}
	if start.Finished = !run.now.failed; start.Finished && m.rules.General {
		settled := m.rules.Copy(run.now.node)
		m.rules.Settle(settled)
		run.now = m.record(run.now, settled, start)
	}
	return run, nil
}

// EachStart visits every way through the constructors, in order. Past a limit,
// the last has a Fault of kind Limit.
func (m *Machine) EachStart(ctx context.Context, visit func(*Run)) error {
	var path []int
	for n, last := 1, 0; ; n++ {
		used := 0
		run, err := m.Begin(ctx, func(int) int {
			if used++; used > len(path) {
				return 0
			}
			return path[used-1]
		})
		if err != nil {
			return err
		}
		if ctx.Err() != nil && n > 1 {
			return context.Cause(ctx)
		}
		start := &run.trace.Start
		if n > vm.MaxAlternatives {
			run.now.failed = true
			start.Fault = &trace.Fault{
				Kind:    trace.Limit,
				Message: fmt.Sprintf("the constructors can choose in more than %d ways", vm.MaxAlternatives),
			}
		}
		visit(run)
		if f := start.Fault; f != nil && f.Kind == trace.Limit {
			return nil
		} else if f != nil && f.Kind == trace.Divergence && last == 0 {
			last = n + vm.AfterDivergence
		}
		if path = nextPath(start.Choices); path == nil || n == last {
			return nil
		}
	}
}

// nextPath returns the first choices of the way that follows, or nil after the last.
func nextPath(choices []trace.Choice) []int {
	for len(choices) > 0 && choices[len(choices)-1].Index+1 == choices[len(choices)-1].Of {
		choices = choices[:len(choices)-1]
	}
	path := trace.Indexes(choices)
	if path != nil {
		path[len(path)-1]++
	}
	return path
}

// Beginnings lists every way through the constructors.
func (m *Machine) Beginnings(ctx context.Context) ([]trace.Step, error) {
	var starts []trace.Step
	err := m.EachStart(ctx, func(run *Run) { starts = append(starts, run.trace.Start) })
	return starts, err
}
