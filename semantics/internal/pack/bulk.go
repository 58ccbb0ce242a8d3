package pack

import (
	"slices"

	"acton/internal/space"
	"acton/internal/vm"
)

// bulk is the scratch of StepAll.
type bulk struct {
	picks   []pick
	pending []delivery
	enabled []uint32
}

// pick is a state in which the current actor can step.
type pick struct {
	at    int32 // where the state starts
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
	b.picks = slices.Grow(b.picks[:0], count+1)[:count+1]
	for i := range c.actors {
		a := &c.actors[i]
		if a.form == Whole && !(c.moveAll(a, c.pickAll(a, states, words), states, out) && c.deliverAll(i, out)) {
			return nil
		}
		for s := 0; a.form != Whole && s < count && len(out.Next) < mostBulk && c.Passes < Patience; s++ {
			if c.stepParts(a, states[s*words:][:words], s, out) {
				b.enabled[s] = 1
			}
		}
		if out.Failed > 0 || c.Outgrown || c.Interrupted || len(out.Next) >= mostBulk || c.Passes >= Patience {
			return nil
		}
	}
	return b.enabled
}

const (
	mostBulk = 4 * space.Full
	// Patience is how much work may go by before the explorer gets a chance to stop.
	Patience = 1 << 22
)

func (c *Codec) pickAll(a *actor, states []uint64, words int) []pick {
	picks, enabled, n := c.bulk.picks, c.bulk.enabled, 0
	id, rows := a.id, a.rows
	for s := range enabled {
		number, moves := id.get(states[s*words:]), span{count: unknown}
		if number < uint64(len(rows)) {
			moves = rows[number].moves
		}
		if moves.count < 0 {
			if c.Outgrown || c.Interrupted || c.Passes >= Patience {
				return nil
			}
			moves = c.learnMoves(a, number)
			id, rows = a.id, a.rows
		}
		picks[n] = pick{at: int32(s * words), moves: moves}
		n += int(uint32(-moves.count) >> 31)
		enabled[s] |= uint32(moves.count)
	}
	return picks[:n]
}

// moveAll does the actor's own part of each move, and lists the sends.
func (c *Codec) moveAll(a *actor, picks []pick, states []uint64, out *space.Batch) bool {
	next, pending, words := out.Next, c.bulk.pending[:0], out.Words
	id, moves := a.id, c.moves
	for _, p := range picks {
		for m := p.moves.first; m < p.moves.first+p.moves.count; m++ {
			move, at := &moves[m], len(next)
			if move.fault != vm.NoFault || at >= mostBulk {
				return false
			}
			next = append(next, states[p.at])
			for w := 1; w < words; w++ {
				next = append(next, states[int(p.at)+w])
			}
			id.flip(next[at:], uint64(move.delta))
			// Two are always written, and only those that exist are kept.
			n, sends := len(pending), move.sends
			pending = append(pending, delivery{int32(at), sends.first}, delivery{int32(at), sends.first + 1})
			for s := int32(2); s < sends.count; s++ {
				pending = append(pending, delivery{int32(at), sends.first + s})
			}
			pending = pending[:n+int(sends.count)]
		}
	}
	out.Next, c.bulk.pending = next, pending
	return true
}

func (c *Codec) deliverAll(from int, out *space.Batch) bool {
	next, sends := out.Next, c.sends
	for _, d := range c.bulk.pending {
		send, state := &sends[d.send], next[d.at:]
		to := send.to
		if id := to.id.get(state); id < uint64(len(to.rows)) {
			if row := to.rows[id].arrivals; int(send.message) < len(row) && row[send.message]+1 > 1 {
				to.id.flip(state, uint64(row[send.message]))
				continue
			}
		}
		if !c.deliver(state, from, &send.Send) {
			return false
		}
	}
	return true
}
