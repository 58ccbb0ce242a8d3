package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"acton/internal/host"
	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

// verification is the flags of verify.
type verification struct {
	*console
	options jobs.LoadOptions
	request result.Request
	limits  limitFlags
	traces  traceFlag
	cluster clusterFlags
	profile string
}

func verifyCommand(c *console) *cobra.Command {
	command, _ := newVerification(c)
	return command
}

// newVerification returns the verify command, and where its flags go.
func newVerification(c *console) (*cobra.Command, *verification) {
	v := &verification{console: c}
	v.request.Search, v.request.Seed = result.BFS, 1
	v.request.Reduce = result.AutoReductions()
	command := &cobra.Command{
		Use:   "verify FILE",
		Short: "Search every interleaving and report the first violation",
		Long: `Search every interleaving for a deadlock, a full mailbox, a failed assertion, a
runtime error, an endless loop, or a property that fails. FILE may be - for
standard input. A violation is shown step by step, and drawn in MODEL.trace.dot.`,
		Example: `  acton verify bridge.act
  acton verify bridge.act --invariant '!(east.onBridge && west.onBridge)'
  acton verify bridge_broken.act --trace crash.svg --trace crash.html`,
		Args: takes("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			for _, name := range []string{"runs", "max-depth", "seed"} {
				if command.Flags().Changed(name) && v.request.Search != result.Random {
					return fmt.Errorf("--%s needs --search random", name)
				}
			}
			if err := v.cluster.check(command, &v.options); err != nil {
				return err
			}
			v.options.Path = args[0]
			return v.run(command.Context())
		},
	}
	addModelFlags(command, &v.options)
	addPropertyFlags(command, &v.options)
	addJSONFlag(command, c)
	v.limits.add(command)
	v.cluster.add(command)
	v.traces.add(command, ", or none")
	addChoice(command, &v.request.Search, "search", "bfs gives a shortest trace; random hunts in a model too large to finish", result.BFS, result.DFS, result.Random)
	flags := command.Flags()
	flags.Var(countValue[int]{&v.request.Workers, 1}, "workers", "how many threads search (default: all cores)")
	flags.Var(countValue[int64]{&v.request.Runs, 1}, "runs", "with --search random: how many runs (default: 100000, or until --timeout)")
	flags.Var(countValue[int]{&v.request.MaxDepth, 1}, "max-depth", "with --search random: the most steps of a run (default: it varies)")
	flags.Var(countValue[int64]{&v.request.Seed, 0}, "seed", "with --search random: the same seed finds the same")
	flags.Var(&reduceValue{&v.request.Reduce, "auto"}, "reduce", "auto, none, or a comma list of sender, dead, order, symmetry")
	completeFlag(command, "reduce", "auto", "none", "sender", "dead", "order", "symmetry")
	flags.Var(sizeValue{&v.limits.Disk}, "disk", "the most disk space to use (default: a share of what is free)")
	flags.StringVar(&v.request.Checkpoint, "checkpoint", "", "keep the search in `DIR`, and resume it if one is there")
	flags.BoolVar(&v.request.KeepGoing, "keep-going", false, "decide every property, and not only the first that fails")
	flags.BoolVar(&v.request.Witnesses, "witness", false, "show a trace to each reachable condition; --trace writes it")
	flags.BoolVar(&v.request.Mailboxes, "mailboxes", false, "show each mailbox's greatest fill")
	flags.StringVar(&v.profile, "cpuprofile", "", "write a CPU profile of the search to `FILE`")
	flags.Lookup("cpuprofile").Hidden = true
	return command, v
}

