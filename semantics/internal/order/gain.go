package order

import (
	"math"
	"math/rand/v2"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Gain is a guess at what the reduction does for a model.
type Gain struct {
	States  float64 // how many times fewer there are
	Small   bool    // the runs kept meeting the same states
	Futures float64 // the share of the saved steps that is owed to the futures
}

const (
	guessStates  = 300
	guessWork    = 1 << 18 // successors times actors
	guessHurried = 1 << 15
	guessScanned = 1 << 21
)

// Guess follows random runs of the reduced model, with a fixed seed. If each stored
// state stands for m steps of a run, and k actors can move at once, then about m^k
// of their orders have become one.
func (r *Reducer) Guess(initial []*local.Node) Gain {
	random := rand.New(rand.NewPCG(3, 4))
	r.s.Tracing = true
	defer func() { r.s.Tracing = false }()
	var states, steps, movers, partial, hurried float64
	var now *local.Node
	met := map[uint64]bool{}
	for i, work := 0, 0; i < guessStates && work < guessWork && r.hurried < guessHurried && r.scanned < guessScanned && !r.s.Spent(); i++ {
		if now == nil {
			r.s.Reset()
			now = r.s.Copy(initial[random.IntN(len(initial))])
		}
		var next *local.Node
		seen, before, nextHurried := 0, r.hurried, 0
		r.Successors(now, func(n *local.Node) {
			if seen++; random.IntN(seen) == 0 {
				next, nextHurried = n, r.hurried-before
			}
			before = r.hurried
		})
		if work += seen * len(now.Actors); next == nil || next.Fault != vm.NoFault {
			now = nil
			continue
		}
		for a := range now.Actors {
			if now.Actors[a].Enabled() {
				movers++
			}
		}
		if r.enough(now) != 0 {
			partial++
		}
		met[now.Hash()] = true
		states, steps, hurried = states+1, steps+float64(len(next.Moves)), hurried+float64(nextHurried)
		now, next.Moves = next, nil
	}
	if states == 0 {
		return Gain{States: 1}
	}
	// A state with one order is as good as one that is not stored.
	stored := max(1, states-partial)
	return Gain{
		States: math.Pow(steps/stored, movers/states), Small: 3*float64(len(met)) < 2*states,
		Futures: (hurried + partial) / max(1, steps-stored),
	}
}
