//go:build unix

package main

// These tests run real processes against a real server on loopback. A fault is timed by the
// entries that the search has written to its log, and never by the clock.

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

var binaries = flag.String("binaries", "", "a folder with acton and acton-cluster, instead of building them")

const (
	model      = "../../bench/clients7.act"
	modelCount = "verified 893439 2490985"
	// patience only keeps a hang from blocking the other tests.
	patience = 5 * time.Minute
)

func TestMain(m *testing.M) {
	if config := os.Getenv(serverConfig); config != "" {
		runConfiguredServer(config)
	}
	if flag.Parse(); *binaries != "" {
		m.Run()
		return
	}
	folder, err := os.MkdirTemp("", "acton-test")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if out, err := exec.Command("go", "build", "-o", folder, ".", "../acton").CombinedOutput(); err != nil {
		panic(string(out))
	}
	*binaries = folder
	m.Run()
}

// text is output that can be read while it is written.
type text struct {
	mu   sync.Mutex
	data []byte
}

func (x *text) Write(data []byte) (int, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.data = append(x.data, data...)
	return len(data), nil
}

func (x *text) String() string {
	x.mu.Lock()
	defer x.mu.Unlock()
	return string(x.data)
}

type process struct {
	t              *testing.T
	command        *exec.Cmd
	stdout, stderr text
	ended          chan struct{}
}

func start(t *testing.T, environment []string, program string, args ...string) *process {
	t.Helper()
	if !filepath.IsAbs(program) {
		program = filepath.Join(*binaries, program)
	}
	p := &process{t: t, command: exec.Command(program, args...), ended: make(chan struct{})}
	own := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "NATS_") })
	p.command.Env, p.command.Stdout, p.command.Stderr = slices.Concat(own, environment), &p.stdout, &p.stderr
	if err := p.command.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.command.Wait() // which also waits for children that share its standard error
		close(p.ended)
	}()
	t.Cleanup(p.kill)
	return p
}

func (p *process) signal(s syscall.Signal) { _ = p.command.Process.Signal(s) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	p.exit()
}

func (p *process) exit() int {
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("%v hangs:\n%s", p.command.Args, &p.stderr)
	}
	return p.command.ProcessState.ExitCode()
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("it never happened that %s", what)
		}
	}
}

// says waits for some output, and returns its first group.
func (p *process) says(pattern string) (group string) {
	p.t.Helper()
	eventually(p.t, "the output matched "+pattern, func() bool {
		ended := false
		select {
		case <-p.ended:
			ended = true
		default:
		}
		match := regexp.MustCompile(pattern).FindStringSubmatch(p.stdout.String() + p.stderr.String())
		if match != nil {
			group = match[1]
		} else if ended {
			p.t.Fatalf("%v ended without %s:\n%s", p.command.Args, pattern, &p.stderr)
		}
		return match != nil
	})
	return group
}

// held returns how many states a worker had when its first search ended.
func (p *process) held() int {
	states, _ := strconv.Atoi(p.says(`ended: (\d+) states`))
	return states
}

type answer struct {
	Verdict, Reason     string
	States, Transitions int64
	Nodes               int
	Resumed             bool
}

func (p *process) answer() (a answer) {
	p.t.Helper()
	p.exit()
	if err := json.Unmarshal([]byte(p.stdout.String()), &a); err != nil {
		p.t.Fatalf("%v: %s%s", err, &p.stdout, &p.stderr)
	}
	return a
}

func (p *process) mustBeExact() answer {
	p.t.Helper()
	a := p.answer()
	if got := fmt.Sprint(a.Verdict, " ", a.States, " ", a.Transitions); got != modelCount || p.exit() != 0 {
		p.t.Fatalf("got %s, and not %s: %s\n%s", got, modelCount, a.Reason, &p.stderr)
	}
	return a
}

func (p *process) mustBeInconclusive(reason string) {
	p.t.Helper()
	if a := p.answer(); a.Verdict != "inconclusive" || !strings.Contains(a.Reason, reason) || p.exit() != 3 {
		p.t.Fatalf("got %+v, and not a reason with %q\n%s", a, reason, &p.stderr)
	}
}

func serve(t *testing.T, args ...string) (server *process, url string) {
	server = start(t, nil, "acton-cluster", append([]string{"serve", "--addr", "127.0.0.1:0", "--dir", t.TempDir()}, args...)...)
	return server, server.says(`listening on (\S+)\n`)
}

func startWorkers(t *testing.T, url string, n int, args ...string) (workers []*process) {
	for range n {
		workers = append(workers, start(t, nil, "acton-cluster", append([]string{"work", "--nats", url, "--workers", "1"}, args...)...))
	}
	for _, worker := range workers {
		worker.says(`is (ready)`)
	}
	return workers
}

// verify gives a worker up after 3 s. If a slow machine causes that, it costs only time.
func verify(t *testing.T, url string, nodes int, args ...string) *process {
	return start(t, nil, "acton", append([]string{
		"verify", model, "--step", "handler", "--reduce", "none", "--json", "--trace", "none",
		"--cluster", url, "--nodes", strconv.Itoa(nodes), "--cluster-wait", "18s",
	}, args...)...)
}

// observer watches a server as one more client.
type observer struct {
	t       *testing.T
	streams jetstream.JetStream
	entries chan struct{}
}

func observe(t *testing.T, url string) *observer {
	t.Helper()
	var conn *nats.Conn
	var err error
	eventually(t, "a server answered", func() bool {
		conn, err = nats.Connect(url, nats.MaxReconnects(-1), nats.ReconnectWait(100*time.Millisecond))
		return err == nil
	})
	t.Cleanup(conn.Close)
	o := &observer{t: t, entries: make(chan struct{}, 1<<16)}
	if _, err = conn.Subscribe("acton.log.*", func(*nats.Msg) { o.entries <- struct{}{} }); err == nil {
		o.streams, err = jetstream.New(conn)
	}
	if err != nil || conn.Flush() != nil {
		t.Fatal(err)
	}
	return o
}

// after returns once a search has written so many more entries, or has ended.
func (o *observer) after(entries int, search *process) {
	for range entries {
		select {
		case <-o.entries:
		case <-search.ended:
			return
		case <-time.After(patience):
			o.t.Fatal("the search hangs")
		}
	}
}

func (o *observer) logs() (logs []*jetstream.StreamInfo) {
	eventually(o.t, "the server listed its streams", func() bool {
		ctx, cancel := context.WithTimeout(o.t.Context(), 5*time.Second)
		defer cancel()
		list := o.streams.ListStreams(ctx)
		logs = nil
		for info := range list.Info() {
			logs = append(logs, info)
		}
		return list.Err() == nil
	})
	return logs
}

func (o *observer) mustHaveNoLogs() {
	o.t.Helper()
	if logs := o.logs(); len(logs) > 0 {
		o.t.Errorf("the stream %s was left", logs[0].Config.Name)
	}
}
