package semantics

import (
	"slices"

	"acton/internal/result"
	"acton/internal/space"
)

const (
	mostGrowing = 5
	// fewValues is no news: a flag or a small phase has as many.
	fewValues = 8
)

// Growth counts by hash, so a collision can only make a count too low.
func (s *system) Growth(sample [][]uint64) []result.Growth {
	type subject struct{ instance, variable int } // the mailbox is variable -1
	values := map[subject]map[uint64]struct{}{}
	see := func(at subject, hash uint64) {
		if values[at] == nil {
			values[at] = map[uint64]struct{}{}
		}
		values[at][hash] = struct{}{}
	}
	e := s.newExpander()
	for _, state := range sample {
		node, _ := e.unpack(state)
		for i, actor := range node.Actors {
			var box uint64
			for _, m := range actor.Box {
				box = space.Mix(box, m.Hash)
			}
			see(subject{i, -1}, box)
			class := s.store.Actors[i].Class
			for v, written := range class.Written {
				if written {
					see(subject{i, v}, space.MixAll(0, actor.Core.Vars[class.Offsets[v]:class.Offsets[v+1]]))
				}
			}
		}
	}
	var growth []result.Growth
	for i, instance := range s.model.Program.Instances {
		for v, variable := range s.model.Program.ClassOf(i).Vars {
			growth = append(growth, result.Growth{Name: instance.Name + "." + variable.Name, Values: len(values[subject{i, v}])})
		}
		growth = append(growth, result.Growth{Name: instance.Name + "'s mailbox", Values: len(values[subject{i, -1}])})
	}
	slices.SortStableFunc(growth, func(a, b result.Growth) int { return b.Values - a.Values })
	growth = growth[:min(len(growth), mostGrowing)]
	for len(growth) > 0 && growth[len(growth)-1].Values < max(2, min(fewValues, growth[0].Values)) {
		growth = growth[:len(growth)-1]
	}
	return growth
}
