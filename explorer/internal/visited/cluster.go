package visited

import "slices"

// Sieve drops most repeats from successors that are to be sent to the owners of their shards.
// It drops only states that it has let through before.
type Sieve struct{ recent recentStates }

// Filter works in place. It is at its best when it is given one shard after another.
func (s *Sieve) Filter(states []uint64, words int) []uint64 {
	s.recent.fit(mostRecentWords, words)
	return s.recent.filter(states)
}

// Truncate cuts each log back to a length. Every Scratch must then be replaced, since it remembers states.
func (s *Set) Truncate(lengths *[Shards]int64) error {
	s.evictAll()
	for shard, length := range lengths {
		log := &s.Logs[shard]
		if length >= log.Len() {
			continue
		}
		kept, last := len(log.Blocks), log.Tail
		for last.First > length {
			kept--
			last = log.Blocks[kept]
		}
		data, err := s.Store.read(&last, new([]uint64))
		if err != nil {
			return err
		}
		count := int(length - last.First)
		log.Blocks = log.Blocks[:kept]
		log.Tail = Block{First: last.First, Count: count, Words: last.Words, Data: slices.Clone(data[:count*last.Words])}
	}
	return nil
}
