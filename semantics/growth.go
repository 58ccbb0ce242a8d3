package semantics

import (
	"acton/internal/ir"
	"acton/internal/result"
	"acton/semantics/internal/growth"
)

// Growth names what varies most among some states, and what keeps growing from there.
func (s *system) Growth(sample [][]uint64) []result.Growth {
	e := s.newExpander()
	configs := make([]ir.Config, len(sample))
	for i, state := range sample {
		node, _ := e.unpack(state)
		configs[i] = e.Export(node)
	}
	// Where dead data is forgotten, a container may be null, which the real machine's code does not expect.
	runnable := !s.Reductions().Dead || s.model.Program.Notation.Literal == nil
	return growth.Find(s.ctx, s.model.Program, s.model.Settings, growth.Sample{Starts: s.model.Initial, States: configs, Runnable: runnable})
}
