//go:build unix

package main

import (
	"crypto/ed25519"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// quick keeps a search small, but lets it reach the workers.
func quick(t *testing.T, url string, args ...string) *process {
	return verify(t, url, 1, append(args, "--max-states", "100000")...)
}

const quickEnd = "more than 100,000 states"

func (p *process) mustRefuse(reason string) {
	p.t.Helper()
	exit := p.exit()
	if said := p.stdout.String() + p.stderr.String(); exit != 2 || !strings.Contains(said, reason) || strings.Contains(said, "secret") {
		p.t.Errorf("%v exits with %d, and says %s", p.command.Args, exit, said)
	}
}

func TestAWrongTokenIsRefusedAndNoneIsPrinted(t *testing.T) {
	t.Parallel()
	server, url := serve(t, "--token", "right-secret")
	withToken := func(token string) string { return strings.Replace(url, "://", "://"+token+"@", 1) }
	quick(t, url).mustRefuse("Authorization Violation")
	quick(t, url, "--token", "wrong-secret").mustRefuse("Authorization Violation")
	quick(t, withToken("wrong-secret")).mustRefuse("Authorization Violation")
	quick(t, withToken("bad%secret")).mustRefuse("no valid URL")
	start(t, []string{"NATS_TOKEN=wrong-secret"}, "acton-cluster", "work", "--nats", url).mustRefuse("Authorization Violation")
	worker := startWorkers(t, withToken("right-secret"), 1)[0]
	quick(t, url, "--token", "right-secret").mustBeInconclusive(quickEnd)
	help := start(t, []string{"NATS_TOKEN=right-secret"}, "acton-cluster", "work", "--help")
	help.exit()
	for _, p := range []*process{server, worker, help} {
		if said := p.stdout.String() + p.stderr.String(); strings.Contains(said, "secret") {
			t.Errorf("%v says %s", p.command.Args, said)
		}
	}
}

// certificate writes one for 127.0.0.1 that signs itself, and returns the flags for a side that uses and trusts it.
func certificate(t *testing.T) []string {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageDigitalSignature,
	}
	signed, err := x509.CreateCertificate(nil, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	key, _ := x509.MarshalPKCS8PrivateKey(private)
	write := func(kind string, data []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		if err := os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: data}), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	path := write("CERTIFICATE", signed)
	return []string{"--tlsca", path, "--tlscert", path, "--tlskey", write("PRIVATE KEY", key)}
}

func TestTLSChecksBothSides(t *testing.T) {
	t.Parallel()
	trusted := certificate(t)
	_, url := serve(t, trusted...)
	startWorkers(t, url, 1, trusted...)
	quick(t, url, trusted...).mustBeInconclusive(quickEnd)
	quick(t, url, certificate(t)...).mustRefuse("certificate")
	// The server may close the connection before its alert is read, and that looks like no server.
	if anonymous := quick(t, url, trusted[0], trusted[1], "--cluster-wait", "2s"); anonymous.exit() != 2 {
		anonymous.mustBeInconclusive("no NATS server answered")
	}
}

func TestFlagsThatNeedEachOtherSaySo(t *testing.T) {
	t.Parallel()
	for flags, reason := range map[string]string{
		"--nodes 2": "needs --cluster", "--cluster local": "needs --nodes", "--cluster here --nodes 1": "must be local",
		"--cluster local --nodes 129": "128 at most", "--cluster local --nodes 1 --search dfs": "--search dfs",
	} {
		start(t, nil, "acton", append([]string{"verify", model}, strings.Fields(flags)...)...).mustRefuse(reason)
	}
}
