// Package growth explains why a search does not end. It is advice, and no verdict rests on it.
//
// A sample of the search's states shows which variables, mailboxes and classes of made actors
// take the most values. That alone cannot tell a counter with no bound from one that has many
// values. So each of the first few is put to a test: from the sampled state where it is largest,
// short random runs try to make it larger still, and each success is the start of the next try.
// A bounded thing soon stops setting records. One that still sets them at the end keeps growing.
package growth

import (
	"cmp"
	"context"
	"slices"
	"time"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/semantics/internal/machine"
)

const (
	mostListed = 5
	mostTested = 8
	// fewValues is no news: a flag or a small phase has as many.
	fewValues = 8
	// testTime bounds the tests of all subjects. The search's own time is usually over by now.
	testTime = time.Second
)

// Sample is some of the states of a search.
type Sample struct {
	Starts []ir.Config // the real initial states
	States []ir.Config // a small search keeps none, and then they are made from Starts
	// Runnable says that a real run can go on from States. If not, the tests begin near the start.
	Runnable bool
}

// Find lists what keeps growing, and then what takes the most values in a sample.
// It counts by hash, so a collision can only make a count too low.
func Find(ctx context.Context, p *ir.Program, s ir.Settings, sample Sample) []result.Growth {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), testTime)
	defer cancel()
	c := climber{meter: newMeter(p), machine: machine.New(p, s)}
	tallies := c.tally(sample.States)
	runnable := tallies
	if !sample.Runnable || len(tallies) == 0 {
		runnable = c.tally(c.wander(ctx, sample.Starts))
	}
	if len(tallies) == 0 {
		tallies = runnable
	}
	var list []result.Growth
	for i, t := range tallies {
		if len(t.values) < 2 {
			break
		}
		g := result.Growth{Name: c.name(t.subject), Values: len(t.values)}
		if from := slices.IndexFunc(runnable, func(r *tally) bool { return r.subject == t.subject }); i < mostTested && from >= 0 {
			g.Place, g.Grows = c.climb(ctx, t.subject, runnable[from].largest)
		}
		if g.Grows || t.part != locals && g.Values >= min(fewValues, len(tallies[0].values)) {
			list = append(list, g)
		}
	}
	rank := func(g result.Growth) int {
		if g.Grows {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(list, func(a, b result.Growth) int { return rank(a) - rank(b) })
	return list[:min(len(list), mostListed)]
}

// tally is what a sample shows of one subject.
type tally struct {
	subject
	values  map[uint64]struct{}
	size    float64
	largest ir.Config
}

// tally returns the subjects, those with the most values first.
func (m *meter) tally(sample []ir.Config) []*tally {
	var tallies []*tally
	known := map[subject]*tally{}
	for _, config := range sample {
		m.read(config, func(s subject, hash uint64, size float64) {
			t := known[s]
			if t == nil {
				t = &tally{subject: s, values: map[uint64]struct{}{}, size: -1}
				known[s], tallies = t, append(tallies, t)
			}
			if t.values[hash] = struct{}{}; size > t.size {
				t.size, t.largest = size, config
			}
		})
	}
	slices.SortStableFunc(tallies, func(a, b *tally) int { return cmp.Compare(len(b.values), len(a.values)) })
	return tallies
}
