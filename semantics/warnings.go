package semantics

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/semantics/internal/local"
)

func (s *system) Warnings(complete bool) []result.Warning {
	facts := s.realFacts()
	warnings := slices.Concat(inOrder(s.drops(&facts)), inOrder(s.overwrites(&facts)))
	if complete {
		warnings = slices.Concat(warnings, inOrder(s.unusedHandlers(&facts)), s.idleActors(&facts))
	}
	return warnings
}

// inOrder sorts warnings by place, and keeps one of each.
func inOrder(warnings []result.Warning) []result.Warning {
	slices.SortFunc(warnings, func(a, b result.Warning) int {
		return cmp.Or(a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column, strings.Compare(a.Message, b.Message))
	})
	return slices.Compact(warnings)
}

// names lists a few instances, and counts the rest.
func (s *system) names(instances []int, conjunction string) string {
	const most = 4
	var names []string
	for _, i := range instances[:min(len(instances), most)] {
		names = append(names, s.model.Program.Name(i))
	}
	if len(instances) > most {
		names = append(names[:most-1], fmt.Sprintf("%d others", len(instances)-most+1))
	}
	if len(names) == 1 {
		return names[0]
	}
	return strings.Join(names[:len(names)-1], ", ") + " " + conjunction + " " + names[len(names)-1]
}

func (s *system) drops(facts *local.Facts) []result.Warning {
	type send struct {
		span    source.Span
		message int
	}
	receivers := map[send][]int{}
	for drop := range facts.Dropped {
		at := send{s.store.Code.ClassOf(drop.From).Span(drop.Site), drop.Message}
		receivers[at] = slices.Compact(slices.Sorted(slices.Values(append(receivers[at], drop.To))))
	}
	var warnings []result.Warning
	for at, instances := range receivers {
		warnings = append(warnings, result.Dropped(s.model.Program.Messages[at.message].Name, s.names(instances, "or"), at.span.Place()))
	}
	return warnings
}

func (s *system) overwrites(facts *local.Facts) []result.Warning {
	var warnings []result.Warning
	for o := range facts.Overwrites {
		class := s.store.Code.ClassOf(o.Actor)
		if ir.IsMade(o.Actor) && s.store.Followed[s.model.Program.ClassIndex(o.Actor)][o.Var] || !ir.IsMade(o.Actor) && s.store.Observed[o.Actor][o.Var] {
			set := class.Span(o.Set)
			warnings = append(warnings, result.Warning{
				Kind: result.UnseenValue, Place: set.Place(),
				Message: fmt.Sprintf("no property sees the value that %s gives %s on line %d, because the same step overwrites it on line %d",
					class.Name, class.Vars[o.Var].Name, set.Line(), class.Span(o.Replaced).Line()),
			})
		}
	}
	return warnings
}

// unusedHandlers counts an inherited handler as used if any class ran it.
func (s *system) unusedHandlers(facts *local.Facts) []result.Warning {
	p := s.model.Program
	used := map[source.Span]bool{}
	for ran := range facts.Ran {
		class := p.ClassOf(ran.Actor)
		used[class.Funcs[class.Handlers[ran.Message]].Span] = true
	}
	var warnings []result.Warning
	for c, constructors := range p.Constructors() {
		if len(constructors) == 0 && !slices.ContainsFunc(p.Instances, func(i ir.Instance) bool { return i.Class == c }) {
			continue
		}
		class := p.Classes[c]
		for _, message := range slices.Sorted(maps.Keys(class.Handlers)) {
			// A handler without a name or a place is a front end's own.
			if handler := class.Funcs[class.Handlers[message]]; !used[handler.Span] && handler.Name != "" && handler.Span.File != nil && !handler.Implied {
				used[handler.Span] = true
				warnings = append(warnings, result.Warning{
					Kind: result.UnusedHandler, Place: handler.Span.Place(),
					Message: fmt.Sprintf("the %s %s never runs, so nothing in it was checked", p.Words.Handler, handler.Name),
				})
			}
		}
	}
	return warnings
}

func (s *system) idleActors(facts *local.Facts) []result.Warning {
	stepped := steppers(facts)
	var idle []int
	for i, instance := range s.model.Program.Instances {
		// An actor that is made at run time may do all its work as it starts, and one without a place is a front end's own.
		if !stepped[i] && !instance.Unborn && instance.Span.File != nil {
			idle = append(idle, i)
		}
	}
	if len(idle) == 0 {
		return nil
	}
	message := " never takes a step, because no message reaches it"
	if len(idle) > 1 {
		message = " never take a step, because no message reaches them"
	}
	return []result.Warning{{
		Kind: result.IdleActor, Place: s.model.Program.Instances[idle[0]].Span.Place(), Message: s.names(idle, "and") + message,
	}}
}

func (s *system) Mailboxes() []result.Mailbox {
	if !s.model.Fills {
		return nil
	}
	fills, orbits := s.store.Facts().Fills, s.orbits()
	for i, orbit := range orbits {
		fills[orbit] = max(fills[orbit], fills[i])
	}
	mailboxes := make([]result.Mailbox, len(fills))
	for i, instance := range s.model.Program.Instances {
		mailboxes[i] = result.Mailbox{Actor: instance.Name, Fill: fills[orbits[i]], Capacity: s.store.Actors[i].Class.Slots}
	}
	return mailboxes
}
