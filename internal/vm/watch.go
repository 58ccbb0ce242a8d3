package vm

import (
	"sort"

	"acton/internal/ir"
)

// maxWrites bounds the record of one step's writes to observed variables.
const maxWrites = 1 << 12

type write struct {
	word  int // of the variables
	value ir.Value
	site  Site
}

// Overwrite is a value of an observed variable that no state shows.
type Overwrite struct {
	Var           int
	Set, Replaced Site
}

func (x *Exec) noteWrite(address, words int) {
	for at := address; at < address+words && len(x.writes) < maxWrites+words; at++ {
		x.writes = append(x.writes, write{word: at - regVars, value: x.regs[at], site: x.site()})
	}
}

// Overwrites visits each value that the outcome set and replaced, and that the
// variable has neither before the step nor after it.
func (x *Exec) Overwrites(visit func(Overwrite)) {
	if len(x.writes) < 2 {
		return
	}
	vars := x.Vars()
	for i, w := range x.writes {
		if w.value == x.before[w.word] || w.value == vars[w.word] {
			continue
		}
		for _, later := range x.writes[i+1:] {
			if later.word == w.word && later.value != w.value {
				visit(Overwrite{Var: sort.SearchInts(x.class.Offsets, w.word+1) - 1, Set: w.site, Replaced: later.site})
				break
			}
		}
	}
}
