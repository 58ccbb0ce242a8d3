package pack

import (
	"slices"

	"acton/internal/space"
	"acton/semantics/internal/vm"
)

// bulk is the scratch of StepAll.
type bulk struct {
	picks   []pick
	pending []delivery
	enabled []uint32
	numbers []uint64
}

// pick is a state in which the current actor can step.
type pick struct {
	state int32
	moves span
}

// delivery is a send that a successor still lacks.
type delivery struct{ at, send int32 }

// StepAll adds the successors of many states to out in no particular order, and returns
// a number for each state that is 0 if no actor could step. It is the hot loop of an
// unreduced search. It takes one actor at a time through all the states, in passes that
// have almost no branch to mispredict. If anything rare happens, such as a step that
// fails, it returns nil and the caller must start again with Step.
func (c *Codec) StepAll(states []uint64, out *space.Batch) []uint32 {
	b, words := &c.bulk, out.Words
	count := len(states) / words
	b.enabled = append(b.enabled[:0], make([]uint32, count)...)
	b.numbers = slices.Grow(b.numbers[:0], count)[:count]
	b.picks = slices.Grow(b.picks[:0], count+1)[:count+1]
	for i := range c.actors {
		a := c.actors[i]
		if a.form == Whole && !c.stepWholes(a, states, out) {
			return nil
		}
		for s := 0; a.form != Whole && s < count && len(out.Next) < mostBulk && c.Passes < MostWork; s++ {
			if c.stepParts(a, states[s*words:][:words], s, out) {
				b.enabled[s] = 1
			}
		}
		if out.Failed > 0 || c.Outgrown || c.Interrupted || len(out.Next) >= mostBulk || c.Passes >= MostWork {
			return nil
		}
	}
	return b.enabled
}

const (
	mostBulk = 4 * space.Full
	// MostWork is how much work may go by before the explorer gets a chance to stop.
	MostWork = 1 << 22
)

func (c *Codec) stepWholes(a *actor, states []uint64, out *space.Batch) bool {
	b := &c.bulk
	a.id.getAll(b.numbers, states, out.Words)
	picks, total, known := b.pick(a.rows)
	if !known {
		for _, id := range b.numbers {
			if id >= uint64(len(a.rows)) || a.rows[id].moves.count == unknown {
				if c.learnMoves(a, id); c.Outgrown || c.Interrupted || c.Passes >= MostWork {
					return false
				}
			}
		}
		picks, total, _ = b.pick(a.rows)
	}
	at := len(out.Next)
	end := at + total*out.Words
	if end >= mostBulk || a.mostSends*total >= mostBulk {
		return false
	}
	out.Next = slices.Grow(out.Next, end-at)[:end]
	b.pending = slices.Grow(b.pending[:0], a.mostSends*total+2)
	pending, fine := c.move(a, picks, states, out.Next, at, out.Words)
	for fine && len(pending) > 0 {
		if pending = deliverKnown(pending, c.sends, out.Next); len(pending) > 0 {
			fine, pending = c.deliver(out.Next[pending[0].at:], a.index, &c.sends[pending[0].send].Send), pending[1:]
		}
	}
	return fine
}

// getAll reads a field of every state.
func (f *field) getAll(values, states []uint64, words int) {
	at, shift, mask := f.word, f.shift&63, f.mask
	for i := range values {
		values[i] = states[at] >> shift & mask
		at += words
	}
	low := int(f.bits)
	for _, s := range f.more {
		for i := range values {
			values[i] |= states[i*words+s.Word] >> (s.Shift & 63) & ones(s.Bits) << (low & 63)
		}
		low += s.Bits
	}
}

// pick lists the states in which an actor can step, and counts their moves, if it knows them all.
func (b *bulk) pick(rows []row) (picks []pick, total int, known bool) {
	picks, enabled, n := b.picks, b.enabled[:len(b.numbers)], 0
	for s, id := range b.numbers {
		if id >= uint64(len(rows)) {
			return nil, 0, false
		}
		moves := rows[id].moves
		if moves.count == unknown {
			return nil, 0, false
		}
		picks[n] = pick{state: int32(s), moves: moves}
		n, total = n+int(uint32(-moves.count)>>31), total+int(moves.count)
		enabled[s] |= uint32(moves.count)
	}
	return picks[:n], total, true
}

// move writes successors from word at on, with the actor's own part done. It lists
// their sends, and reports whether no move fails.
func (c *Codec) move(a *actor, picks []pick, states, next []uint64, at, words int) ([]delivery, bool) {
	pending, moves, n := c.bulk.pending[:cap(c.bulk.pending)], c.moves, 0
	var faults vm.Cause
	for _, p := range picks {
		from := int(p.state) * words
		for m := p.moves.first; m < p.moves.first+p.moves.count; m++ {
			move := &moves[m]
			next[at] = states[from]
			for w := 1; w < words; w++ {
				next[at+w] = states[from+w]
			}
			a.id.flip(next[at:], uint64(move.delta))
			// Two are always written, and only those that exist are kept.
			sends := move.sends
			pending[n], pending[n+1] = delivery{int32(at), sends.first}, delivery{int32(at), sends.first + 1}
			for s := int32(2); s < sends.count; s++ {
				pending[n+int(s)] = delivery{int32(at), sends.first + s}
			}
			n, at, faults = n+int(sends.count), at+words, faults|move.fault
		}
	}
	return pending[:n], faults == vm.NoFault
}

// deliverKnown delivers up to the first send that takes more than a look-up, and returns the rest.
func deliverKnown(pending []delivery, sends []send, next []uint64) []delivery {
	for i, d := range pending {
		send, state := &sends[d.send], next[d.at:]
		to := send.to
		id := to.id.get(state)
		if id >= uint64(len(to.rows)) {
			return pending[i:]
		}
		row := to.rows[id].arrivals
		if int(send.message) >= len(row) || row[send.message]+1 <= 1 { // unknown, or full
			return pending[i:]
		}
		to.id.flip(state, uint64(row[send.message]))
	}
	return nil
}
