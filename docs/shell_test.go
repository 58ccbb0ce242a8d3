package docs

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"mvdan.cc/sh/v3/interp"
	"mvdan.cc/sh/v3/syntax"
)

// shell runs a page's commands. It is written in Go, so it is the same on every system.
type shell struct{ binary, dir string }

func newShell(t *testing.T, binary string) shell {
	t.Helper()
	s := shell{binary: binary, dir: t.TempDir()}
	for _, folder := range []string{"examples", "bench"} {
		if err := os.CopyFS(filepath.Join(s.dir, folder), os.DirFS(filepath.Join("..", folder))); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

var needsGraphviz = regexp.MustCompile(`\b(png|pdf)\b`)

func (s shell) perform(t *testing.T, it item) error {
	if it.file != "" {
		return os.WriteFile(filepath.Join(s.dir, it.file), []byte(it.text), 0o600)
	}
	if needsGraphviz.MatchString(it.command) && !hasGraphviz() {
		t.Logf("line %d is skipped, because it needs Graphviz", it.line)
		return nil
	}
	script, err := syntax.NewParser().Parse(strings.NewReader(it.command), "")
	if err != nil {
		return err
	}
	var out output
	runner, err := interp.New(interp.Dir(s.dir), interp.StdIO(nil, &out, &out),
		interp.ExecHandlers(func(next interp.ExecHandlerFunc) interp.ExecHandlerFunc { return s.handler(it, next) }))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var status interp.ExitStatus
	if err := runner.Run(ctx, script); err != nil && !errors.As(err, &status) {
		return fmt.Errorf("%s: %w", it.command, err)
	}
	if it.slow {
		it.exit, it.text = 0, ""
	}
	if got := out.text.String(); int(status) != it.exit || !matches(it.text, got) {
		return fmt.Errorf("%s\nthe page shows, with exit code %d:\n%s\nbut it gave, with exit code %d:\n%s", it.command, it.exit, it.text, int(status), got)
	}
	return nil
}

// handler puts the binary under test in place of acton, however the page spells it.
func (s shell) handler(it item, next interp.ExecHandlerFunc) interp.ExecHandlerFunc {
	return func(ctx context.Context, args []string) error {
		switch {
		case args[0] == "acton" || args[0] == "./acton":
			args = args[1:]
		case len(args) >= 3 && slices.Equal(args[:3], []string{"go", "run", "./cmd/acton"}):
			args = args[3:]
		default:
			return next(ctx, args)
		}
		if it.slow {
			if err := s.modelsExist(args); err != nil {
				return err
			}
			args = append(args, "--help") // cobra checks the flags first
		} else if slices.Contains(args, "explore") && !slices.Contains(args, "--help") && it.exit == 0 {
			return s.explore(ctx, args)
		}
		return next(ctx, append([]string{s.binary}, args...))
	}
}

func (s shell) modelsExist(args []string) error {
	for _, arg := range args {
		if slices.Contains([]string{".act", ".atk", ".rebeca"}, filepath.Ext(arg)) {
			if _, err := os.Stat(filepath.Join(s.dir, arg)); err != nil {
				return err
			}
		}
	}
	return nil
}

var address = regexp.MustCompile(`http://\S+`)

// explore starts the server on a free loopback port, checks that it can show the model, and stops it.
func (s shell) explore(ctx context.Context, args []string) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	server := exec.CommandContext(ctx, s.binary, append(args, "--addr", "127.0.0.1:0")...)
	server.Dir = s.dir
	stdout, err := server.StdoutPipe()
	if err != nil {
		return err
	}
	server.Stderr = server.Stdout
	if err := server.Start(); err != nil {
		return err
	}
	defer func() {
		stop()
		_ = server.Wait() // it was killed
	}()
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	fmt.Fprint(interp.HandlerCtx(ctx).Stdout, line)
	url := address.FindString(line)
	if url == "" {
		return fmt.Errorf("no address in %q", line)
	}
	response, err := http.Post(url+"api/scene", "application/json", strings.NewReader("{}"))
	if err != nil {
		return err
	}
	body, err := io.ReadAll(response.Body)
	if !strings.Contains(string(body), `"scene":`) {
		err = fmt.Errorf("the page would show no model: %s", body)
	}
	return errors.Join(err, response.Body.Close())
}

// output gathers both streams of a pipeline.
type output struct {
	mutex sync.Mutex
	text  strings.Builder
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.Write(data)
}
