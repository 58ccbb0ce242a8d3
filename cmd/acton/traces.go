package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"acton/internal/graph/statemap"
	"acton/internal/record"
	"acton/internal/result"
	"acton/reports"
)

// traceFlag is the --trace flag, with --show.
type traceFlag struct {
	paths []string
	none  bool
	show  []string
}

func (t *traceFlag) add(command *cobra.Command, more string) {
	usage := "write the trace to a `PATH` ending in .dot, .svg, .png, .pdf, .html, .json, .mmd or .txt; .seq.svg and .seq.png fit a slide (repeatable)"
	command.Flags().StringSliceVar(&t.show, "show", nil, "the variables that a trace shows: a `LIST` of ACTOR, ACTOR.VARIABLE or *.VARIABLE")
	command.Flags().Func("trace", usage+more, func(path string) error {
		if path == "none" {
			t.none = true
		} else if !slices.Contains(t.paths, path) {
			t.paths = append(t.paths, path)
		}
		if t.none && len(t.paths) > 0 {
			return errors.New("none cannot be given together with a path")
		}
		return nil
	})
}

// check finds out before the work starts whether its trace could be written, and tells the model what to show.
func (t *traceFlag) check(model *result.Model) error {
	if _, err := statemap.NewLook(model.Program, t.show, false); err != nil {
		return err
	}
	model.Show = t.show
	for _, path := range t.paths {
		if err := reports.CheckTracePath(path, model.Sources); err != nil {
			return err
		}
	}
	return nil
}

// nothing tells whoever asked for a trace that there is none, so that an old file is not taken for it.
func (t *traceFlag) nothing(say *reports.Printer) {
	if len(t.paths) > 0 {
		say.Note("There is no trace to write.")
	}
}

// saveTraces writes a run to each path and says so. One that fails does not cost the others.
func saveTraces(ctx context.Context, say *reports.Printer, paths []string, r record.Record) error {
	ctx, stop := interruptible(ctx, 0)
	defer stop()
	var failures []error
	for _, path := range paths {
		if err := reports.SaveTrace(ctx, path, r); err != nil {
			failures = append(failures, err)
		} else {
			say.Note("Wrote the trace to " + path)
		}
	}
	return errors.Join(failures...)
}
