package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"acton/examples"
	"acton/internal/host"
	"acton/internal/source"
)

func examplesCommand(c *console) *cobra.Command {
	var folder string
	command := &cobra.Command{
		Use:   "examples [NAME...]",
		Short: "List the bundled models, or write some out",
		Long: `Without a name, list the bundled models. With names, write each model and its
property file. A file that you have changed is never replaced.`,
		Example: `  acton examples
  acton examples bridge
  acton examples lost_update lost_update_fixed -o lesson1`,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return exampleNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, names []string) error {
			if len(names) == 0 {
				listExamples(c)
				return nil
			}
			return writeExamples(c, names, folder)
		},
	}
	command.Flags().StringVarP(&folder, "output", "o", ".", "the `FOLDER` to write to, or - for the model on standard output")
	return command
}

func exampleNames() []string {
	var names []string
	for _, example := range examples.All() {
		names = append(names, example.Name)
	}
	return names
}

func listExamples(c *console) {
	column := len(slices.MaxFunc(exampleNames(), func(a, b string) int { return len(a) - len(b) }))
	for _, example := range examples.All() {
		c.report.Note(fmt.Sprintf("%-*s  %s", column, example.Name, example.Summary))
	}
	c.report.Note("\n'acton examples NAME' writes one into the current folder.")
}

func writeExamples(c *console, names []string, folder string) error {
	var files []examples.File
	all := examples.All()
	for _, name := range names {
		i := slices.IndexFunc(all, func(e examples.Example) bool { return e.Name == name || e.Files[0].Name == name })
		if i < 0 {
			return fmt.Errorf("no example is named '%s'%s\n'acton examples' lists them", name, source.DidYouMean(name, exampleNames()))
		}
		if folder != "-" {
			files = append(files, all[i].Files...)
		} else if _, err := c.stdout.Write(all[i].Files[0].Data); err != nil {
			return err
		}
	}
	for _, file := range files {
		path := filepath.Join(folder, file.Name)
		if old, err := os.ReadFile(path); err == nil && !bytes.Equal(old, file.Data) {
			return fmt.Errorf("%s is already there, with other content: move it away, or name another folder with -o", path)
		}
	}
	for _, file := range files {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		path := filepath.Join(folder, file.Name)
		if err := host.WriteOutput(path, nil, func(w io.Writer) error { _, err := w.Write(file.Data); return err }); err != nil {
			return err
		}
		c.report.Note("Wrote " + path)
	}
	return nil
}
