package semantics

import (
	"bytes"
	"encoding/gob"

	"acton/semantics/internal/local"
	"acton/semantics/internal/pack"
)

// saved is what a checkpoint holds of a system. Its field names are the stored format.
type saved struct {
	Store  local.Saved
	Layout pack.Saved
}

func (s *system) Save() ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(saved{Store: s.store.Save(), Layout: s.layout.Save()})
	return data.Bytes(), err
}

func (s *system) Restore(data []byte) error {
	var old saved
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&old); err != nil {
		return err
	}
	if len(old.Layout.Plans) != len(s.store.Actors) {
		return local.ErrMisfit
	}
	stepper := s.newStore(old.Layout.Loose()).NewStepper(s.ctx)
	if err := stepper.Restore(&old.Store); err != nil {
		return err
	}
	layout, err := pack.Restore(stepper, &old.Layout)
	if err != nil {
		return err
	}
	s.store, s.layout = stepper.Store, layout
	s.packInitial()
	return nil
}
