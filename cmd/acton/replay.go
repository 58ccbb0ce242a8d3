package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
)

func replayCommand(c *console) *cobra.Command {
	var changes jobs.LoadOptions
	var traces traceFlag
	command := &cobra.Command{
		Use:   "replay FILE TRACE.json",
		Short: "Run a saved trace again, and check each step",
		Long: `Run a trace that --trace FILE.json or verify --json saved, with the settings saved
in it. Each step and the violation are checked against the model as it is now.
Exit code 1 means that the violation is still there; 2 says at which step the trace
stops fitting. A flag that is given takes the place of the saved setting.`,
		Example: `  acton verify bridge_broken.act --trace crash.json
  acton replay bridge_broken.act crash.json --trace crash.svg`,
		Args: takes("a model file", "a trace file"),
		RunE: func(command *cobra.Command, args []string) error {
			changes.Path = args[0]
			return replayTrace(command, c, changes, args[1], traces)
		},
	}
	addModelFlags(command, &changes)
	traces.add(command, "")
	return command
}

func readTrace(c *console, path string) (*record.File, error) {
	if path == result.Stdin {
		return record.Read("stdin", c.stdin)
	}
	file, err := os.Open(path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", path, failure.Err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("cannot read %s: it is a folder", path)
	}
	return record.Read(path, file)
}

// override puts the flags that were given in the place of the saved settings.
func override(o *jobs.LoadOptions, given jobs.LoadOptions, changed func(flag string) bool) {
	replaced := func(saved string) bool {
		name, _, _ := strings.Cut(saved, "=")
		return slices.ContainsFunc(given.Set, func(set string) bool { return strings.HasPrefix(set, name+"=") })
	}
	o.Set = slices.Concat(slices.DeleteFunc(slices.Clone(o.Set), replaced), given.Set)
	o.Language = cmp.Or(given.Language, o.Language)
	s, g := &o.Settings, &given.Settings
	s.AllowStop, o.DenyStop = s.AllowStop && !given.DenyStop || g.AllowStop, o.DenyStop || given.DenyStop
	for name, take := range map[string]func(){
		"step": func() { s.Step = g.Step }, "overflow": func() { s.Overflow = g.Overflow }, "input": func() { s.Inputs = g.Inputs },
		"max-actors": func() { s.MaxActors = g.MaxActors }, "mailbox": func() { s.Mailbox = g.Mailbox },
		"time": func() { s.Time = g.Time }, "network": func() { s.Network = g.Network },
		"lose": func() { s.Faults.Lose = g.Faults.Lose }, "duplicate": func() { s.Faults.Duplicate = g.Faults.Duplicate },
		"crash": func() { s.Faults.Crash = g.Faults.Crash }, "restart": func() { s.Faults.Restart = g.Faults.Restart },
		"faulty": func() { s.Faults.Faulty = g.Faults.Faulty }, "durable": func() { s.Faults.Durable = g.Faults.Durable },
		"main": func() { s.Main = g.Main }, "arg": func() { s.Args = g.Args }, "values": func() { s.Values = g.Values },
		"max-inputs": func() { s.MaxInputs = g.MaxInputs }, "include": func() { s.Include = g.Include }, "link": func() { s.Link = g.Link },
	} {
		if changed(name) {
			take()
		}
	}
}

func replayTrace(command *cobra.Command, c *console, given jobs.LoadOptions, path string, traces traceFlag) error {
	ctx := command.Context()
	if path == result.Stdin && given.Path == result.Stdin {
		return errors.New("the model and the trace cannot both be standard input")
	}
	saved, err := readTrace(c, path)
	if err != nil && strings.EqualFold(filepath.Ext(given.Path), ".json") {
		return fmt.Errorf("the model comes first, and then the trace: acton replay %s %s", path, given.Path)
	} else if err != nil {
		return err
	}
	o := jobs.ReplayOptions(saved, given.Path)
	override(&o, given, command.Flags().Changed)
	model, err := c.load(o)
	if err != nil {
		return err
	}
	model.Protect(path)
	for _, file := range saved.ChangedSources(model.Program) {
		c.note("warning: " + file + " has changed since the trace was saved")
	}
	if err := traces.check(model); err != nil {
		return err
	}
	running, stop := interruptible(ctx, 0)
	r, err := jobs.Replay(running, model, saved)
	interrupted := running.Err() != nil
	stop()
	switch {
	case err != nil && interrupted:
		c.cutShort(err)
		return nil
	case err != nil && r.Trace != nil:
		c.report.Trace(r)
		return fmt.Errorf("%s: %w", path, err)
	case err != nil:
		return fmt.Errorf("%s: %w", path, err)
	case r.Violation != nil:
		c.exit = exitViolation
	}
	c.report.Replay(r)
	return saveTraces(ctx, c.report, traces.paths, r)
}
