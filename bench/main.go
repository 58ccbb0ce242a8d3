// Command bench measures acton, beside SPIN and Rumur, and prints Markdown tables.
//
// The programs of one comparison take turns, so that a change in the machine's load
// falls on all of them, and each keeps its best run. Every run's verdict and counts
// are checked against the model's header: a fast wrong answer stops the benchmark.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

// bench is one run of the benchmark.
type bench struct {
	ctx      context.Context
	out, log io.Writer
	root     string // of the module
	scratch  string
	acton    string
	runs     int
	only     *regexp.Regexp
	limit    time.Duration
}

type part struct {
	name string
	run  func(*bench) error
}

func allParts() []part {
	return []part{
		{"peers", (*bench).peers},
		{"search", (*bench).search},
		{"scale", (*bench).scale},
		{"bridge", (*bench).bridge},
		{"ltl", (*bench).ltl},
		{"heavy", (*bench).heavy},
		{"machine", (*bench).machine},
		{"timed", (*bench).timed},
		{"unlucky", (*bench).unlucky},
		{"reductions", (*bench).reductions},
		{"send", (*bench).send},
		{"cluster", (*bench).cluster},
	}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out, log io.Writer) error {
	b := &bench{ctx: ctx, out: out, log: log}
	parts, err := b.configure(args)
	if err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "acton-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()
	if err := b.build(); err != nil {
		return err
	}
	fmt.Fprintf(out, "%s, %d cores, %s/%s, %s. Each time is the best of %d.\n",
		processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), b.runs)
	for _, p := range parts {
		if err := p.run(b); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) configure(args []string) ([]part, error) {
	all := allParts()
	var names []string
	for _, p := range all {
		names = append(names, p.name)
	}
	flags := flag.NewFlagSet("go run ./bench", flag.ContinueOnError)
	flags.SetOutput(b.log)
	chosen := flags.String("parts", strings.Join(names, ","), "the parts to run")
	pattern := flags.String("models", "", "in tables of models, keep those whose names match this `regexp`")
	flags.StringVar(&b.acton, "acton", "", "measure this `binary` instead of building one")
	flags.IntVar(&b.runs, "runs", 3, "how many times to run each program")
	flags.DurationVar(&b.limit, "limit", time.Minute, "how long a search may take in the tables of reductions")
	err := flags.Parse(args)
	switch {
	case err != nil:
		return nil, err
	case flags.NArg() > 0:
		return nil, fmt.Errorf("unexpected argument %q: choose with -parts and -models", flags.Arg(0))
	case b.runs < 1:
		return nil, errors.New("-runs must be at least 1")
	}
	if b.only, err = regexp.Compile(*pattern); err != nil {
		return nil, fmt.Errorf("-models: %w", err)
	}
	var parts []part
	for name := range strings.SplitSeq(*chosen, ",") {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("there is no part %q: choose among %s", name, strings.Join(names, ", "))
		}
		parts = append(parts, all[i])
	}
	return parts, nil
}

// build finds the module, and builds acton as a release does.
func (b *bench) build() error {
	root, _, err := b.execute(".", "go", "list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return err
	}
	b.root = strings.TrimSpace(root)
	if b.acton != "" {
		b.acton, err = filepath.Abs(b.acton)
		return err
	}
	b.acton = filepath.Join(b.scratch, "acton.exe")
	_, _, err = b.execute(b.root, "go", "build", "-trimpath", "-o", b.acton, "./cmd/acton")
	return err
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if name := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); name != nil {
		return string(name[1])
	}
	return "An unknown processor"
}
