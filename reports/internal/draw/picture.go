package draw

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/graph/statemap"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// What one state of a picture shows at most.
const (
	stateActors = 12
	stateItems  = 8
	stateValue  = 32
	stateText   = 44 // the columns of an actor's lines
)

// parallelArrows is the most arrows of one actor between two states. More would draw them as a strip.
const parallelArrows = 6

// Picture is the part of a state graph that is drawn, in words. Graphviz and Mermaid both draw from it.
type Picture struct {
	Title, Caption string
	States         []State
	Faults         []*trace.Fault
	Arrows         []Arrow
	// Capped says that the picture's own limits left something out.
	Capped bool
}

// State is one node.
type State struct {
	Number uint32
	Mark   statemap.Mark
	Title  string
	Actors []ActorLines
}

// ActorLines is what a node shows of one actor.
type ActorLines struct {
	Actor int // -1 for a remark
	Name  string
	Lines []string
}

// Arrow is one step, or in a collapsed graph all of an actor's steps between two nodes.
type Arrow struct {
	From, To uint32 // To indexes Picture.Faults if Fails
	Fails    bool
	Actor    int
	Fault    bool // one that the flags allow, such as a lost message
	Lines    []string
	more     int // how many parallel steps it also stands for
}

// NewPicture takes the first states of a map, breadth-first, and at most so many arrows.
func NewPicture(m *statemap.Map, states, arrows int) *Picture {
	b := pictureBuilder{Map: m, faults: map[string]uint32{}, tell: words.Teller{Time: m.Model.Settings.Time, Value: stateValue, Items: stateItems}}
	reached := make([]bool, min(m.States, states))
	for _, e := range m.Starts {
		if e.To == graph.Failed && len(b.picture.Faults) < states {
			b.fault(m.Labels[e.Label].Fault)
		} else if int64(e.To) < int64(len(reached)) {
			reached[e.To] = true
		} else {
			b.picture.Capped = true
		}
	}
	for s := range uint32(len(reached)) {
		if !reached[s] {
			continue
		}
		mark, first := m.Marks[s], len(b.picture.Arrows)
		for _, e := range m.Steps(s) {
			switch fails := e.To == graph.Failed; {
			case m.Merged != nil && e.To == s: // a step that changes nothing in view
			case len(b.picture.Arrows) >= arrows, !fails && int(e.To) >= len(reached):
				mark, b.picture.Capped = mark|statemap.Cut, true
			default:
				b.arrow(s, e, first)
				if !fails {
					reached[e.To] = true
				}
			}
		}
		b.state(s, mark)
	}
	b.picture.Title, b.picture.Caption = words.Clip(filepath.Base(m.Model.Program.File.Name), 60), b.caption()
	return &b.picture
}

type pictureBuilder struct {
	*statemap.Map
	picture Picture
	faults  map[string]uint32
	tell    words.Teller
}

func (b *pictureBuilder) caption() string {
	size := words.Count(b.States, "state") + ", " + words.Count(len(b.Edges), "transition")
	if b.Merged != nil {
		all := 0
		for _, n := range b.Merged {
			all += n
		}
		size = words.Count(all, "state") + " collapsed into " + words.Number(b.States)
	}
	whole := len(b.Gaps()) == 0
	if !whole {
		size = "at least " + size
	}
	if b.picture.Capped || !whole {
		size += "; " + words.Number(len(b.picture.States)) + " are drawn, and dashed ones have more steps"
	}
	if b.Model.Settings.Time != "" {
		size += "; times count from each state's own now"
	}
	return size + "; " + words.World(b.Model.Settings)
}

// fault gives all steps that fail in one way one node.
func (b *pictureBuilder) fault(f *trace.Fault) uint32 {
	key := fmt.Sprint(f.Place.Line, f.Message)
	if _, ok := b.faults[key]; !ok {
		b.faults[key], b.picture.Faults = uint32(len(b.picture.Faults)), append(b.picture.Faults, f)
	}
	return b.faults[key]
}

