package reports

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"acton/internal/graph/statemap"
	"acton/reports/internal/draw"
	"acton/reports/internal/words"
)

// pictureStates is the most states in a picture, unless more are asked for. Graphviz lays that out in seconds.
const pictureStates = 300

// GraphFile says how a state graph is written.
type GraphFile struct {
	Format string // empty to go by Path, or DOT if that is empty too
	Path   string
	Cap    int // the most states in a picture, or 0 for the default
}

// GraphFormats lists the formats of a state graph.
func GraphFormats() []string { return []string{"dot", "svg", "png", "pdf", "mmd", "json", "aut"} }

// Settle fills in the format, and reports whether this machine can write it.
func (f *GraphFile) Settle() (err error) {
	if f.Format == "" && f.Path == "" {
		f.Format = "dot"
	} else if f.Format == "" {
		if f.Format, err = formatOf(f.Path, GraphFormats()); err != nil {
			return fmt.Errorf("%w, or --format must name it", err)
		}
	}
	return draw.Check(f.Format)
}

// States returns the most states that the file shows, or 0 if it takes any number.
func (f *GraphFile) States() int {
	switch {
	case f.Format == "json" || f.Format == "aut":
		return 0
	case f.Cap > 0:
		return f.Cap
	}
	return pictureStates
}

// Write writes a graph. If a picture leaves a part out, the note says so and how to get more.
func (f *GraphFile) Write(ctx context.Context, w io.Writer, m *statemap.Map) (note string, err error) {
	if f.States() == 0 {
		buffer, write := bufio.NewWriterSize(w, 64<<10), writeGraphJSON
		if f.Format == "aut" {
			write = writeAldebaran
		}
		if err := write(ctx, buffer, m); err != nil {
			return "", err
		}
		return "", buffer.Flush()
	}
	var picture *draw.Picture
	if f.Format == "mmd" {
		picture = f.forMermaid(m)
		_, err = io.WriteString(w, picture.Mermaid())
	} else {
		picture = f.picture(m, f.States())
		err = draw.Render(ctx, w, f.Format, picture.Graphviz(), draw.Screen)
	}
	if picture.Capped {
		all := words.Count(m.States, "state")
		if len(m.Gaps()) > 0 {
			all = "at least " + all
		}
		note = fmt.Sprintf("The picture is cut: it shows %s of %s, and dashed ones have more steps.\n"+
			"--max-nodes N raises the cap; --collapse with --show merges states; .json and .aut hold every state.",
			words.Number(len(picture.States)), all)
	}
	return note, err
}

// picture bounds arrows too, because they are what makes a layout slow.
func (f *GraphFile) picture(m *statemap.Map, states int) *draw.Picture {
	if f.Cap > 0 {
		return draw.NewPicture(m, states, len(m.Edges))
	}
	return draw.NewPicture(m, states, 3*states)
}

// forMermaid keeps within Mermaid's own limits, past which it draws an error, unless a cap was given.
func (f *GraphFile) forMermaid(m *statemap.Map) *draw.Picture {
	for states := f.States(); ; states = states * 9 / 10 {
		picture := f.picture(m, states)
		if f.Cap > 0 || states <= 1 || len(picture.Arrows) <= draw.MermaidArrows && len(picture.Mermaid()) <= draw.MermaidBytes {
			return picture
		}
	}
}

// eachState visits states until the context ends or a write fails.
func eachState(ctx context.Context, m *statemap.Map, visit func(state uint32) error) error {
	for state := range uint32(m.States) {
		if state%1024 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := visit(state); err != nil {
			return err
		}
	}
	return nil
}
