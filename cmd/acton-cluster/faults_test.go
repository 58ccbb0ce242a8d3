//go:build unix

package main

import (
	"flag"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

var moments = flag.Int("moments", 3, "at how many moments a worker is killed")

// With three workers the model writes more than this many entries, and the first few are the coordinator's.
const (
	entries = 45
	early   = 8
)

func TestALocalClusterLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	temporary := t.TempDir()
	search := start(t, []string{"TMPDIR=" + temporary}, "acton", "verify", model, "--step", "handler", "--reduce", "none", "--json", "--cluster", "local", "--nodes", "3")
	a := search.mustBeExact()
	if left, _ := os.ReadDir(temporary); len(left) > 0 || a.Nodes != 3 {
		t.Errorf("%d nodes left %v", a.Nodes, left)
	}
}

func TestAKilledWorkerCostsNoState(t *testing.T) {
	t.Parallel()
	for moment := range *moments {
		t.Run(strconv.Itoa(moment), func(t *testing.T) {
			t.Parallel()
			_, url := serve(t)
			o, workers := observe(t, url), startWorkers(t, url, 3)
			search := verify(t, url, 3)
			o.after(1+moment*entries/(*moments), search)
			workers[0].kill()
			a := search.mustBeExact()
			if moment == 0 && int64(workers[1].held()+workers[2].held()) < a.States {
				t.Errorf("the others did not take over")
			}
			o.mustHaveNoLogs()
		})
	}
}

func TestAWorkerThatWakesLateChangesNoCount(t *testing.T) {
	t.Parallel()
	_, url := serve(t)
	o, workers := observe(t, url), startWorkers(t, url, 3)
	search := verify(t, url, 3)
	o.after(early, search)
	workers[0].signal(syscall.SIGSTOP)
	o.after(12, search) // more than one layer has, so the others have taken over
	workers[0].signal(syscall.SIGCONT)
	search.mustBeExact()
	// It serves the next search as if nothing had happened.
	verify(t, url, 3, "--cluster-wait", "2m").mustBeExact()
}

func TestAServerMayRestart(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	server, url := serve(t, "--dir", folder)
	o := observe(t, url)
	startWorkers(t, url, 2)
	search := verify(t, url, 2, "--cluster-wait", "40s")
	o.after(early, search)
	server.kill()
	serve(t, "--dir", folder, "--addr", strings.TrimPrefix(url, "nats://"))
	search.mustBeExact()
	o.mustHaveNoLogs()
}

func TestWithoutWorkersOrServerTheResultIsInconclusive(t *testing.T) {
	t.Parallel()
	server, url := serve(t)
	verify(t, url, 1, "--cluster-wait", "1s").mustBeInconclusive("0 of the 1 workers")
	o, workers := observe(t, url), startWorkers(t, url, 1)
	search := verify(t, url, 1, "--cluster-wait", "10s")
	o.after(1, search)
	workers[0].kill()
	search.mustBeInconclusive("no worker is left")
	o.mustHaveNoLogs()
	// A stopped server keeps its port, so no other can take that meanwhile.
	server.signal(syscall.SIGSTOP)
	verify(t, url, 1, "--cluster-wait", "1s").mustBeInconclusive("no NATS server answered")
}

func TestAKilledCoordinatorResumes(t *testing.T) {
	t.Parallel()
	_, url := serve(t)
	o, folder := observe(t, url), t.TempDir()
	startWorkers(t, url, 2)
	search := verify(t, url, 2, "--checkpoint", folder)
	o.after(early, search)
	search.kill()
	if logs := o.logs(); len(logs) != 1 {
		t.Fatalf("%d logs were kept", len(logs))
	}
	if !verify(t, url, 2, "--checkpoint", folder, "--cluster-wait", "2m").mustBeExact().Resumed {
		t.Error("it started again")
	}
	o.mustHaveNoLogs()

	search = verify(t, url, 2)
	for len(o.entries) > 0 {
		<-o.entries
	}
	o.after(early, search)
	search.kill()
	o.mustHaveNoLogs() // without a checkpoint nothing could use it
}

