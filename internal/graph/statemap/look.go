package statemap

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

// The names that --show takes after an actor's, beside those of its variables.
const (
	mailboxName  = "mailbox"
	handlingName = "handling"
)

// Look is the parts of a state that are shown.
type Look struct {
	program *ir.Program
	Parts   []Part // in the order of the actors
	queues  bool   // some part shows a mailbox or a handler
}

// Part is what is shown of one actor.
type Part struct {
	Actor     int
	Variables []Variable
	Mailbox   bool
	Handling  bool
}

// Variable is a variable, or a row or an element of one.
type Variable struct {
	Name  string
	typ   ir.Type
	start int
}

// NewLook reads the names of --show: ACTOR, ACTOR.VARIABLE, ACTOR.VARIABLE[INDEX], ACTOR.mailbox or
// ACTOR.handling, where * is every actor. With none it shows everything, or for a collapse every variable.
func NewLook(p *ir.Program, names []string, collapse bool) (*Look, error) {
	parts := make([]Part, len(p.Instances))
	for i := range parts {
		if parts[i].Actor = i; len(names) == 0 {
			parts[i].addAll(p)
			parts[i].Mailbox, parts[i].Handling = !collapse, !collapse
		}
	}
	for _, name := range names {
		if err := choose(p, parts, strings.TrimSpace(name)); err != nil {
			return nil, fmt.Errorf("--show %s: %w", name, err)
		}
	}
	look := &Look{program: p}
	for _, part := range parts {
		if part.Mailbox || part.Handling || len(part.Variables) > 0 {
			look.Parts, look.queues = append(look.Parts, part), look.queues || part.Mailbox || part.Handling
		}
	}
	return look, nil
}

func choose(p *ir.Program, parts []Part, name string) error {
	actor, field, _ := strings.Cut(name, ".")
	var actors []string
	var failure error
	found := false
	for i, instance := range p.Instances {
		if actors = append(actors, instance.Name); actor != instance.Name && actor != "*" {
			continue
		}
		if err := parts[i].choose(p, field); err != nil {
			failure = err
		} else {
			found = true
		}
	}
	switch {
	case found:
		return nil
	case failure != nil:
		return failure
	}
	return fmt.Errorf("the model has no actor named '%s'%s", actor, source.DidYouMean(actor, actors))
}

// addAll leaves out the bindings that never change.
func (part *Part) addAll(p *ir.Program) {
	class := p.ClassOf(part.Actor)
	offsets, written := ir.Offsets(class.Vars), class.Written()
	part.Variables, part.Mailbox, part.Handling = nil, true, true
	for i, v := range class.Vars {
		if !v.Known || written[i] {
			part.Variables = append(part.Variables, Variable{v.Name, v.Type, offsets[i]})
		}
	}
}

func (part *Part) choose(p *ir.Program, field string) error {
	vars := p.ClassOf(part.Actor).Vars
	name, _, _ := strings.Cut(field, "[")
	names, at := []string{mailboxName, handlingName}, -1
	for i, v := range vars {
		if names = append(names, v.Name); v.Name == name {
			at = i // the last, since a child's variable hides its parent's
		}
	}
	switch {
	case at >= 0:
		v, err := Variable{field, vars[at].Type, ir.Offsets(vars)[at]}.narrow(field[len(name):])
		if err == nil && !slices.ContainsFunc(part.Variables, func(old Variable) bool { return old.Name == field }) {
			part.Variables = append(part.Variables, v)
		}
		return err
	case field == "":
		part.addAll(p)
	case field == mailboxName:
		part.Mailbox = true
	case field == handlingName:
		part.Handling = true
	default:
		return fmt.Errorf("%s has no variable named '%s'%s", p.Instances[part.Actor].Name, name, source.DidYouMean(name, names))
	}
	return nil
}

// narrow follows indexes such as "[1][2]".
func (v Variable) narrow(indexes string) (Variable, error) {
	for indexes != "" {
		if len(v.typ.Dims) == 0 {
			return v, fmt.Errorf("%s indexes what is no array", indexes)
		}
		digits, rest, closed := strings.Cut(indexes[1:], "]")
		i, err := strconv.Atoi(digits)
		if indexes[0] != '[' || !closed || err != nil || i < 0 || i >= v.typ.Dims[0] {
			return v, fmt.Errorf("an index is a number from 0 to %d, in brackets", v.typ.Dims[0]-1)
		}
		v.typ, indexes = v.typ.Indexed(1), rest
		v.start += i * v.typ.Size()
	}
	return v, nil
}

// Value gives a variable as a literal, from the words of its actor.
func (l *Look) Value(v Variable, words []ir.Value) string {
	return l.program.Format(v.typ, words[v.start:])
}

// View describes a state if a part needs more than its variables, and else is nil.
func (l *Look) View(store graph.Store, state uint32) trace.State {
	if !l.queues {
		return nil
	}
	return store.View(state)
}

// AppendKey appends bytes that are the same for two states exactly when the part looks the same in them.
func (part *Part) AppendKey(key []byte, words []ir.Value, view trace.State) []byte {
	text := func(s string) { key = append(append(strconv.AppendInt(key, int64(len(s)), 10), ':'), s...) }
	for _, v := range part.Variables {
		key = ir.AppendWords(key, words[v.start:][:v.typ.Size()])
	}
	if part.Handling {
		text(view[part.Actor].Handling)
		key = strconv.AppendInt(key, int64(view[part.Actor].Line), 10)
	}
	if part.Mailbox {
		for _, m := range view[part.Actor].Mailbox {
			key = append(key, '|')
			text(m.Name)
			text(view[m.From].Name)
			for _, arg := range m.Args {
				text(arg)
			}
		}
	}
	return append(key, ';')
}
