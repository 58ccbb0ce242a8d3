package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

// addCompletion adds cobra's help and completion commands, with the examples that they lack.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  acton help verify"
			command.Args = func(_ *cobra.Command, words []string) error {
				if found, _, _ := root.Find(words); found == root && len(words) > 0 {
					return unknownCommand(root, words[0])
				}
				return nil
			}
		case "completion":
			command.Short = "Write a completion script for bash, zsh, fish or PowerShell"
			command.Example = "  source <(acton completion bash)"
			command.Args = cobra.ArbitraryArgs
			command.RunE = func(command *cobra.Command, _ []string) error {
				return usageError(command, "completion needs one of bash, zsh, fish and powershell")
			}
			for _, shell := range command.Commands() {
				shell.Example = fmt.Sprintf("  acton completion %s > acton.%[1]s", shell.Name())
			}
		}
	}
}

func completeFlag(command *cobra.Command, name string, words ...string) {
	// This fails only for a flag that is not there, or is there twice.
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}
