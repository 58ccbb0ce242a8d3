package verify

import (
	"errors"

	"acton/internal/space"
)

var errMispacked = errors.New("the states are packed in a way that does not pay")

// searchWellPacked runs the main search, and starts it again whenever the system finds a better way
// to pack its states. Each actor has only two better forms to go to, so that ends. A search with a
// checkpoint keeps its first packing, since its stored states would be lost.
func (j *job) searchWellPacked(system space.ActorSystem, options space.Options) (*searched, error) {
	if j.Checkpoint != "" {
		return j.search(system, options)
	}
	alongside, reached := options.Alongside, int64(0)
	options.Alongside = func(states int64) (bytes int64, stop error) {
		if reached = states; system.Mispacked(states) {
			return 0, errMispacked
		}
		if alongside == nil {
			return 0, nil
		}
		return alongside(states)
	}
	for {
		found, err := j.search(system, options)
		if err != nil || !errors.Is(found.outcome.Cut, errMispacked) {
			return found, err
		}
		system.Repack(reached)
	}
}
