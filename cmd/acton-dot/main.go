// Command acton-dot turns DOT on standard input into SVG on standard output.
//
// It holds Graphviz as WebAssembly, and acton runs it on machines without dot. It
// is a program of its own because compiling that code at start-up takes far longer
// than verifying a small model.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/goccy/go-graphviz"
)

func main() {
	if len(os.Args) > 1 {
		fmt.Fprintln(os.Stderr, "acton-dot turns DOT into SVG without Graphviz, and takes no arguments.\n\nExample:\n  acton-dot < bridge.trace.dot > bridge.svg")
		if os.Args[1] != "--help" && os.Args[1] != "-h" {
			os.Exit(2)
		}
		return
	}
	if err := render(context.Background(), os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "acton-dot:", err)
		os.Exit(2)
	}
}

func render(ctx context.Context, in io.Reader, out io.Writer) error {
	text, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	graph, err := graphviz.ParseBytes(text)
	if err != nil {
		return err
	}
	if graph == nil {
		return errors.New("standard input holds no graph")
	}
	engine, err := graphviz.New(ctx)
	if err != nil {
		return err
	}
	return errors.Join(engine.Render(ctx, graph, graphviz.SVG, out), graph.Close(), engine.Close())
}
