package reports

import (
	"bufio"
	"context"
	"fmt"
	"strconv"
	"strings"

	"acton/internal/graph"
	"acton/internal/graph/statemap"
	"acton/internal/record"
	"acton/internal/trace"
)

type graphJSON struct {
	record.Header
	Complete    bool   `json:"complete"`
	Reason      string `json:"reason,omitempty"`
	States      int    `json:"states"`
	Transitions int    `json:"transitions"`
}

type actorJSON struct {
	Name      string            `json:"name"`
	Variables []record.Value    `json:"variables,omitempty"`
	Mailbox   *[]record.Message `json:"mailbox,omitempty"`
	Handling  string            `json:"handling,omitempty"`
	Line      int               `json:"line,omitempty"`
	Crashed   bool              `json:"crashed,omitempty"`
	Clock     int64             `json:"clock,omitempty"`
	Resumes   int64             `json:"resumes,omitempty"`
	WaitsFor  []string          `json:"waits_for,omitempty"`
}

type labelJSON struct {
	Actor   string       `json:"actor,omitempty"`
	Action  trace.Action `json:"action,omitempty"`
	Time    int64        `json:"time,omitempty"` // how much passes
	Handler string       `json:"handler,omitempty"`
	Message string       `json:"message,omitempty"`
	Resumed bool         `json:"resumed,omitempty"`
	Choices []int        `json:"choices,omitempty"`
	Output  string       `json:"output,omitempty"`
	Fault   *faultJSON   `json:"fault,omitempty"`
}

type faultJSON struct {
	Kind     trace.Kind `json:"kind"`
	Message  string     `json:"message,omitempty"`
	Property string     `json:"property,omitempty"`
	record.Place
}

// mostCached bounds the texts of actors that are kept for reuse.
const mostCached = 1 << 16

// graphWriter streams a graph with a node or an edge on each line. Millions of
// states are made of few different actors and labels, so each is encoded once.
type graphWriter struct {
	*statemap.Map
	w      *bufio.Writer
	first  bool // of a list
	line   []byte
	key    []byte
	actors map[string][]byte
	labels [][]byte
}

func writeGraphJSON(ctx context.Context, w *bufio.Writer, m *statemap.Map) error {
	g := &graphWriter{Map: m, w: w, actors: map[string][]byte{}, labels: make([][]byte, len(m.Labels))}
	gaps := m.Gaps()
	head := graphJSON{
		Header: record.NewHeader(m.Model), Complete: len(gaps) == 0, Reason: strings.Join(gaps, "; "),
		States: m.States, Transitions: len(m.Edges),
	}
	fmt.Fprintf(w, "{%s", members(head))
	g.begin("starts")
	if err := g.edges(nil, m.Starts); err != nil {
		return err
	}
	fmt.Fprint(w, "\n]")
	g.begin("nodes")
	if err := eachState(ctx, m, g.node); err != nil {
		return err
	}
	fmt.Fprint(w, "\n]")
	g.begin("edges")
	if err := eachState(ctx, m, func(state uint32) error { return g.edges(&state, m.Steps(state)) }); err != nil {
		return err
	}
	_, err := w.WriteString("\n]}\n")
	return err
}

// members encodes an object without its braces, so that more can be added to it.
func members(object any) []byte {
	data := marshal(object, "")
	return data[1 : len(data)-1]
}

func (g *graphWriter) begin(list string) {
	fmt.Fprintf(g.w, ",\n%q:[", list)
	g.first = true
}

// item starts the next line of a list.
func (g *graphWriter) item() []byte {
	if g.first {
		g.first = false
		return append(g.line[:0], "\n{"...)
	}
	return append(g.line[:0], ",\n{"...)
}

func (g *graphWriter) write(line []byte) error {
	line = append(line, '}')
	g.line = line // its room serves the next line
	_, err := g.w.Write(line)
	return err
}

func (g *graphWriter) node(state uint32) error {
	line, mark := strconv.AppendUint(append(g.item(), `"id":`...), uint64(state), 10), g.Marks[state]
	flag := func(m statemap.Mark, text string) {
		if mark&m != 0 {
			line = append(line, text...)
		}
	}
	flag(statemap.Initial, `,"initial":true`)
	flag(statemap.Stopped, `,"stopped":true`)
	flag(statemap.Cut, `,"cut":true`)
	if mark&statemap.Violating != 0 {
		kind, property := g.Violation(state)
		line = append(append(line, `,"violation":`...), marshal(faultJSON{Kind: kind, Property: property}, "")...)
	}
	if g.Merged != nil {
		line = strconv.AppendInt(append(line, `,"merged":`...), int64(g.Merged[state]), 10)
	}
	line = append(line, `,"actors":[`...)
	empty := len(line)
	for actor := range g.Actors(state) {
		if len(line) > empty {
			line = append(line, ',')
		}
		line = append(line, g.actor(actor)...)
	}
	return g.write(append(line, ']'))
}

func (g *graphWriter) actor(a statemap.Actor) []byte {
	g.key = a.AppendKey(g.key[:0])
	if text, ok := g.actors[string(g.key)]; ok {
		return text
	}
	actor := actorJSON{Name: a.Name(), Crashed: a.Crashed()}
	for _, v := range a.Values() {
		actor.Variables = append(actor.Variables, record.Value{Name: v.Name, Value: v.Value})
	}
	if a.Mailbox {
		actor.Mailbox = new(record.NewMailbox(a.State, a.Index))
	}
	if a.Handling {
		own := a.State[a.Index]
		actor.Handling, actor.Line, actor.Clock, actor.Resumes = own.Handling, own.Line, own.Clock, own.Resumes
		for _, w := range own.Waits {
			actor.WaitsFor = append(actor.WaitsFor, a.State[w.For].Name)
		}
	}
	if len(g.actors) == mostCached {
		clear(g.actors)
	}
	text := marshal(actor, "")
	g.actors[string(g.key)] = text
	return text
}

// edges writes the edges that leave a state, or the starts for nil.
func (g *graphWriter) edges(from *uint32, edges []graph.Edge) error {
	for _, e := range edges {
		line := g.item()
		if from != nil {
			line = append(strconv.AppendUint(append(line, `"from":`...), uint64(*from), 10), ',')
		}
		if line = append(line, `"to":`...); e.To == graph.Failed {
			line = append(line, "null"...)
		} else {
			line = strconv.AppendUint(line, uint64(e.To), 10)
		}
		if label := g.label(e); len(label) > 0 {
			line = append(append(line, ','), label...)
		}
		if err := g.write(line); err != nil {
			return err
		}
	}
	return nil
}

func (g *graphWriter) label(e graph.Edge) []byte {
	if text := g.labels[e.Label]; text != nil {
		return text
	}
	l := &g.Labels[e.Label]
	label := labelJSON{Action: l.Action, Time: l.Wait, Handler: l.Handler, Message: l.Message, Resumed: l.Resumed, Choices: g.Move(e).Choices, Output: l.Output}
	if l.Actor >= 0 {
		label.Actor = g.Model.Program.Name(l.Actor)
	}
	if f := l.Fault; f != nil {
		label.Fault = &faultJSON{Kind: f.Kind, Message: f.Message, Place: record.NewPlace(f.Place)}
	}
	g.labels[e.Label] = members(label)
	return g.labels[e.Label]
}
