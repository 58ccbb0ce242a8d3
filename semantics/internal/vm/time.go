package vm

import (
	"math"

	"acton/internal/ir"
)

// Within a step and in a suspended handler, times count from the actor's own
// clock. So a step does not depend on the absolute time, unless the model reads that.

// timing is what a handler knows of time.
type timing struct {
	left              int64 // of the delay that it is in
	arrival, deadline int64 // of its message
	waited            int64 // from the arrival to the start of the step
}

// timingWords is how many words a timing takes at the start of a strand's data. After it
// comes the message being handled, which is part of a timed state though no code reads it there.
const timingWords = 4

func (x *Exec) appendTiming(data []ir.Value) []ir.Value {
	if !x.code.timed {
		return data
	}
	t := x.timing
	if x.wait == Delayed {
		t.waited = 0
	}
	return append(append(data, t.left, t.arrival-x.Elapsed, Earlier(t.deadline, x.Elapsed), t.waited), x.handled...)
}

func (x *Exec) loadTiming(s *Strand) {
	x.timing = timing{arrival: s.data[1], deadline: s.data[2], waited: s.data[3]}
	if x.handled = append(x.handled[:0], s.data[timingWords:]...); s.Wait < Asking {
		x.timing.waited = -x.timing.arrival
	}
}

// Earlier returns a deadline as it reads after some time has passed.
func Earlier(deadline, passed int64) int64 {
	if deadline == ir.NoDeadline {
		return deadline
	}
	return deadline - passed
}

// Left returns how long a strand is still busy for.
func (s *Strand) Left() int64 {
	if s.Wait != Delayed {
		return 0
	}
	return s.data[0]
}

// Advance lets time pass for an actor, in place.
func (c *Class) Advance(vars, frame []ir.Value, passed int64) {
	c.runTimers(vars, passed)
	for _, s := range Strands(nil, frame) {
		s.data[0], s.data[1], s.data[2] = max(0, s.data[0]-passed), s.data[1]-passed, Earlier(s.data[2], passed)
	}
}

const stoppedTimer = -1

func (c *Class) runTimers(vars []ir.Value, passed int64) {
	for _, w := range c.timers {
		if vars[w] != stoppedTimer {
			vars[w] = min(vars[w]+passed, math.MaxInt32)
		}
	}
}

func (x *Exec) delay(time ir.Value) bool {
	if time < 0 {
		return x.fail(Fault{Cause: NegativeTime, Index: time})
	}
	if x.code.options.Settings.Time == ir.TimeGlobal {
		if x.constructing {
			return x.fail(Fault{Cause: Refused, Err: errDelayInConstructor})
		}
		x.timing.left = time
		return x.pause(x.following(), Delayed)
	}
	x.Elapsed += time
	x.class.runTimers(x.Vars(), time)
	return true
}

func (x *Exec) readClock(reading ir.Reading) ir.Value {
	time := x.clock
	switch reading {
	case ir.Waiting:
		return x.timing.waited
	case ir.Now:
		time += x.Elapsed
	case ir.Arrival:
		time += x.timing.arrival
	default:
		if time += x.timing.deadline; x.timing.deadline == ir.NoDeadline {
			return ir.NoDeadline
		}
	}
	return ir.Value(int32(time))
}

// schedule sets the times of the send that follows. A negative register stands for none.
func (x *Exec) schedule(in *instr) bool {
	if x.after, x.expires = x.Elapsed, ir.NoDeadline; in.a >= 0 {
		if x.regs[in.a] < 0 {
			return x.fail(Fault{Cause: NegativeTime, Index: x.regs[in.a]})
		}
		x.after += x.regs[in.a]
	}
	if in.b >= 0 {
		x.expires = min(x.Elapsed+x.regs[in.b], ir.NoDeadline)
	}
	return true
}
