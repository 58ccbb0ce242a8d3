package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// clustered is what one search on a cluster cost. The measure's processor time is the coordinator's.
type clustered struct {
	measure
	workers, server float64 // processor time
	workerPeak      int64
	barriers        int64
	sent, logged    int64 // bytes
}

func (c clustered) bytesEach() float64 { return float64(c.sent+c.logged) / float64(c.Transitions) }

// cluster measures a large search on one-thread workers beside a local one. All run on this
// machine, so it shows costs and no speed-up. From those it estimates what many machines would do.
func (b *bench) cluster() error {
	models, err := b.models("large/philosophers7")
	if err != nil || len(models) == 0 {
		return err
	}
	m, helper := models[0], filepath.Join(filepath.Dir(b.acton), "acton-cluster")
	if filepath.Dir(b.acton) == b.scratch {
		if _, _, err := b.execute(b.root, "go", "build", "-trimpath", "-o", b.scratch, "./cmd/acton-cluster"); err != nil {
			return err
		}
	}
	local, err := b.race(b.unreduced(m))
	if err != nil {
		return err
	}
	t := table{
		{"Workers", "Time", "Processor time: workers", "server", "coordinator", "Bytes sent a transition", "of those to the log", "Barriers", "A worker's peak"},
		{"local", seconds(local[0].seconds), seconds(local[0].processor), "", "", "", "", "", megabytes(local[0].peak)},
	}
	best := map[int]clustered{}
	for _, nodes := range []int{1, 2, 4, 8} {
		for run := range b.runs {
			c, err := b.onCluster(helper, m, nodes)
			if err != nil {
				return fmt.Errorf("%s on %d workers: %w", m.name, nodes, err)
			}
			fmt.Fprintf(b.log, "%s on %d workers: %s\n", m.name, nodes, seconds(c.seconds))
			if run == 0 || c.seconds < best[nodes].seconds {
				best[nodes] = c
			}
		}
		c := best[nodes]
		t.add(strconv.Itoa(nodes), seconds(c.seconds), seconds(c.workers), seconds(c.server), seconds(c.processor), fmt.Sprintf("%.2f", c.bytesEach()),
			fmt.Sprintf("%.2f", float64(c.logged)/float64(c.Transitions)), count(c.barriers), megabytes(c.workerPeak))
	}
	two := best[2]
	b.print("Several machines", t, summary(
		"Time of two one-thread workers and the server, over a local search", ratio(two.seconds/local[0].seconds),
		"The same in processor time", ratio((two.workers+two.server+two.processor)/local[0].processor),
		"Bytes sent for each transition, with 2 workers", fmt.Sprintf("%.2f", two.bytesEach()),
		"A worker's peak memory with 4 workers, over a local search's", ratio(float64(best[4].workerPeak)/float64(max(1, local[0].peak))),
	), estimate(best[8]))
	return nil
}

// estimate gives the least time that each resource would need with one-thread workers and one server. With many
// workers hardly a repeat is dropped before it is sent, so every transition is taken to cost mostBytes.
func estimate(c clustered) table {
	const (
		mostBytes   = 4
		linkBytes   = 10e9 / 8 // a second
		roundTrip   = 0.2e-3
		messageTime = 0.1e-3 // of the coordinator, to send a command and read its reply
	)
	bytes := float64(mostBytes*c.Transitions + c.logged)
	t := table{{"Estimate for machines", "Each worker's processor", "The server's processor", "The server's 10 Gbit link", "Barriers"}}
	for _, n := range []float64{16, 100} {
		t.add(fmt.Sprint(n), seconds(c.workers/n), seconds(c.server*bytes/float64(c.sent+c.logged)), seconds(bytes/linkBytes),
			seconds(float64(c.barriers)*(roundTrip+n*messageTime)))
	}
	return t
}

// daemon is a server or a worker.
type daemon struct {
	*exec.Cmd
	lines *bufio.Scanner
}

func (b *bench) startDaemon(command ...string) (*daemon, error) {
	d := &daemon{Cmd: exec.CommandContext(b.ctx, command[0], command[1:]...)}
	output, err := d.StdoutPipe()
	if err != nil {
		return nil, err
	}
	d.Stderr, d.lines = d.Stdout, bufio.NewScanner(output)
	return d, d.Start()
}

// await returns the groups of the next line that matches.
func (d *daemon) await(pattern string) ([]string, error) {
	last := ""
	for d.lines.Scan() {
		last = d.lines.Text()
		if match := regexp.MustCompile(pattern).FindStringSubmatch(last); match != nil {
			return match[1:], nil
		}
	}
	return nil, fmt.Errorf("%v: %w after %q", d.Args, io.ErrUnexpectedEOF, last)
}

// stop returns the processor time and the peak memory.
func (d *daemon) stop() (float64, int64) {
	_ = d.Process.Kill() // it may have been stopped before
	_ = d.Wait()
	return (d.ProcessState.UserTime() + d.ProcessState.SystemTime()).Seconds(), peakMemory(d.ProcessState)
}

func (b *bench) onCluster(helper string, m model, nodes int) (c clustered, err error) {
	store := filepath.Join(b.scratch, "store")
	defer func() { _ = os.RemoveAll(store) }()
	server, err := b.startDaemon(helper, "serve", "--addr", "127.0.0.1:0", "--dir", store)
	if err != nil {
		return c, err
	}
	defer server.stop()
	url, err := server.await(`listening on (\S+)`)
	if err != nil {
		return c, err
	}
	workers := make([]*daemon, nodes)
	for i := range workers {
		if workers[i], err = b.startDaemon(helper, "work", "--nats", url[0], "--workers", "1"); err != nil {
			return c, err
		}
		defer workers[i].stop()
		if _, err := workers[i].await(`is ready`); err != nil {
			return c, err
		}
	}
	if c.measure, err = b.attempt(b.unreduced(m, "--cluster", url[0], "--nodes", strconv.Itoa(nodes))); err != nil {
		return c, err
	}
	for _, worker := range workers {
		did, err := worker.await(`(\d+) barriers, (\d+) bytes sent, (\d+) logged, (\d+) from the coordinator`)
		if err != nil {
			return c, err
		}
		var n [4]int64
		for i, digits := range did {
			n[i], _ = strconv.ParseInt(digits, 10, 64)
		}
		processor, peak := worker.stop()
		c.barriers, c.sent, c.logged = max(c.barriers, n[0]), c.sent+n[1]+n[3], c.logged+n[2]
		c.workers, c.workerPeak = c.workers+processor, max(c.workerPeak, peak)
	}
	c.server, _ = server.stop()
	return c, nil
}
