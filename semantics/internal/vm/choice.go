package vm

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
)

// AfterDivergence is how many more outcomes are worth listing once one diverges.
// The ways to go round such a loop are past counting, and one is enough.
const AfterDivergence = 256

// branches holds a copy of the machine for each choice on the current path.
type branches struct {
	points   []point
	saved    []ir.Value
	sums     map[uint64]int32 // how many of the first summed points have each hash
	summed   int
	outcomes int
	last     int // if not 0, the number of the last outcome to list
}

type point struct {
	pc                    int32
	taken, of             int
	from, to              int // its snapshot in saved
	stack, others         int // the lengths of those parts of it
	elapsed               int64
	calls, accepted       int
	sends, prints, writes int
	choices               int
	sum                   uint64
}

func (b *branches) reset() {
	if b.summed > 0 {
		b.sums, b.summed = nil, 0
	}
	b.points, b.saved, b.outcomes, b.last = b.points[:0], b.saved[:0], 0, 0
}

// choose copies the machine and follows the first of n alternatives, or the picked one.
func (x *Exec) choose(n int) bool {
	b := &x.branches
	from := len(b.saved)
	if from > maxSavedWords {
		return x.giveUp(TooMuchData)
	}
	if len(b.points) > MaxAlternatives {
		return x.giveUp(TooManyAlternatives)
	}
	if x.Passes += x.class.scratch / bulkWords; x.Passes >= pollEvery && x.exhausted() {
		return false
	}
	b.saved = x.snapshot(b.saved, x.site().Func)
	b.points = append(b.points, point{
		pc: x.pc, of: n, from: from, to: len(b.saved), calls: x.calls, accepted: x.accepted,
		sends: len(x.Sends), prints: len(x.Prints), writes: len(x.writes), choices: len(x.Choices),
		stack: len(x.stack), others: len(x.others), elapsed: x.Elapsed,
	})
	p := &b.points[len(b.points)-1]
	if x.Passes > 0 && b.revisits() && b.repeats() {
		p.taken = n
		return x.diverge()
	}
	x.Choices = append(x.Choices, Choice{Site: x.site(), Of: n})
	if x.Pick != nil {
		p.taken = x.Pick(n)
	}
	x.follow(p)
	return true
}

// chooseRange keeps the range's start in the target, where a snapshot holds it.
func (x *Exec) chooseRange(in *instr) bool {
	from, to := x.regs[in.b], x.regs[in.c]
	if to < from {
		return x.fail(Fault{Cause: EmptyRange, Index: from, Size: int(to)})
	}
	x.regs[in.a] = from
	return x.choose(int(to - from + 1))
}

// revisits reports whether the path may have been at the newest point's choice before.
func (b *branches) revisits() bool {
	const few = 16
	last := len(b.points) - 1
	for i := 0; i < last && last <= few; i++ {
		if b.points[i].pc == b.points[last].pc {
			return true
		}
	}
	return last > few
}

// repeats reports whether the newest point equals an earlier one of the path.
func (b *branches) repeats() bool {
	if b.sums == nil {
		b.sums = map[uint64]int32{}
	}
	for ; b.summed < len(b.points); b.summed++ {
		p := &b.points[b.summed]
		p.sum = space.MixAll(space.Mix(uint64(p.pc), uint64(p.accepted)), b.saved[p.from:p.to])
		b.sums[p.sum]++
	}
	p := &b.points[len(b.points)-1]
	return b.sums[p.sum] > 1 && slices.ContainsFunc(b.points[:len(b.points)-1], func(q point) bool {
		return q.pc == p.pc && q.accepted == p.accepted && slices.Equal(b.saved[q.from:q.to], b.saved[p.from:p.to])
	})
}

func (b *branches) pop() {
	p := &b.points[len(b.points)-1]
	if b.summed == len(b.points) {
		if b.summed, b.sums[p.sum] = b.summed-1, b.sums[p.sum]-1; b.sums[p.sum] == 0 {
			delete(b.sums, p.sum)
		}
	}
	b.points, b.saved = b.points[:len(b.points)-1], b.saved[:p.from]
}

func (x *Exec) follow(p *point) {
	x.pc = p.pc
	x.Choices = x.Choices[:p.choices+1]
	c := &x.Choices[p.choices]
	c.Index = p.taken
	if in := &x.class.instrs[x.pc-1]; in.op == opRead {
		x.store(in, Fitting(x.code.options.Settings.Inputs, int(in.d))[p.taken])
	} else if in.op == opRange {
		x.regs[in.a] += ir.Value(p.taken)
		c.Value = x.regs[in.a]
	} else {
		x.pc += int32(p.taken)
	}
	x.loop.forget()
}

// backtrack goes to the next alternative that is untried, and reports whether there is one.
func (x *Exec) backtrack() bool {
	b := &x.branches
	if x.Pick != nil || b.outcomes == b.last {
		return false
	}
	for len(b.points) > 0 {
		p := &b.points[len(b.points)-1]
		if p.taken++; p.taken >= p.of {
			b.pop()
			continue
		}
		x.rewind(p, b.saved[p.from:p.to])
		x.unsend(p.sends)
		if x.watches {
			x.unwrite(p.writes)
		}
		x.Prints = x.Prints[:p.prints]
		x.follow(p)
		return true
	}
	return false
}

func (x *Exec) diverge() bool {
	if b := &x.branches; b.last == 0 {
		b.last = min(b.outcomes+AfterDivergence, MaxAlternatives)
	}
	return x.fail(Fault{Cause: Endless})
}

// giveUp ends this outcome, and the list of them, at a limit.
func (x *Exec) giveUp(cause Cause) bool { return x.giveUpWith(Fault{Cause: cause}) }

func (x *Exec) giveUpWith(f Fault) bool {
	x.branches.last = x.branches.outcomes
	x.pc = max(x.pc, 1)
	return x.fail(f)
}
