// Package buchi turns a formula into a small automaton for the runs that violate it.
//
// The automaton is a generalised Büchi automaton with its acceptance on transitions,
// built by Couvreur's tableau: a state is a set of formulas that the rest of the run
// must satisfy, and a transition lists the eventualities that it puts off. A run is
// accepted if it puts none off for ever.
//
// The alphabet is not every valuation of the atoms, but only those that some state
// of the model has. So there are no guards to solve, atoms that exclude or equal each
// other need no special care, and twenty fairness assumptions need one transition for each
// letter instead of a million.
//
// Where only a part of the model is known, the alphabet gets one more letter, for a state of
// which nothing is known: neither an atom nor its negation holds there. A formula in negation
// normal form that holds with such letters also holds with any real ones in their place. So
// a finite word that is accepted with only those letters after it is a bad prefix: the
// formula is violated however the run goes on.
package buchi

import (
	"errors"

	"acton/internal/ir"
	"acton/properties/internal/budget"
)

// ErrTooLarge says that the automaton passed the limits on its size or on the work to build it.
var ErrTooLarge = errors.New("the automaton is too large")

// Alphabet says which atoms are true of each letter.
type Alphabet struct {
	Letters int
	Holds   func(atom ir.Expr, letter int) bool
	// Partial says that states which are not yet known may have other letters.
	Partial bool
}

// size counts the unknown letter too. It comes last, with the number Letters.
func (a Alphabet) size() int {
	if a.Partial {
		return a.Letters + 1
	}
	return a.Letters
}

// Automaton starts in state 0. Every state can lead to acceptance, so there are no
// states at all if no word is accepted.
type Automaton struct {
	States  int
	letters int
	rows    [][]Move // by state, then by letter
	cycling [][]Move

	repeated, anyRest []bool // by row
}

// Move is a transition.
type Move struct {
	To uint32
	// Postponed lists, in order, the eventualities that the move puts off.
	Postponed []int32
}

// Moves returns the transitions from a state on a letter.
func (a *Automaton) Moves(state, letter uint32) []Move {
	return a.rows[int(state)*a.letters+int(letter)]
}

// Cycling returns those of Moves that can be part of an accepting cycle.
func (a *Automaton) Cycling(state, letter uint32) []Move {
	return a.cycling[int(state)*a.letters+int(letter)]
}

// AcceptsRepeated reports whether a letter that repeats for ever is accepted from a state.
func (a *Automaton) AcceptsRepeated(state, letter uint32) bool {
	return a.repeated[int(state)*a.letters+int(letter)]
}

// AcceptsAnyRest reports whether a letter is sure to be accepted from a state, whatever
// follows it. It is always false unless the alphabet is Partial.
func (a *Automaton) AcceptsAnyRest(state, letter uint32) bool {
	return a.anyRest[int(state)*a.letters+int(letter)]
}

// Violations returns an automaton that accepts just the words on which f is false.
func Violations(b *budget.Budget, f *ir.Formula, alphabet Alphabet) (*Automaton, error) {
	terms := newTerms(alphabet)
	// An atom, and each merger of two, takes a byte for every letter, and as much again in a key.
	if err := b.Take(4 * int64(len((&ir.Property{Formula: f}).Atoms())) * int64(alphabet.Letters)); err != nil {
		return nil, err
	}
	root := terms.of(f, false)
	a, err := expand(b, terms, root)
	if err != nil {
		return nil, err
	}
	if a, err = a.pruned(b); err != nil {
		return nil, err
	}
	if a, err = a.merged().pruned(b); err != nil {
		return nil, err
	}
	return a, a.findEndings(b, alphabet)
}
