package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"acton/cmd/acton-cluster/internal/broker"
	"acton/internal/exchange"
)

// relay connects the acton that started it to a server. It ends when that closes its standard input, or dies.
type relay struct {
	access exchange.Access
	wait   time.Duration
	// For a cluster on this machine.
	nodes, threads int
	memory, disk   int64
	folder         string
}

func relayCommand() *cobra.Command {
	r := &relay{}
	command := &cobra.Command{
		Use: "relay", Hidden: true, Args: cobra.NoArgs,
		Run: func(command *cobra.Command, _ []string) {
			outliveSignals()
			r.access.ReadEnvironment()
			if err := r.run(command.Context(), command.InOrStdin(), command.OutOrStdout()); err != nil {
				exchange.Refuse(command.OutOrStdout(), err)
			}
		},
	}
	flags := command.Flags()
	flags.DurationVar(&r.wait, "wait", exchange.DefaultWait, "how long to wait for the server")
	flags.IntVar(&r.nodes, "nodes", 0, "start a server and this many workers")
	flags.IntVar(&r.threads, "workers", 1, "the threads of each")
	flags.Int64Var(&r.memory, "memory", 0, "the bytes of each")
	flags.Int64Var(&r.disk, "disk", 0, "the bytes of the store")
	flags.StringVar(&r.folder, "dir", "", "a folder for the store that stays while it holds a log")
	return command
}

func (r *relay) run(ctx context.Context, stdin io.Reader, stdout io.Writer) error {
	// Reading ahead shows that acton has gone even while the server is still being waited for.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	in, ahead := io.Pipe()
	go func() {
		_, err := io.Copy(ahead, stdin)
		ahead.CloseWithError(err)
		cancel()
	}()
	if r.nodes > 0 {
		stop, err := r.startLocal(ctx)
		if err != nil {
			return err
		}
		defer stop()
	}
	link, err := broker.Connect(ctx, &r.access, r.wait)
	if err != nil {
		return err
	}
	defer link.Close()
	exchange.Relay(context.WithoutCancel(ctx), link, exchange.Version(version), in, stdout)
	return nil
}

// startLocal starts a server on loopback and its workers. A fresh token keeps out the machine's other users.
func (r *relay) startLocal(ctx context.Context) (stop func(), err error) {
	temporary := r.folder == ""
	if temporary {
		if r.folder, err = os.MkdirTemp("", "acton-cluster"); err != nil {
			return nil, err
		}
	}
	var server *broker.Server
	var workers []*exec.Cmd
	stop = func() {
		for _, worker := range workers {
			_ = worker.Process.Kill() // its file of states has no name, so it leaves nothing
			_ = worker.Wait()
		}
		if server != nil {
			server.Close()
		}
		logs, err := fs.Glob(os.DirFS(r.folder), "jetstream/*/streams/"+broker.StreamPrefix+"*")
		if temporary || server != nil && err == nil && len(logs) == 0 {
			_ = os.RemoveAll(r.folder) // there is nobody left to tell
		}
	}
	r.access = exchange.Access{Token: rand.Text()}
	if server, err = broker.Serve(ctx, broker.ServerOptions{Address: "127.0.0.1:0", Folder: r.folder, Disk: r.disk, Access: &r.access}); err == nil {
		r.access.URL = server.URL()
	}
	for err == nil && len(workers) < r.nodes {
		var worker *exec.Cmd
		if worker, err = r.startWorker(); err == nil {
			workers = append(workers, worker)
		}
	}
	if err != nil {
		stop()
		return nil, fmt.Errorf("the local cluster could not start: %w", err)
	}
	return stop, nil
}

func (r *relay) startWorker() (*exec.Cmd, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	worker := exec.Command(self, "work", "--child", "--workers", strconv.Itoa(r.threads), "--memory", strconv.FormatInt(r.memory, 10))
	worker.Env, worker.Stderr = r.access.Environment(), os.Stderr
	// The pipe closes when this process ends, however it does, and the worker then ends too.
	if _, err := worker.StdinPipe(); err != nil {
		return nil, err
	}
	return worker, worker.Start()
}
