package explorer

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"acton/explorer/internal/checkpoint"
	"acton/explorer/internal/visited"
	"acton/internal/space"
)

// snapshot is a checkpoint's manifest. Its field names are the stored format.
type snapshot struct {
	Position position
	Words    int
	Logs     []visited.Log
	FileSize int64
	System   []byte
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
		err = checkpoint.Write(s.folder, &snapshot{
			Position: s.position, Words: s.set.Words(), Logs: s.set.Logs[:], FileSize: size, System: system,
		})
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

// resume takes up the checkpoint's search, and reports whether there was one.
func (s *search) resume() (bool, error) {
	if s.folder == nil || !s.folder.Saved() {
		return false, nil
	}
	var saved snapshot
	err := checkpoint.Read(s.folder, &saved)
	if err == nil {
		err = s.restore(&saved)
	}
	if err != nil {
		return false, s.folder.Damaged(err)
	}
	return true, nil
}

var errPosition = errors.New("its position does not fit its states")

func (s *search) restore(saved *snapshot) error {
	if err := s.system.Restore(saved.System); err != nil {
		return err
	}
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
	if !saved.adds() {
		return errPosition
	}
	copy(s.set.Logs[:], saved.Logs)
	s.set.Widen(saved.Words)
	s.grown.fill()
	if s.position = saved.Position; s.Found == nil {
		s.Found = map[space.Kind]*finding{}
	}
	return nil
}

// adds reports whether the position lies within the logs.
func (saved *snapshot) adds() bool {
	p := &saved.Position
	var states, closed int64
	for shard, marked := range p.Marked {
		if marked < 0 || marked > saved.Logs[shard].Len() {
			return false
		}
		states, closed = states+saved.Logs[shard].Len(), closed+marked
	}
	for kind, found := range p.Found {
		if kind < 0 || found == nil ||
			slices.ContainsFunc(found.States, func(r ranked) bool { return len(r.Words) == 0 || len(r.Words) > saved.Words }) {
			return false
		}
	}
	outside := func(s span) bool {
		return s.Shard < 0 || s.Shard >= visited.Shards || s.From < 0 || s.From >= s.To || s.To > p.Marked[s.Shard]
	}
	return states == p.States && closed == p.Closed && p.Layers >= 0 && p.Layers <= p.Journal.Len() &&
		!slices.ContainsFunc(p.Todo, outside) && !slices.ContainsFunc(p.Stack, outside)
}
