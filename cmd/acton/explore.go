package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"acton/jobs"
	"acton/reports"
)

const (
	loopback = "127.0.0.1"
	// The port is the same for everyone, so that a link from the lectern opens on a laptop.
	defaultPort = "7411"
)

func exploreCommand(c *console) *cobra.Command {
	var o jobs.LoadOptions
	var addr string
	command := &cobra.Command{
		Use:   "explore FILE",
		Short: "Step through a model in a browser",
		Long: `Serve a page on which you are the scheduler: you pick the actor that takes each step.
The page follows the file as you save it, and its address holds the run. Ctrl-C stops the server.`,
		Example: `  acton explore bridge.act
  acton explore bridge.act --step handler --addr 127.0.0.1:9000`,
		Args: takes("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			o.Path, o.Stdin = args[0], c.stdin
			return explore(command.Context(), c, o, addr)
		},
	}
	command.Flags().StringVar(&addr, "addr", "", "listen on `HOST:PORT` (default: "+loopback+":"+defaultPort+", or a free port if that is taken)")
	addModelFlags(command, &o)
	addPropertyFlags(command, &o)
	return command
}

func explore(ctx context.Context, c *console, o jobs.LoadOptions, addr string) error {
	host, port, err := net.SplitHostPort(cmp.Or(addr, ":"+defaultPort))
	if err != nil {
		return fmt.Errorf("--addr: '%s' is not HOST:PORT, as in %s:9000", addr, loopback)
	}
	host = cmp.Or(host, loopback)
	handler, err := reports.Explorer(o, host)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil && addr == "" {
		listener, err = net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	if err != nil {
		return fmt.Errorf("cannot serve the page: %w", err)
	}
	ctx, stop := interruptible(ctx, 0)
	defer stop()

	url, warning := announce(listener.Addr().(*net.TCPAddr))
	c.report.Note("Exploring " + o.Path + " at " + url + " (Ctrl-C stops)")
	if warning != "" {
		c.notes.Note(warning)
	}
	if err := c.flush(); err != nil {
		return errors.Join(err, listener.Close())
	}
	return serve(ctx, listener, handler)
}

// announce returns the page's URL, and a warning if other machines can reach it.
func announce(at *net.TCPAddr) (url, warning string) {
	host := at.IP.String()
	if at.IP.IsUnspecified() {
		host = loopback
	}
	if !at.IP.IsLoopback() {
		warning = "warning: anyone who can reach this address can read the model and start searches"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(at.Port)) + "/", warning
}

// serve answers until ctx ends. That also ends a search, which gets a moment to remove its files.
func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, BaseContext: func(net.Listener) context.Context { return ctx },
		ReadTimeout: time.Minute, WriteTimeout: time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil { // a browser holds a connection that it has not used
		return server.Close()
	}
	return nil
}
