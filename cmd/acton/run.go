package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"strings"

	"acton/internal/record"
	"acton/jobs"

	"github.com/spf13/cobra"
)

// defaultSteps ends an endless program within a second or so.
const defaultSteps = 100_000

func runCommand(c *console) *cobra.Command {
	o := stoppingOptions()
	how := jobs.SimulateOptions{Scheduler: record.Random, Steps: defaultSteps}
	var traces traceFlag
	command := &cobra.Command{
		Use:   "run FILE",
		Short: "Run a model once",
		Long: `Run a model once. Standard output holds only what the program prints. A stop is
the normal end. Atalk's read takes bytes from standard input, and the Modelverse's
input() takes lines, unless --input or --values is given.`,
		Example: `  acton run greetings.act
  acton run greetings.act --seed 7 --trace run.html
  acton run doorbell.atk --step handler --schedule round-robin`,
		Args: takes("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			o.Path, o.AnyInput = args[0], len(o.Settings.Inputs) == 0
			if !command.Flags().Changed("seed") {
				how.Seed = rand.Int64N(1_000_000) // short enough to copy from a projector
			}
			return runOnce(command.Context(), c, o, how, traces)
		},
	}
	addModelFlags(command, &o)
	addStateFlags(command, &o)
	traces.add(command, "")
	addChoice(command, &how.Scheduler, "schedule", "who takes the next step", record.Random, record.RoundRobin)
	command.Flags().Var(countValue[int64]{&how.Seed, 0}, "seed", "settles the schedule and every choice (default: a new one each time)")
	command.Flags().Var(countValue[int]{&how.Steps, 0}, "steps", "the most steps, or 0 for no limit")
	return command
}

func runOnce(ctx context.Context, c *console, o jobs.LoadOptions, how jobs.SimulateOptions, traces traceFlag) error {
	model, err := c.load(o)
	if err != nil {
		return err
	}
	if err := traces.check(model); err != nil {
		return err
	}
	if how.Whole, how.Print = len(traces.paths) > 0, c.print(); o.AnyInput {
		how.Stdin = bufio.NewReader(c.stdin)
	}
	running, stop := interruptible(ctx, 0)
	run, err := jobs.Simulate(running, model, how)
	stop()
	if err == nil {
		c.exit = map[record.Ending]int{record.Violated: exitViolation, record.Cut: exitInconclusive}[run.Ending]
		c.notes.Run(run)
	}
	if run.Trace == nil {
		return err
	}
	// The steps so far are worth keeping, whatever ended the run.
	if failure := saveTraces(ctx, c.notes, traces.paths, run.Record); closedPipe(err) {
		return failure
	} else if failure != nil {
		return errors.Join(err, failure)
	}
	return err
}

// print returns what writes a program's lines: byte for byte, except that they cannot command a terminal.
// A last line without its end stays so, except on a terminal. Each is written at once, because the program may next wait for an answer to it.
func (c *console) print() func(line string) error {
	if c.stdout.columns() > 0 {
		return func(line string) error {
			c.report.Printed(strings.TrimSuffix(line, "\n"))
			return c.report.Flush()
		}
	}
	return func(line string) error {
		_, err := io.WriteString(c.stdout, line)
		return err
	}
}