func TestAFullStoreIsInconclusive(t *testing.T) {
	t.Parallel()
	_, url := serve(t, "--disk", "1MB")
	o := observe(t, url)
	startWorkers(t, url, 2)
	verify(t, url, 2).mustBeInconclusive("log in JetStream failed")
	o.mustHaveNoLogs()
}

func TestTwoSearchesShareAServer(t *testing.T) {
	t.Parallel()
	_, url := serve(t)
	startWorkers(t, url, 4)
	one, other := verify(t, url, 2, "--cluster-wait", "2m"), verify(t, url, 2, "--cluster-wait", "2m", "--max-states", "300000")
	one.mustBeExact()
	other.mustBeInconclusive("more than 300,000 states")
}

// serverConfig, in the environment, makes the test binary a NATS server with that file of settings.
const serverConfig = "ACTON_TEST_SERVER"

func runConfiguredServer(path string) {
	options, err := server.ProcessConfigFile(path)
	if err != nil {
		panic(err)
	}
	s, err := server.NewServer(options)
	if err != nil {
		panic(err)
	}
	s.Start()
	select {}
}

func freeAddresses(t *testing.T, n int) (addresses []string) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = listener.Close() }()
		addresses = append(addresses, listener.Addr().String())
	}
	return addresses
}

// It is not parallel, so that no other test takes the ports that it has found free.
func TestANATSClusterMayLoseAServer(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	addresses := freeAddresses(t, 6)
	var servers []*process
	for i := range 3 {
		folder := t.TempDir()
		config := fmt.Sprintf("server_name: %q\nlisten: %q\njetstream {store_dir: %q}\ncluster {name: test, listen: %q, routes: [\"nats://%s\"]}\n",
			strconv.Itoa(i), addresses[i], folder, addresses[3+i], strings.Join(addresses[3:], `", "nats://`))
		if err := os.WriteFile(filepath.Join(folder, "config"), []byte(config), 0o666); err != nil {
			t.Fatal(err)
		}
		servers = append(servers, start(t, []string{serverConfig + "=" + filepath.Join(folder, "config")}, self))
	}
	url := "nats://" + strings.Join(addresses[:3], ",nats://")
	o := observe(t, url)
	eventually(t, "all three servers took a stream", func() bool {
		_, err := o.streams.CreateStream(t.Context(), jetstream.StreamConfig{Name: "trial", Replicas: 3})
		return err == nil && o.streams.DeleteStream(t.Context(), "trial") == nil
	})
	workers := slices.Concat(startWorkers(t, "nats://"+addresses[0], 1), startWorkers(t, "nats://"+addresses[1], 1), startWorkers(t, "nats://"+addresses[2], 1))
	search := verify(t, url, 3, "--cluster-wait", "1m")
	o.after(early, search)
	workers[0].signal(syscall.SIGSTOP) // which holds the search while the leader is found
	log := o.logs()[0]
	leader, err := strconv.Atoi(log.Cluster.Leader)
	if err != nil || log.Config.Replicas != 3 {
		t.Fatalf("the log has %d replicas, and the leader %q", log.Config.Replicas, log.Cluster.Leader)
	}
	servers[leader].kill()
	workers[0].kill() // so that the others must read from the servers that are left
	search.mustBeExact()
}

func TestAModelLargerThanAMessageReachesTheWorkers(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "large.act")
	text, err := os.ReadFile(model)
	if err == nil {
		err = os.WriteFile(path, append(text, strings.Repeat("// a long comment\n", 70_000)...), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	start(t, nil, "acton", "verify", path, "--step", "handler", "--reduce", "none", "--json", "--cluster", "local", "--nodes", "1").mustBeExact()
}
