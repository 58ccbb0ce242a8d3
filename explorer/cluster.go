package explorer

// A search on a cluster.
//
// The problem is to spread the visited set over processes that may die, over a network that may lose
// or repeat messages, and still to count exactly. The coordinator searches by itself until a layer is
// wide enough to pay for barriers. It then deals out the shards. A round has two commands: the workers
// expand states and send the successors to the owners of their shards, and then each stores what was
// sent to it, once it has every batch that the others say they sent. States that need a new interned
// number are expanded by the coordinator between the two.
//
// When a layer is complete, the workers write it to a log on the server, and the coordinator commits
// it by noting the entries. The invariant is that the committed layers are exactly those of a local
// search. Whatever goes missing, all go back to the last of them. Batches and replies carry the number
// of their command, which is never used twice, so nothing from before can be taken for new.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"acton/explorer/internal/visited"
	"acton/internal/space"
)

// wideLayer is the number of states from which a layer pays for its barriers.
const wideLayer = 1 << 13

// coordinator leads the workers of a search. Once it has spread, the search's counts and findings
// are those of the whole cluster, but its logs and journal stay as they were.
type coordinator struct {
	*membership
	s      *search
	helper *part // expands what the workers cannot

	spread      bool
	ownLayers   int64 // how many layers the search expanded by itself
	prefix      []byte
	stored      stored
	transitions int64 // of the committed layers
	owners      [visited.Shards]string
	published   space.Cursor
	loaded      bool  // the workers are in step
	failure     error // why the workers can do no more
	over        error // why no more states may be stored

	sample [][]uint64
	stride int64
}

// isWide reports whether the next layer is to go to the workers.
func (c *coordinator) isWide() bool {
	return c.s.States-c.s.JournaledStates >= cmp.Or(c.cluster.WideFrom, wideLayer)
}

// explore goes on with the search on the workers, and returns why it was cut short, if it was.
func (c *coordinator) explore() error {
	if err := c.handOver(); err != nil {
		return cmp.Or(context.Cause(c.ctx), err)
	}
	var err error
	for more := true; more && err == nil; {
		if err = c.attempt(func() (err error) { more, err = c.layer(); return err }); err == nil && more {
			err = c.saveIfDue()
		}
	}
	if _, ended := c.s.ending(); err == nil && !ended {
		err = c.over
	}
	if err != nil {
		_ = c.save() // if it fails, the checkpoint holds an earlier layer
	}
	return err
}

// attempt does some work until nothing is lost on the way.
func (c *coordinator) attempt(work func() error) error {
	for attempts := 1; c.failure == nil; attempts++ {
		var err error
		if !c.loaded {
			err = c.deal()
		}
		if err == nil {
			err = work()
		}
		switch {
		case err == nil:
			return nil
		case !errors.Is(err, errLost):
			c.failure = cmp.Or(context.Cause(c.ctx), err)
		case attempts == mostAttempts:
			c.failure = &space.Cutoff{
				Reason: fmt.Sprintf("%v in each of %d attempts at one layer", errLost, attempts),
				Advice: []string{"Look for slow consumers in the server's log, and for workers that run out of memory."},
			}
		default:
			c.loaded = false
			if err := c.recruit(1); err != nil && !errors.Is(err, errLost) {
				c.failure = err
			}
		}
	}
	return c.failure
}

// deal gives each member an equal share of the shards, as far as possible those that it had, and has it load them.
func (c *coordinator) deal() error {
	if len(c.members) == 0 {
		return errLost
	}
	room := make([]int, len(c.members))
	for shard := range visited.Shards {
		room[shard%len(room)]++
	}
	o := &order{Members: c.members, Stored: &c.stored}
	for shard, name := range c.owners {
		if o.Owners[shard] = slices.Index(c.members, name); o.Owners[shard] >= 0 && room[o.Owners[shard]] > 0 {
			room[o.Owners[shard]]--
		} else {
			o.Owners[shard] = -1
		}
	}
	for shard := range o.Owners {
		if o.Owners[shard] < 0 {
			o.Owners[shard] = slices.IndexFunc(room, func(free int) bool { return free > 0 })
			room[o.Owners[shard]]--
		}
		c.owners[shard] = c.members[o.Owners[shard]]
	}
	c.helper.owners, c.published = o.Owners, space.Cursor{}
	c.helper.forget()
	_, err := c.askAll(loadVerb, o)
	c.loaded = err == nil
	return err
}

// askAll gives every member the same command, with what the tables have gained.
func (c *coordinator) askAll(what verb, o *order) ([]*report, error) {
	o.Additions = c.cluster.Original.Additions(&c.published)
	return c.ask(what, func(int) *order { return o })
}

// layer expands the newest layer from its start, commits the next, and reports whether the search goes on.
// As in a local search, a layer is looked at to its end even if its successors are no longer wanted.
func (c *coordinator) layer() (more bool, err error) {
	s := c.s
	if s.Transitions, s.limits = c.transitions, 0; c.over == nil {
		s.States = s.JournaledStates
	}
	for {
		_, ended := s.ending()
		o := &order{ScanOnly: ended || c.over != nil, Settled: s.settled, Witnesses: s.options.Witnesses}
		reports, err := c.askAll(expandVerb, o)
		if err != nil {
			return false, err
		}
		round := c.command
		own, left, err := c.gather(o, reports)
		if err != nil {
			return false, err
		}
		var inserted []*report
		if _, ended = s.ending(); !ended && c.over == nil {
			if inserted, err = c.insert(round, reports, own, left == 0); err != nil {
				return false, err
			}
			c.over = s.overLimit()
		}
		c.publish(left)
		switch stopping := ended || c.over != nil; {
		case stopping && (left == 0 || s.limits > mostLimits):
			return false, nil
		case left == 0:
			return c.commit(inserted), nil
		}
	}
}

