package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"acton/internal/host"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

// suite is the flags of test.
type suite struct {
	*console
	junit  string
	common []string // flags for every verification, as they were given
	table  bool
}

func testCommand(c *console) *cobra.Command {
	s := &suite{console: c}
	command := &cobra.Command{
		Use:   "test PATH...",
		Short: "Verify many models against what their comments expect",
		Long: `Verify each model in the files and folders. A comment line "test: FLAGS => RESULT" is one
verification, where RESULT is verified, inconclusive or a kind of violation. A model with no
such line must verify. Flags of verify that are given here hold for every model. With
--property, every property is decided for every model, and the results form one table.`,
		Example: `  acton test models --junit results.xml
  acton test submissions --property homework.property --timeout 30s`,
		Args: func(command *cobra.Command, args []string) error {
			return takes("a model file or a folder")(command, args[:min(1, len(args))])
		},
		RunE: func(command *cobra.Command, paths []string) error {
			property := command.Flags().Lookup("property")
			s.table = property.Changed && property.Value.String() != jobs.NoFile
			return s.run(command.Context(), paths)
		},
	}
	command.Flags().StringVar(&s.junit, "junit", "", "also write the results to `FILE` as JUnit XML")
	verify, _ := newVerification(c)
	verify.Flags().VisitAll(func(f *pflag.Flag) {
		if !slices.Contains(singleModelFlags(), f.Name) {
			shared := *f
			shared.Value = recordedValue{f.Value, f.Name, &s.common}
			command.Flags().AddFlag(&shared)
		}
	})
	return command
}

// singleModelFlags are those of verify that write something for one model.
func singleModelFlags() []string { return []string{"json", "trace", "checkpoint", "cpuprofile"} }

// recordedValue is a flag that also keeps what it was given, to be parsed again for each model.
type recordedValue struct {
	pflag.Value
	name  string
	given *[]string
}

func (v recordedValue) Set(text string) error {
	*v.given = append(*v.given, "--"+v.name+"="+text)
	return v.Value.Set(text)
}

// IsBoolFlag lets the help leave out the default of a switch.
func (v recordedValue) IsBoolFlag() bool { return v.Type() == "bool" || v.Type() == "boolfunc" }

func (s *suite) run(ctx context.Context, paths []string) error {
	cases, err := jobs.FindCases(paths)
	if err != nil {
		return err
	}
	var inputs []string
	for _, c := range cases {
		inputs = append(inputs, c.Path)
	}
	if s.junit != "" {
		if err := host.CheckOutput(s.junit, inputs); err != nil {
			return err
		}
	}
	ctx, stop := interruptible(ctx, 0)
	defer stop()
	done := 0
	for ; done < len(cases) && ctx.Err() == nil; done++ {
		c := &cases[done]
		if c.Err == nil {
			c.Model, c.Result, c.Err = s.verify(ctx, c)
		}
		if c.Model != nil {
			inputs = append(inputs, c.Model.Sources...)
		}
		if ctx.Err() != nil {
			break
		}
		if s.report.Case(c); !c.Passed() {
			s.exit = exitViolation
		}
		_ = s.flush() // the error stays for the last flush
	}
	if s.table {
		s.report.CaseTable(cases[:done])
	}
	if s.report.CaseTotals(cases[:done], len(cases)); done < len(cases) && s.exit == 0 {
		s.exit = exitInconclusive
	}
	if s.junit == "" {
		return nil
	}
	return host.WriteOutput(s.junit, inputs, func(w io.Writer) error { return reports.JUnit(w, cases, done) })
}

// verify parses a case's flags as verify does, and runs it.
func (s *suite) verify(ctx context.Context, c *result.Case) (*result.Model, *result.Result, error) {
	command, v := newVerification(s.console)
	flags := command.Flags()
	err := flags.Parse(s.common)
	shared := v.options.PropertyFile
	if err = errors.Join(err, flags.Parse(c.Flags)); err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("'%s' is no flag", flags.Arg(0))
	}
	if i := slices.IndexFunc(singleModelFlags(), flags.Changed); err == nil && i >= 0 {
		err = fmt.Errorf("a test writes no files and no JSON, so it cannot take --%s", singleModelFlags()[i])
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s:%d: %w", c.Path, c.Line, err)
	}
	// A comment names a file from where its model is.
	if own := v.options.PropertyFile; own != shared && own != jobs.NoFile && !filepath.IsAbs(own) {
		v.options.PropertyFile = filepath.Join(filepath.Dir(c.Path), own)
	}
	v.options.Path, v.traces.none, v.request.KeepGoing = c.Path, true, v.request.KeepGoing || s.table
	model, err := jobs.Load(v.options)
	if err != nil {
		return nil, nil, err
	}
	found, err := v.search(ctx, model)
	return model, found, err
}
