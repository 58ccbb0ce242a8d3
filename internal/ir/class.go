package ir

import (
	"maps"
	"slices"
)

// Running returns the indexes of the functions that a class's handlers can reach.
func (c *Class) Running() []int {
	found := slices.Compact(slices.Sorted(maps.Values(c.Handlers)))
	seen := make([]bool, len(c.Funcs))
	for _, f := range found {
		seen[f] = true
	}
	for i := 0; i < len(found); i++ {
		for _, in := range c.Funcs[found[i]].Code {
			if in.Code == Call && !seen[in.Index] {
				seen[in.Index] = true
				found = append(found, in.Index)
			}
		}
	}
	return found
}

// EachInstr visits every instruction that a class's handlers can reach.
func (c *Class) EachInstr(visit func(*Instr)) {
	for _, f := range c.Running() {
		code := c.Funcs[f].Code
		for pc := range code {
			visit(&code[pc])
		}
	}
}

// Written reports, for each of a class's variables, whether a handler can assign it.
func (c *Class) Written() []bool {
	written := make([]bool, len(c.Vars))
	c.EachInstr(func(in *Instr) {
		if in.Dst != nil && in.Dst.Space == State {
			written[in.Dst.Var] = true
		}
	})
	return written
}
