// Package fair says which cycles of a state graph are fair.
//
// Weak fairness is owed to each task, which is an actor or one strand of its handler. A cycle
// is fair to a task if the task steps in it, or cannot step in one of its states.
//
// Strong fairness is a set of Streett conditions, here called duties. A cycle that raises a
// duty must take each of its alternatives. There are three kinds:
//   - Under a network that reorders, a message that is on offer must be taken or lost. Weak
//     fairness would not do, because an actor offers no message while it is inside a handler.
//   - Under FairChoices, a choice that is evaluated must take each of its alternatives.
//   - Under FairChoices, a message that is on offer must be handled, and not only lost. So a
//     message that keeps being sent is handled in the end, unless it never arrives.
//
// A fault is never owed. A step that fails or passes a bound is owed like any other, so a
// cycle that avoids it is not fair. All this depends only on a set of states and steps, so one
// Tally serves for a cycle, a cycle that is being built, and a strongly connected component.
package fair

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
)

// Duty numbers one condition of strong fairness.
type Duty int32

// Kind says what a duty is about.
type Kind uint8

// The kinds of duty.
const (
	Delivery Kind = iota // a message is taken or lost
	Choice
	Handling // a message is not always lost
)

// duty identifies a Duty.
type duty struct {
	kind         Kind
	actor        int
	id           uint64 // a Label's Task or Handles, or a Choice's Site
	alternatives int
}

type task struct {
	actor int
	id    uint64
}

const noTask = -1

// step is what fairness needs to know of a label.
type step struct {
	enables, serves int32   // tasks: the one that can step where this step can, and the one that steps with it
	takes           []int32 // alternatives, numbered through all duties
	offers          []Duty  // raised by a state that has this step
}

// Steps is what one kind of fairness makes of the labels of a graph.
type Steps struct {
	graph *graph.Graph
	steps []step // by label
	bits  []Bits // by label

	tasks     []task
	duties    []duty
	first     []int32 // by duty: its first alternative
	dutyOf    []Duty  // by alternative
	hasOffers bool
}

// Bits gives a step's tasks as bits, or 0 past the 32nd task. Sets of these bits are a
// quick first test, which may pass an unfair cycle but never fails a fair one.
type Bits struct{ Enables, Serves uint32 }

// Index prepares a graph for tallies.
func Index(g *graph.Graph, f ir.Fairness) *Steps {
	x := indexer{&Steps{graph: g}, map[task]int32{}, map[duty]Duty{}}
	for i := range g.Labels {
		s := step{enables: noTask, serves: noTask}
		if label := &g.Labels[i]; f != ir.FairNone && label.Actor != ir.Environment {
			x.addTask(&s, label)
			if f == ir.FairChoices {
				x.addChoices(&s, label)
			}
		}
		x.steps, x.bits = append(x.steps, s), append(x.bits, Bits{1 << uint32(s.enables), 1 << uint32(s.serves)})
		x.hasOffers = x.hasOffers || len(s.offers) > 0
	}
	return x.Steps
}

type indexer struct {
	*Steps
	taskNumbers map[task]int32
	dutyNumbers map[duty]Duty
}

func (x indexer) addTask(s *step, label *graph.Label) {
	forced := !label.Action.IsFault()
	if !forced && label.Action != trace.Lose {
		return // a duplicated message stays on offer, so it is still owed
	}
	if label.Task != 0 && !label.Resumed {
		x.addDuty(s, duty{Delivery, label.Actor, label.Task, 1}, 0, forced)
		return
	}
	t := task{label.Actor, label.Task}
	if _, known := x.taskNumbers[t]; !known {
		x.taskNumbers[t], x.tasks = int32(len(x.tasks)), append(x.tasks, t)
	}
	if s.serves = x.taskNumbers[t]; forced {
		s.enables = s.serves
	}
}

func (x indexer) addChoices(s *step, label *graph.Label) {
	for _, c := range label.Choices {
		x.addDuty(s, duty{Choice, label.Actor, uint64(c.Site), c.Of}, c.Index, false)
	}
	if label.Handles != 0 && label.Action != trace.Lose {
		x.addDuty(s, duty{Handling, label.Actor, label.Handles, 1}, 0, !label.Action.IsFault())
	}
}

// addDuty says that a step takes an alternative of a duty, and whether being on offer raises that duty.
func (x indexer) addDuty(s *step, d duty, alternative int, offers bool) {
	n, known := x.dutyNumbers[d]
	if !known {
		n = Duty(len(x.duties))
		x.dutyNumbers[d], x.duties, x.first = n, append(x.duties, d), append(x.first, int32(len(x.dutyOf)))
		x.dutyOf = append(x.dutyOf, slices.Repeat([]Duty{n}, d.alternatives)...)
	}
	if s.takes = append(s.takes, x.first[n]+int32(alternative)); offers {
		s.offers = append(s.offers, n)
	}
}

// Bits returns the tasks of a step.
func (s *Steps) Bits(label uint32) Bits { return s.bits[label] }

// Describe says what a duty is about, and whose it is.
func (s *Steps) Describe(d Duty) (kind Kind, actor int) { return s.duties[d].kind, s.duties[d].actor }

// Takes reports whether a step takes an alternative of one of some duties, which are in order.
func (s *Steps) Takes(label uint32, duties []Duty) bool {
	return len(duties) > 0 && slices.ContainsFunc(s.steps[label].takes, func(alternative int32) bool {
		return has(duties, s.dutyOf[alternative])
	})
}

// Offers reports whether a state raises one of some duties, which are in order.
func (s *Steps) Offers(state uint32, duties []Duty) bool {
	return s.hasOffers && slices.ContainsFunc(s.graph.Out(state), func(e graph.Edge) bool {
		return slices.ContainsFunc(s.steps[e.Label].offers, func(d Duty) bool { return has(duties, d) })
	})
}

func has(duties []Duty, d Duty) bool {
	_, found := slices.BinarySearch(duties, d)
	return found
}

func (s *Steps) canStep(state uint32, task int32) bool {
	for _, e := range s.graph.Out(state) {
		if s.steps[e.Label].enables == task {
			return true
		}
	}
	return false
}
