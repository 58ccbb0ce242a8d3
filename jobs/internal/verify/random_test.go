package verify

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/result"
)

var (
	seeds     = flag.Int("seeds", 0, "how many random models of each family to try, instead of the usual number")
	firstSeed = flag.Int("first-seed", 0, "the seed of the first random model")
)

// sample is a random model, and the settings to check it under.
type sample struct {
	name, text string
	settings   ir.Settings
}

// tryFamily compares the engine with the naive checker on random models of one kind.
func tryFamily(t *testing.T, count int, generate func(*rand.Rand) sample) {
	checks := []func(*trial){
		theEngineAgreesWithTheNaiveChecker,
		theGraphAgreesWithTheNaiveChecker,
		theEngineSeesTheSameValues,
		boundsAreKept,
		reductionsKeepVerdictsAndWarnings,
		reductionsLoseNoStateThatAPropertySees,
		reductionsLoseNoStop,
		orderKeepsEveryStop,
		orderKeepsWhatCanBeSeen,
		reductionsKeepLTLVerdicts,
		autoIsAsGoodAsNoneUnderTightLimits,
		aClusterAgreesWithOneProcess,
	}
	if *seeds > 0 {
		count = *seeds
	} else if testing.Short() {
		count /= 3
	}
	ran := 0
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		random := rand.New(rand.NewPCG(uint64(seed), 7))
		s := generate(random)
		p := s.compile(t)
		tighten(p, s.settings, random, seed%3/2)
		if n := exploreNaively(p, s.settings, 2500); n != nil && !n.cut {
			ran++
			t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
				passed := false
				defer func() { // A panic needs the model too.
					if !passed {
						t.Log(s.text)
					}
				}()
				for _, check := range checks {
					check(&trial{T: t, Rand: random, naive: n, request: result.Request{
						Program: p, Settings: s.settings, Workers: 1 + random.IntN(3), Limits: result.Limits{Memory: 1 << 30},
						Scramble: uint64(random.IntN(4)) * uint64(seed),
					}})
				}
				passed = true
			})
		}
	}
	if ran < count/3 {
		t.Errorf("only %d of %d models were small enough to try", ran, count)
	}
}

func (s sample) compile(t *testing.T) *ir.Program {
	p, diagnostics := frontend.Compile(s.name, []byte(s.text), frontend.Options{Settings: s.settings})
	if p == nil {
		t.Fatalf("%v\n%s", diagnostics, s.text)
	}
	return p
}

// tighten makes the mailboxes that a model gives a size as small as they can be, less some
// slots, since that is where an order matters.
func tighten(p *ir.Program, settings ir.Settings, random *rand.Rand, less int) {
	if !slices.ContainsFunc(p.Classes, func(class *ir.Class) bool { return class.Capacity > 0 }) {
		return
	}
	roomy := exploreNaively(p, settings, 1000)
	for _, class := range p.Classes {
		class.Capacity = 1 + random.IntN(2)
	}
	if roomy != nil {
		for i, fill := range roomy.fills {
			p.ClassOf(i).Capacity = max(p.ClassOf(i).Capacity, fill-less)
		}
	}
}
