package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"acton/internal/graph"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

// Without --max-states, a search takes firstStates, and then moreStates unless the program seems to count for ever.
const (
	firstStates = 250_000
	moreStates  = 3_000_000
)

// listing is the flags of outcomes.
type listing struct {
	*console
	options jobs.LoadOptions
	limits  limitFlags
	traces  traceFlag
	most    int
}

func outcomesCommand(c *console) *cobra.Command {
	l := &listing{console: c, options: stoppingOptions()}
	command := &cobra.Command{
		Use:   "outcomes FILE",
		Short: "List every different output of the runs that stop",
		Long: `List every different output that a run which stops can print, with how many
schedules give it, one such schedule, and where it parts from the output before it.
Exit code 1 means that some run has a violation, and 3 that the list is not complete.`,
		Example: `  acton outcomes greetings.act
  acton outcomes lost_update.act --json`,
		Args: takes("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			if l.options.DenyStop {
				return errors.New("outcomes lists the runs that stop, so it cannot take --allow-stop=false; verify can")
			}
			l.options.Path = args[0]
			return l.run(command.Context())
		},
	}
	addModelFlags(command, &l.options)
	addStateFlags(command, &l.options)
	addJSONFlag(command, c)
	l.limits.add(command)
	l.traces.add(command, ", if a run has a violation")
	command.Flags().Var(countValue[int]{&l.most, 1}, "max-outcomes", "the most outputs to list (default: 10000, or 20 where the list has no end)")
	return command
}

func (l *listing) run(ctx context.Context) error {
	model, err := l.load(l.options)
	if err != nil {
		return err
	}
	if err := l.traces.check(model); err != nil {
		return err
	}
	list, err := l.find(ctx, model)
	if err != nil {
		return err
	}
	say := l.report
	if l.json {
		writing, stop := interruptible(ctx, 0) // a trace for each of many outputs takes seconds
		say, err = l.notes, reports.OutcomesJSON(writing, l.stdout, list)
		stop()
	} else {
		l.report.Outcomes(list)
	}
	if !list.Complete() {
		l.exit = exitInconclusive
	}
	if v := list.Violation; v != nil {
		l.exit = exitViolation
		if err := saveTraces(ctx, say, l.traces.paths, record.Record{Model: model, Trace: v.Trace, Violation: v}); err != nil {
			return err
		}
	} else {
		l.traces.nothing(say)
	}
	return err
}

func (l *listing) search(ctx context.Context, model *result.Model) (*graph.Graph, error) {
	limits := l.limits
	if limits.MaxStates > 0 {
		return l.stateGraph(ctx, model, limits)
	}
	limits.MaxStates = firstStates
	g, err := l.stateGraph(ctx, model, limits)
	// Interleaving makes many states out of few different steps. Counting makes a new step every few states.
	if err != nil || !cutAt(g, firstStates) || len(g.Labels) > firstStates/10 {
		return g, err
	}
	limits.MaxStates = moreStates
	return l.stateGraph(ctx, model, limits)
}

func (l *listing) find(ctx context.Context, model *result.Model) (*result.Outcomes, error) {
	timed, stop := interruptible(ctx, l.limits.timeout)
	defer stop()
	g, err := l.search(timed, model)
	if err != nil {
		return nil, err
	}
	if timed.Err() != nil {
		// What was found before the time ran out is still worth a moment.
		var cancel func()
		timed, cancel = context.WithTimeoutCause(ctx, time.Second, context.Cause(timed))
		defer cancel()
	}
	guarded, release := l.limits.guardHeap(timed, "the list of outputs")
	defer release()
	list, err := jobs.Outcomes(guarded, model, g, l.most)
	l.advise(cmp.Or(g.Cut, context.Cause(guarded)))
	return list, err
}
