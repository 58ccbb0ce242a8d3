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
	copy       []ir.Value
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

func (w *loopWatch) forget() { w.pc, w.age, w.limit = -1, 0, 1 }

// endless is called after a backward jump, and reports whether the step must end.
// A loop whose sends still find room is not endless yet: it may overflow first.
func (x *Exec) endless() bool {
	w, own := &x.loop, x.regs[regVars:x.class.scratch]
	x.pc++ // a fault belongs to the instruction before pc
	if w.pc == x.pc && w.accepted == x.accepted &&
		slices.Equal(own, w.copy[:len(own)]) && slices.Equal(x.stack, w.copy[len(own):]) {
		return !x.diverge()
	}
	if w.age++; (w.age%pollEvery == 0 || x.Passes > MaxPasses) && x.exhausted() {
		return true
	}
	if w.age >= w.limit {
		w.copy = append(append(w.copy[:0], own...), x.stack...)
		w.pc, w.accepted, w.age, w.limit = x.pc, x.accepted, 0, 2*w.limit
	}
	x.pc--
	return false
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
