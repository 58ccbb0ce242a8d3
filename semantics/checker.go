package semantics

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/pack"
)

// checker checks states against the properties, for one worker. Many states look the same to the
// properties, so it remembers its answers by the views of the actors that they read.
type checker struct {
	codec *pack.Codec
	check func(marks []space.Kind, vars space.Vars, stop bool) []space.Kind
	vars  space.Vars
	state []uint64
	kinds []space.Kind

	watched []int // the instances that the properties read
	bits    int   // for each in a key; 0 if answers are not remembered
	answers []answer
}

type answer struct {
	key   uint64 // never 0
	marks []space.Kind
}

const answerBits = 12

func newChecker(c *pack.Codec, m *space.Model) *checker {
	in := &checker{codec: c, check: m.Check}
	in.vars = c.Variables(&in.state)
	if c.Rules.Waits || slices.ContainsFunc(m.Everywhere, seesMoreThanInstances) {
		return in
	}
	for i, vars := range c.Visible {
		if slices.Contains(vars, true) {
			in.watched = append(in.watched, i)
		}
	}
	if len(in.watched) > 0 && !slices.ContainsFunc(in.watched, func(i int) bool { return c.ByValue[i] }) {
		in.bits, in.answers = min(32, 63/len(in.watched)), make([]answer, 1<<answerBits)
	}
	return in
}

// marks are good until the next call.
func (in *checker) marks(state []uint64, stop bool) []space.Kind {
	if stop || in.bits == 0 {
		return in.evaluate(state, stop)
	}
	key := uint64(1)
	for _, instance := range in.watched {
		view := uint64(in.codec.Core(state, instance).View)
		if view>>in.bits != 0 {
			return in.evaluate(state, false)
		}
		key = key<<in.bits | view
	}
	known := &in.answers[space.HashWord(key)>>(64-answerBits)]
	if known.key != key {
		known.key, known.marks = key, append(known.marks[:0], in.evaluate(state, false)...)
	}
	return known.marks
}

func (in *checker) evaluate(state []uint64, stop bool) []space.Kind {
	in.state = state
	in.kinds = in.check(in.kinds[:0], in.vars, stop)
	return in.kinds
}

// seesMoreThanInstances reports whether a condition reads more than variables of the instances that it names.
func seesMoreThanInstances(condition ir.Expr) (more bool) {
	ir.Walk(condition, func(e ir.Expr) {
		switch e.(type) {
		case *ir.Field, *ir.Lives:
			more = true
		}
	})
	return more
}
