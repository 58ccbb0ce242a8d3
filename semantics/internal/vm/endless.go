package vm

import (
	"slices"

	"acton/internal/ir"
)

const (
	// freePasses is how long a loop runs at full speed before it is watched.
	freePasses = 1 << 16
	pollEvery  = 1 << 12
)

// loopWatch finds a repeated state between two choices by Brent's method: it keeps
// one copy of the machine, and renews it at intervals that double.
type loopWatch struct {
	copy, now  []ir.Value
	skip       int   // backward jumps until the next look
	pc         int32 // of the copy; -1 for none
	accepted   int
	age, limit int
}

// reset returns the fuel to start with. A trace should not show a long run-up.
func (w *loopWatch) reset(record bool) int32 {
	if w.forget(); record {
		return 0
	}
	return freePasses
}

func (w *loopWatch) forget() { w.pc, w.age, w.limit, w.skip = -1, 0, 1, 0 }

// endless is called after a backward jump, and reports whether the step must end.
// A loop whose sends still find room is not endless yet: it may overflow first.
func (x *Exec) endless() bool {
	w, f := &x.loop, x.class.sites[x.pc].Func
	x.pc++ // a fault belongs to the instruction before pc
	if x.tired() || !x.collect(f) {
		return true
	}
	if w.skip--; w.skip < 0 && x.repeated(f) {
		return !x.diverge()
	}
	x.pc--
	return false
}

// wordsPerJump spreads the cost of looking at a heap over so many words for each pass of a loop.
const wordsPerJump = 4

// repeated looks at the machine. One with a heap is looked at only now and then, but the
// distance to the next look depends on nothing but what this one sees, so a loop's looks still repeat.
func (x *Exec) repeated(f int32) bool {
	w := &x.loop
	w.age++
	same := w.pc == x.pc && w.accepted == x.accepted
	if !same && w.age < w.limit && !x.code.heaps {
		return false
	}
	if w.now = x.snapshot(w.now[:0], f); x.code.heaps {
		w.skip = len(w.now) / wordsPerJump
	}
	if same && slices.Equal(w.now, w.copy) {
		return true
	}
	if w.age >= w.limit {
		w.copy, w.now = w.now, w.copy
		w.pc, w.accepted, w.age, w.limit = x.pc, x.accepted, 0, 2*w.limit
	}
	return false
}

// tired counts a backward jump or a call, and now and then asks whether the step must end.
func (x *Exec) tired() bool {
	x.polls++
	return (x.polls%pollEvery == 0 || x.Passes > MaxPasses) && x.exhausted()
}

func (x *Exec) exhausted() bool {
	switch {
	case x.Passes > MaxPasses:
		return !x.giveUp(TooLong)
	case x.Stopped != nil && x.Stopped():
		return !x.giveUp(Interrupted)
	}
	return false
}

// bulkWords is how many words of an array cost about as much as a loop pass.
const bulkWords = 64

// bulk counts work on a large array against the budget, and reports whether the step must end.
func (x *Exec) bulk(in *instr) bool {
	if in.op < opCopy || in.op == opIs {
		return false
	}
	x.Passes += int(in.d / bulkWords)
	return x.exhausted()
}
