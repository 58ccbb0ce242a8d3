package vm

import (
	"sort"

	"acton/internal/ir"
)

// From maxWrites on, a step's record takes only the writes that show whether a
// word held a value that no state shows: at most four more for each word.
const maxWrites = 1 << 12

// write is a change to one word of an observed variable.
type write struct {
	value   ir.Value
	first   ir.Value // the first value that the step changed the word to
	site    Site
	word    int32 // of the variables
	earlier int32 // the word's previous write, from 1
	// A word ends with only one of its first two new values, so the other is unseen.
	// news counts them, and telling marks the writes that bring them.
	news    uint8
	telling bool
}

// Overwrite is a value of an observed variable that no state shows.
type Overwrite struct {
	Var           int
	Set, Replaced Site
}

func (x *Exec) noteWrite(address, words int) {
	for word := address - regVars; word < address-regVars+words; word++ {
		value, before := x.regs[regVars+word], x.before[word]
		last := &write{value: before, first: value}
		if x.latest[word] > 0 {
			last = &x.writes[x.latest[word]-1]
		}
		telling := value != before && (last.news == 0 || last.news == 1 && value != last.first)
		if value != last.value && (len(x.writes) < maxWrites || telling || last.telling) {
			x.writes = append(x.writes, write{
				value: value, first: last.first, site: x.site(), word: int32(word), earlier: x.latest[word],
				news: last.news + uint8(ir.Truth(telling)), telling: telling,
			})
			x.latest[word] = int32(len(x.writes))
		}
	}
}

// unwrite takes back all but the first n writes.
func (x *Exec) unwrite(n int) {
	for i := len(x.writes) - 1; i >= n; i-- {
		x.latest[x.writes[i].word] = x.writes[i].earlier
	}
	x.writes = x.writes[:n]
}

// Wrote reports whether the outcome changed an observed variable.
func (x *Exec) Wrote() bool { return len(x.writes) > 0 }

// Overwrites visits each value that the outcome set and replaced, and that the
// variable has neither before the step nor after it.
func (x *Exec) Overwrites(visit func(Overwrite)) {
	vars := x.Vars()
	for i := range x.writes {
		later := &x.writes[i]
		if later.earlier == 0 {
			continue
		}
		if w := &x.writes[later.earlier-1]; w.value != x.before[w.word] && w.value != vars[w.word] {
			visit(Overwrite{Var: sort.SearchInts(x.class.Offsets, int(w.word)+1) - 1, Set: w.site, Replaced: later.site})
		}
	}
}
