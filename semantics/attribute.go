package semantics

import (
	"maps"
	"math/rand/v2"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// realFacts returns what the search saw, attributed to the actors that really did it.
//
// Under symmetry the search sees renamed states, so a fact about an actor says only that it holds
// for some member of its orbit. If the members start alike it holds for all of them. Otherwise a
// short search without symmetry finds out for which. It ends as soon as every member is seen to
// behave like the others, which is the usual case. If it runs out of work first, then a warning
// claims only what is sure.
func (s *system) realFacts() local.Facts {
	facts := s.store.Facts()
	if s.group == nil {
		return facts
	}
	pooled := s.pool(&facts)
	if s.startsAlike {
		return pooled
	}
	trial := s.newStore(nil).NewTrial()
	starts := s.starts(trial)
	confirmed := func() bool { seen := trial.Facts(); return confirms(&seen, &pooled) }
	rules := world.New(trial)
	if wander(trial, plainSteps(rules), starts, confirmed) {
		return pooled
	}
	complete := exhaust(trial, s.inOneOrder(rules), starts, confirmed)
	seen := trial.Facts()
	maps.DeleteFunc(pooled.Overwrites, func(o local.Overwritten, _ bool) bool { return !seen.Overwrites[o] })
	if complete {
		maps.DeleteFunc(pooled.Ran, func(h local.Handled, _ bool) bool { return !seen.Ran[h] })
		drops := receiversOf(&seen)
		maps.DeleteFunc(pooled.Dropped, func(d local.Dropped, _ bool) bool { return !drops[withoutSender(d)] })
	}
	return pooled
}

// pool states each fact of every actor of its orbit.
func (s *system) pool(facts *local.Facts) local.Facts {
	members := map[int][]int{}
	for i, orbit := range s.group.Orbits {
		members[orbit] = append(members[orbit], i)
	}
	pooled := *facts
	pooled.Ran = spread(facts.Ran, s.group.Orbits, members, func(h *local.Handled) *int { return &h.Actor })
	pooled.Dropped = spread(facts.Dropped, s.group.Orbits, members, func(d *local.Dropped) *int { return &d.To })
	pooled.Overwrites = spread(facts.Overwrites, s.group.Orbits, members, func(o *local.Overwritten) *int { return &o.Actor })
	return pooled
}

// spread copies each fact to the other members of the orbit of the actor that it is about.
func spread[Fact comparable](facts map[Fact]bool, orbits []int, members map[int][]int, actor func(*Fact) *int) map[Fact]bool {
	all := map[Fact]bool{}
	for fact := range facts {
		if all[fact] {
			continue
		}
		for _, member := range members[orbits[*actor(&fact)]] {
			*actor(&fact) = member
			all[fact] = true
		}
	}
	return all
}

// confirms reports whether the facts that were seen give all the warnings that the pooled ones do.
func confirms(seen, pooled *local.Facts) bool {
	stepped, drops := steppers(seen), receiversOf(seen)
	for h := range pooled.Ran {
		if !stepped[h.Actor] {
			return false
		}
	}
	for d := range pooled.Dropped {
		if !drops[withoutSender(d)] {
			return false
		}
	}
	for o := range pooled.Overwrites {
		if !seen.Overwrites[o] {
			return false
		}
	}
	return true
}

// steppers returns the actors that took a message.
func steppers(facts *local.Facts) map[int]bool {
	stepped := map[int]bool{}
	for h := range facts.Ran {
		stepped[h.Actor] = true
	}
	return stepped
}

// receiversOf returns the drops without their senders, which no warning names.
func receiversOf(facts *local.Facts) map[local.Dropped]bool {
	drops := map[local.Dropped]bool{}
	for d := range facts.Dropped {
		drops[withoutSender(d)] = true
	}
	return drops
}

func withoutSender(d local.Dropped) local.Dropped {
	d.From = 0
	return d
}

// The two searches are bounded by work, counted as successors times actors.
const (
	wanderWork  = 1 << 18
	exhaustWork = 1 << 22
	checkEvery  = 1 << 6 // states
)

// wander follows random runs with a fixed seed, and reports whether they came to be enough.
func wander(s *local.Stepper, next local.Next, starts []*local.Node, enough func() bool) bool {
	random := rand.New(rand.NewPCG(7, 8))
	var now *local.Node
	for step, work := 0, 0; work < wanderWork && !s.Spent(); step++ {
		if step%checkEvery == 0 && enough() {
			return true
		}
		if now == nil {
			s.Reset()
			now = starts[random.IntN(len(starts))]
		}
		from, successors := now, 0
		now = nil
		next.Successors(from, func(n *local.Node) {
			if successors++; n.Fault == vm.NoFault && random.IntN(successors) == 0 {
				now = n
			}
		})
		work += (1 + successors) * len(from.Actors)
	}
	return enough()
}

// exhaust searches breadth first until it has seen enough, and reports whether it saw that or all
// states. It knows states by their hashes alone, since no verdict rests on it.
func exhaust(s *local.Stepper, next local.Next, starts []*local.Node, enough func() bool) bool {
	visited, queue, work := map[uint64]bool{}, append([]*local.Node(nil), starts...), 0
	for step := 0; len(queue) > 0; step, queue = step+1, queue[1:] {
		if step%checkEvery == 0 && enough() {
			return true
		}
		s.Reset()
		next.Successors(queue[0], func(n *local.Node) {
			if work += len(n.Actors); n.Fault == vm.NoFault && work <= exhaustWork && !visited[n.Hash()] {
				visited[n.Hash()], queue = true, append(queue, n.Detach())
			}
		})
		if queue[0] = nil; work > exhaustWork || s.Spent() {
			return false
		}
	}
	return true
}
