package main

import (
	"bufio"
	"context"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"acton/jobs"
)

func TestExploreServesOnLoopbackUntilItIsStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	said, stdout := io.Pipe()
	done := make(chan error)
	go func() {
		err := explore(ctx, newConsole(nil, stdout, io.Discard), jobs.LoadOptions{Path: "../../examples/bridge.act"}, ":0")
		stdout.CloseWithError(err)
		done <- err
	}()
	line, err := bufio.NewReader(said).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	url := strings.Fields(line)[3]
	if !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("it says %q", line)
	}
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	if err := response.Body.Close(); err != nil || response.StatusCode != http.StatusOK {
		t.Errorf("status %d, %v", response.StatusCode, err)
	}
	stop()
	if err := <-done; err != nil {
		t.Error(err)
	}
}

func TestExploreRefusesWhatItCannotServe(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = taken.Close() }()
	for want, args := range map[string][]string{
		"cannot read missing.act": {"missing.act"},
		"is not HOST:PORT":        {"../../examples/bridge.act", "--addr", "9000"},
		"cannot serve the page":   {"../../examples/bridge.act", "--addr", taken.Addr().String()},
		"stdin:1:1: error":        {"-", "--lang", "acton"},
	} {
		var stderr strings.Builder
		code := execute(append([]string{"explore"}, args...), newConsole(strings.NewReader("}"), io.Discard, &stderr))
		if code != exitBadInput || !strings.Contains(stderr.String(), want) {
			t.Errorf("%v: exit code %d, %s", args, code, &stderr)
		}
	}
}

func TestExploreWarnsOfAnAddressThatOthersCanReach(t *testing.T) {
	if url, warning := announce(&net.TCPAddr{IP: net.IPv4zero, Port: 80}); url != "http://127.0.0.1:80/" || warning == "" {
		t.Errorf("%s, %q", url, warning)
	}
	if url, warning := announce(&net.TCPAddr{IP: net.IPv6loopback, Port: 80}); url != "http://[::1]:80/" || warning != "" {
		t.Errorf("%s, %q", url, warning)
	}
}
