package explorer

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"acton/explorer/internal/visited"
	"acton/internal/result"
	"acton/internal/space"
)

// shards is what a worker holds of a search.
type shards struct {
	replica space.Replica
	system  *deferring
	part    *part // nil until the first load
	members []string
	log     logAccess
	// layers has the spans of each complete layer. It is nil while the logs are not to be trusted.
	layers   [][]span
	matching []span // what is left of the layer in which predecessors are sought
}

// obey carries out a command.
func (v *service) obey(m *message, r *report) (err error) {
	o := m.Order
	switch {
	case m.Verb == joinVerb:
		if v.replica == nil {
			v.replica, err = v.node.open(v.ctx, o.Job)
		}
		if err == nil {
			r.Identity = v.replica.Identity()
		}
		return err
	case v.replica == nil, m.Verb != loadVerb && v.layers == nil:
		return errLost
	}
	if o.Additions != nil {
		if err := v.replica.Adopt(o.Additions); err != nil {
			return err
		}
	}
	if v.part != nil {
		v.part.collect(0)
	}
	switch m.Verb {
	case loadVerb:
		v.dropBatches(m.Command)
		return v.load(o)
	case insertVerb:
		return v.insert(m.Command, o, r)
	case expandVerb:
		err = v.expand(m.Command, o, r)
	case matchVerb:
		if o.Begin {
			v.matching = slices.Clone(v.layers[o.Layer])
		}
		err = v.part.match(takeStates(&v.matching, nil, int64(1+matchWords/v.part.set.Words())), o, r)
		r.Left = total(v.matching)
	}
	v.system.drain(r)
	return err
}

// matchWords is how much of a layer one command to match looks at.
const matchWords = 1 << 20

func (v *service) expand(command int64, o *order, r *report) error {
	counts := make([]atomic.Int32, len(v.members))
	err := v.part.expandSome(o, r, func(to int, code []byte) {
		name := batchName{Round: command, From: int32(v.part.self), Index: counts[to].Add(1) - 1}
		v.send(v.members[to], append(appendBatchHeader(make([]byte, 0, len(code)+64), v.search, name), code...))
	})
	for i := range counts {
		r.Sent = append(r.Sent, int(counts[i].Load()))
	}
	r.Facts = v.replica.Facts()
	return err
}

func (v *service) insert(command int64, o *order, r *report) error {
	codes, err := v.await(command, o)
	if err != nil {
		return err
	}
	v.dropBatches(command)
	p := v.part
	if err := p.insertBatches(append(codes, o.Batches...)); err != nil {
		return err
	}
	for shard := range r.Lengths {
		r.Lengths[shard] = p.set.Logs[shard].Len()
	}
	if !o.Close {
		return nil
	}
	p.Todo = p.closeLayer(nil)
	v.layers, r.Sample = append(v.layers, slices.Clone(p.Todo)), p.sampleOf(p.Todo, o.Stride)
	var size int64
	r.Pieces, size, err = p.writeLayer(v.log, len(v.layers)-1, p.Todo, func(w *worker) *packer { return p.packers[w] })
	v.effort.Logged += size
	return err
}

// insertBatches stores states from other processes, as many at a time as the buckets hold.
func (p *part) insertBatches(codes [][]byte) error {
	var next atomic.Int64
	threads, words := min(len(p.workers), len(codes)), p.set.Words()
	for int(next.Load()) < len(codes) && p.fault == nil {
		p.inParallel(threads, func(w *worker) {
			k := p.packers[w]
			for p.allocateBuckets(w); w.buffered < p.budget.bucketWords && w.fault == nil; {
				i := int(next.Add(1) - 1)
				if i >= len(codes) {
					break
				}
				k.states, w.fault = k.coder.Decode(k.states[:0], codes[i], words)
				w.partition(k.states, words)
			}
			k.states = k.states[:0]
		})
		p.insert(threads)
		p.collect(threads)
	}
	return p.trouble()
}

// sampleOf returns one in so many of the states of some spans.
func (p *part) sampleOf(spans []span, stride int64) (sample [][]uint64) {
	stride = max(1, stride)
	for _, part := range spans {
		for at := (part.From + stride - 1) / stride * stride; at < part.To; at += stride {
			if state, err := p.workers[0].reader.Read(p.set.Store, &p.set.Logs[part.Shard], at, at+1, p.set.Words()); err == nil {
				sample = append(sample, slices.Clone(state))
			}
		}
	}
	return sample
}

var errIncompleteLog = errors.New("the search's log does not hold the states that were counted")

