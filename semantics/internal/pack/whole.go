package pack

import (
	"slices"

	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// row is what one worker has learnt of one state of a Whole actor: its steps, and what each arrival does to it.
type row struct {
	moves span // of Codec.moves
	// arrivals gives, by message, the bits of the actor's number that its arrival flips.
	arrivals []uint32
}

type span struct{ first, count int32 }

const (
	unknown        = -1 // as a count of moves
	unknownArrival = 0
	fullMailbox    = ^uint32(0)
	// mostArrivals bounds a row, for actors whose messages seldom repeat.
	mostArrivals = 256
	rowBytes     = 2 * 32
)

// move is an outcome of a Whole actor's step, ready to apply to packed words.
type move struct {
	delta uint32 // flips the actor's number to that after taking the message, running, and sending to itself
	label uint32
	fault vm.Cause
	sends span // of Codec.sends: those to the others
}

type send struct {
	to      *actor
	message uint32
	local.Send
}

// Step adds the successors of one state to out in order, and reports whether any actor could step.
func (c *Codec) Step(state []uint64, index int, out *space.Batch) bool {
	if c.General {
		return c.stepGeneral(state, index, out)
	}
	enabled := false
	for i := range c.actors {
		if out.Prefer != nil {
			if enabled {
				break
			}
			i = int(out.Prefer[i])
		}
		a := c.actors[i]
		if a.form != Whole {
			enabled = c.stepParts(a, state, index, out) || enabled
			continue
		}
		var moves span
		if id := a.id.get(state); id < uint64(len(a.rows)) && a.rows[id].moves.count != unknown {
			moves = a.rows[id].moves
		} else {
			moves = c.learnMoves(a, id)
		}
		for m := range moves.count {
			move := &c.moves[moves.first+m]
			next, fault := Successor(out, state), move.fault
			a.id.flip(next, uint64(move.delta))
			for s := range move.sends.count {
				if !c.deliver(next, i, &c.sends[move.sends.first+s].Send) {
					fault = vm.FullMailbox
					break
				}
			}
			if enabled = true; fault != vm.NoFault || out.Labelled {
				Conclude(out, index, move.label, fault)
			}
		}
	}
	return enabled
}

// Successor adds a copy of a state to out, to be changed in place.
func Successor(out *space.Batch, state []uint64) []uint64 {
	at := len(out.Next)
	out.Next = space.Append(out.Next, state)
	return out.Next[at:]
}

// Conclude records the step whose successor was added last. If the step failed, it removes that successor and marks the state.
func Conclude(out *space.Batch, index int, label uint32, fault vm.Cause) {
	if out.Labelled {
		out.Steps = append(out.Steps, space.Step{State: int32(index), Label: label, Failed: fault != vm.NoFault})
	}
	if fault == vm.NoFault {
		return
	}
	out.Next = out.Next[:len(out.Next)-out.Words]
	switch out.Failed++; {
	case fault.IsBound(): // the store has noted it, and the search goes on
	case fault >= vm.TooLong:
		out.Mark(index, space.LimitStep)
	default:
		out.Mark(index, space.BadStep)
	}
}

func (c *Codec) row(a *actor, id uint64) *row {
	if more := int(id) + 1 - len(a.rows); more > 0 {
		a.rows = append(a.rows, slices.Repeat([]row{{moves: span{count: unknown}}}, more)...)
		c.Charge(more * rowBytes)
	}
	return &a.rows[id]
}

// numberAfter returns the bits to flip for a Whole actor to become parts.
func (c *Codec) numberAfter(a *actor, id uint64, parts *local.Actor) uint32 {
	delta := id ^ c.wholeID(a, parts)
	if !c.fits(a, idField, delta) {
		return 0
	}
	return uint32(delta)
}

func (c *Codec) learnMoves(a *actor, id uint64) span {
	moves := span{first: int32(len(c.moves))}
	if before := a.wholes.At(id).Actor; before.Enabled() {
		outcomes := c.StepOf(a.index, &before).Outcomes
		for i := range outcomes {
			c.moves = append(c.moves, c.learnMove(a, id, before, &outcomes[i]))
		}
		moves.count = int32(len(outcomes))
	}
	if !c.Outgrown && !c.Interrupted {
		c.row(a, id).moves = moves
	}
	return moves
}

func (c *Codec) learnMove(a *actor, id uint64, own local.Actor, o *local.Outcome) move {
	c.Reset()
	m := move{label: o.Label, fault: o.Fault, sends: span{first: int32(len(c.sends))}}
	room := c.Take(a.index, &own)
	for _, s := range o.Sends {
		switch {
		case s.To != a.index:
			c.sends = append(c.sends, send{to: c.actors[s.To], message: s.ID, Send: s})
			m.sends.count++
		case room > 0:
			c.Push(&own, s.Message)
			room--
		case !c.Drop(a.index, &s):
			m.fault = vm.FullMailbox
		}
	}
	if own.Core = o.Core; m.fault == vm.NoFault {
		m.delta = c.numberAfter(a, id, &own)
	}
	a.mostSends = max(a.mostSends, int(m.sends.count))
	c.Charge(40 + 64*int(m.sends.count))
	return m
}

// arrive adds a message to a Whole actor, and reports whether there was room.
func (c *Codec) arrive(state []uint64, a *actor, m *local.Message) bool {
	id, delta := a.id.get(state), uint32(unknownArrival)
	if id < uint64(len(a.rows)) && int(m.ID) < len(a.rows[id].arrivals) {
		delta = a.rows[id].arrivals[m.ID]
	}
	if delta == unknownArrival {
		if !c.Affords(0) {
			return true
		}
		delta = fullMailbox
		if own := a.wholes.At(id).Actor; c.Room(a.index, &own) > 0 {
			c.Reset()
			c.Push(&own, m)
			delta = c.numberAfter(a, id, &own)
		}
		if r := c.row(a, id); m.ID < mostArrivals {
			more := max(0, int(m.ID)+1-len(r.arrivals))
			r.arrivals = append(r.arrivals, make([]uint32, more)...)
			r.arrivals[m.ID] = delta
			c.Charge(8 * more)
		}
	}
	if delta != fullMailbox {
		a.id.flip(state, uint64(delta))
	}
	return delta != fullMailbox
}
