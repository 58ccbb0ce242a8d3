package verify

import (
	"math/rand/v2"
	"strings"
	"testing"

	"acton/internal/ir"
)

// Each test here is one family of random models. To try more of one, run it with -seeds.

func randomSettings(random *rand.Rand) ir.Settings {
	return ir.Settings{
		Step:      []ir.StepMode{ir.StepSend, ir.StepHandler}[random.IntN(2)],
		Overflow:  []ir.OverflowMode{ir.OverflowError, ir.OverflowDrop}[random.IntN(2)],
		AllowStop: random.IntN(8) > 0,
	}
}

func randomNetwork(random *rand.Rand) ir.Network {
	return []ir.Network{ir.NetworkDirect, ir.NetworkLinks, ir.NetworkUnordered}[random.IntN(3)]
}

// randomFaults allows up to two of the first few kinds of fault: loss, duplication, crash and restart.
func randomFaults(random *rand.Rand, kinds int) (f ir.Faults) {
	for range random.IntN(3) {
		if budgets, which := []*ir.Budget{&f.Lose, &f.Duplicate, &f.Crash, &f.Restart}, random.IntN(kinds); which < 2 {
			*budgets[which] = []ir.Budget{1, 2, ir.Any}[random.IntN(3)]
		} else {
			*budgets[which]++
		}
	}
	return f
}

// sometimesUnreliable gives a program that makes actors a network and faults, but for restarts.
func (s sample) sometimesUnreliable(random *rand.Rand) sample {
	if random.IntN(3) == 0 {
		s.settings.Network, s.settings.Faults = randomNetwork(random), randomFaults(random, 3)
	}
	return s
}

func (g *generator) sample() sample {
	name, text := g.model()
	return sample{name, text, randomSettings(g.Rand)}
}

func TestOnRandomModels(t *testing.T) {
	tryFamily(t, 21, func(random *rand.Rand) sample { return newGenerator(random).sample() })
}

func TestOnRandomTheatrPrograms(t *testing.T) {
	tryFamily(t, 21, func(random *rand.Rand) sample {
		name, text := randomTheatr(random)
		s := sample{name, text, randomSettings(random)}
		if s.settings.Overflow == ir.OverflowDrop || random.IntN(3) == 0 {
			s.settings.Mailbox = 1 + random.IntN(3)
		}
		return s.sometimesUnreliable(random)
	})
}

func TestOnRandomModelsThatMakeActors(t *testing.T) {
	tryFamily(t, 10, func(random *rand.Rand) sample {
		g := newGenerator(random)
		g.rebeca, g.makes, g.small, g.rewires = true, true, true, false
		return g.sample().sometimesUnreliable(random)
	})
}

func TestOnRandomNetworksAndFaults(t *testing.T) {
	tryFamily(t, 26, func(random *rand.Rand) sample {
		g := newGenerator(random)
		g.ranges, g.small = true, true
		s := g.sample()
		s.settings.Network = randomNetwork(random)
		if random.IntN(2) == 0 {
			s.settings.Step = ir.StepHandler // There the counts are exact.
		}
		f := &s.settings.Faults
		*f = randomFaults(random, 4)
		class := "A" // A flag can name only a class that has instances.
		if strings.Contains(s.text, "\nB a") {
			class = "B"
		}
		if f.Crash+f.Restart > 0 {
			f.Faulty = [][]string{nil, nil, {"a0"}, {"a1", class}, {"A"}}[random.IntN(5)]
		}
		if f.Restart > 0 {
			f.Durable = [][]string{nil, {"A.x"}, {class + ".y", "A.cells"}}[random.IntN(3)]
		}
		return s
	})
}

func TestOnRandomTimedModels(t *testing.T) {
	tryFamily(t, 24, func(random *rand.Rand) sample {
		g := newGenerator(random)
		g.rebeca, g.timed, g.makes, g.priority = true, true, random.IntN(6) == 0, g.pick("", "priority", "globalPriority")
		g.rewires = g.rewires && !g.makes
		s := g.sample()
		s.settings.Step, s.settings.Time = ir.StepHandler, []ir.TimeMode{ir.TimeGlobal, ir.TimeFloating}[random.IntN(2)]
		if !g.makes && random.IntN(4) == 0 {
			s.settings.Faults = randomFaults(random, 4)
		}
		return s
	})
}

func TestOnRandomProgramsWithRequests(t *testing.T) {
	tryFamily(t, 10, func(random *rand.Rand) sample {
		name, text := randomJava(random)
		s := sample{name, text, randomSettings(random)}
		s.settings.Overflow, s.settings.AllowStop = ir.OverflowError, true
		return s
	})
}