func (v *verification) run(ctx context.Context) error {
	model, err := v.load(v.options)
	if err != nil {
		return err
	}
	if err := v.traces.check(model); err != nil {
		return err
	}
	reachable := func(p ir.Property) bool { return p.Kind == ir.Reachable }
	if v.request.Witnesses && !slices.ContainsFunc(model.Properties, reachable) {
		v.note("warning: --witness has nothing to show without --reachable EXPR or a Reachable section")
	}
	found, err := v.profiled(ctx, model)
	if err != nil {
		return err
	}
	v.exit = map[result.Verdict]int{result.Violated: exitViolation, result.Inconclusive: exitInconclusive}[found.Verdict]
	say := v.report
	if v.json {
		say, err = v.notes, reports.ResultJSON(v.stdout, model, found)
	} else {
		v.report.Result(model, found)
		_ = v.flush() // the error stays for the last flush
	}
	// The files are written even if nobody reads the report.
	if failure := v.save(ctx, say, model, found); failure != nil {
		return failure
	}
	return err
}

func (v *verification) profiled(ctx context.Context, model *result.Model) (found *result.Result, err error) {
	if v.profile == "" {
		return v.search(ctx, model)
	}
	failure := host.WriteOutput(v.profile, model.Sources, func(w io.Writer) error {
		if err := pprof.StartCPUProfile(w); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
		found, err = v.search(ctx, model)
		return nil
	})
	return found, errors.Join(err, failure)
}

func (v *verification) search(ctx context.Context, model *result.Model) (*result.Result, error) {
	ctx, stop := interruptible(ctx, v.limits.timeout)
	defer stop()
	meter := v.meter(model)
	defer meter.Clear()
	// Nobody asked for the default trace, so it is worth a warning only once the search takes time.
	warn := sync.OnceFunc(func() {
		if path := v.defaultTrace(model); path != "" {
			v.warnAboutTrace(reports.CheckTracePath(path, model.Sources))
		}
	})
	request := model.Ask(v.request)
	asked := v.limits.Memory
	request.Limits = v.limits.claim()
	if err := v.cluster.attach(&request, v.options, model, asked); err != nil {
		return nil, err
	}
	defer v.cluster.close()
	request.Progress = func(p result.Progress) {
		if p.Elapsed >= time.Second {
			warn()
		}
		meter.Show(p)
	}
	return jobs.Verify(ctx, request)
}

// defaultTrace returns where a violation is drawn unasked, or "" if --trace says otherwise.
func (v *verification) defaultTrace(model *result.Model) string {
	if v.traces.none || len(v.traces.paths) > 0 {
		return ""
	}
	return model.Name() + ".trace.dot"
}

func (v *verification) warnAboutTrace(err error) {
	if err != nil {
		v.note(fmt.Sprintf("warning: %v; --trace PATH names another place", err))
	}
}

// save writes the violation's trace, and the witnesses. A lone witness gets the paths as they are.
func (v *verification) save(ctx context.Context, say *reports.Printer, model *result.Model, found *result.Result) error {
	var failures []error
	traced := found.Violation != nil && found.Violation.Trace != nil
	if traced {
		r := record.Record{Model: model, Trace: found.Violation.Trace, Violation: found.Violation}
		failures = append(failures, saveTraces(ctx, say, v.traces.paths, r))
		if path := v.defaultTrace(model); path != "" {
			v.warnAboutTrace(saveTraces(ctx, say, []string{path}, r))
		}
	}
	reached := slices.DeleteFunc(slices.Clone(found.Properties), func(p result.Property) bool { return p.Witness == nil })
	for i, property := range reached {
		paths := v.traces.paths
		if traced || len(reached) > 1 {
			paths = witnessPaths(paths, i+1)
		}
		failures = append(failures, saveTraces(ctx, say, paths, record.Record{Model: model, Trace: property.Witness}))
	}
	if !traced && len(reached) == 0 {
		v.traces.nothing(say)
	}
	return errors.Join(failures...)
}

// witnessPaths turns way.svg into way.witness2.svg.
func witnessPaths(paths []string, number int) []string {
	var numbered []string
	for _, path := range paths {
		extension := filepath.Ext(path)
		numbered = append(numbered, fmt.Sprintf("%s.witness%d%s", strings.TrimSuffix(path, extension), number, extension))
	}
	return numbered
}
