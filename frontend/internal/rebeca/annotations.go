package rebeca

import (
	"strings"

	"acton/frontend/internal/syntax"
)

// annotations reads the annotations in a place where a priority means nothing.
func annotations(p *syntax.Parser) { misplaced(p, priorityAnnotation(p)) }

func misplaced(p *syntax.Parser, priority *syntax.Priority) {
	switch {
	case priority == nil:
	case priority.Global:
		p.Warnf(priority.Span, "'@globalPriority' has no effect here; it belongs before a msgsrv that has a body")
	default:
		p.Warnf(priority.Span, "'@priority' has no effect here; it belongs before an instance in 'main', or a msgsrv that has a body")
	}
}

// priorityAnnotation reads a row of annotations, and returns the priority among them, if any.
// It refuses those of other dialects, and passes over the rest as Rebeca's own tools do.
func priorityAnnotation(p *syntax.Parser) *syntax.Priority {
	var priority *syntax.Priority
	for p.At("@") {
		start := p.Next()
		name := p.Name("the name of an annotation").Text
		at := p.From(start)
		var args []syntax.Expr
		if p.Accept("(") {
			args = p.Exprs(")")
		}
		switch {
		case name != "priority" && name != "globalPriority":
			otherAnnotation(p, name, at)
		case len(args) != 1:
			p.Errorf(at.Span, "'@%s' takes one number, as in @%[1]s(1)", name)
		case priority != nil:
			p.Errorf(at.Span, "this already has a priority, on line %d", priority.Span.Line())
		default:
			priority = &syntax.Priority{Node: at, Value: args[0], Global: name == "globalPriority"}
		}
	}
	return priority
}

func otherAnnotation(p *syntax.Parser, name string, at syntax.Node) {
	word := "@" + name
	switch strings.ToLower(name) {
	case "priority":
		p.Warnf(at.Span, "the annotation '%s' has no effect, in RMC either; a priority is written '@priority'", word)
	case "globalpriority":
		p.Warnf(at.Span, "the annotation '%s' has no effect, in RMC either; a priority is written '@globalPriority'", word)
	case "real", "can", "wire":
		p.Errorf(at.Span, "%s", refusal(word, hybrid))
	case "feature", "features":
		p.Errorf(at.Span, "%s", refusal(word, productLines))
		p.Spoil()
	default:
		p.Warnf(at.Span, "the annotation '%s' has no effect", word)
	}
}
