package semantics

import (
	"acton/internal/ir"
	"acton/internal/source"
	"acton/semantics/internal/machine"
)

// Machine runs a program one real step at a time, with no reduction, and writes each run
// down as a trace. It and its runs are for one goroutine.
type Machine = machine.Machine

// Run is one execution of a Machine that is under way.
type Run = machine.Run

// Misfit says where a schedule stops fitting a program.
type Misfit = machine.Misfit

// NewMachine compiles a program for the settings.
func NewMachine(p *ir.Program, s ir.Settings) *Machine { return machine.New(p, s) }

// CheckInputs reports each read for which the settings have no input of the right length.
func CheckInputs(p *ir.Program, s ir.Settings) source.Diagnostics { return machine.CheckInputs(p, s) }

// CheckSettings refuses a flag whose meaning does not carry over to a program, or that names what is not there.
func CheckSettings(p *ir.Program, s ir.Settings) error { return machine.CheckSettings(p, s) }
