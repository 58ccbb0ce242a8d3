// Command acton is a model checker for actor programs.
//
// Each command is thin: it reads its flags, makes one call, hands the answer to
// package reports, and picks an exit code. What concerns the process as a whole
// lives here and nowhere else: signals, terminals, closed pipes and the memory limit.
package main

import (
	"cmp"
	"errors"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"acton/internal/source"
	"acton/reports"
)

// The exit codes.
const (
	exitViolation    = 1
	exitBadInput     = 2
	exitInconclusive = 3
)

func main() {
	surviveClosedPipes()
	os.Exit(execute(os.Args[1:], newConsole(os.Stdin, os.Stdout, os.Stderr)))
}

func newRoot(c *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "acton",
		Short: "A model checker for actor programs and message-passing protocols",
		Long: `acton tries every order in which a program's actors can handle their messages.
It shows a shortest run that goes wrong, or proves that none does.

Exit codes: 0 verified or done, 1 a violation, 2 bad input, 3 inconclusive.`,
		Example: `  acton examples bridge_broken      # write a model to try
  acton verify bridge_broken.act`,
		Version:       versionLine(),
		SilenceErrors: true,
		SilenceUsage:  true,
		Args: func(root *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			return unknownCommand(root, args[0])
		},
		RunE: func(root *cobra.Command, _ []string) error { return root.Help() },
	}
	root.SetVersionTemplate("{{.Version}}\n")
	root.SetIn(c.stdin)
	root.SetOut(c.stdout)
	root.SetErr(c.stderr)
	root.SetFlagErrorFunc(flagError)
	root.AddCommand(
		verifyCommand(c),
		checkCommand(c),
		testCommand(c),
		graphCommand(c),
		outcomesCommand(c),
		runCommand(c),
		replayCommand(c),
		examplesCommand(c),
		exploreCommand(c),
		lspCommand(c),
		versionCommand(c),
	)
	addCompletion(root)
	return root
}

// execute runs a command line and returns its exit code.
func execute(args []string, c *console) int {
	root := newRoot(c)
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err = cmp.Or(err, c.flush()); err == nil || closedPipe(err) {
		return c.exit
	}
	if diagnostics, ok := errors.AsType[source.Diagnostics](err); ok {
		c.notes.Diagnostics(diagnostics)
	} else {
		c.notes.Note("acton: " + err.Error())
	}
	// The flag is looked for here because a bad flag before it ends the parsing.
	asked := c.json || slices.Contains(args, "--json") || slices.Contains(args, "--json=true")
	if command.Flags().Lookup("json") != nil && asked && !c.stdout.used {
		_ = reports.DiagnosticsJSON(c.stdout, asDiagnostics(err, "")) // the error is on standard error too
	}
	_ = c.flush() // there is nowhere left to report to
	return exitBadInput
}

// asDiagnostics gives any error about a file the form of a compile error.
func asDiagnostics(err error, file string) source.Diagnostics {
	if diagnostics, ok := errors.AsType[source.Diagnostics](err); ok {
		return diagnostics
	}
	return source.Diagnostics{{Severity: source.Error, Place: source.Place{File: file}, Message: err.Error()}}
}
