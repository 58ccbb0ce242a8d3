// Package draw makes the pictures of traces and state graphs, for Graphviz and for Mermaid.
//
// Every label that holds a model's text is an HTML-like label built by the helpers
// in label.go, or for Mermaid goes through escape.go. Pictures stay small
// enough to read: they leave out steps, actors and values, and say that they do.
// The same input always gives the same DOT.
package draw

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/emicklei/dot"
)

const (
	helper     = "acton-dot"
	mostPixels = 4800 // on a side
)

// Resolution is how many pixels a PNG has to the inch.
type Resolution int

// The resolutions.
const (
	Screen Resolution = 96
	Slide  Resolution = 192 // a small picture is enlarged there
)

// Check reports whether a format needs a program that is not installed.
func Check(format string) error {
	if format != "svg" && format != "png" && format != "pdf" {
		return nil
	}
	_, err := renderer(format, Screen)
	return err
}

// Render writes a picture as dot, svg, png or pdf.
func Render(ctx context.Context, w io.Writer, format string, g *dot.Graph, resolution Resolution) error {
	text := g.String() // Graph.Write would hide an error
	if format == "dot" {
		_, err := io.WriteString(w, text)
		return err
	}
	argv, err := renderer(format, resolution)
	if err != nil {
		return err
	}
	var picture, complaints bytes.Buffer
	command := exec.CommandContext(ctx, argv[0], argv[1:]...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(text), &picture, &complaints
	if err := command.Run(); ctx.Err() != nil {
		return context.Cause(ctx)
	} else if err != nil || picture.Len() == 0 {
		return fmt.Errorf("%s drew no picture (%s): %s", filepath.Base(argv[0]), command.ProcessState, bytes.TrimSpace(complaints.Bytes()))
	}
	_, err = w.Write(picture.Bytes())
	return err
}

// renderer returns the command that turns DOT on its standard input into a format.
func renderer(format string, resolution Resolution) ([]string, error) {
	if path, err := exec.LookPath("dot"); err == nil {
		return append([]string{path, "-T" + format}, sizeLimit(format, resolution)...), nil
	}
	if format != "svg" {
		return nil, fmt.Errorf("%s needs Graphviz, and its program dot is not on PATH: install it (https://graphviz.org/download), or ask for .svg", strings.ToUpper(format))
	}
	self, _ := os.Executable() // without it, PATH is still searched
	if resolved, err := filepath.EvalSymlinks(self); err == nil {
		self = resolved
	}
	for _, name := range []string{filepath.Join(filepath.Dir(self), helper), helper} {
		if path, err := exec.LookPath(name); err == nil {
			return []string{path}, nil
		}
	}
	if argv := fromSource(self); argv != nil {
		return argv, nil
	}
	return nil, errors.New("SVG needs Graphviz's dot on PATH, or acton-dot beside acton or on PATH: " +
		"install Graphviz, or run 'go install ./cmd/...' in acton's source folder")
}

// sizeLimit returns the arguments that scale a large picture down, in inches, to what viewers open.
// A PDF's page may not pass 200 inches.
func sizeLimit(format string, resolution Resolution) []string {
	switch format {
	case "png":
		return []string{fmt.Sprintf("-Gdpi=%d", resolution), fmt.Sprintf("-Gsize=%d", mostPixels/resolution)}
	case "pdf":
		return []string{"-Gsize=190,190"}
	}
	return nil
}

// fromSource serves "go run ./cmd/acton", which builds into Go's cache and has the helper's source at hand.
func fromSource(self string) []string {
	info, ok := debug.ReadBuildInfo()
	if !ok || !strings.HasSuffix(info.Path, "/cmd/acton") {
		return nil
	}
	cached := strings.Contains(self, "go-build") || strings.HasSuffix(filepath.Dir(self), "-d")
	path, err := exec.LookPath("go")
	if err != nil || !cached {
		return nil
	}
	return []string{path, "run", info.Main.Path + "/cmd/" + helper}
}
