package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"acton/internal/exchange"
	"acton/internal/host"
	"acton/internal/result"
	"acton/internal/source"
	"acton/jobs"
)

const (
	clusterHelper = "acton-cluster"
	localCluster  = "local"
	// relayGrace is how long the relay may take to clean up.
	relayGrace = 20 * time.Second
)

// clusterFlags say on which cluster a search runs, if on any. The search is led from this
// process, and reaches the server through acton-cluster, which it starts as a relay.
type clusterFlags struct {
	access      exchange.Access
	nodes       int
	wait        time.Duration
	needCluster []string // the flags that mean nothing without one

	helper  string
	link    exchange.Link
	relay   *exec.Cmd
	toRelay io.Closer
}

func (c *clusterFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&c.access.URL, "cluster", "", "search on the workers of a NATS server at `URL`, or start both here with local")
	flags.Var(countValue[int]{&c.nodes, 1}, "nodes", "with --cluster: how many worker processes search")
	flags.Var(durationValue{&c.wait}, "cluster-wait", "with --cluster: how long to wait for the server or for workers (default: 1m)")
	c.needCluster = append(c.access.AddFlags(flags), "nodes", "cluster-wait")
}

// check refuses flags that do not fit together, and has the loading of the model recorded if workers will need it.
func (c *clusterFlags) check(command *cobra.Command, o *jobs.LoadOptions) error {
	if !command.Flags().Changed("cluster") {
		for _, name := range c.needCluster {
			if command.Flags().Changed(name) {
				return fmt.Errorf("--%s needs --cluster", name)
			}
		}
		return nil
	}
	switch {
	case c.access.URL != localCluster && !strings.Contains(c.access.URL, "://"):
		return errors.New("--cluster must be local, or a URL such as nats://127.0.0.1:4222")
	case c.nodes == 0:
		return errors.New("--cluster needs --nodes N, the number of workers")
	case c.nodes > exchange.MostNodes:
		return fmt.Errorf("--nodes can be %d at most, since each worker needs a shard", exchange.MostNodes)
	}
	self, _ := os.Executable() // without it, PATH is still searched
	if resolved, err := filepath.EvalSymlinks(self); err == nil {
		self = resolved
	}
	for _, name := range []string{filepath.Join(filepath.Dir(self), clusterHelper), clusterHelper} {
		if path, err := exec.LookPath(name); err == nil {
			c.helper, o.Files = path, &source.Files{}
			return nil
		}
	}
	return errors.New("--cluster needs acton-cluster beside acton or on PATH: it is in the release archive, " +
		"and 'go install ./cmd/...' in acton's source folder builds it")
}

// attach puts a request on the cluster, if there is one. The relay starts only when the search asks for it.
func (c *clusterFlags) attach(request *result.Request, o jobs.LoadOptions, model *result.Model, memory int64) error {
	if c.helper == "" {
		return nil
	}
	shipped, err := jobs.Ship(o, model)
	args := []string{"relay", "--wait", cmp.Or(c.wait, exchange.DefaultWait).String()}
	if c.access.URL == localCluster {
		args = append(args, "--nodes", strconv.Itoa(c.nodes), "--disk", strconv.FormatInt(request.Limits.Disk, 10),
			"--workers", strconv.Itoa(min(cmp.Or(request.Workers, max(1, runtime.GOMAXPROCS(0)/c.nodes)), exchange.MostNodes)),
			"--memory", strconv.FormatInt(cmp.Or(memory, host.Memory()/int64(c.nodes)), 10))
		if request.Checkpoint != "" {
			args = append(args, "--dir", filepath.Join(request.Checkpoint, "acton.store"))
		}
	}
	request.Cluster = &exchange.Cluster{
		Nodes: c.nodes, Wait: c.wait, Version: exchange.Version(version), Model: shipped,
		Connect: func(ctx context.Context) (exchange.Link, error) { return c.connect(ctx, args) },
	}
	return err
}

func (c *clusterFlags) connect(ctx context.Context, args []string) (exchange.Link, error) {
	if c.link != nil {
		return c.link, nil
	}
	c.access.ReadEnvironment()
	relay := exec.Command(c.helper, args...)
	relay.Env, relay.Stderr = c.access.Environment(), os.Stderr
	to, err := relay.StdinPipe()
	if err != nil {
		return nil, err
	}
	from, err := relay.StdoutPipe()
	if err == nil {
		err = relay.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("%s could not be started: %w", c.helper, err)
	}
	c.relay, c.toRelay = relay, to
	defer context.AfterFunc(ctx, func() { _ = from.Close() })() // which ends the wait for its greeting
	c.link, err = exchange.Dial(exchange.Version(version), from, to)
	return c.link, err
}

// close ends the relay, and with it a local cluster.
func (c *clusterFlags) close() {
	if c.relay == nil {
		return
	}
	_ = c.toRelay.Close() // if that fails, it is killed
	defer time.AfterFunc(relayGrace, func() { _ = c.relay.Process.Kill() }).Stop()
	_ = c.relay.Wait() // the search has its result, whatever became of the relay
}
