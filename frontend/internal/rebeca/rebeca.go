// Package rebeca defines Core and Timed Rebeca: their words, grammar and static rules.
//
// The grammar also reads the constructs of Probabilistic and Hybrid Rebeca, so that each is
// refused by name and none is taken for a typing error.
package rebeca

import (
	"acton/frontend/internal/check"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// The extensions of Rebeca that are refused.
const (
	probabilistic = "Probabilistic Rebeca"
	hybrid        = "Hybrid Rebeca"
	productLines  = "Rebeca's product lines"
)

func refusal(word, extension string) string {
	return "'" + word + "' belongs to " + extension + "; only Core and Timed Rebeca are supported"
}

// Name is what --lang calls the language.
const Name = "rebeca"

// Dialect returns Rebeca's words and operators.
func Dialect() *syntax.Dialect {
	return &syntax.Dialect{
		Name: "Rebeca", Standard: "standard Rebeca",
		Keywords: []string{
			"env", "reactiveclass", "interface", "abstract", "extends", "implements", "main",
			"knownrebecs", "statevars", "msgsrv", "self", "super", "null", "true", "false", "new",
			"if", "else", "for", "while", "switch", "case", "default", "break", "continue", "return",
		},
		Comment:  "//",
		Features: syntax.BlockComments | syntax.JavaLiterals | syntax.Chars | syntax.Steps | syntax.Members | syntax.Casts | syntax.Arrays | syntax.Ranges,
		Prefix:   syntax.JavaPrefixes(),
		Infix:    syntax.JavaOperators(),
		Escapes:  syntax.JavaEscapes(),
		Hints: map[string]string{
			"do": "use 'while' or 'for'", "#": "a comment starts with '//'",
			"import": "a model is one file", "package": "a model is one file", "knownobjects": "write 'knownrebecs'",
		},
		Tops:      []string{"reactiveclass", "interface", "physicalclass", "env", "main"},
		Members:   []string{"msgsrv", "knownrebecs", "statevars"},
		Primary:   primary,
		AfterCall: timing,
		Statement: statement,
		Clause:    clause,
	}
}

// Rules returns Rebeca's static rules and defaults.
func Rules() *check.Rules {
	return &check.Rules{
		Program: ir.Program{
			Language:  Name,
			Words:     ir.Vocabulary{Handler: "msgsrv", Prints: "prints", Nobody: "null", Capacity: "reactiveclass %s(%d)"},
			Defaults:  ir.Settings{Step: ir.StepHandler, Overflow: ir.OverflowError},
			KeepsSlot: true,
		},
		Class: "reactive class", Known: "known rebec", Constructor: "constructor",
		Types: map[string]ir.Kind{
			"boolean": ir.Bool, "byte": ir.Byte, "short": ir.Short, "int": ir.Int, "char": ir.Char,
			"float": ir.Float, "double": ir.Double, "String": ir.String,
		},
		AnyActor: "ReactiveClass", List: "ArrayList", Timer: "Timer",
		Builtins: map[string]check.Builtin{
			"assertion": check.Assert, "pow": check.Pow, "sqrt": check.Sqrt, "getAllActors": check.AllActors,
			"min": check.Min, "max": check.Max, "abs": check.Abs,
			"delay": check.Delay, "startTimer": check.StartTimer, "stopTimer": check.StopTimer, "getTimerValue": check.ReadTimer,
		},
		Clocks: map[string]ir.Reading{
			"now": ir.Now, "currentMessageArrival": ir.Arrival, "currentMessageDeadline": ir.Deadline, "currentMessageWaitingTime": ir.Waiting,
		},
		Unsupported: map[string]string{"this": "Rebeca has no 'this'; write 'self'", "setMode": refusal("setMode", hybrid)},
		Keywords:    []string{"true", "false", "null", "self", "sender"},
		Promotes:    true, Overloads: true, Overrides: true, BareCalls: true,
		HidesParams: true, WideCasts: true,
	}
}
