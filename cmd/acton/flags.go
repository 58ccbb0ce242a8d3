package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"acton/internal/host"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/jobs"
)

// stoppingOptions are the defaults of the commands that are about output: a stop is the
// normal end, and properties are checked only on request.
func stoppingOptions() jobs.LoadOptions {
	return jobs.LoadOptions{OnlyNamedFile: true, Settings: ir.Settings{AllowStop: true}}
}

// addSourceFlags adds what decides how a model's text is read.
func addSourceFlags(command *cobra.Command, o *jobs.LoadOptions) {
	addChoice(command, &o.Language, "lang", "the language (default: by extension, then by content)", jobs.Languages()...)
	command.Flags().StringArrayVar(&o.Set, "set", nil, "give an env constant another value, as `NAME=VALUE` (repeatable)")
	command.Flags().StringVar(&o.Settings.Main, "main", "", "ActiveJava: the `CLASS` of the entry point, if there are several")
	command.Flags().StringArrayVar(&o.Settings.Include, "include", nil, "Modelverse: a `DIR` in which to look for included files (repeatable)")
	command.Flags().StringArrayVar(&o.Settings.Link, "link", nil, "Modelverse: another `FILE` of code (repeatable)")
}

// addModelFlags adds the flags of every command that runs a model.
func addModelFlags(command *cobra.Command, o *jobs.LoadOptions) {
	addSourceFlags(command, o)
	addChoice(command, &o.Settings.Step, "step", "how far an actor gets in one step (default: send; Rebeca: handler)", ir.StepSend, ir.StepHandler)
	addChoice(command, &o.Settings.Overflow, "overflow", "what a send to a full mailbox does (default: error; Atalk: drop)", ir.OverflowError, ir.OverflowDrop)
	command.Flags().BoolFunc("allow-stop", "a state in which no actor can step is a proper end, not a deadlock", func(text string) error {
		allow, err := strconv.ParseBool(text)
		if err != nil {
			return errors.New("it must be true or false")
		}
		o.Settings.AllowStop, o.DenyStop = allow, !allow
		return nil
	})
	command.Flags().StringArrayVar(&o.Settings.Inputs, "input", nil, "a `TEXT` that the program can read, or is started with (repeatable)")
	flags, s := command.Flags(), &o.Settings
	flags.StringArrayVar(&s.Args, "arg", nil, "ActiveJava: a `TEXT` that the entry point is sent (repeatable)")
	flags.StringArrayVar(&s.Values, "values", nil, "Modelverse: try every sequence of the values in `TEXT` as input (repeatable)")
	flags.Func("max-inputs", "Modelverse: try sequences of up to `N` values; 0 for no limit (default: 3)", func(text string) error {
		s.MaxInputs = new(int)
		return countValue[int]{s.MaxInputs, 0}.Set(text)
	})
	flags.Var(countValue[int]{&s.MaxActors, 1}, "max-actors", fmt.Sprintf("the most live actors made at run time (default: %d)", ir.DefaultMaxActors))
	flags.Var(countValue[int]{&s.Mailbox, 1}, "mailbox", fmt.Sprintf("the size of a mailbox that the model gives none (default: %d)", ir.DefaultMailbox))
	addChoice(command, &s.Time, "time", "Timed Rebeca: one clock, or one for each actor (default: global)", ir.TimeGlobal, ir.TimeFloating)
	addNetworkFlags(command, s)
}

// addNetworkFlags adds what can go wrong around a model.
func addNetworkFlags(command *cobra.Command, s *ir.Settings) {
	addChoice(command, &s.Network, "network", "direct, links (in order from each sender) or unordered (default: direct)",
		ir.NetworkDirect, ir.NetworkLinks, ir.NetworkUnordered)
	flags := command.Flags()
	flags.Var(budgetValue{&s.Faults.Lose, true}, "lose", "how many messages can be lost in a run")
	flags.Var(budgetValue{&s.Faults.Duplicate, true}, "duplicate", "how many messages can be duplicated in a run")
	flags.Var(budgetValue{&s.Faults.Crash, false}, "crash", "how many actors can stop for good in a run")
	flags.Var(budgetValue{&s.Faults.Restart, false}, "restart", "how often actors can lose their state and start again in a run")
	flags.Var(listValue{&s.Faults.Faulty}, "faulty", "the instances or classes that can crash or restart (default: all)")
	flags.Var(listValue{&s.Faults.Durable}, "durable", "the variables that survive a restart, each as CLASS.VARIABLE")
}

func addPropertyFileFlag(command *cobra.Command, o *jobs.LoadOptions) {
	usage := "the property `FILE`, or none"
	if !o.OnlyNamedFile {
		usage += " (default: MODEL.property beside the model)"
	}
	command.Flags().StringVar(&o.PropertyFile, "property", o.PropertyFile, usage)
}

// addStateFlags adds the properties that one state decides.
func addStateFlags(command *cobra.Command, o *jobs.LoadOptions) {
	addPropertyFileFlag(command, o)
	addClaim(command, o, ir.Invariant, "an `EXPR` that must be true in every state")
	addClaim(command, o, ir.Final, "an `EXPR` that must be true wherever the system stops")
	command.Flags().StringArrayVar(&o.Only, "only", nil, "check only the property with this `NAME` (repeatable)")
}

// addPropertyFlags adds every kind of property.
func addPropertyFlags(command *cobra.Command, o *jobs.LoadOptions) {
	addStateFlags(command, o)
	addClaim(command, o, ir.LTL, "a `FORMULA` that every fair run must satisfy")
	addClaim(command, o, ir.Reachable, "an `EXPR` that must be true in some state")
	addChoice(command, &o.Fairness, "fairness", "which runs count for LTL (default: actors)", ir.FairNone, ir.FairActors, ir.FairChoices)
}

func addClaim(command *cobra.Command, o *jobs.LoadOptions, kind ir.PropertyKind, usage string) {
	command.Flags().Func(string(kind), usage+" (repeatable)", func(text string) error {
		o.Claims = append(o.Claims, jobs.Claim{Kind: kind, Text: text})
		return nil
	})
}

func addJSONFlag(command *cobra.Command, c *console) {
	command.Flags().BoolVar(&c.json, "json", false, "write one JSON object on standard output, and nothing else there")
}

// limitFlags bound a search.
type limitFlags struct {
	result.Limits
	timeout time.Duration
}

func (l *limitFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.Var(sizeValue{&l.Memory}, "memory", "the most memory to use, such as 2GiB (default: a share of the machine's)")
	flags.Var(countValue[int64]{&l.MaxStates, 1}, "max-states", "stop after this many states")
	flags.Var(durationValue{&l.timeout}, "timeout", "stop after this time, such as 90s or 5m")
}

// claim returns the limits of a search that has the process to itself. It makes the garbage
// collector work harder near the memory limit, unless the user has set GOMEMLIMIT.
func (l *limitFlags) claim() result.Limits {
	l.Memory, l.OwnsProcess = cmp.Or(l.Memory, host.Memory()), true
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(l.Memory)
	}
	return l.Limits
}
