//go:build linux

package main

import (
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"

	"acton/internal/host"
	"acton/internal/result"
)

func TestTheUsersGOMEMLIMITStays(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(math.MaxInt64))
	t.Setenv("GOMEMLIMIT", "100MiB")
	debug.SetMemoryLimit(100 << 20) // as the runtime would have at its start
	(&limitFlags{Limits: result.Limits{Memory: 1 << 30}}).claim()
	if got := debug.SetMemoryLimit(-1); got != 100<<20 {
		t.Errorf("--memory changed the limit to %d", got)
	}
	if got := (&limitFlags{}).claim().Memory; got != 100<<20 {
		t.Errorf("the default budget is %d", got)
	}
}

func TestACheckpointsFilesAreAsOpenAsTheUmaskAllows(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o002))
	folder := t.TempDir()
	acton("verify", "../../examples/bridge.act", "--checkpoint", folder)
	for _, name := range []string{"acton.lock", "acton.manifest"} {
		if info, err := os.Stat(filepath.Join(folder, name)); err != nil || info.Mode().Perm() != 0o664 {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}
}

func TestSpillingToATmpfsIsReported(t *testing.T) {
	if !host.InMemory("/dev/shm") || syscall.Access("/dev/shm", 2) != nil {
		t.Skip("there is no tmpfs to write to")
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	t.Setenv("TMPDIR", "/dev/shm")
	for states, warns := range map[string]bool{"1000": false, "500000": true} {
		got := acton("verify", "../../bench/chain.act", "--reduce", "none", "--step", "handler", "--memory", "64MiB", "--max-states", states)
		if strings.Contains(got.stdout, "/dev/shm, which is a tmpfs") != warns {
			t.Errorf("with %s states:\n%s", states, got.stdout)
		}
	}
}