// load goes back to the last complete layer. A layer is the same set however often it is computed,
// so a shard that this worker has up to there is only cut back. Any other is read from the log.
func (v *service) load(o *order) (err error) {
	if v.part == nil {
		options := &v.node.options
		v.system = &deferring{System: v.replica}
		limits := result.Limits{Memory: options.Memory, Disk: v.terms.Disk, OwnsProcess: options.OwnsProcess}
		if v.part, err = newPart(v.ctx, v.system, options.Threads, limits); err != nil {
			return err
		}
		context.AfterFunc(v.ctx, func() { v.part.set.Store.Interrupt.Store(true) })
	}
	p, self, had := v.part, slices.Index(o.Members, v.node.link.Name()), v.layers
	var keep [visited.Shards]int64
	var missing shardSet
	for shard, owner := range o.Owners {
		switch {
		case owner != self:
		case len(had) >= o.Stored.Layers && p.owners[shard] == p.self:
			keep[shard] = o.Stored.Lengths[shard]
		default:
			missing.add(shard)
		}
	}
	layers := make([][]span, o.Stored.Layers)
	for i := range min(len(had), len(layers)) {
		layers[i] = slices.DeleteFunc(had[i], func(s span) bool { return keep[s.Shard] == 0 })
	}
	v.layers, v.members, v.log = nil, o.Members, logAccess{v.node.link, o.Stored.Log, v.terms.Wait}
	v.system.mostWords = mostDeferred / len(o.Members)
	p.owners, p.self, p.position = o.Owners, self, position{}
	p.forget()
	if newCompressor := v.node.options.NewCompressor; newCompressor != nil {
		for _, k := range p.packers {
			k.coder.Compressor = newCompressor()
		}
	}
	if err := p.set.Truncate(&keep); err != nil {
		return diskCutoff(err)
	}
	if err := v.fetch(o.Stored.Pieces, missing, layers); err != nil {
		return err
	}
	for shard, owner := range o.Owners {
		if p.Journaled[shard] = p.set.Logs[shard].Len(); owner == self && p.Journaled[shard] != o.Stored.Lengths[shard] {
			return errIncompleteLog
		}
		p.States += p.Journaled[shard]
	}
	v.layers, p.Todo, p.JournaledStates = layers, slices.Clone(layers[len(layers)-1]), p.States
	return p.trouble()
}

// fetch appends the states of some shards from the log, and adds their spans to the layers.
func (v *service) fetch(pieces []piece, wanted shardSet, layers [][]span) error {
	p := v.part
	w, words := p.workers[0], p.set.Words()
	var states []uint64
	for _, piece := range pieces {
		if !piece.Shards.meets(&wanted) {
			continue
		}
		code, err := v.log.read(v.ctx, piece)
		if err == nil {
			states, err = p.packers[w].coder.Decode(states[:0], code, words)
		}
		if err != nil {
			return logCutoff(err)
		}
		w.partition(states, words)
		for shard, bucket := range w.buckets {
			if log := &p.set.Logs[shard]; len(bucket) > 0 && wanted.has(shard) {
				from := log.Len()
				log.Append(p.set.Store, bucket, words, p.set.BlockWords)
				layers[piece.Layer] = append(layers[piece.Layer], span{Shard: shard, From: from, To: log.Len()})
			}
			w.buckets[shard] = bucket[:0]
		}
	}
	w.dirty, w.buffered = shardSet{}, 0
	return nil
}

func (s *shardSet) has(shard int) bool { return s[shard/64]>>(shard%64)&1 != 0 }

func (s *shardSet) meets(other *shardSet) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// mostDeferred is about how many words of states all workers together hand to the coordinator in a round.
const mostDeferred = 1 << 17

// deferring is a replica whose expanders set aside the states that only the coordinator can expand.
// To the search those look like states without successors or marks.
type deferring struct {
	space.System
	expanders []*deferringExpander
	words     atomic.Int64 // that are set aside
	mostWords int
}

type deferringExpander struct {
	space.Expander
	system     *deferring
	deferred   []uint64
	successors int64
	// A failed attempt is costly, and they come in runs. So each sets aside twice as many untried states as the last.
	untried, backoff int
}

func (d *deferring) NewExpander() space.Expander {
	e := &deferringExpander{Expander: d.System.NewExpander(), system: d}
	d.expanders = append(d.expanders, e)
	return e
}

func (e *deferringExpander) Expand(states []uint64, out *space.Batch) int {
	count := len(states) / out.Words
	switch {
	case !out.Ordered && e.system.words.Load() > int64(e.system.mostWords):
		return 0 // which ends the round
	case e.untried > 0:
		e.untried -= count
	default:
		if done := e.Expander.Expand(states, out); done != space.NeedsOriginal {
			e.successors += int64(len(out.Next) / out.Words)
			e.backoff -= e.backoff / 8
			return done
		}
		out.Reset(out.Words)
		e.untried, e.backoff = e.backoff, min(2*e.backoff+count, mostDeferred)
	}
	e.deferred = append(e.deferred, states...)
	e.system.words.Add(int64(len(states)))
	return count
}

// drain moves what the expanders have gathered to a report.
func (d *deferring) drain(r *report) {
	d.words.Store(0)
	for _, e := range d.expanders {
		r.Deferred, r.Successors = append(r.Deferred, e.deferred...), r.Successors+e.successors
		e.deferred, e.successors, e.untried, e.backoff = e.deferred[:0], 0, 0, e.backoff/2
	}
}
