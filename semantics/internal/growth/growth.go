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
	"acton/internal/source"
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

// Varied lists what takes the most values in a sample of states.
// It counts by hash, so a collision can only make a count too low.
func Varied(p *ir.Program, sample []ir.Config) []result.Growth {
	m := newMeter(p)
	return m.list(m.tally(sample))
}

// Find is Varied, but first lists what keeps growing. The machine must be able to go on from
// the sample's states. A small search keeps none, and then they are made from the starts.
func Find(ctx context.Context, p *ir.Program, m *machine.Machine, starts, sample []ir.Config) []result.Growth {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), testTime)
	defer cancel()
	c := climber{meter: newMeter(p), machine: m}
	if len(sample) == 0 {
		sample = c.wander(ctx, starts)
	}
	tallies := c.tally(sample)
	for _, t := range tallies[:min(len(tallies), mostTested)] {
		if len(t.values) > 1 {
			t.place, t.grows = c.climb(ctx, t.subject, t.largest)
		}
	}
	return c.list(tallies)
}

func (m *meter) list(tallies []*tally) []result.Growth {
	var growing, varied []result.Growth
	for _, t := range tallies {
		g := result.Growth{Name: m.name(t.subject), Values: len(t.values), Grows: t.grows, Place: t.place}
		if g.Grows {
			growing = append(growing, g)
		} else if t.part != locals && g.Values >= max(2, min(fewValues, len(tallies[0].values))) {
			varied = append(varied, g)
		}
	}
	all := slices.Concat(growing, varied)
	return all[:min(len(all), mostListed)]
}

// tally is what a sample shows of one subject.
type tally struct {
	subject
	values  map[uint64]struct{}
	size    float64
	largest ir.Config
	grows   bool
	place   source.Place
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
