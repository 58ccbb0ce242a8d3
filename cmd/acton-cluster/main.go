// Command acton-cluster runs the workers and the server of a search on several machines.
//
// It is a separate program because linking NATS would make every start of acton slower.
// For "acton verify --cluster", acton starts it as a relay between a pipe and the server.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"acton/cmd/acton-cluster/internal/broker"
	"acton/internal/exchange"
)

// version is set by the linker in a release, and never at run time.
var version string

const exitFailure = 2

func main() {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // a closed pipe must not prevent the cleaning up
	if err := newRoot().Execute(); err != nil {
		fmt.Fprintln(os.Stderr, "acton-cluster:", err)
		os.Exit(exitFailure)
	}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "acton-cluster",
		Short: "The workers and the server for acton verify --cluster",
		Example: `  acton-cluster serve --dir store
  acton-cluster work --nats nats://127.0.0.1:4222
  acton verify model.act --cluster nats://127.0.0.1:4222 --nodes 1`,
		Version:           exchange.Version(version),
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.AddCommand(workCommand(), serveCommand(), relayCommand())
	return root
}

func untilSignal(ctx context.Context) (context.Context, func()) {
	return signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
}

// outliveSignals is for a process that ends when its parent closes its standard input. A signal
// goes to the whole group, and the parent needs this process while it saves and cleans up.
func outliveSignals() { signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP) }

func addSize(command *cobra.Command, size *int64, name, usage string) {
	command.Flags().Func(name, usage, func(text string) error {
		bytes, err := humanize.ParseBytes(text)
		if *size = int64(bytes); err != nil || *size <= 0 {
			return errors.New("it must be a size, such as 2GiB")
		}
		return nil
	})
}

func serveCommand() *cobra.Command {
	o := broker.ServerOptions{Access: &exchange.Access{}}
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run a NATS server with JetStream",
		Long: `Run a NATS server with JetStream, until a signal ends it. On any address but
loopback it needs a token, a user and password, or --tlsca.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			ctx, stop := untilSignal(command.Context())
			defer stop()
			o.Access.ReadEnvironment()
			o.Warn = func(text string) { command.PrintErrln("acton-cluster:", text) }
			if o.Folder == "" {
				folder, err := os.MkdirTemp("", "acton-cluster")
				if err != nil {
					return err
				}
				defer func() { _ = os.RemoveAll(folder) }() // there is nothing more to do about it
				o.Folder = folder
			}
			server, err := broker.Serve(ctx, o)
			if err != nil {
				return err
			}
			defer server.Close()
			fmt.Fprintln(command.OutOrStdout(), "listening on", server.URL())
			<-ctx.Done()
			return nil
		},
	}
	command.Flags().StringVar(&o.Address, "addr", "127.0.0.1:4222", "where to listen, as `HOST:PORT`; port 0 picks a free one")
	command.Flags().StringVar(&o.Folder, "dir", "", "the `FOLDER` for the searches' logs (default: a temporary one)")
	addSize(command, &o.Disk, "disk", "the most disk space to use, as a `SIZE` (default: a share of what is free)")
	o.Access.AddFlags(command.Flags())
	return command
}
