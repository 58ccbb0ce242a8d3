package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"acton/cmd/acton-cluster/internal/broker"
	"acton/internal/exchange"
	"acton/internal/exchange/huffman"
	"acton/internal/host"
	"acton/jobs"
)

// workerGCPercent keeps the garbage of passing messages from doubling a worker's memory.
// Tables of states hold no pointers, so a collection costs little.
const workerGCPercent = 15

func workCommand() *cobra.Command {
	var access exchange.Access
	var wait time.Duration
	var child bool
	o := exchange.Worker{Version: exchange.Version(version), OwnsProcess: true, NewCompressor: huffman.New}
	command := &cobra.Command{
		Use:   "work",
		Short: "Serve one search after another",
		Long: `Serve one search after another, until a signal ends it. The model comes from
acton verify --cluster, and no file is read for it. States that outgrow --memory
go to a temporary file in $TMPDIR.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if o.Threads < 0 || o.Threads > exchange.MostNodes {
				return fmt.Errorf("--workers must be from 1 to %d", exchange.MostNodes)
			}
			if access.ReadEnvironment(); access.URL == "" {
				return errors.New("name the server with --nats URL or NATS_URL")
			}
			ctx, stop := untilSignal(command.Context())
			defer stop()
			log := command.ErrOrStderr()
			if child {
				outliveSignals()
				log = io.Discard
				go func() {
					_, _ = io.Copy(io.Discard, command.InOrStdin()) // an error ends it as well
					stop()
				}()
			}
			return work(ctx, &access, wait, o, log)
		},
	}
	flags := command.Flags()
	flags.StringVar(&access.URL, "nats", "", "the server's `URL`, or several with commas (or $NATS_URL)")
	flags.IntVar(&o.Threads, "workers", 0, "how many threads search (default: all cores)")
	addSize(command, &o.Memory, "memory", "the most memory to use, as a `SIZE` such as 2GiB (default: a share of the machine's)")
	flags.DurationVar(&wait, "wait", exchange.DefaultWait, "how long to wait for the server at the start")
	flags.BoolVar(&child, "child", false, "end when standard input does")
	flags.Lookup("child").Hidden = true
	access.AddFlags(flags)
	return command
}

func work(ctx context.Context, access *exchange.Access, wait time.Duration, o exchange.Worker, log io.Writer) error {
	o.Threads, o.Memory = cmp.Or(o.Threads, min(runtime.GOMAXPROCS(0), exchange.MostNodes)), cmp.Or(o.Memory, host.Memory())
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(o.Memory)
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(workerGCPercent)
	}
	link, err := broker.Connect(ctx, access, wait)
	if ctx.Err() != nil {
		return nil
	} else if err != nil {
		return err
	}
	defer link.Close()
	if err := link.Listen(exchange.Workers); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	link.OnClose(cancel)
	fmt.Fprintf(log, "worker %s is ready on %s\n", link.Name(), access.Address())
	o.Began = func(search string) { fmt.Fprintf(log, "search %.8q began\n", search) }
	o.Ended = func(search string, did exchange.Effort) {
		fmt.Fprintf(log, "search %.8q ended: %d states, %d barriers, %d bytes sent, %d logged, %d from the coordinator\n",
			search, did.States, did.Barriers, did.Sent, did.Logged, did.Commanded)
		go debug.FreeOSMemory()
	}
	jobs.Work(ctx, link, o)
	return link.Closed()
}
