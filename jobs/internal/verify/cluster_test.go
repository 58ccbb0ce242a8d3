package verify

import (
	"context"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"acton/internal/exchange"
	"acton/internal/exchange/exchangetest"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

const coordinatorName = "coordinator"

// onCluster puts a request on three workers in this process, from its first layer on. Stop ends them, and returns what they did.
func onCluster(request result.Request, network *exchangetest.Network, wait time.Duration) (_ result.Request, stop func() []exchange.Effort) {
	ctx, cancel := context.WithCancel(context.Background())
	var workers sync.WaitGroup
	efforts := make([]exchange.Effort, 3)
	for i := range efforts {
		link := network.Link(fmt.Sprint("worker", i))
		o := exchange.Worker{Threads: 1 + i%2, Memory: 256 << 20, Ended: func(_ string, did exchange.Effort) { efforts[i] = did }}
		model := &result.Model{Program: request.Program, Settings: request.Settings, Properties: request.Properties}
		workers.Go(func() { Work(ctx, link, o, func([]byte) (*result.Model, error) { return model, nil }) })
	}
	link := network.Link(coordinatorName)
	request.Cluster = &exchange.Cluster{
		Connect: func(context.Context) (exchange.Link, error) { return link, nil }, Nodes: len(efforts), Wait: wait, WideFrom: 1,
	}
	return request, func() []exchange.Effort { cancel(); workers.Wait(); return efforts }
}

// essence is all of a result that must not depend on where the search ran.
func essence(r *result.Result) string {
	text := fmt.Sprintln(r.Verdict, r.Reason, r.Counts, r.Reductions, r.Warnings, r.Mailboxes)
	if v := r.Violation; v != nil {
		if text += fmt.Sprintln(v.Kind, v.Message, v.Shortest); v.Trace != nil {
			text += moves(v.Trace)
		}
	}
	for _, p := range r.Properties {
		if text += fmt.Sprintln(p.Verdict); p.Witness != nil {
			text += moves(p.Witness)
		}
	}
	return text
}

func moves(t *trace.Trace) (text string) {
	for _, step := range t.Steps {
		after, err := json.Marshal(step.After)
		if err != nil {
			panic(err)
		}
		text += fmt.Sprintln(step.Actor, trace.Indexes(step.Choices), crc32.ChecksumIEEE(after))
	}
	return text
}

// echoing delivers every message, and some of them again after later ones.
func echoing(random *rand.Rand) *exchangetest.Network {
	late := map[string][]byte{}
	return &exchangetest.Network{Tamper: func(_, to string, data []byte) [][]byte {
		arriving := [][]byte{data}
		if random.IntN(4) == 0 {
			arriving, late[to] = append(arriving, late[to]), data
		}
		return arriving
	}}
}

func aClusterAgreesWithOneProcess(t *trial) {
	if len(t.naive.states) == 0 { // the constructors fail
		return
	}
	q := &t.request
	q.Reduce = []result.Reductions{{}, allReductions(), result.AutoReductions()}[t.IntN(3)]
	q.Mailboxes, q.Settings.AllowStop = t.IntN(5) == 0, q.Settings.AllowStop || t.IntN(2) == 0
	if len(t.observed()) > 0 {
		switch condition, _ := t.condition(t.naive.states[t.IntN(len(t.naive.states))]); t.IntN(4) {
		case 0:
			t.claim(ir.Invariant, "!("+condition+")")
		case 1:
			t.claim(ir.Reachable, condition)
			q.Witnesses = true
		case 2:
			t.claim(ir.Final, condition)
		}
	}
	if t.IntN(6) == 0 {
		q.Limits.MaxStates = int64(1 + t.IntN(len(t.naive.states)))
	}
	network := echoing(rand.New(rand.NewPCG(t.Uint64(), 0)))
	request, stop := onCluster(*q, network, 0)
	defer stop()
	request.Cluster.WideFrom += int64(t.IntN(2) * t.IntN(6))
	if got, want := essence(run(t.T, request)), essence(run(t.T, *q)); got != want || network.Logs() > 0 {
		t.failf("a cluster, which left %d logs, gives\n%s\nand one process\n%s", network.Logs(), got, want)
	}
}

// deepViolation has some tens of thousands of states before its violation, in layers that need several threads.
func deepViolation(t *testing.T) result.Request {
	p := load(t, "bench/philosophers6.act")
	return result.Request{
		Program: p, Settings: ir.Settings{Step: ir.StepHandler, Overflow: ir.OverflowError}, Limits: result.Limits{Memory: 1 << 30}, Scramble: 5,
		Properties: []ir.Property{property(t, p, ir.Invariant, "!(p1.eating && p3.eating)")},
	}
}

// shortWait makes a worker count as dead after two seconds. If a slow machine causes that, it costs only time.
const shortWait = 12 * time.Second

func TestAClusterRepeatsALayerWhenSomethingIsLost(t *testing.T) {
	local := deepViolation(t)
	want := essence(run(t, local))
	sent := 0
	counted, stop := onCluster(local, &exchangetest.Network{Tamper: func(from, to string, data []byte) [][]byte {
		if from == "worker1" && (sent > 0 || to != coordinatorName) {
			sent++
		}
		return [][]byte{data}
	}}, time.Hour)
	got := essence(run(t, counted))
	if efforts := stop(); got != want || efforts[0].States == 0 || !strings.HasPrefix(got, "violated") {
		t.Fatalf("a cluster that did %+v gives\n%s\nand one process\n%s", efforts, got, want)
	}
	// Messages count from the worker's first batch. At 0 it has only offered itself, and at 85 the trace is being sought.
	for _, percent := range []int{0, 5, 45, 85} {
		for _, dies := range []bool{false, true} {
			t.Run(fmt.Sprint(percent, dies), func(t *testing.T) {
				t.Parallel()
				moment, seen := max(2, sent*percent/100), 0
				request, stop := onCluster(local, &exchangetest.Network{Tamper: func(from, to string, data []byte) [][]byte {
					if from == "worker1" && (seen > 0 || to != coordinatorName || percent == 0) {
						if seen++; seen == moment || dies && seen > moment {
							return nil
						}
					}
					return [][]byte{data}
				}}, shortWait)
				got := essence(run(t, request))
				if stop(); got != want || seen < moment {
					t.Errorf("with message %d of %d lost, a cluster gives\n%s\nand one process\n%s", moment, seen, got, want)
				}
			})
		}
	}
}

func TestACheckpointOfAClusterResumesWithOrWithoutItsLog(t *testing.T) {
	local := deepViolation(t)
	want := essence(run(t, local))
	logged := map[string]int64{}
	for _, later := range []string{"the same server", "another server", "no cluster"} {
		request, network := local, &exchangetest.Network{}
		request.Checkpoint, request.Limits.MaxStates = t.TempDir(), 5000
		first, stop := onCluster(request, network, 0)
		first.Cluster.WideFrom = 50
		r := run(t, first)
		if stop(); r.Counts.States != 5000 || network.Logs() != 1 {
			t.Fatalf("the first search has %+v, and left %d logs", r.Counts, network.Logs())
		}
		if request.Limits.MaxStates = 0; later == "another server" {
			network = &exchangetest.Network{}
		}
		if later != "no cluster" {
			request, stop = onCluster(request, network, 0)
			request.Cluster.WideFrom = 50
		}
		r = run(t, request)
		if logged[later] = stop()[0].Logged; essence(r) != want || !r.Resumed || later != "no cluster" && network.Logs() > 0 {
			t.Errorf("with %s it gives\n%s\nand without a break\n%s", later, essence(r), want)
		}
	}
	if logged["the same server"] >= logged["another server"] {
		t.Errorf("the log saved no work: a worker wrote %v bytes", logged)
	}
}

func TestWhatAClusterCannotDoIsRefusedByName(t *testing.T) {
	for name, change := range map[string]func(*result.Request){
		"--search dfs":    func(q *result.Request) { q.Search = result.DFS },
		"--search random": func(q *result.Request) { q.Search = result.Random },
		"LTL property":    func(q *result.Request) { q.Properties = []ir.Property{property(t, q.Program, ir.LTL, "F(p1.eating)")} },
		"has version":     func(q *result.Request) { q.Cluster.Version = "9.9" },
		"another program": func(q *result.Request) { q.Settings.Step = ir.StepSend },
	} {
		request, stop := onCluster(deepViolation(t), &exchangetest.Network{}, shortWait)
		change(&request)
		if _, err := Run(t.Context(), request); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives the error %v", name, err)
		}
		stop()
	}
}
