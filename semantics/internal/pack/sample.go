package pack

import (
	"math/rand/v2"
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// Sample is what a few random runs show of a model: which form suits each actor,
// and how wide its fields should start. It bears on speed and size, never on results.
type Sample struct {
	actors []sampled
}

type sampled struct {
	number  int // of its actor
	form    Form
	bases   []ir.Value
	widths  []int
	growing []int // the fields of which only the first values were seen

	seen         map[uint64]bool // true once seen twice
	last         uint64
	visits, once int
	longest      int
}

const (
	// Past these many different values, more are taken to follow without end.
	manyWholes = 1 << 11
	manyCores  = 1 << 12

	usualWords = 8 // of an actor's variables

	longestWhole = 32
	// An actor with this many states, of which one visit in rareVisit finds a new one, has many more.
	someWholes = 1 << 8
	rareVisit  = 25

	// Past these many cores, the sample goes on for longer to see if they become many.
	someCores    = manyCores / 8
	longerSample = 8

	sampleSteps  = 12 << 10
	sampleWork   = 1 << 20 // steps times actors
	settledAfter = 1 << 10
	sameWeights  = 64 // steps
	staleSteps   = 64
	spareBits    = 4
)

// NewSample runs the model on a store of its own, with a fixed seed.
func NewSample(s *local.Stepper, initial []*local.Node) *Sample {
	sample := &Sample{}
	sample.cover(s, len(initial[0].Actors))
	sample.walk(world.New(s), initial)
	for i := range sample.actors {
		a := &sample.actors[i]
		if s.General {
			a.widths, a.growing = []int{width(uint64(max(1, len(a.seen)) - 1 + a.once))}, []int{idField}
		} else {
			a.choose(&s.Actors[i], initial[0].Actors[i].Core)
		}
	}
	sample.spread()
	return sample
}

// Unsampled returns a sample of no runs: every actor is Whole, and its field grows from nothing.
func Unsampled(s *local.Stepper, first *local.Node) *Sample {
	sample := &Sample{}
	sample.cover(s, len(first.Actors))
	return sample
}

func (v *Sample) cover(s *local.Stepper, slots int) {
	for len(v.actors) < slots {
		v.actors = append(v.actors, sampled{number: s.At(len(v.actors)).Number, seen: map[uint64]bool{}})
	}
}

// Scrambled returns a sample with arbitrary forms and widths, so that tests on small
// models meet every form, and fields that grow into new words.
func Scrambled(seed uint64, s *local.Stepper, first *local.Node) *Sample {
	random := rand.New(rand.NewPCG(seed, 0))
	sample := &Sample{}
	sample.cover(s, len(first.Actors))
	for i := range sample.actors {
		a := &sample.actors[i]
		if a.form = Form(random.IntN(3)); s.General {
			a.form = Whole
		} else if a.form == ByValue {
			a.bases = first.Actors[i].Core.Vars
		}
		if i == 0 && random.IntN(2) == 0 {
			a.widths = []int{0, 52 + random.IntN(8)}
		}
	}
	return sample
}

// ByValue reports which actors are ByValue.
func (v *Sample) ByValue() []bool {
	byValue := make([]bool, len(v.actors))
	for i := range byValue {
		byValue[i] = v.actors[i].form == ByValue
	}
	return byValue
}

// walk favours some actors in each run, since a fair scheduler seldom fills a mailbox.
func (v *Sample) walk(s *world.Rules, initial []*local.Node) {
	random := rand.New(rand.NewPCG(1, 2))
	weights := make([]int, len(v.actors))
	var now *local.Node
	var before []local.Actor
	met, stale := map[uint64]bool{}, 0
	last := min(sampleSteps, sampleWork/max(1, len(v.actors)))
	longer := longerSample * last
	for step, novel := 0, 0; step < min(last, novel*3/2+settledAfter) && !s.Spent(); step++ {
		if now == nil || step%sameWeights == 0 {
			for i := range weights {
				weights[i] = 1 << (2 * random.IntN(4))
			}
		}
		if now == nil {
			s.Reset()
			now, before = s.Copy(initial[random.IntN(len(initial))]), before[:0]
		}
		v.cover(s.Stepper, len(now.Actors))
		for i := range now.Actors {
			if (len(before) <= i || !before[i].Same(&now.Actors[i])) && v.actors[i].see(&now.Actors[i]) {
				switch novel = step; {
				case len(s.At(i).Cores.All()) > manyCores:
					return
				case len(s.At(i).Cores.All()) > someCores && !s.General:
					last = longer
				}
			}
		}
		before = append(before[:0], now.Actors...)
		for i := range now.Actors {
			s.Passes += len(now.Actors[i].Box) / 4
		}
		// A run that is caught in a corner of the state graph shows nothing more, so another begins.
		if hash := s.Hash(now); met[hash] {
			stale++
		} else {
			met[hash], stale = true, 0
		}
		if stale == staleSteps {
			now, stale = nil, 0
		} else if s.General {
			now = randomOffer(s, now, weights, random)
		} else if !randomStep(s.Stepper, now, weights, random) {
			now = nil
		}
	}
}

// randomOffer returns a successor in a general model, or nil at a stop or a fault.
func randomOffer(r *world.Rules, n *local.Node, weights []int, random *rand.Rand) (next *local.Node) {
	var taken *world.Offer
	sum, offers := 0, r.Offers(nil, n)
	for i := range offers {
		weight := weights[offers[i].Slot%len(weights)]
		if sum += weight; random.IntN(sum) < weight {
			taken = &offers[i]
		}
	}
	if seen := 0; taken != nil {
		r.Apply(n, taken, func(n *local.Node) {
			if seen++; random.IntN(seen) == 0 && n.Fault == vm.NoFault {
				next = n
			}
		})
		r.Passes += seen * len(n.Actors)
	}
	return next
}

func randomStep(s *local.Stepper, n *local.Node, weights []int, random *rand.Rand) bool {
	sum := 0
	for i := range n.Actors {
		if n.Actors[i].Enabled() {
			sum += weights[i]
		}
	}
	if sum == 0 {
		return false
	}
	actor := -1
	for left := random.IntN(sum); left >= 0; {
		if actor++; n.Actors[actor].Enabled() {
			left -= weights[actor]
		}
	}
	outcomes := s.StepOf(actor, &n.Actors[actor]).Outcomes
	outcome := &outcomes[random.IntN(len(outcomes))]
	s.Passes += len(n.Actors[actor].Box) + len(outcome.Sends)
	s.Do(n, actor, outcome)
	return n.Fault == vm.NoFault
}

// see counts a visit to one state of an actor, and reports whether that state is new.
func (a *sampled) see(now *local.Actor) bool {
	hash := now.Hash()
	if hash == a.last {
		return false
	}
	a.last = hash
	twice, known := a.seen[hash]
	switch {
	case !known:
		a.once++
	case !twice:
		a.once--
	}
	a.seen[hash], a.visits, a.longest = known, a.visits+1, max(a.longest, len(now.Box))
	return !known
}

// choose picks an actor's form. To guess whether many more of its states are to come, it uses the
// Good-Turing estimate: the chance that the next state is new is the share of those seen just once.
func (a *sampled) choose(tables *local.Tables, first *local.Core) {
	cores, unseen := len(tables.Cores.All()), a.once*rareVisit > a.visits
	switch {
	// Large variables cost more to intern, so fewer of them are too many, if more are to come.
	case cores > manyCores || unseen && cores > someWholes && cores*tables.Class.Size() > manyCores*usualWords:
		a.form = ByValue
	case len(a.seen) > manyWholes || len(a.seen) > someWholes && unseen || a.longest > longestWhole:
		a.form = Split
	default:
		if a.widths = []int{width(uint64(max(1, len(a.seen)) - 1 + a.once/2))}; 8*a.once > len(a.seen) {
			a.growing = []int{idField}
		}
		return
	}
	a.layOut(tables, first)
}

// layOut sets the widths of a Split or ByValue actor from what its tables hold.
func (a *sampled) layOut(tables *local.Tables, first *local.Core) {
	cores := tables.Cores.All()
	a.widths = []int{width(uint64(len(cores) - 1)), width(uint64(a.longest))}
	if a.form == ByValue {
		a.bases, a.widths[idField] = nil, 0
		for w, start := range first.Vars {
			least, greatest := start, start
			for _, core := range cores {
				least, greatest = min(least, core.Vars[w]), max(greatest, core.Vars[w])
			}
			// The middle of the range is nearest to all of it. Halves are added, so that nothing overflows.
			base := least>>1 + greatest>>1 + (least|greatest)&1
			a.bases, a.widths = append(a.bases, base), append(a.widths, width(distance(least, base)|distance(greatest, base)))
		}
		for _, w := range writtenWords(tables) {
			a.growing = append(a.growing, firstVar+w)
		}
	}
	slot := width(uint64(max(1, len(tables.Messages.All())) - 1))
	a.widths = append(a.widths, slices.Repeat([]int{slot}, a.longest)...)
}

// spread gives the free bits of the last word to the fields that will need them,
// since a field in one piece is faster.
func (v *Sample) spread() {
	used := 0
	for i := range v.actors {
		for _, width := range v.actors[i].widths {
			used += width
		}
	}
	free := (64-used%64)%64 - spareBits
	for round := 0; free > 0 && round < 32; round++ {
		for i := range v.actors {
			a := &v.actors[i]
			for _, field := range a.growing[:min(len(a.growing), max(0, free))] {
				if a.widths[field] < 32 {
					a.widths[field]++
					free--
				}
			}
		}
	}
}