// gather takes in the reports of a round, and expands the states that the workers could not.
// It returns their successors by member, and how much of the layer is left.
func (c *coordinator) gather(o *order, reports []*report) (own [][][]byte, left int64, err error) {
	for _, r := range reports {
		if err := c.cluster.Original.MergeFacts(r.Facts); err != nil {
			return nil, 0, err
		}
		left += r.Left
	}
	var mu sync.Mutex
	own, mine, h := make([][][]byte, len(reports)), &report{}, c.helper
	for h.Todo = c.takeDeferred(reports); len(h.Todo) > 0 && mine.Limits <= mostLimits && err == nil; {
		err = h.expandSome(o, mine, func(to int, code []byte) {
			mu.Lock()
			defer mu.Unlock()
			own[to] = append(own[to], slices.Clone(code))
		})
	}
	s := c.s
	s.collect(0)
	for _, r := range append(slices.Clip(reports), mine) {
		s.Transitions, s.limits = s.Transitions+r.Transitions, s.limits+r.Limits
		for _, found := range r.Found {
			found.Layer = s.Layers - 1
			s.merge(&worker{found: map[space.Kind]*finding{found.Kind: &found}})
		}
	}
	return own, left, err
}

// takeDeferred gives the helper the states that the workers set aside, and returns their span.
func (c *coordinator) takeDeferred(reports []*report) []span {
	block := visited.Block{Words: c.helper.set.Words()}
	for _, r := range reports {
		if block.Data = append(block.Data, r.Deferred...); c.cluster.Count != nil {
			c.cluster.Count(r.Successors)
		}
	}
	block.Count = len(block.Data) / block.Words
	if c.helper.set.Logs[0] = (visited.Log{Tail: block}); block.Count == 0 {
		return nil
	}
	return []span{{To: int64(block.Count)}}
}

// insert has the members store the successors of a round, and counts the states.
func (c *coordinator) insert(round int64, expanded []*report, own [][][]byte, last bool) ([]*report, error) {
	additions := c.cluster.Original.Additions(&c.published)
	reports, err := c.ask(insertVerb, func(member int) *order {
		o := &order{Additions: additions, Round: round, Batches: own[member], Close: last, Stride: c.stride}
		for _, r := range expanded {
			o.Expected = append(o.Expected, r.Sent[member])
		}
		return o
	})
	if err == nil {
		c.s.States = 0
		for shard, member := range c.helper.owners {
			c.s.States += reports[member].Lengths[shard]
		}
	}
	return reports, err
}

// commit makes a layer of the states that the members have just logged, and reports whether there are any.
func (c *coordinator) commit(reports []*report) bool {
	s := c.s
	if s.States == s.JournaledStates {
		return false
	}
	for shard, member := range c.helper.owners {
		c.stored.Lengths[shard] = reports[member].Lengths[shard]
	}
	for _, r := range reports {
		c.stored.Pieces, c.sample = append(c.stored.Pieces, r.Pieces...), append(c.sample, r.Sample...)
	}
	for ; len(c.sample)*s.set.Words() > 16*sampleSize || len(c.sample) > sampleSize; c.stride *= 2 {
		for i := range len(c.sample) / 2 {
			c.sample[i] = c.sample[2*i]
		}
		c.sample = c.sample[:len(c.sample)/2]
	}
	c.stored.Layers++
	s.Layers, s.JournaledStates, c.transitions = s.Layers+1, s.States, s.Transitions
	return true
}

func (c *coordinator) publish(left int64) {
	if c.s.publish(); c.s.options.Gauge != nil {
		c.s.options.Gauge.Frontier.Add(left)
	}
}

// holds reports whether the workers have a layer, and not the search's own logs. The coordinator may be nil.
func (c *coordinator) holds(layer int64) bool { return c != nil && c.spread && layer >= c.ownLayers }

// predecessors is search.predecessors for a layer that the workers hold.
func (c *coordinator) predecessors(layer int64, trails []*trail) error {
	if len(trails) == 0 {
		return nil
	}
	o := &order{Layer: int(layer-c.ownLayers) + 1, Words: c.s.set.Words()}
	for _, t := range trails {
		last := t.layers[len(t.layers)-1]
		o.Targets = append(o.Targets, space.Widen(nil, last.states, last.words, o.Words))
	}
	return c.attempt(func() error {
		for o.Begin = true; ; o.Begin = false {
			reports, err := c.askAll(matchVerb, o)
			if err != nil {
				return err
			}
			mine := &report{}
			if err := c.helper.match(c.takeDeferred(reports), o, mine); err != nil {
				return err
			}
			c.s.collect(0)
			for _, r := range append(reports, mine) {
				for i, found := range r.Found {
					for _, state := range found.States {
						trails[i].found.insert(state)
					}
				}
			}
			if !slices.ContainsFunc(reports, func(r *report) bool { return r.Left > 0 }) {
				return nil
			}
		}
	})
}
