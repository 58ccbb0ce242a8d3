package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"

	"acton/explorer"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
)

// defaultRuns ends a random search that has no other limit, after some seconds.
const defaultRuns = 100_000

// sample is --search random. It can find a violation or a reachable state, and can verify nothing else.
func (j *job) sample() {
	r, seen := j.result, &coverage{}
	o := space.Sampling{
		NewSystem: j.labelled(j.Limits.Memory/int64(j.Workers), false), Retire: seen.add, Memory: j.Limits.Memory, Workers: j.Workers,
		Gauge: j.progress.phase(result.RandomPhase), Seed: uint64(j.Seed), Runs: j.Runs, Steps: j.Limits.MaxStates, Depth: j.MaxDepth,
		Processes: fixedActors(j.Program), Goals: j.goals(),
	}
	if _, timed := j.ctx.Deadline(); !timed && o.Steps == 0 {
		o.Runs = cmp.Or(o.Runs, defaultRuns)
	}
	sampled := explorer.Sample(j.ctx, o)
	r.Random = &result.RandomRuns{Seed: j.Seed, Runs: sampled.Runs, Steps: sampled.Steps}
	r.Counts = result.Counts{Transitions: sampled.Steps, Depth: -1}
	r.Reductions = result.Reductions{Sender: j.Reduce.Sender, Dead: j.Reduce.Dead}.Names()
	violation, err := j.sampledViolation(sampled)
	switch {
	case violation != nil:
		j.report(violation)
	case err != nil:
		j.cutShort(err)
	default:
		j.cutShort(nothingFound(sampled))
		r.Warnings = append(r.Warnings, seen.unreached...)
	}
	r.Warnings = append(r.Warnings, seen.warnings...)
	if len(j.conditions(ir.LTL)) > 0 {
		r.Warnings = append(r.Warnings, result.Warning{Kind: result.NotChecked, Message: "a random search does not check LTL properties"})
	}
	system, _ := sampled.System.(space.ActorSystem)
	j.settle(system, &space.Outcome{Found: sampled.Found}, false)
	j.blame()
}

// fixedActors returns how many actors a program has, or 0 if it makes some at run time.
func fixedActors(p *ir.Program) int {
	makes := func(f *ir.Func) bool {
		return f != nil && slices.ContainsFunc(f.Code, func(in ir.Instr) bool { return in.Code == ir.New })
	}
	if slices.ContainsFunc(p.Classes, func(c *ir.Class) bool { return slices.ContainsFunc(c.Funcs, makes) }) ||
		slices.ContainsFunc(p.Instances, func(i ir.Instance) bool { return makes(i.Start) }) {
		return 0
	}
	return len(p.Instances)
}

func nothingFound(s *space.Sampled) error {
	cutoff := &space.Cutoff{
		Reason: fmt.Sprintf("%s, with %s in all, found no violation, which does not show that there is none",
			counted(s.Runs, "random run"), counted(s.Steps, "step")),
		Advice: []string{"Try more with --runs, --timeout or another --seed, or verify a smaller model with --search bfs."},
	}
	if s.Cut != nil {
		cutoff.Reason += "; " + s.Cut.Error()
	}
	return cutoff
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}

// coverage joins what the systems of a random search have seen.
type coverage struct {
	mu        sync.Mutex
	started   bool
	unreached []result.Warning // the handlers that none of them ran
	warnings  []result.Warning
}

func (c *coverage) add(labelled space.Labelled) {
	system := labelled.(space.ActorSystem)
	unused := slices.DeleteFunc(system.Warnings(true), func(w result.Warning) bool { return w.Kind != result.UnusedHandler })
	for i := range unused {
		unused[i].Message = strings.Replace(unused[i].Message, "never runs", "was never reached", 1)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.started {
		c.started, c.unreached = true, unused
	}
	c.unreached = slices.DeleteFunc(c.unreached, func(w result.Warning) bool { return !slices.Contains(unused, w) })
	c.warnings = append(c.warnings, system.Warnings(false)...)
	slices.SortFunc(c.warnings, func(a, b result.Warning) int {
		return cmp.Or(a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column, cmp.Compare(a.Message, b.Message))
	})
	c.warnings = slices.Compact(c.warnings)
}
