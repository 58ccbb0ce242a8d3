package buchi

import (
	"slices"

	"acton/internal/ir"
)

type op uint8

const (
	letters op = iota // true if the current letter is in a set
	and
	or
	next
	until
	release
)

// The two constant terms. F(x) is until(yes, x), and G(x) is release(no, x).
const (
	no int32 = iota
	yes
)

// term is a formula in negation normal form, in which sets of letters stand for atoms and their negations.
// Its operands have lower numbers than it has.
type term struct {
	op   op
	args []int32
	set  string // for letters: a byte for each letter, 1 for a member
}

// terms numbers terms so that equal ones are one, and simplifies each as it is made.
type terms struct {
	alphabet Alphabet
	list     []term
	numbers  map[string]int32
}

// dual names the operators of one side of a law, so that each law is written once.
type dual struct {
	junction, temporal op
	unit               int32 // x junction unit is x
}

// sides returns the operators and-release and or-until, with o's side first.
func sides(o op) (own, other dual) {
	own, other = dual{and, release, yes}, dual{or, until, no}
	if o == or || o == until {
		return other, own
	}
	return own, other
}

func newTerms(alphabet Alphabet) *terms {
	t := &terms{alphabet: alphabet, numbers: map[string]int32{}}
	t.letters(func(int) bool { return false })
	t.letters(func(int) bool { return true })
	return t
}

func (t *terms) intern(x term) int32 {
	key := string(appendKey([]byte{byte(x.op)}, x.args)) + x.set
	n, known := t.numbers[key]
	if !known {
		n = int32(len(t.list))
		t.numbers[key], t.list = n, append(t.list, x)
	}
	return n
}

func (t *terms) letters(member func(letter int) bool) int32 {
	set := make([]byte, t.alphabet.size())
	for letter := range set {
		set[letter] = byte(ir.Truth(member(letter)))
	}
	return t.intern(term{op: letters, set: string(set)})
}

func (t *terms) has(set int32, letter int) bool { return t.list[set].set[letter] != 0 }

// of returns the term which says that f has a value.
func (t *terms) of(f *ir.Formula, value bool) int32 {
	switch f.Op {
	case ir.Atom:
		return t.letters(func(letter int) bool {
			return letter < t.alphabet.Letters && t.alphabet.Holds(f.Atom, letter) == value
		})
	case ir.Negation:
		return t.of(f.X, !value)
	}
	all, some := sides(and)
	if !value {
		all, some = some, all
	}
	switch f.Op {
	case ir.Conjunction:
		return t.junction(all.junction, t.chain(nil, f, f.Op, value)...)
	case ir.Disjunction:
		return t.junction(some.junction, t.chain(nil, f, f.Op, value)...)
	}
	x := t.of(f.X, value)
	switch f.Op {
	case ir.Next:
		return t.next(x)
	case ir.Always:
		return t.temporal(all.temporal, some.unit, x)
	case ir.Eventually:
		return t.temporal(some.temporal, all.unit, x)
	}
	y := t.of(f.Y, value)
	switch f.Op {
	case ir.Until:
		return t.temporal(some.temporal, x, y)
	case ir.Release:
		return t.temporal(all.temporal, x, y)
	default: // W(x, y) is R(y, x || y)
		return t.temporal(all.temporal, y, t.junction(some.junction, x, y))
	}
}

// chain appends the terms of all that one operator joins, so that a long chain is one term.
func (t *terms) chain(list []int32, f *ir.Formula, joins ir.Temporal, value bool) []int32 {
	if f.Op != joins {
		return append(list, t.of(f, value))
	}
	return t.chain(t.chain(list, f.X, joins, value), f.Y, joins, value)
}

// unary returns the x of a term F(x) if o is until, or G(x) if o is release.
func (t *terms) unary(o op, n int32) (x int32, ok bool) {
	_, other := sides(o)
	if term := t.list[n]; term.op == o && term.args[0] == other.unit {
		return term.args[1], true
	}
	return 0, false
}

// limit returns the x of a term F(G(x)) if o is until, or G(F(x)) if o is release.
func (t *terms) limit(o op, n int32) (x int32, ok bool) {
	_, other := sides(o)
	if x, ok = t.unary(o, n); !ok {
		return 0, false
	}
	return t.unary(other.temporal, x)
}

// prefixInvariant reports whether a term has one value at every position of any run.
func (t *terms) prefixInvariant(n int32) bool {
	_, settles := t.limit(until, n)
	_, recurs := t.limit(release, n)
	return n == no || n == yes || settles || recurs
}

func (t *terms) next(x int32) int32 {
	if t.prefixInvariant(x) {
		return x
	}
	return t.intern(term{op: next, args: []int32{x}})
}

func (t *terms) temporal(o op, x, y int32) int32 {
	own, other := sides(o)
	inner := t.list[y]
	_, absorbs := t.unary(o, y)
	switch {
	case x == y, x == own.unit, t.prefixInvariant(y), absorbs, inner.op == o && inner.args[0] == x:
		return y
	case x == other.unit && inner.op == o: // F(U(a, b)) is F(b)
		return t.temporal(o, x, inner.args[1])
	}
	return t.intern(term{op: o, args: []int32{x, y}})
}

// junction joins terms by and or by or. It merges the sets of letters among them,
// and writes F(G(a)) && F(G(b)) as F(G(a && b)), which halves the automaton.
func (t *terms) junction(o op, operands ...int32) int32 {
	own, other := sides(o)
	var args, limits []int32
	set := own.unit
	for _, n := range t.flattened(o, operands) {
		if x, ok := t.limit(other.temporal, n); ok {
			limits = append(limits, x)
		} else if t.list[n].op != letters {
			args = append(args, n)
		} else {
			set = t.letters(func(letter int) bool {
				if o == and {
					return t.has(set, letter) && t.has(n, letter)
				}
				return t.has(set, letter) || t.has(n, letter)
			})
		}
	}
	if len(limits) > 0 {
		inner := t.temporal(own.temporal, other.unit, t.junction(o, limits...))
		args = append(args, t.temporal(other.temporal, own.unit, inner))
	}
	args = slices.DeleteFunc(append(args, set), func(n int32) bool { return n == own.unit })
	slices.Sort(args)
	switch args = slices.Compact(args); {
	case len(args) == 0:
		return own.unit
	case len(args) == 1, args[0] == other.unit:
		return args[0]
	}
	return t.intern(term{op: o, args: args})
}

func (t *terms) flattened(o op, operands []int32) []int32 {
	var flat []int32
	for _, n := range operands {
		if t.list[n].op == o {
			flat = append(flat, t.list[n].args...)
		} else {
			flat = append(flat, n)
		}
	}
	return flat
}
