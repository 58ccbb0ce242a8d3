package main

import (
	"github.com/spf13/cobra"

	"acton/jobs"
	"acton/reports"
)

// exitNoShutdown is what the protocol asks for when an editor leaves without a shutdown request.
const exitNoShutdown = 1

func lspCommand(c *console) *cobra.Command {
	var o jobs.LoadOptions
	command := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor, on standard input and output",
		Long: `Speak the Language Server Protocol: diagnostics as you type, hover, definitions,
references, an outline and completion, for models and property files.
An editor starts this command. Its flags are those of check.`,
		Example: `  acton lsp
  acton lsp --strict`,
		Args: takes(),
		RunE: func(*cobra.Command, []string) error {
			orderly, err := reports.ServeEditor(c.stdin, c.stdout, o)
			if !orderly {
				c.exit = exitNoShutdown
			}
			return err
		},
	}
	addSourceFlags(command, &o)
	command.Flags().BoolVar(&o.Strict, "strict", false, "reject the extensions that the course's compiler does not take")
	command.Flags().Bool("stdio", true, "changes nothing; some editors pass it")
	return command
}
