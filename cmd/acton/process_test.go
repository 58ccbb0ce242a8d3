//go:build unix

package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"
)

const endless = `actor C(1) { knownactors { } actorvars { int n; }
    msghandler initial() { self.go(); }
    msghandler go() { n++; print(n); self.go(); } }
main { C c():(); }`

// process is acton on the endless model, in a folder that is also its place for temporary files.
func process(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	command := exec.CommandContext(t.Context(), "acton", append(args, "-")...)
	command.Dir, command.Stdin = t.TempDir(), strings.NewReader(endless)
	command.Env = append(os.Environ(), "TMPDIR="+command.Dir)
	return command
}

// firstLine starts a command and waits for a line on one of its pipes.
func firstLine(t *testing.T, command *exec.Cmd, open func() (io.ReadCloser, error)) (string, io.ReadCloser) {
	t.Helper()
	pipe, err := open()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(pipe).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return line, pipe
}

func TestASignalEndsASearchAsInconclusiveAndLeavesNoFile(t *testing.T) {
	for signal, reason := range map[syscall.Signal]string{syscall.SIGINT: "Ctrl-C", syscall.SIGTERM: "terminated"} {
		t.Run(reason, func(t *testing.T) {
			t.Parallel()
			var stdout strings.Builder
			command := process(t, "verify", "--invariant", "c.n != -1", "--json")
			command.Stdout = &stdout
			if line, _ := firstLine(t, command, command.StderrPipe); !strings.Contains(line, "states") {
				t.Errorf("the first progress is %q", line)
			}
			if err := command.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			err := command.Wait()
			got := decode(t, stdout.String())
			if command.ProcessState.ExitCode() != exitInconclusive || got.States == 0 || !strings.Contains(stdout.String(), reason) {
				t.Errorf("%v: %s", err, stdout.String())
			}
			if left, _ := filepath.Glob(filepath.Join(command.Dir, "*")); len(left) > 0 {
				t.Errorf("it leaves %v", left)
			}
		})
	}
}

func TestASignalWhileOutcomesAreWrittenLeavesOneWholeObject(t *testing.T) {
	command := process(t, "outcomes", "--json")
	command.Stdin = strings.NewReader(`actor C(1) { knownactors { } actorvars { int n; }
		msghandler initial() { self.go(); }
		msghandler go() { for (n = 0; n < 13; n++) print(?(0, 1)); } }
		main { C c():(); }`)
	pipe, err := command.StdoutPipe()
	if err := cmp.Or(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	// The list is far larger than a pipe, so the command waits in the middle of it.
	stdout := bufio.NewReader(pipe)
	_, err = stdout.Peek(1)
	if err := cmp.Or(err, command.Process.Signal(syscall.SIGINT)); err != nil {
		t.Fatal(err)
	}
	got := struct {
		Complete bool
		Reason   string
	}{Complete: true}
	if err := json.NewDecoder(stdout).Decode(&got); err != nil || got.Complete || got.Reason != "interrupted by Ctrl-C" {
		t.Errorf("%+v, %v", got, err)
	}
	if err := command.Wait(); command.ProcessState.ExitCode() != exitInconclusive {
		t.Error(err)
	}
}

func TestAClosedPipeEndsACommandQuietly(t *testing.T) {
	for _, args := range [][]string{{"run", "--steps", "0"}, {"graph", "--format", "dot"}} {
		var stderr strings.Builder
		command := process(t, args...)
		command.Stderr = &stderr
		_, pipe := firstLine(t, command, command.StdoutPipe)
		if err := pipe.Close(); err != nil {
			t.Fatal(err)
		}
		if err := command.Wait(); err != nil || stderr.Len() > 0 {
			t.Errorf("%v: %v, and on standard error: %s", args, err, stderr.String())
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestAReportThatCannotBeWrittenIsAnError(t *testing.T) {
	for _, name := range []string{"verify", "check", "graph", "run", "outcomes"} {
		var stderr strings.Builder
		args := []string{name, "../../examples/greetings_fixed.act"}
		if exit := execute(args, newConsole(nil, fullDisk{}, &stderr)); exit != exitBadInput || strings.Count(stderr.String(), "no space") != 1 {
			t.Errorf("%s exits with %d and says %q", name, exit, stderr.String())
		}
	}
}

// Each run is killed a little later than the last, so the kills fall on many different moments.
func TestASearchThatIsKilledAgainAndAgainEndsAsAnUnbrokenOne(t *testing.T) {
	type ending struct {
		States, Transitions int
		Violation           json.RawMessage
	}
	verify := func(ctx context.Context, more ...string) (e ending, err error) {
		args := []string{
			"verify", "../../bench/ledger22.act", "--reduce", "none", "--memory", "40MiB",
			"--invariant", "ledger.balance[7] < 14", "--trace", "none", "--json",
		}
		out, _ := exec.CommandContext(ctx, "acton", append(args, more...)...).Output() // a violation exits with 1
		err = json.Unmarshal(out, &e)
		return e, err
	}
	want, err := verify(t.Context())
	if err != nil || want.Violation == nil {
		t.Fatalf("the unbroken run gives %+v, %v", want, err)
	}
	folder := t.TempDir()
	for life := time.Millisecond; ; life += life/2 + 5*time.Millisecond {
		ctx, cancel := context.WithTimeout(t.Context(), life)
		got, err := verify(ctx, "--checkpoint", folder)
		killed := ctx.Err() != nil
		if cancel(); !killed {
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("after runs of up to %v: %d states and %d transitions, or another trace (%v)", life, got.States, got.Transitions, err)
			}
			return
		}
	}
}

func TestAnOutputThatIsStandardOutputKeepsWhatItHeld(t *testing.T) {
	if _, err := os.Stat("/dev/stdout"); err != nil {
		t.Skip("this system has no /dev/stdout")
	}
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := log.WriteString("earlier\n"); err != nil {
		t.Fatal(err)
	}
	graph := exec.CommandContext(t.Context(), "acton", "graph", "../../examples/bridge.act", "--format", "aut", "-o", "/dev/stdout")
	graph.Stdout = log
	if err := errors.Join(graph.Run(), log.Close()); err != nil {
		t.Fatal(err)
	}
	if text, err := os.ReadFile(path); err != nil || !strings.HasPrefix(string(text), "earlier\ndes (") {
		t.Errorf("the file holds %.40q (%v)", text, err)
	}
}
