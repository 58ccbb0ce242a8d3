package explorer

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"acton/explorer/internal/visited"
	"acton/internal/schema"
	"acton/internal/space"
)

// snapshot is what a checkpoint's manifest holds of the search itself.
type snapshot struct {
	Position position      `schema:"position"`
	Found    []finding     `schema:"found"`
	Words    int           `schema:"words"`
	Logs     []visited.Log `schema:"logs"`
	FileSize int64         `schema:"file_size"`
}

// manifest is format 2. A change to its fields, or to those of the system, needs a new format.
type manifest struct {
	Origin space.Origin `schema:"origin"`
	Search snapshot     `schema:"search"`
	System []byte       `schema:"system"` // as the system saved it, with a schema of its own
}

// A save waits at least this long after the last, and at least this many times as long as that took.
const (
	saveEvery = time.Second
	saveShare = 20
)

// save records the search between two rounds, if it has a checkpoint.
func (s *search) save() error {
	if s.folder == nil {
		return nil
	}
	began := time.Now()
	size, err := s.set.Store.Sync()
	if err != nil {
		return diskCutoff(err)
	}
	system, err := s.system.Save()
	if err == nil {
		search := snapshot{Position: s.position, Words: s.set.Words(), Logs: s.set.Logs[:], FileSize: size}
		for _, kind := range slices.Sorted(maps.Keys(s.found)) {
			search.Found = append(search.Found, *s.found[kind])
		}
		err = s.folder.Write(schema.Append(nil, &manifest{Origin: s.options.Checkpoint.Origin, Search: search, System: system}))
	}
	if err != nil {
		return diskCutoff(fmt.Errorf("the checkpoint could not be saved: %w", err))
	}
	s.saveAt = time.Now().Add(max(saveEvery, saveShare*time.Since(began)))
	return nil
}

// saveLast saves a search that is ending. A verdict stands even if that fails; the
// checkpoint then holds an earlier moment of the same search.
func (s *search) saveLast(cut error) error {
	if err := s.save(); err != nil && cut != nil && err.Error() != cut.Error() {
		return fmt.Errorf("%w, and %s", cut, err.Error())
	}
	return cut
}

// resume takes up as much of the checkpoint's search as can be used, and notes that in the outcome.
func (s *search) resume(outcome *space.Outcome) error {
	if s.folder == nil || s.folder.Format() == 0 {
		return nil
	}
	saved, restoreSystem, err := s.read(s.folder.TakeManifest())
	if err != nil {
		return s.folder.Damaged(err)
	}
	reuse, err := s.options.Checkpoint.Admit(s.folder.Format(), &saved.Origin)
	if err != nil {
		return s.folder.Refuse(err.Error())
	}
	if outcome.Restarted = reuse == space.Restart; outcome.Restarted {
		return nil
	}
	if err = restoreSystem(); err == nil {
		err = s.restore(&saved.Search)
	}
	if errors.Is(err, visited.ErrInterrupted) {
		return err
	} else if err != nil {
		return s.folder.Damaged(err)
	}
	if outcome.Resumed = true; reuse == space.Reexpand {
		// With an empty journal, every stored state belongs to the first layer.
		s.position = position{States: s.States, Reexpanded: true}
		clear(s.found)
	}
	return nil
}

func (s *search) read(body []byte) (saved *manifest, restoreSystem func() error, err error) {
	if s.folder.Format() == 1 {
		return s.readFormat1(body)
	}
	saved = &manifest{}
	return saved, func() error { return s.system.Restore(saved.System) }, schema.Decode(body, saved)
}

var errPosition = errors.New("its position does not fit its states")

func (s *search) restore(saved *snapshot) error {
	if len(saved.Logs) != visited.Shards || saved.Words != s.system.Words() || saved.FileSize < 0 {
		return errPosition
	}
	if err := s.set.Store.Reopen(saved.FileSize); err != nil {
		return err
	}
	if err := saved.Position.Journal.Check(s.set.Store, 1); err != nil {
		return err
	}
	for i := range saved.Logs {
		if err := saved.Logs[i].Check(s.set.Store, saved.Words); err != nil {
			return err
		}
	}
	if !saved.consistent() {
		return errPosition
	}
	copy(s.set.Logs[:], saved.Logs)
	s.set.Widen(saved.Words)
	s.grown.fill()
	s.position = saved.Position
	for _, found := range saved.Found {
		s.found[found.Kind] = &found
	}
	return nil
}

// consistent reports whether the position lies within the logs.
func (saved *snapshot) consistent() bool {
	p := &saved.Position
	var states, closed int64
	for shard, marked := range p.Journaled {
		if marked < 0 || marked > saved.Logs[shard].Len() {
			return false
		}
		states, closed = states+saved.Logs[shard].Len(), closed+marked
	}
	for _, found := range saved.Found {
		if found.Kind < 0 ||
			slices.ContainsFunc(found.States, func(r ranked) bool { return len(r.Words) == 0 || len(r.Words) > saved.Words }) {
			return false
		}
	}
	outside := func(s span) bool {
		return s.Shard < 0 || s.Shard >= visited.Shards || s.From < 0 || s.From >= s.To || s.To > p.Journaled[s.Shard]
	}
	return states == p.States && closed == p.JournaledStates && p.Layers >= 0 && p.Layers <= p.Journal.Len() &&
		!slices.ContainsFunc(p.Todo, outside) && !slices.ContainsFunc(p.Stack, outside)
}
