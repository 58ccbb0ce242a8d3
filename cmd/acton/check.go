package main

import (
	"github.com/spf13/cobra"

	"acton/internal/source"
	"acton/jobs"
	"acton/reports"
)

func checkCommand(c *console) *cobra.Command {
	o := jobs.LoadOptions{Stdin: c.stdin, AnyInput: true, CheckOnly: true}
	command := &cobra.Command{
		Use:   "check FILE...",
		Short: "Parse and type-check models, without running them",
		Long:  "Report every compile error of each model, and of the property file beside it.",
		Example: `  acton check bridge.act
  acton check --strict homework/*.act`,
		Args: func(command *cobra.Command, args []string) error {
			return takes("a model file")(command, args[:min(1, len(args))])
		},
		RunE: func(_ *cobra.Command, paths []string) error { return check(c, o, paths) },
	}
	addSourceFlags(command, &o)
	addPropertyFileFlag(command, &o)
	addJSONFlag(command, c)
	command.Flags().BoolVar(&o.Strict, "strict", false, "reject the extensions that the course's compiler does not take")
	return command
}

func check(c *console, o jobs.LoadOptions, paths []string) error {
	var all source.Diagnostics
	for _, o.Path = range paths {
		var diagnostics source.Diagnostics
		model, err := jobs.Load(o)
		if err != nil {
			diagnostics, c.exit = asDiagnostics(err, o.Path), exitBadInput
		} else {
			diagnostics = model.Warnings
		}
		all = append(all, diagnostics...)
		c.notes.Diagnostics(diagnostics)
		_ = c.flush() // the error stays for the last flush, and the exit code needs every file
		if model != nil && !c.json {
			c.report.Note(model.Program.File.Name + ": ok")
		}
	}
	if c.json {
		return reports.DiagnosticsJSON(c.stdout, all)
	}
	return nil
}
