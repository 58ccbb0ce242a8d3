package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"acton/internal/graph/statemap"
	"acton/internal/host"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

// export is the flags of graph.
type export struct {
	*console
	options  jobs.LoadOptions
	limits   limitFlags
	file     reports.GraphFile
	show     []string
	collapse bool
}

func graphCommand(c *console) *cobra.Command {
	e := &export{console: c}
	command := &cobra.Command{
		Use:   "graph FILE",
		Short: "Export the state graph",
		Long: `Write the whole state graph, unreduced and with stable numbers: DOT on standard
output, or a file in the format of its extension. Pictures are cut at a size that
can be laid out; JSON and Aldebaran (.aut) take millions of states.`,
		Example: `  acton graph bridge.act --step handler -o bridge.svg
  acton graph bridge.act --show east.onBridge,west.onBridge --collapse -o small.png
  acton graph bridge.act --format aut > bridge.aut`,
		Args: takes("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			e.options.Path = args[0]
			return e.run(command.Context())
		},
	}
	addModelFlags(command, &e.options)
	addStateFlags(command, &e.options)
	e.limits.add(command)
	addChoice(command, &e.file.Format, "format", "dot, svg, png, pdf, mmd, json or aut (default: by extension, else dot)", reports.GraphFormats()...)
	flags := command.Flags()
	flags.StringVarP(&e.file.Path, "output", "o", "", "write to `PATH`, not to standard output")
	flags.StringSliceVar(&e.show, "show", nil, "what a state shows: a `LIST` of ACTOR, ACTOR.VARIABLE, ACTOR.mailbox or *.VARIABLE")
	flags.BoolVar(&e.collapse, "collapse", false, "merge the states that look the same (without --show: that have the same variables)")
	flags.Var(countValue[int]{&e.file.Cap, 1}, "max-nodes", fmt.Sprintf("the most states in a picture (default: %d)", e.file.States()))
	return command
}

func (e *export) run(ctx context.Context) error {
	if e.file.Path == "-" {
		e.file.Path = ""
	}
	model, err := e.load(e.options)
	if err != nil {
		return err
	}
	if err := e.check(model); err != nil {
		return err
	}
	mapped, err := e.find(ctx, model)
	if err != nil {
		return err
	}
	for _, gap := range mapped.Gaps {
		e.exit = exitInconclusive
		e.note("The graph is not whole: " + gap)
	}
	if mapped.Cut != nil {
		e.cutShort(mapped.Cut)
	}
	for _, advice := range mapped.Advice {
		e.note(advice)
	}
	if mapped.Cut != nil {
		return nil
	}
	return e.write(ctx, model, mapped.Map)
}

func (e *export) find(ctx context.Context, model *result.Model) (*jobs.Mapped, error) {
	ctx, stop := interruptible(ctx, 0)
	defer stop()
	meter := e.meter(model)
	defer meter.Clear()
	return jobs.MapStates(ctx, model, jobs.MapOptions{
		Limits: e.limits.claim(), Timeout: e.limits.timeout, Show: e.show, Collapse: e.collapse, Drawn: e.file.States(), Progress: meter.Show,
	})
}

func (e *export) check(model *result.Model) error {
	if err := e.file.Settle(); err != nil {
		return err
	}
	if e.file.Path != "" {
		return host.CheckOutput(e.file.Path, model.Sources)
	}
	if (e.file.Format == "png" || e.file.Format == "pdf") && e.stdout.columns() > 0 {
		return errors.New("this format is not text: name a file with -o")
	}
	return nil
}

func (e *export) write(ctx context.Context, model *result.Model, states *statemap.Map) (err error) {
	ctx, stop := interruptible(ctx, 0)
	defer stop()
	var note string
	write := func(w io.Writer) (err error) {
		note, err = e.file.Write(ctx, w, states)
		return err
	}
	if e.file.Path == "" {
		err = write(e.stdout)
	} else if err = host.WriteOutput(e.file.Path, model.Sources, write); err == nil {
		e.note("Wrote the graph to " + e.file.Path)
	}
	if err != nil && ctx.Err() != nil {
		e.cutShort(err)
		return nil
	}
	if err == nil && note != "" {
		e.note(note)
	}
	return err
}
