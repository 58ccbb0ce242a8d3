package order

import (
	"math"
	"math/rand/v2"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Gain is an estimate of what the reduction does for a model.
type Gain struct {
	States   float64 // how many times fewer states there are
	Small    bool    // the runs kept meeting the same states
	Stubborn float64 // the share of the saved steps that is owed to stubborn sets and compression
}

// These bound the trial by work done, so that it decides the same in every run.
const (
	trialStates     = 300
	trialWork       = 1 << 18 // successors times actors
	trialCompressed = 1 << 15
	trialScanned    = 1 << 21
)

// Estimate follows random runs of the reduced model, with a fixed seed. If each stored
// state stands for m steps of a run, and k actors can move at once, then about m^k
// of their orders have become one. An actor that moved, but never in a merged or stubborn
// step, multiplies the states as it did before, so it does not count towards k.
func (r *Reducer) Estimate(initial []*local.Node) Gain {
	random := rand.New(rand.NewPCG(3, 4))
	r.s.Tracing = true
	defer func() { r.s.Tracing = false }()
	var states, steps, partial, compressed float64
	var now *local.Node
	enabled := make([]float64, len(r.s.Actors))
	moved, reduced := make([]bool, len(enabled)), make([]bool, len(enabled))
	met := map[uint64]bool{}
	for i, work := 0, 0; i < trialStates && work < trialWork && r.compressed < trialCompressed && r.scanned < trialScanned && !r.s.Spent(); i++ {
		if now == nil {
			r.s.Reset()
			now = r.s.Copy(initial[random.IntN(len(initial))])
		}
		var next *local.Node
		seen, before, nextCompressed := 0, r.compressed, 0
		r.Successors(now, func(n *local.Node) {
			if seen++; random.IntN(seen) == 0 {
				next, nextCompressed = n, r.compressed-before
			}
			before = r.compressed
		})
		if work += seen * len(now.Actors); next == nil || next.Fault != vm.NoFault {
			now = nil
			continue
		}
		for a := range now.Actors {
			if now.Actors[a].Enabled() {
				enabled[a]++
			}
		}
		moved[next.Moves[0].Actor] = true
		merged := next.Moves[1:]
		if r.stubbornSet(now) != 0 {
			partial, merged = partial+1, next.Moves
		}
		for _, move := range merged {
			reduced[move.Actor] = true
		}
		met[now.Hash()] = true
		states, steps, compressed = states+1, steps+float64(len(next.Moves)), compressed+float64(nextCompressed)
		now, next.Moves = next, nil
	}
	if states == 0 {
		return Gain{States: 1}
	}
	movers := 0.0
	for a, count := range enabled {
		if reduced[a] || !moved[a] {
			movers += count
		}
	}
	// A state with a stubborn set is not multiplied by the other actors, so it counts as not stored.
	stored := max(1, states-partial)
	return Gain{
		States: math.Pow(steps/stored, movers/states), Small: 3*float64(len(met)) < 2*states,
		Stubborn: (compressed + partial) / max(1, steps-stored),
	}
}
