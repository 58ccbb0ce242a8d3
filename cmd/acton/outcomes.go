package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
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
	for _, advice := range list.Advice {
		l.notes.Note(advice)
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

func (l *listing) find(ctx context.Context, model *result.Model) (*result.Outcomes, error) {
	ctx, stop := interruptible(ctx, l.limits.timeout)
	defer stop()
	meter := l.meter(model)
	defer meter.Clear()
	return jobs.Outcomes(ctx, model, jobs.OutcomesOptions{Limits: l.limits.claim(), Most: l.most, Progress: meter.Show})
}
