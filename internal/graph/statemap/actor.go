package statemap

import (
	"cmp"
	"iter"
	"slices"
	"strconv"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/trace"
)

// Actor is what is shown of one actor in one state.
type Actor struct {
	*Part
	Number int
	// State is the whole state, and Index the actor's place in it. State is nil if variables are all there is to show.
	State trace.State
	Index int

	program *ir.Program
	words   []ir.Value
}

// Actors visits the actors that exist in a state and show something, in the order of their numbers.
func (s *Map) Actors(state uint32) iter.Seq[Actor] {
	return func(yield func(Actor) bool) {
		p, look := s.Model.Program, s.Look
		var view trace.State
		if look.queues || look.makes || s.Model.Settings.Faults.Crash != 0 {
			view = s.View(state)
		}
		visit := func(index, number int) bool {
			part := look.part(number)
			if part.empty() || view != nil && view[index].Life == ir.Absent {
				return true
			}
			return yield(Actor{Part: part, Number: number, State: view, Index: index, program: p, words: s.Vars(state, number)})
		}
		for i := range p.Instances {
			if !visit(i, i) {
				return
			}
		}
		var made []int
		for i := len(p.Instances); i < len(view); i++ {
			made = append(made, i)
		}
		slices.SortFunc(made, func(a, b int) int { return cmp.Compare(view[a].Number, view[b].Number) })
		for _, i := range made {
			if !visit(i, view[i].Number) {
				return
			}
		}
	}
}

// Name returns the actor's name.
func (a Actor) Name() string { return a.program.Name(a.Number) }

// Crashed reports whether the actor has crashed.
func (a Actor) Crashed() bool { return a.State != nil && a.State[a.Index].Life == ir.Crashed }

// Values gives the variables that are shown, as literals.
func (a Actor) Values() []trace.Var {
	var values []trace.Var
	h := heap.Decoded(a.words[a.size:])
	for _, v := range a.variables {
		values = append(values, trace.Var{Name: v.name, Value: a.program.FormatIn(h, v.typ, a.words[v.start:])})
	}
	return values
}

// AppendKey appends bytes that are the same for two states exactly when the actor looks the same in them.
func (a Actor) AppendKey(key []byte) []byte {
	number := func(n int64) { key = append(strconv.AppendInt(key, n, 10), ':') }
	text := func(s string) {
		number(int64(len(s)))
		key = append(key, s...)
	}
	number(int64(a.Number))
	if a.Crashed() {
		key = append(key, '!')
	}
	if slices.ContainsFunc(a.variables, func(v variable) bool { return v.typ.Kind == ir.Object }) {
		// The word of a container is an address, which also depends on what is not shown.
		for _, v := range a.Values() {
			text(v.Value)
		}
	} else {
		for _, v := range a.variables {
			key = ir.AppendWords(key, a.words[v.start:][:v.typ.Size()])
		}
	}
	if a.Handling {
		own := a.State[a.Index]
		text(own.Handling)
		number(int64(own.Line))
		number(own.Clock)
		number(own.Resumes)
		for _, w := range own.Waits {
			text(a.State[w.For].Name)
			number(int64(w.Place.Line))
		}
	}
	if a.Mailbox {
		for _, m := range a.State[a.Index].Mailbox {
			key = append(key, '|')
			text(m.Name)
			text(a.State[m.From].Name)
			for _, arg := range m.Args {
				text(arg)
			}
			if m.Times != nil {
				number(m.Times.Arrival)
				number(m.Times.Deadline)
			}
		}
	}
	return append(key, ';')
}
