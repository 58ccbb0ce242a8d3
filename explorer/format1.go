package explorer

import (
	"errors"
	"slices"

	"acton/explorer/internal/visited"
	"acton/internal/format1"
	"acton/internal/space"
)

// readFormat1 converts a manifest of the first release. Its file of states is used as it is.
func (s *search) readFormat1(body []byte) (saved *manifest, restoreSystem func() error, err error) {
	old, err := format1.Decode(body)
	if err != nil {
		return nil, nil, err
	}
	p := &old.Search.Position
	saved = &manifest{Search: snapshot{
		Words: old.Search.Words, FileSize: old.Search.FileSize,
		Position: position{
			Layers: p.Layers, Todo: convertSpans(p.Todo), Stack: convertSpans(p.Stack), Journaled: p.Marked,
			JournaledStates: p.Closed, States: p.States, Transitions: p.Transitions, Journal: convertLog(p.Journal),
		},
	}}
	for _, setting := range old.Identity {
		saved.Origin.Settings = append(saved.Origin.Settings, space.Setting{Name: setting.Name, Value: setting.Value})
	}
	for kind, found := range p.Found {
		converted := finding{Kind: space.Kind(kind), Layer: found.Layer}
		for _, state := range found.States {
			converted.States = append(converted.States, ranked(state))
		}
		saved.Search.Found = append(saved.Search.Found, converted)
	}
	var sample [][]uint64
	for _, log := range old.Search.Logs {
		saved.Search.Logs = append(saved.Search.Logs, convertLog(log))
		if tail := log.Tail; tail.Words > 0 && len(tail.Data) >= tail.Words {
			sample = append(sample, tail.Data[:tail.Words])
		}
	}
	if slices.ContainsFunc(sample, func(state []uint64) bool { return space.Hash(state) != format1.Hash(state) }) {
		return nil, nil, errors.New("this acton hashes states in another way than format 1")
	}
	return saved, func() error { return s.options.Checkpoint.RestoreFormat1(&old.Tables, sample) }, nil
}

func convertSpans(old []format1.Span) (spans []span) {
	for _, s := range old {
		spans = append(spans, span(s))
	}
	return spans
}

func convertLog(old format1.Log) visited.Log {
	log := visited.Log{Tail: visited.Block(old.Tail)}
	for _, block := range old.Blocks {
		log.Blocks = append(log.Blocks, visited.Block(block))
	}
	return log
}
