package local

import (
	"encoding/binary"
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/vm"
)

// Label is a label and its number.
type Label struct {
	graph.Label
	Likeness uint64 // as InternLabel was given
	id       uint32
}

// Label returns the number of the label of x's outcome in a model that is not general, if the store keeps labels.
func (s *Stepper) Label(x *vm.Exec, actor int, frame []ir.Value, head *Message) uint32 {
	if s.Detail == space.NoLabels {
		return 0
	}
	label := s.NewLabel(&s.Actors[actor], frame, head)
	label.Output, label.Choices = Output(x.Prints), AppendChoices(s.choices[:0], s.Actors[actor].Class, x.Choices)
	s.choices = label.Choices
	return s.InternLabel(label, 0)
}

// NewLabel begins the label of a step that takes a message or, if that is nil, goes on with a frame.
func (s *Store) NewLabel(t *Tables, frame []ir.Value, m *Message) graph.Label {
	label := graph.Label{Actor: t.Number, Resumed: m == nil && len(frame) > 0}
	switch {
	case s.Detail == space.Moves:
	case m != nil:
		label.Handler = s.Program.Messages[m.Index].Name
		label.Message = label.Handler + "(" + strings.Join(s.Program.FormatArgs(m.Index, m.Args), ", ") + ")"
	case len(frame) > 0:
		label.Handler = t.Class.Handling(frame)
		label.Message = label.Handler
	}
	return label
}

// AppendChoices appends choices as a label holds them. Fairness is owed to a choice as it
// is written, so each is known by its place in the source, though its code may exist twice.
func AppendChoices(to []graph.Choice, class *vm.Class, choices []vm.Choice) []graph.Choice {
	for _, c := range choices {
		to = append(to, graph.Choice{Site: class.Span(c.Site).Start, Index: c.Index, Of: c.Of})
	}
	return to
}

// Output returns what was printed, as a label holds it.
func Output(prints []vm.Print) string {
	var text strings.Builder
	for _, p := range prints {
		if text.WriteString(p.Text); !p.Unended {
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// InternLabel returns a label's number. The function that a label has as Like cannot be
// compared, so like is a number that is equal for two labels of one actor only if theirs are.
func (s *Stepper) InternLabel(label graph.Label, like uint64) uint32 {
	key := binary.AppendVarint(s.key[:0], int64(2*label.Actor)+ir.Truth(label.Resumed))
	key = binary.AppendUvarint(key, uint64(len(label.Choices)))
	for _, c := range label.Choices {
		key = binary.AppendUvarint(binary.AppendUvarint(binary.AppendUvarint(key, uint64(c.Site)), uint64(c.Index)), uint64(c.Of))
	}
	for _, text := range [...]string{label.Message, label.Output, string(label.Action)} {
		key = append(binary.AppendUvarint(key, uint64(len(text))), text...)
	}
	if s.General {
		key = ir.AppendWords(key, []ir.Value{label.Wait, ir.Value(like), ir.Value(label.Task), ir.Value(label.Handles), ir.Value(len(label.Made))})
		for _, actor := range label.Made {
			key = binary.AppendUvarint(key, uint64(actor))
		}
	}
	if f := label.Fault; f != nil {
		key = append(binary.AppendUvarint(binary.AppendUvarint(key, uint64(f.Place.Line)), uint64(f.Place.Column)), f.Message...)
	}
	s.key = key
	return s.Labels.Intern(key, func(id uint32) *Label {
		s.Charge(entryBytes + 3*len(key) + 24*len(label.Choices))
		kept := label
		kept.Choices, kept.Made = append([]graph.Choice(nil), label.Choices...), slices.Clone(label.Made)
		return &Label{Label: kept, Likeness: like, id: id}
	}).id
}
