package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"acton/internal/space"
)

// surviveClosedPipes turns SIGPIPE into an error of the write, so that temporary files are still removed.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

// interruptible returns a context that ends, with a cause in plain words, at a signal or after a
// timeout other than 0. Until stop is called no signal ends the process, so the work can clean up.
func interruptible(parent context.Context, timeout time.Duration) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, release := space.WithTimeLimit(ctx, timeout)
	go func() {
		select {
		case <-ctx.Done():
		case received := <-signals:
			if received == os.Interrupt {
				cancel(errors.New("interrupted by Ctrl-C"))
			} else {
				cancel(fmt.Errorf("interrupted by a signal (%s)", received))
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		release()
		cancel(nil)
	}
}
