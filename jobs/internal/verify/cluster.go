package verify

// On a cluster the main search is spread over the workers. The smaller searches beside it, and the
// running of traces, stay in this process. Each worker compiles the model for itself, and must then
// describe it exactly as the coordinator does.

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"

	"acton/explorer"
	"acton/internal/exchange"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics"
)

// assignment is the job that a worker gets.
type assignment struct {
	Model                []byte
	Reduce               result.Reductions
	Witnesses, Mailboxes bool
	Scramble             uint64
	Memory               int64 // the coordinator's, which bounds the trials that choose the reductions
}

// checkCluster refuses what cannot run on a cluster.
func checkCluster(request *result.Request) error {
	if request.Cluster == nil {
		return nil
	}
	if request.Search != "" && request.Search != result.BFS {
		return fmt.Errorf("--search %s cannot run on a cluster: leave out --search or --cluster", request.Search)
	}
	for _, p := range request.Properties {
		if p.Kind == ir.LTL {
			return fmt.Errorf("the LTL property %s cannot be checked on a cluster: leave out --cluster, or name the other properties with --only", p.Name)
		}
	}
	return nil
}

// cluster describes the main search, which runs on a system, to the workers. It is nil for a local search.
func (j *job) cluster(system space.ActorSystem) *space.Cluster {
	if j.Cluster == nil {
		return nil
	}
	var job bytes.Buffer
	_ = gob.NewEncoder(&job).Encode(assignment{ // the type can be encoded, and a buffer takes all
		Model: j.Cluster.Model, Reduce: j.Reduce, Witnesses: j.Witnesses, Mailboxes: j.Mailboxes, Scramble: j.Scramble, Memory: j.Limits.Memory,
	})
	c := &space.Cluster{Cluster: *j.Cluster, Job: job.Bytes()}
	c.Original, c.Identity = semantics.Original(system, fmt.Sprint(j.identity(system.Reductions())))
	return c
}

// Work serves the searches of a cluster until ctx is done. Load makes a model from a Cluster's Model.
func Work(ctx context.Context, link exchange.Link, o exchange.Worker, load func([]byte) (*result.Model, error)) {
	explorer.Work(ctx, link, o, func(ctx context.Context, job []byte) (space.Replica, error) {
		var a assignment
		if err := gob.NewDecoder(bytes.NewReader(job)).Decode(&a); err != nil {
			return nil, err
		}
		model, err := load(a.Model)
		if err != nil {
			return nil, fmt.Errorf("the model could not be loaded: %w", err)
		}
		j, err := newJob(ctx, model.Ask(result.Request{
			Reduce: a.Reduce, Witnesses: a.Witnesses, Mailboxes: a.Mailboxes, Scramble: a.Scramble, Limits: result.Limits{Memory: a.Memory},
		}))
		if err != nil {
			return nil, err
		}
		defer j.finish()
		if !j.construct() {
			return nil, errors.New("the model's constructors failed")
		}
		system := j.system(j.Reduce)
		return semantics.Replica(system, fmt.Sprint(j.identity(system.Reductions())), o.Memory), nil
	})
}