// arrow adds an edge of the state whose arrows start at an index.
func (b *pictureBuilder) arrow(from uint32, e graph.Edge, first int) {
	label := &b.Labels[e.Label]
	a := Arrow{From: from, To: e.To, Fails: e.To == graph.Failed, Actor: label.Actor, Fault: label.Action.IsFault()}
	if a.Fails {
		a.To = b.fault(label.Fault)
	}
	name := words.Clip(words.Move(b.Model.Program, label), 2*stateValue)
	own := b.picture.Arrows[first:]
	var parallel []*Arrow
	for i, o := range own {
		if o.To == a.To && o.Fails == a.Fails && o.Actor == a.Actor && o.Fault == a.Fault {
			parallel = append(parallel, &own[i])
		}
	}
	if len(parallel) == parallelArrows {
		last := parallel[parallelArrows-1]
		last.more++
		last.Lines = []string{last.Lines[0], "and " + words.Count(last.more, "more step")}
		return
	}
	if len(parallel) > 0 && b.Merged != nil {
		if lines := &parallel[0].Lines; len(*lines) == 4 {
			*lines = append(*lines, "and others")
		} else if len(*lines) < 4 && !slices.Contains(*lines, name) {
			*lines = append(*lines, name)
		}
		return
	}
	a.Lines = []string{name}
	if label.Output != "" && b.Merged == nil {
		a.Lines = append(a.Lines, `"`+words.Clip(strings.TrimSuffix(label.Output, "\n"), stateValue)+`"`)
	}
	b.picture.Arrows = append(b.picture.Arrows, a)
}

func (b *pictureBuilder) state(s uint32, mark statemap.Mark) {
	notes := []string{fmt.Sprint(s)}
	if b.Merged != nil {
		notes[0] = words.Count(b.Merged[s], "state")
	}
	if mark&statemap.Initial != 0 {
		notes = append(notes, "start")
	}
	if mark&statemap.Violating != 0 {
		if kind, property := b.Violation(s); property == "" {
			notes = append(notes, string(kind))
		} else {
			notes = append(notes, words.Clip(property, stateValue)+" fails")
		}
	} else if mark&statemap.Stopped != 0 {
		notes = append(notes, "stop")
	}
	if mark&statemap.Cut != 0 {
		notes = append(notes, "cut here")
	}
	state := State{Number: s, Mark: mark, Title: strings.Join(notes, " · ")}
	for actor := range b.Actors(s) {
		lines := b.actorLines(actor)
		if len(lines) > 0 && len(state.Actors) == stateActors {
			state.Actors = append(state.Actors, ActorLines{Actor: -1, Lines: []string{"and more: --show picks"}})
			break
		} else if len(lines) > 0 {
			state.Actors = append(state.Actors, ActorLines{Actor: actor.Number, Name: words.Clip(actor.Name(), stateValue), Lines: lines})
		}
	}
	b.picture.States = append(b.picture.States, state)
}

func (b *pictureBuilder) actorLines(a statemap.Actor) []string {
	var values []string
	for _, v := range a.Values() {
		values = append(values, b.tell.Variable(v))
	}
	lines := words.Wrap(words.First(values, stateItems), ", ", stateText)
	if a.Handling && a.State[a.Index].Handling != "" {
		lines = append(lines, b.tell.Position(a.State[a.Index]))
	}
	if a.Handling || a.Crashed() {
		lines = append(lines, b.tell.Status(a.State, a.Index)...)
	}
	if a.Mailbox {
		if waiting := words.First(b.tell.Mailbox(a.State, a.Index), stateItems); len(waiting) > 0 {
			waiting[0] = "[" + waiting[0]
			waiting[len(waiting)-1] += "]"
			lines = append(lines, words.List(waiting, stateText)...)
		}
	}
	// That a made actor exists is news in itself.
	if len(lines) == 0 && ir.IsMade(a.Number) {
		return []string{"exists"}
	}
	return lines
}
