package statemap

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"acton/internal/ir"
	"acton/internal/source"
)

// The names that --show takes after an actor's, beside those of its variables.
const (
	mailboxName  = "mailbox"
	handlingName = "handling"
)

// Look is the parts of a state that are shown.
type Look struct {
	program  *ir.Program
	names    []string
	collapse bool
	parts    map[int]*Part // by the number of an actor, once it has been seen
	queues   bool          // some part shows a mailbox or a handler
	makes    bool          // the program makes or ends actors, so that they differ from state to state
}

// Part is what is shown of one actor.
type Part struct {
	Mailbox   bool
	Handling  bool
	variables []variable
	size      int // the words of all the actor's variables, after which its heap starts
}

// variable is a variable, or a row or an element of one.
type variable struct {
	name  string
	typ   ir.Type
	start int
}

// NewLook reads the names of --show: ACTOR, ACTOR.VARIABLE, ACTOR.VARIABLE[INDEX], ACTOR.mailbox or
// ACTOR.handling, where ACTOR may also be a class, an array of instances, or * for every actor.
// With none it shows everything, or for a collapse every variable.
func NewLook(p *ir.Program, names []string, collapse bool) (*Look, error) {
	l := &Look{program: p, collapse: collapse, parts: map[int]*Part{}, queues: len(names) == 0 && !collapse}
	l.makes = p.Uses(ir.New, ir.End)
	made := madeClasses(p)
	for _, name := range names {
		l.names = append(l.names, strings.TrimSpace(name))
		if err := l.check(strings.TrimSpace(name), made); err != nil {
			return nil, fmt.Errorf("--show %s: %w", name, err)
		}
	}
	return l, nil
}

// madeClasses lists the classes that a program can make.
func madeClasses(p *ir.Program) (made []*ir.Class) {
	var funcs []*ir.Func
	for _, class := range p.Classes {
		funcs = append(funcs, class.Funcs...)
	}
	for _, instance := range p.Instances {
		if instance.Start != nil {
			funcs = append(funcs, instance.Start)
		}
	}
	for _, f := range funcs {
		for _, in := range f.Code {
			if in.Code == ir.New && !slices.Contains(made, p.Classes[in.Index]) {
				made = append(made, p.Classes[in.Index])
			}
		}
	}
	return made
}

// check reports why a name picks nothing of any actor that there can be.
func (l *Look) check(name string, made []*ir.Class) error {
	who, field, _ := strings.Cut(name, ".")
	var known []string
	var failure error
	found := false
	try := func(actor string, class *ir.Class) {
		if !picks(who, actor, class) {
			return
		}
		var part Part
		if err := part.choose(actor, class, field); err != nil {
			failure = err
		} else {
			found, l.queues = true, l.queues || part.Mailbox || part.Handling
		}
	}
	for i, instance := range l.program.Instances {
		known = append(known, instance.Name)
		try(instance.Name, l.program.ClassOf(i))
	}
	for _, class := range made {
		if known = append(known, class.Name); strings.HasPrefix(who, class.Name+"#") && strings.Contains(who, "@") {
			try(who, class)
		} else {
			try(class.Name, class)
		}
	}
	switch {
	case found:
		return nil
	case failure != nil:
		return failure
	}
	return fmt.Errorf("the model has no actor named '%s'%s", who, source.DidYouMean(who, known))
}

// picks reports whether the part of a name before its dot stands for an actor.
func picks(who, actor string, class *ir.Class) bool {
	return who == "*" || who == actor || who == class.Name || slices.Contains(class.Ancestors, who) || strings.HasPrefix(actor, who+"[")
}

// part returns what is shown of an actor.
func (l *Look) part(number int) *Part {
	if part := l.parts[number]; part != nil {
		return part
	}
	actor, class := l.program.Name(number), l.program.ClassOf(number)
	part := &Part{size: ir.Offsets(class.Vars)[len(class.Vars)]}
	if len(l.names) == 0 {
		part.addAll(class)
		part.Mailbox, part.Handling = !l.collapse, !l.collapse
	}
	for _, name := range l.names {
		if who, field, _ := strings.Cut(name, "."); picks(who, actor, class) {
			_ = part.choose(actor, class, field) // a name may fit only some of the actors that it picks
		}
	}
	l.parts[number] = part
	return part
}

// Shows reports whether a whole variable of an actor, or a part of it, is shown.
func (l *Look) Shows(number int, name string) bool {
	return slices.ContainsFunc(l.part(number).variables, func(v variable) bool { return v.name == name || strings.HasPrefix(v.name, name+"[") })
}

func (part *Part) empty() bool { return !part.Mailbox && !part.Handling && len(part.variables) == 0 }

// addAll leaves out the bindings that never change, and what a front end added.
func (part *Part) addAll(class *ir.Class) {
	offsets, written := ir.Offsets(class.Vars), class.Written()
	part.variables, part.Mailbox, part.Handling = nil, true, true
	for i, v := range class.Vars {
		if v.Name != "" && (!v.Known || written[i]) {
			part.variables = append(part.variables, variable{v.Name, v.Type, offsets[i]})
		}
	}
}

func (part *Part) choose(actor string, class *ir.Class, field string) error {
	name, _, _ := strings.Cut(field, "[")
	names, at := []string{mailboxName, handlingName}, -1
	for i, v := range class.Vars {
		if v.Name == "" {
			continue
		}
		if names = append(names, v.Name); v.Name == name {
			at = i // the last, since a child's variable hides its parent's
		}
	}
	switch {
	case at >= 0:
		v, err := variable{field, class.Vars[at].Type, ir.Offsets(class.Vars)[at]}.narrow(field[len(name):])
		if err == nil && !slices.ContainsFunc(part.variables, func(old variable) bool { return old.name == field }) {
			part.variables = append(part.variables, v)
		}
		return err
	case field == "":
		part.addAll(class)
	case field == mailboxName:
		part.Mailbox = true
	case field == handlingName:
		part.Handling = true
	default:
		return fmt.Errorf("%s has no variable named '%s'%s", actor, name, source.DidYouMean(name, names))
	}
	return nil
}

// narrow follows indexes such as "[1][2]".
func (v variable) narrow(indexes string) (variable, error) {
	for indexes != "" {
		if v.typ.Kind == ir.Object {
			return v, errors.New("a container is shown whole: leave the index out")
		}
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
