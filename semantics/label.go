package semantics

import "acton/internal/graph"

func (s *system) Label(id uint32) graph.Label { return s.store.Labels.All()[id].Label }
