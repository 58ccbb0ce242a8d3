package ir

import "slices"

// KeepingHistory returns the program without the instructions that write the History variables
// which none of the properties reads. Those then stay zero, and tell no states apart. The
// result serves only for these properties.
func (p *Program) KeepingHistory(properties []Property) *Program {
	type variable struct{ class, index int }
	read := map[variable]bool{}
	for i := range properties {
		for _, atom := range properties[i].Atoms() {
			Walk(atom, func(e Expr) {
				if load, ok := e.(*Load); ok {
					read[variable{p.ClassIndex(load.Instance), load.Var}] = true
				}
			})
		}
	}
	unread := func(class int) func(Instr) bool {
		return func(in Instr) bool {
			return in.Dst != nil && in.Dst.Space == State && p.Classes[class].Vars[in.Dst.Var].History && !read[variable{class, in.Dst.Var}]
		}
	}
	kept := *p
	kept.Classes, kept.Instances = slices.Clone(p.Classes), slices.Clone(p.Instances)
	changed := false
	for i, class := range p.Classes {
		if !slices.ContainsFunc(class.Vars, func(v Var) bool { return v.History }) {
			continue
		}
		own := *class
		own.Funcs = make([]*Func, len(class.Funcs))
		for j, f := range class.Funcs {
			own.Funcs[j] = f.without(unread(i))
		}
		for j, instance := range p.Instances {
			if instance.Class == i && instance.Start != nil {
				kept.Instances[j].Start = instance.Start.without(unread(i))
			}
		}
		kept.Classes[i], changed = &own, true
	}
	if !changed {
		return p
	}
	return &kept
}

// without returns a copy of the function that lacks some instructions. A jump to one goes to the next that is left.
func (f *Func) without(drop func(Instr) bool) *Func {
	own := *f
	own.Code = nil
	moved := make([]int, len(f.Code)+1)
	for pc, in := range f.Code {
		if !drop(in) {
			own.Code = append(own.Code, in)
		}
		moved[pc+1] = len(own.Code)
	}
	for pc := range own.Code {
		targets := slices.Clone(own.Code[pc].Targets)
		for i, target := range targets {
			targets[i] = moved[target]
		}
		own.Code[pc].Targets = targets
	}
	return &own
}
