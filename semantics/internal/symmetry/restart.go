package symmetry

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/space"
)

// addFaults tells apart the instances that faults treat differently, and returns the functions of
// each class that only a restart runs.
//
// Without faults, what main gave an instance matters only through the state that it left. But only
// the faulty instances can crash or restart, and a restart runs the instance's start again, with the
// arguments and bindings of main. So two faulty instances must have the same start apart from the
// actors that it names, and those become bindings that a permutation has to preserve.
func (w *wiring) addFaults(faults *ir.Faults) (constructors [][]int) {
	p := w.program
	w.starts, constructors = make([]string, len(p.Instances)), make([][]int, len(p.Classes))
	if faults.Crash == 0 && faults.Restart == 0 {
		return constructors
	}
	faulty, _, _ := p.Faulty(faults.Faulty) // a job has refused wrong names by now
	for i := range p.Instances {
		instance := &p.Instances[i]
		if !faulty[i] {
			continue
		}
		w.starts[i] = "faulty"
		if faults.Restart != 0 {
			text, named, called := describeStart(instance)
			w.starts[i], w.links[i] = w.starts[i]+text, append(w.links[i], named...)
			constructors[instance.Class] = append(constructors[instance.Class], called...)
		}
		w.colours[i] = mixText(w.colours[i], w.starts[i])
	}
	return constructors
}

// describeStart writes out what a restart does with the names of actors left out. It also returns
// those actors in order, with -1 for nobody, and the functions that it calls.
func describeStart(instance *ir.Instance) (text string, named, called []int) {
	var b strings.Builder
	for _, v := range slices.Sorted(maps.Keys(instance.Bindings)) {
		fmt.Fprint(&b, " bind", v)
		named = append(named, int(instance.Bindings[v])-1)
	}
	if instance.Start == nil {
		return b.String(), named, nil
	}
	write := func(e ir.Expr) {
		name, operands, _ := operator(e)
		fmt.Fprintf(&b, " %s/%d", name, len(operands))
		if c, ok := e.(*ir.Const); ok && c.Kind == ir.Actor {
			named = append(named, int(c.Value)-1)
		}
	}
	for _, v := range instance.Start.Locals {
		fmt.Fprint(&b, " local", v.Type.Kind, v.Type.Dims)
	}
	for _, in := range instance.Start.Code {
		fmt.Fprintln(&b, ";", in.Code, in.Index, in.Targets, in.Dst != nil, len(in.Args))
		if in.Dst != nil {
			write(in.Dst)
		}
		for _, e := range in.Reads() {
			ir.Walk(e, write)
		}
		if in.Code == ir.Call {
			called = append(called, in.Index)
		}
	}
	return b.String(), named, called
}

func mixText(hash uint64, text string) uint64 {
	for _, letter := range text {
		hash = space.Mix(hash, uint64(letter))
	}
	return hash
}
