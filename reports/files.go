package reports

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"acton/internal/host"
	"acton/internal/record"
	"acton/reports/internal/draw"
	"acton/reports/internal/page"
)

func traceFormats() []string {
	return []string{"dot", "svg", "png", "pdf", "html", "json", "mmd", "txt"}
}

// formatOf picks one of the formats by a path's extension.
func formatOf(path string, formats []string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format == "gv" {
		format = "dot"
	}
	if !slices.Contains(formats, format) {
		return "", fmt.Errorf("cannot tell the format of %s: its name must end in one of .%s", path, strings.Join(formats, ", ."))
	}
	return format, nil
}

// CheckTracePath reports why SaveTrace would fail on a path, without a run to write.
func CheckTracePath(path string, inputs []string) error {
	format, err := formatOf(path, traceFormats())
	if err != nil {
		return err
	}
	if err := draw.Check(format); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return host.CheckOutput(path, inputs)
}

// SaveTrace writes a run in the format that the path's extension names. A picture is
// a card for each step, or with .seq before the extension a compact sequence diagram.
func SaveTrace(ctx context.Context, path string, r record.Record) error {
	format, err := formatOf(path, traceFormats())
	if err != nil {
		return err
	}
	return host.WriteOutput(path, r.Model.Sources, func(w io.Writer) error {
		switch format {
		case "html":
			return page.Report(w, shown(r))
		case "mmd":
			return draw.Sequence(w, shown(r))
		case "json":
			return writeJSON(w, r.File(), len(r.Trace.Steps))
		case "txt":
			p := NewPrinter(w, false)
			p.whole = true
			p.Trace(r)
			return p.Flush()
		}
		if strings.Contains(strings.ToLower(filepath.Base(path)), ".seq.") {
			return draw.Render(ctx, w, format, draw.Compact(shown(r)), draw.Slide)
		}
		return draw.Render(ctx, w, format, draw.Trace(shown(r)), draw.Screen)
	})
}
