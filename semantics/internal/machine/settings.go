package machine

import (
	"errors"
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/semantics/internal/vm"
)

// CheckSettings refuses a flag whose meaning does not carry over to a program, or that names what is not there.
func CheckSettings(p *ir.Program, s ir.Settings) error {
	f, timed := &s.Faults, p.Defaults.Time != ""
	reorders := s.Network != "" && s.Network != ir.NetworkDirect
	switch {
	case s.Time != "" && !timed:
		return errors.New("--time is only for Rebeca models")
	case timed && s.Step == ir.StepSend:
		return errors.New("--step send cannot be used with a timed model, whose steps end at a delay or with the handler")
	case timed && reorders:
		return fmt.Errorf("--network %s cannot be used with a timed model, whose messages are taken in the order of their arrival times", s.Network)
	case f.Restart != 0 && (p.Uses(ir.New, ir.End) || p.MustEnd):
		return errors.New("--restart cannot be used with a program that makes or ends actors at run time, because main does not say how to start those again")
	case s.MaxActors > ir.MaxSiblings:
		return fmt.Errorf("--max-actors can be %d at most", ir.MaxSiblings)
	}
	for _, flag := range []struct {
		name  string
		given bool
	}{{"--network", reorders}, {"--lose", f.Lose != 0}, {"--duplicate", f.Duplicate != 0}, {"--crash", f.Crash != 0}, {"--restart", f.Restart != 0}} {
		if flag.given && p.Uses(ir.Await, ir.Fork) {
			return fmt.Errorf("%s cannot be used with a program that waits for replies, because its language promises that each request is answered once, in order", flag.name)
		}
	}
	_, _, faulty := p.Faulty(f.Faulty)
	_, durable := p.Durable(f.Durable)
	return errors.Join(faulty, durable)
}

// CheckInputs reports each read for which the settings have no input of the right length.
func CheckInputs(p *ir.Program, s ir.Settings) source.Diagnostics {
	var missing source.Diagnostics
	for _, class := range p.Classes {
		class.EachInstr(func(in *ir.Instr) {
			if in.Code == ir.Read && (in.Dst.VarType.Kind == ir.Object || len(vm.Fitting(s.Inputs, in.Dst.Type().Size())) == 0) {
				missing = append(missing, source.Diagnostic{Severity: source.Error, Place: in.Span.Place(), Message: noInput(in)})
			}
		})
	}
	slices.SortStableFunc(missing, func(a, b source.Diagnostic) int { return a.Place.Line - b.Place.Line })
	return missing
}

func noInput(read *ir.Instr) string {
	if read.Dst.VarType.Kind == ir.Object {
		return "the program asks for input: give one sequence with --input 1,2,3, or have every sequence of some values tried with --values 1..3"
	}
	n := read.Dst.Type().Size()
	return fmt.Sprintf("this read needs an input of %s: give one or more with --input TEXT", count(n, "character"))
}
