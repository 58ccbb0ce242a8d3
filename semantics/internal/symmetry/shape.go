package symmetry

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
)

// shape is a core or a message with its references to actors set apart, so that
// its hash is the same under every permutation.
type shape struct {
	hash uint64
	refs []reference
}

// reference is a word that names an actor.
type reference struct {
	word int // of a core's words, or of a message's arguments; senderWord for its sender
	to   int
}

const senderWord = -1

func newShape(hash uint64, words []ir.Value, referenceWords []int) *shape {
	s := &shape{hash: hash}
	for w, word := range words {
		if len(referenceWords) > 0 && referenceWords[0] == w {
			if referenceWords = referenceWords[1:]; word != ir.Nobody {
				s.refs, word = append(s.refs, reference{word: w, to: int(word) - 1}), -1
			}
		}
		s.hash = space.Mix(s.hash, uint64(word))
	}
	return s
}

func messageShape(p *ir.Program, m *local.Message) *shape {
	var referenceWords []int
	at := 0
	for _, t := range p.Messages[m.Index].Params {
		for w := 0; t.Kind == ir.Actor && w < t.Size(); w++ {
			referenceWords = append(referenceWords, at+w)
		}
		at += t.Size()
	}
	s := newShape(uint64(m.Index), m.Args, referenceWords)
	if m.Sender != ir.Nobody {
		s.refs = append(s.refs, reference{word: senderWord, to: int(m.Sender) - 1})
	}
	return s
}

// shapes is one worker's memory of the shapes of an actor's cores and messages, by number.
type shapes struct {
	cores, messages []*shape
}

func (r *Reducer) remembered(known *[]*shape, id uint32, compute func() *shape) *shape {
	if more := int(id) + 1 - len(*known); more > 0 {
		*known = append(*known, make([]*shape, more)...)
	}
	if (*known)[id] == nil {
		(*known)[id] = compute()
		r.s.Charge(48 + 16*len((*known)[id].refs))
	}
	return (*known)[id]
}

func (r *Reducer) coreShape(actor int, core *local.Core) *shape {
	compute := func() *shape {
		status := uint64(core.Life) + uint64(ir.Truth(core.Duplicate))<<8
		return newShape(status, core.Words, r.s.Actors[actor].Class.References(core.Frame))
	}
	if r.s.ByValue[actor] {
		return compute()
	}
	return r.remembered(&r.shapes[actor].cores, core.ID, compute)
}

func (r *Reducer) messageShape(m *local.Message) *shape {
	return r.remembered(&r.shapes[m.To].messages, m.ID, func() *shape { return messageShape(r.s.Program, m) })
}

// rename returns a state under a permutation, good until the stepper's Reset.
func (r *Reducer) rename(n *local.Node, permutation []int) *local.Node {
	renamed := r.s.NewNode()
	renamed.Moves = n.Moves
	copy(renamed.Actors[len(permutation):], n.Actors[len(permutation):]) // the environment names nobody
	for i, to := range permutation {
		actor := n.Actors[i]
		after := local.Actor{Core: r.renameCore(actor.Core, i, permutation), Box: r.s.NewBox(len(actor.Box))}
		for slot, m := range actor.Box {
			after.Box[slot] = r.renameMessage(m, permutation)
		}
		if !r.s.Policy.FIFO() {
			r.s.Policy.Sort(after.Box)
		}
		if to == i && slices.Equal(after.Box, actor.Box) {
			after.Box = actor.Box
		}
		renamed.Actors[to] = after
	}
	return renamed
}

func (s *shape) moves(permutation []int) bool {
	return slices.ContainsFunc(s.refs, func(ref reference) bool { return permutation[ref.to] != ref.to })
}

func (r *Reducer) renameCore(core *local.Core, actor int, permutation []int) *local.Core {
	s, to := r.coreShape(actor, core), permutation[actor]
	if to == actor && !s.moves(permutation) {
		return core
	}
	r.words = append(r.words[:0], core.Words...)
	hash := space.Mix(s.hash, uint64(to))
	for _, ref := range s.refs {
		r.words[ref.word] = ir.ActorValue(permutation[ref.to])
		hash = space.Mix(hash, uint64(permutation[ref.to]))
	}
	recent := &r.recent[hash%uint64(len(r.recent))]
	if recent.core == nil || recent.actor != to || recent.core.Status != core.Status || !slices.Equal(recent.core.Words, r.words) {
		recent.actor, recent.core = to, r.s.CoreWith(to, r.words[:len(core.Vars)], r.words[len(core.Vars):], core.Status)
	}
	return recent.core
}

func (r *Reducer) renameMessage(m *local.Message, permutation []int) *local.Message {
	s := r.messageShape(m)
	if permutation[m.To] == m.To && !s.moves(permutation) {
		return m
	}
	sender := ir.Nobody
	r.words = append(r.words[:0], m.Args...)
	for _, ref := range s.refs {
		if ref.word == senderWord {
			sender = ir.ActorValue(permutation[ref.to])
		} else {
			r.words[ref.word] = ir.ActorValue(permutation[ref.to])
		}
	}
	return r.s.Message(permutation[m.To], m.Index, sender, r.words)
}
