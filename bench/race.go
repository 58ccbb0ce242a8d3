package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// contender is a command to time, and the outcome that it must give.
type contender struct {
	name    string
	dir     string
	command []string
	read    reader
	want    outcome
	slack   float64
	mayStop bool // a limit may cut it short
}

// reader fills in a measure from a program's output.
type reader func(output string, m *measure) error

// measure is a contender's least time and its greatest peak of resident memory.
type measure struct {
	outcome
	seconds   float64
	processor float64 // user and system time, in seconds
	peak      int64   // bytes; 0 where the system does not tell
}

func (m measure) stopped() bool { return m.Verdict == "inconclusive" }

func (m measure) perTransition() float64 { return m.seconds / float64(m.Transitions) }

// race runs the contenders in turn, round after round. One that a limit stops runs once.
func (b *bench) race(contenders ...contender) ([]measure, error) {
	best := make([]measure, len(contenders))
	for round := range b.runs {
		for i, c := range contenders {
			if best[i].stopped() {
				continue
			}
			m, err := b.attempt(c)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			fmt.Fprintf(b.log, "%s: %s\n", c.name, seconds(m.seconds))
			if round > 0 && !m.stopped() {
				m.seconds, m.peak = min(m.seconds, best[i].seconds), max(m.peak, best[i].peak)
				m.processor = min(m.processor, best[i].processor)
			}
			best[i] = m
		}
	}
	return best, nil
}

func (b *bench) attempt(c contender) (measure, error) {
	output, m, failure := b.execute(c.dir, c.command...)
	err := c.read(output, &m)
	switch {
	case b.ctx.Err() != nil:
		return m, context.Cause(b.ctx)
	case c.mayStop && m.stopped():
		return m, nil
	case failure != nil && m.Verdict != "violated": // a violation has an exit code of its own
		return m, failure
	case err != nil:
		return m, fmt.Errorf("%w in:\n%s", err, output)
	}
	return m, m.check(c.want, c.slack)
}

// execute runs a command to its end, and returns its standard output and its cost.
func (b *bench) execute(dir string, command ...string) (string, measure, error) {
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(b.ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	// An interrupt lets a search remove its files and its shared memory.
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 10*time.Second
	start := time.Now()
	err := cmd.Run()
	m := measure{seconds: time.Since(start).Seconds()}
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s%s", strings.Join(command, " "), err, &stdout, &stderr)
	}
	if cmd.ProcessState != nil {
		m.peak, m.processor = peakMemory(cmd.ProcessState), (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	}
	return stdout.String(), m, err
}
