package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"acton/internal/graph"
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
	look, err := statemap.NewLook(model.Program, e.show, e.collapse)
	if err != nil {
		return err
	}
	if err := e.check(model); err != nil {
		return err
	}
	g, enough, err := e.search(ctx, model)
	if err != nil {
		return err
	}
	gaps := g.Gaps()
	if enough {
		gaps = gaps[1:]
	}
	for _, gap := range gaps {
		e.exit = exitInconclusive
		e.note("The graph is not whole: " + gap)
	}
	if !enough {
		e.advise(g.Cut)
	}
	return e.write(ctx, model, g, look)
}

// search finds the graph. enough says that it is cut only because a picture needs no more states.
func (e *export) search(ctx context.Context, model *result.Model) (g *graph.Graph, enough bool, err error) {
	limits, drawn := e.limits, min(e.file.States(), 1<<30)
	if limits.MaxStates > 0 || e.collapse || drawn == 0 {
		g, err = e.stateGraph(ctx, model, limits)
		return g, false, err
	}
	// More states are found than drawn, to say how large the whole is. A state whose
	// steps would pass the limit is left without any, and then the picture may not be full.
	for limits.MaxStates = 50 * int64(drawn); ; limits.MaxStates *= 50 {
		if g, err = e.stateGraph(ctx, model, limits); err != nil {
			return nil, false, err
		}
		if enough = cutAt(g, limits.MaxStates); !enough || g.States > drawn {
			return g, enough, nil
		}
	}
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

func (e *export) write(ctx context.Context, model *result.Model, g *graph.Graph, look *statemap.Look) (err error) {
	ctx, stop := interruptible(ctx, 0)
	defer stop()
	states := jobs.MapStates(model, g, look)
	if e.collapse {
		guarded, stop := e.limits.guardHeap(ctx, "the merged states", "Name fewer variables with --show, so that more states merge.")
		states, err = states.Collapse(guarded)
		if stop(); err != nil {
			e.cutShort(err)
			return nil
		}
	}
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

func (e *export) cutShort(cause error) {
	e.exit = exitInconclusive
	e.note("cut short: " + cause.Error())
	e.advise(cause)
}
