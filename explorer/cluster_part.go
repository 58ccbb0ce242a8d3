package explorer

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"sync"
	"sync/atomic"
	"time"

	"acton/explorer/internal/batch"
	"acton/explorer/internal/visited"
	"acton/internal/exchange"
	"acton/internal/result"
	"acton/internal/space"
)

// part is one process's share of a search on a cluster. It is a search like any other, except that
// successors in shards that it does not own are sent away before the rest are stored.
type part struct {
	*search
	owners  [visited.Shards]int
	self    int // the coordinator is no member, and owns nothing
	packers map[*worker]*packer
}

// mostRoundWords bounds the successors of one round in one process. A NATS server cuts off a client for which
// 64 MB wait, and on average a worker is sent as much in a round as it sends.
const mostRoundWords = 1 << 22

func newPart(ctx context.Context, system space.System, threads int, limits result.Limits) (*part, error) {
	s := &search{ctx: ctx, system: system, options: space.Options{Limits: limits}, found: map[space.Kind]*finding{}}
	var err error
	if s.set, err = visited.New(s.newStore(), system.Words(), nil); err != nil {
		return nil, err
	}
	for range max(1, threads) {
		s.workers = append(s.workers, &worker{expander: system.NewExpander()})
	}
	s.tuning.budget = func(b *budget) {
		b.mostWords = min(b.mostWords, mostRoundWords/len(s.workers))
		b.bucketWords, b.logBytes = min(b.bucketWords, b.mostWords), min(b.logBytes, 4<<20)
	}
	s.divideMemory()
	p := &part{search: s, self: -1}
	p.forget()
	return p, nil
}

// forget drops all that the threads remember of earlier rounds, which may have been given up.
func (p *part) forget() {
	p.packers = map[*worker]*packer{}
	for i, w := range p.workers {
		p.workers[i] = &worker{expander: w.expander}
		p.packers[p.workers[i]] = &packer{}
	}
}

// packer gathers states into batches for one goroutine.
type packer struct {
	sieve  visited.Sieve
	coder  batch.Coder
	states []uint64
	shards shardSet
	code   []byte
	emit   func(code []byte, shards shardSet) // which must not keep the code
}

func (k *packer) add(shard int, states []uint64, words int) {
	full := max(1, batch.Words/words) * words
	for len(states) > 0 {
		n := min(len(states), full-len(k.states))
		k.shards.add(shard)
		if k.states, states = append(k.states, states[:n]...), states[n:]; len(k.states) == full {
			k.flush(words)
		}
	}
}

func (k *packer) flush(words int) {
	if len(k.states) > 0 {
		k.code = k.coder.Append(k.code[:0], k.states, words)
		k.emit(k.code, k.shards)
		k.states, k.shards = k.states[:0], shardSet{}
	}
}

// expandSome makes one round. Several goroutines may call send at once.
func (p *part) expandSome(o *order, r *report, send func(to int, code []byte)) error {
	p.scanOnly, p.settled, p.options.Witnesses = o.ScanOnly, o.Settled, o.Witnesses
	threads, words := p.workersFor(total(p.Todo)), p.set.Words()
	p.expandInParallel(threads)
	var next atomic.Int64
	p.inParallel(threads, func(w *worker) {
		k, to := p.packers[w], 0
		k.emit = func(code []byte, _ shardSet) { send(to, code) }
		for shard := int(next.Add(1) - 1); shard < visited.Shards; shard = int(next.Add(1) - 1) {
			if p.owners[shard] == p.self {
				continue
			}
			if p.owners[shard] != to {
				k.flush(words)
				to = p.owners[shard]
			}
			for _, from := range p.workers[:threads] {
				k.add(shard, k.sieve.Filter(from.buckets[shard], words), words)
				from.buckets[shard] = from.buckets[shard][:0]
			}
		}
		k.flush(words)
	})
	p.insert(threads)
	p.collect(threads)
	r.Transitions, r.Limits, r.Left = r.Transitions+p.Transitions, r.Limits+p.limits, total(p.Todo)
	for _, found := range p.found {
		r.Found = append(r.Found, *found)
	}
	p.Transitions, p.limits = 0, 0
	clear(p.found)
	return p.trouble()
}

// trouble returns what must stop the search.
func (p *part) trouble() error {
	if p.fault != nil {
		return diskCutoff(p.fault)
	}
	return p.check()
}

// match finds, for each list of targets, the states among some spans that lead to one.
func (p *part) match(spans []span, o *order, r *report) error {
	trails := make([]*trail, len(o.Targets))
	for i, targets := range o.Targets {
		trails[i] = &trail{layers: []kept{{targets, o.Words}}}
	}
	for _, w := range p.workers {
		w.batch.Ordered = true
	}
	err := p.predecessors(spans, trails)
	for _, t := range trails {
		r.Found = append(r.Found, t.found)
	}
	return err
}

// logAccess is one search's log, with the time for which a fault of the server is waited out.
type logAccess struct {
	link exchange.Link
	name string
	wait time.Duration
}

// writeLayer stores the states of some spans as pieces of a layer. It also returns their size.
func (s *search) writeLayer(log logAccess, layer int, spans []span, packerOf func(*worker) *packer) (pieces []piece, size int64, err error) {
	var mu sync.Mutex
	var next atomic.Int64
	words := s.set.Words()
	s.inParallel(s.workersFor(total(spans)/64), func(w *worker) {
		k := packerOf(w)
		var failure error
		k.emit = func(code []byte, shards shardSet) {
			if failure != nil {
				return
			}
			ctx, cancel := context.WithTimeout(s.ctx, log.wait)
			defer cancel()
			added := piece{Layer: layer, Shards: shards, Sum: crc32.ChecksumIEEE(code)}
			if added.Entry, failure = log.link.Append(ctx, log.name, code); failure != nil {
				failure = logCutoff(failure)
			}
			mu.Lock()
			defer mu.Unlock()
			pieces, size = append(pieces, added), size+int64(len(code))
		}
		for i := next.Add(1) - 1; i < int64(len(spans)); i = next.Add(1) - 1 {
			for rest := spans[i]; rest.From < rest.To && failure == nil; {
				var states []uint64
				states, failure = w.reader.Read(s.set.Store, &s.set.Logs[rest.Shard], rest.From, rest.To, words)
				rest.From += int64(len(states) / words)
				k.add(rest.Shard, states, words)
			}
		}
		k.flush(words)
		mu.Lock()
		defer mu.Unlock()
		if err == nil {
			err = failure
		}
	})
	return pieces, size, err
}

// read returns the code of a piece's states.
func (l logAccess) read(ctx context.Context, p piece) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, l.wait)
	defer cancel()
	code, err := l.link.Read(ctx, l.name, p.Entry)
	if err == nil && crc32.ChecksumIEEE(code) != p.Sum {
		err = fmt.Errorf("%w: entry %d fails its checksum", exchange.ErrMissing, p.Entry)
	}
	return code, err
}

func logCutoff(err error) error {
	advice := "See that the server runs with JetStream, and that its store has room for about 8 bytes a word of each state."
	if errors.Is(err, exchange.ErrMissing) {
		advice = "Run the search again."
	}
	return &space.Cutoff{Reason: "the search's log in JetStream failed: " + err.Error(), Advice: []string{advice}}
}
