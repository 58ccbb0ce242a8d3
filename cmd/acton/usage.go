package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"acton/internal/source"
)

// usageError adds the way to help to a complaint about a command line.
func usageError(command *cobra.Command, complaint string) error {
	return fmt.Errorf("%s\nUsage: %s\nSee '%s --help'", complaint, command.UseLine(), command.CommandPath())
}

func unknownCommand(root *cobra.Command, word string) error {
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	help := source.DidYouMean(word, names)
	if _, err := os.Stat(word); err == nil {
		help = fmt.Sprintf("; did you mean 'acton verify %s'?", word)
	}
	return fmt.Errorf("there is no command '%s'%s\nSee 'acton --help'", word, help)
}

// takes accepts exactly the named arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(command, command.Name()+" needs "+names[len(args)])
		case len(args) > len(names):
			return usageError(command, fmt.Sprintf("'%s' is one argument too many", args[len(names)]))
		}
		return nil
	}
}

// flagError words a bad flag, and names the one that was probably meant.
func flagError(command *cobra.Command, err error) error {
	complaint := err.Error()
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		command.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		name, _, _ := strings.Cut(cmp.Or(unknown.GetSpecifiedShortnames(), unknown.GetSpecifiedName()), "=")
		if unknown.GetSpecifiedShortnames() != "" && slices.Contains(names, "--"+name) {
			complaint = fmt.Sprintf("-%s needs two dashes: --%[1]s", name)
		} else {
			complaint += source.DidYouMean("--"+name, names)
		}
	} else if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		complaint = fmt.Sprintf("--%s cannot be '%s': %v", bad.GetFlag().Name, bad.GetValue(), bad.Unwrap())
	}
	return usageError(command, complaint)
}
