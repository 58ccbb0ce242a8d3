package pack

import (
	"math/rand/v2"
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Survey is what a few random runs show of a model: which form suits each actor,
// and how wide its fields should start. It bears on speed and size, never on results.
type Survey struct {
	actors []surveyed
}

type surveyed struct {
	form    Form
	bases   []ir.Value
	widths  []int
	growing []int // the fields of which only the first values were seen

	seen         map[uint64]bool // true once seen twice
	visits, once int
	longest      int
}

const (
	// Past these many different values, more are taken to follow without end.
	manyWholes = 1 << 11
	manyCores  = 1 << 12

	longestWhole = 32
	// An actor with this many states, of which one visit in rareVisit finds a new one, has many more.
	someWholes = 1 << 8
	rareVisit  = 25

	// Past these many cores, the survey goes on for longer to see if they become many.
	someCores    = manyCores / 8
	longerSurvey = 8

	surveySteps  = 12 << 10
	surveyWork   = 1 << 20 // steps times actors
	settledAfter = 1 << 10
	sameWeights  = 64 // steps
	spareBits    = 4
)

// NewSurvey runs the model on a store of its own, with a fixed seed.
func NewSurvey(s *local.Stepper, initial []*local.Node) *Survey {
	survey := &Survey{actors: make([]surveyed, len(s.Actors))}
	for i := range survey.actors {
		survey.actors[i].seen = map[uint64]bool{}
	}
	survey.walk(s, initial)
	used := 0
	for i := range survey.actors {
		a := &survey.actors[i]
		a.choose(&s.Actors[i], initial[0].Actors[i].Core)
		for _, width := range a.widths {
			used += width
		}
	}
	survey.spread((64-used%64)%64 - spareBits)
	return survey
}

// Scrambled returns a survey with arbitrary forms and widths, so that tests on small
// models meet every form, and fields that grow into new words.
func Scrambled(seed uint64, first *local.Node) *Survey {
	random := rand.New(rand.NewPCG(seed, 0))
	survey := &Survey{actors: make([]surveyed, len(first.Actors))}
	for i := range survey.actors {
		a := &survey.actors[i]
		if a.form = Form(random.IntN(3)); a.form == Loose {
			a.bases = first.Actors[i].Core.Vars
		}
		if i == 0 && random.IntN(2) == 0 {
			a.widths = []int{0, 52 + random.IntN(8)}
		}
	}
	return survey
}

// Loose reports which actors are Loose.
func (v *Survey) Loose() []bool {
	loose := make([]bool, len(v.actors))
	for i := range loose {
		loose[i] = v.actors[i].form == Loose
	}
	return loose
}

// walk favours some actors in each run, since a fair scheduler seldom fills a mailbox.
func (v *Survey) walk(s *local.Stepper, initial []*local.Node) {
	random := rand.New(rand.NewPCG(1, 2))
	weights := make([]int, len(v.actors))
	var now *local.Node
	var before []local.Actor
	last := min(surveySteps, surveyWork/max(1, len(v.actors)))
	longer := longerSurvey * last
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
		for i := range now.Actors {
			if (len(before) == 0 || !before[i].Same(&now.Actors[i])) && v.actors[i].see(&now.Actors[i]) {
				switch novel = step; {
				case len(s.Actors[i].Cores.All()) > manyCores:
					return
				case len(s.Actors[i].Cores.All()) > someCores:
					last = longer
				}
			}
		}
		before = append(before[:0], now.Actors...)
		if !randomStep(s, now, weights, random) {
			now = nil
		}
	}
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

// see reports whether an actor's state tells anything new.
func (a *surveyed) see(now *local.Actor) bool {
	hash := now.Hash()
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

// choose takes the share of states seen just once for the chance that the next is new (Good and Turing).
func (a *surveyed) choose(tables *local.Tables, first *local.Core) {
	cores := tables.Cores.All()
	many := len(a.seen) > manyWholes || len(a.seen) > someWholes && a.once*rareVisit > a.visits
	if !many && len(cores) <= manyCores && a.longest <= longestWhole {
		if a.widths = []int{width(uint64(max(1, len(a.seen)) - 1 + a.once/2))}; 8*a.once > len(a.seen) {
			a.growing = []int{idField}
		}
		return
	}
	a.form, a.widths = Split, []int{width(uint64(len(cores) - 1)), width(uint64(a.longest))}
	if len(cores) > manyCores {
		a.form, a.bases, a.widths[idField] = Loose, first.Vars, 0
		for w, base := range a.bases {
			var all uint64
			for _, core := range cores {
				all |= distance(core.Vars[w], base)
			}
			a.widths = append(a.widths, width(all))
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
func (v *Survey) spread(free int) {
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
