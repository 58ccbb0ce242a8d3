package reports

import (
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// inputOf returns the values that the user sends in a run, as a text that --input takes.
// It is nil if the program has no user, or there is no run.
func inputOf(program *ir.Program, t *trace.Trace) *string {
	if program.User == nil || t == nil {
		return nil
	}
	var values []string
	for i := range t.Steps {
		for _, send := range t.Steps[i].Sends {
			if m := send.Message; m.Reply && t.Steps[i].After[m.From].Number == program.User.Actor {
				values = append(values, m.Args...)
			}
		}
	}
	return new(strings.Join(values, ", "))
}

func failingInput(m *result.Model, v *result.Violation) *string {
	if v == nil {
		return nil
	}
	return inputOf(m.Program, v.Trace)
}

// coveredInputs says for which inputs a result holds. It is empty for a program that asks for none.
func coveredInputs(program *ir.Program) string {
	if program.User == nil {
		return ""
	}
	return program.User.Covers
}

// input writes the input of a run so that it can be pasted, and so never cuts it short.
func (p *Printer) input(m *result.Model, t *trace.Trace) {
	if text := inputOf(m.Program, t); text != nil && coveredInputs(m.Program) != "" {
		p.linef("  with %s", p.paint(bold, "--input "+words.Visible(words.ShellWord(*text))))
	}
}

// inputs names the input that fails, if one does, and otherwise those that were searched.
func (p *Printer) inputs(m *result.Model, v *result.Violation) {
	if v != nil && v.Trace != nil {
		p.input(m, v.Trace)
	} else if covered := coveredInputs(m.Program); covered != "" {
		p.linef("  for %s", words.Clip(covered, messageLength))
	}
}
