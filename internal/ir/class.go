package ir

import (
	"maps"
	"slices"
)

// Running returns the indexes of the functions that a class's handlers can reach, and those that some more can.
func (c *Class) Running(more ...int) []int {
	found := slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Clone(more), maps.Values(c.Handlers)))))
	seen := make([]bool, len(c.Funcs))
	for _, f := range found {
		seen[f] = true
	}
	for i := 0; i < len(found); i++ {
		for _, in := range c.Funcs[found[i]].Code {
			if (in.Code == Call || in.Code == Fork) && !seen[in.Index] {
				seen[in.Index] = true
				found = append(found, in.Index)
			}
		}
	}
	return found
}

// EachInstr visits every instruction of the functions that Running returns.
func (c *Class) EachInstr(visit func(*Instr), more ...int) {
	for _, f := range c.Running(more...) {
		code := c.Funcs[f].Code
		for pc := range code {
			visit(&code[pc])
		}
	}
}

// Written reports, for each of a class's variables, whether it can change in the functions that Running returns.
func (c *Class) Written(more ...int) []bool {
	written := make([]bool, len(c.Vars))
	for v, variable := range c.Vars {
		written[v] = variable.Timer || variable.Type.Kind == Object
	}
	c.EachInstr(func(in *Instr) {
		if in.Dst != nil && in.Dst.Space == State {
			written[in.Dst.Var] = true
		}
	}, more...)
	return written
}

// EachFunc visits every function of a program once, whether or not it can run.
func (p *Program) EachFunc(visit func(*Func)) {
	seen := map[*Func]bool{nil: true}
	once := func(f *Func) {
		if !seen[f] {
			seen[f] = true
			visit(f)
		}
	}
	for _, class := range p.Classes {
		for _, f := range class.Funcs {
			once(f)
		}
	}
	for _, instance := range p.Instances {
		once(instance.Start)
	}
}

// EachInstr visits every instruction of a program once, whether or not it can run.
func (p *Program) EachInstr(visit func(*Instr)) {
	p.EachFunc(func(f *Func) {
		for pc := range f.Code {
			visit(&f.Code[pc])
		}
	})
}

// Uses reports whether a program has an instruction of one of the codes.
func (p *Program) Uses(codes ...Code) (uses bool) {
	p.EachInstr(func(in *Instr) { uses = uses || slices.Contains(codes, in.Code) })
	return uses
}

// Constructors lists, for each class, the functions that a New runs in it.
func (p *Program) Constructors() [][]int {
	constructors := make([][]int, len(p.Classes))
	p.EachInstr(func(in *Instr) {
		if in.Code == New && !slices.Contains(constructors[in.Index], in.Func) {
			constructors[in.Index] = append(constructors[in.Index], in.Func)
		}
	})
	return constructors
}
