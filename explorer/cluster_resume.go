package explorer

// The checkpoint of a search on a cluster has two parts. The manifest is that of a local search, saved
// just before the workers took over, so it can also be resumed without them. A second file names the
// layers that they have logged since. It counts only if the manifest still holds the same states,
// and the server still has the log. Otherwise the search goes on from the manifest.

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"acton/internal/exchange"
	"acton/internal/schema"
	"acton/internal/space"
)

// clusterManifest is the second file.
type clusterManifest struct {
	Prefix      []byte    `schema:"prefix"` // a digest of the origin and the states of the manifest
	Stored      stored    `schema:"stored"`
	Transitions int64     `schema:"transitions"`
	Found       []finding `schema:"found"`
	System      []byte    `schema:"system"`
}

func (c *coordinator) log() logAccess { return logAccess{c.link, c.stored.Log, c.wait} }

// handOver puts the search's states in a log for the workers, unless the checkpoint has one that goes further.
func (c *coordinator) handOver() error {
	s := c.s
	if err := s.save(); err != nil {
		return err
	}
	err := c.resume()
	if err == nil && c.stored.Layers == 0 {
		err = c.upload()
	}
	if err != nil {
		return err
	}
	if c.helper, err = newPart(c.ctx, s.system, len(s.workers), s.options.Limits); err != nil {
		return err
	}
	c.spread, c.ownLayers, c.sample, c.stride = true, s.Layers, s.sample(), 16
	s.Layers, s.States, s.Transitions = s.Layers+int64(c.stored.Layers)-1, 0, c.transitions
	for _, length := range c.stored.Lengths {
		s.States += length
	}
	s.JournaledStates = s.States
	// From here on the search's own logs are only read, for traces.
	s.set.Allow(0)
	return c.save()
}

func (c *coordinator) upload() error {
	s := c.s
	c.stored, c.transitions = stored{Log: rand.Text()}, s.Transitions
	ctx, cancel := context.WithTimeout(c.ctx, c.wait)
	defer cancel()
	if err := c.link.CreateLog(ctx, c.stored.Log, s.folder != nil); err != nil {
		return logCutoff(err)
	}
	var layers [2][]span
	for shard, expanded := range s.Journaled {
		c.stored.Lengths[shard] = s.set.Logs[shard].Len()
		layers[0] = append(layers[0], span{Shard: shard, To: expanded})
		layers[1] = append(layers[1], span{Shard: shard, From: expanded, To: c.stored.Lengths[shard]})
	}
	for layer, spans := range layers {
		pieces, _, err := s.writeLayer(c.log(), layer, spans, func(*worker) *packer { return &packer{} })
		if err != nil {
			return err
		}
		c.stored.Pieces = append(c.stored.Pieces, pieces...)
	}
	c.stored.Layers = len(layers)
	return nil
}

// digest covers the search's own states and what they were made from.
func (s *search) digest() ([]byte, error) {
	sum := sha256.New()
	sum.Write(schema.Append(nil, &s.options.Checkpoint.Origin))
	fmt.Fprintln(sum, s.Layers, s.Journaled, s.Transitions, s.Reexpanded)
	for shard := range s.set.Logs {
		err := s.workers[0].reader.Each(s.set.Store, &s.set.Logs[shard], s.set.Words(), func(states []uint64) {
			_ = binary.Write(sum, binary.LittleEndian, states) // a hash takes all
		})
		if err != nil {
			return nil, diskCutoff(err)
		}
	}
	return sum.Sum(nil), nil
}

// resume takes up the checkpoint's second file, if it counts.
func (c *coordinator) resume() (err error) {
	s := c.s
	if s.folder == nil {
		return nil
	}
	if c.prefix, err = s.digest(); err != nil {
		return err
	}
	var saved clusterManifest
	if schema.Decode(s.folder.ReadCluster(), &saved) != nil || len(saved.Stored.Pieces) == 0 {
		return nil
	}
	c.stored, c.transitions = saved.Stored, saved.Transitions
	// A server that lost power may have lost the end of the log.
	newest := slices.MaxFunc(c.stored.Pieces, func(a, b piece) int { return int(a.Entry) - int(b.Entry) })
	if _, err = c.log().read(c.ctx, newest); err != nil && !errors.Is(err, exchange.ErrMissing) {
		return logCutoff(err)
	}
	if err != nil || !bytes.Equal(saved.Prefix, c.prefix) {
		c.removeLog()
		return nil
	}
	if err := s.system.Restore(saved.System); err != nil {
		return s.folder.Damaged(err)
	}
	for _, w := range s.workers {
		w.expander = s.system.NewExpander()
	}
	s.collect(0)
	clear(s.found)
	for _, found := range saved.Found {
		s.found[found.Kind] = &found
	}
	return nil
}

func (c *coordinator) saveIfDue() error {
	if time.Now().Before(c.s.saveAt) && !c.s.tuning.saveOften {
		return nil
	}
	return c.save()
}

// save records the committed layers. Findings and facts from the layer after them do no harm, since that will show them again.
func (c *coordinator) save() error {
	s, began := c.s, time.Now()
	if s.folder == nil {
		return nil
	}
	saved := &clusterManifest{Prefix: c.prefix, Stored: c.stored, Transitions: c.transitions}
	for _, kind := range slices.Sorted(maps.Keys(s.found)) {
		saved.Found = append(saved.Found, *s.found[kind])
	}
	var err error
	if saved.System, err = s.system.Save(); err == nil {
		err = s.folder.WriteCluster(schema.Append(nil, saved))
	}
	if err != nil {
		return diskCutoff(fmt.Errorf("the checkpoint could not be saved: %w", err))
	}
	s.saveAt = time.Now().Add(max(saveEvery, saveShare*time.Since(began)))
	return nil
}

// finish lets the workers go, and removes the log unless a checkpoint is to go on with it.
func (c *coordinator) finish(outcome *space.Outcome) {
	c.close()
	if c.helper != nil {
		c.helper.set.Close()
	}
	if c.stored.Log != "" && (c.s.folder == nil || outcome.Cut == nil || c.stored.Layers == 0) {
		c.removeLog()
	}
}

// removalWait is how long an ended search waits for the server.
const removalWait = 5 * time.Second

func (c *coordinator) removeLog() {
	if c.s.folder != nil {
		c.s.folder.RemoveCluster()
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(c.ctx), removalWait)
	defer cancel()
	_ = c.link.RemoveLog(ctx, c.stored.Log) // without a server it must stay, and the result stands
	c.stored = stored{}
}
