package semantics

import (
	"acton/internal/ir"
	"acton/internal/result"
	"acton/semantics/internal/growth"
	"acton/semantics/internal/machine"
)

// briefSample is how many states are read after a search that ended, where the list is only of interest.
const briefSample = 2048

// Growth names what varies most among some states, and if the search was cut, what keeps growing from there.
func (s *system) Growth(sample [][]uint64, cut bool) []result.Growth {
	e, stride := s.newExpander(), 1
	if !cut {
		stride += len(sample) / briefSample
	}
	var states []ir.Config
	for i := 0; i < len(sample); i += stride {
		node, _ := e.unpack(sample[i])
		states = append(states, e.Export(node))
	}
	p := s.model.Program
	if !cut {
		return growth.Varied(p, states)
	}
	// A state of the search lacks what it forgot, so only a machine that forgets the same can go on from it.
	return growth.Find(s.ctx, p, machine.Forgetting(p, s.store.Options), s.model.Initial, states)
}
