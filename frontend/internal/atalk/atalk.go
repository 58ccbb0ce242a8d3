// Package atalk defines Atalk: its words, its grammar and its static rules.
//
// Every actor is its own single instance, so the grammar writes the main that
// the other languages spell out. An error costs only the line that it is on.
package atalk

import (
	"acton/frontend/internal/check"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// Name is what --lang calls the language.
const Name = "atalk"

// Dialect returns Atalk's words and operators.
func Dialect() *syntax.Dialect {
	infix := syntax.Operators("=", "==", "<", "<=", ">", ">=", "+", "-", "*", "/")
	infix["<>"] = syntax.Operator{Op: ir.Ne, Level: syntax.Equality}
	infix["and"] = syntax.Operator{Form: syntax.Eager, Op: ir.And, Level: syntax.Conjunction}
	infix["or"] = syntax.Operator{Form: syntax.Eager, Op: ir.Or, Level: syntax.Disjunction}
	return &syntax.Dialect{
		Name: "Atalk",
		Keywords: []string{
			"actor", "receiver", "int", "char", "quit", "foreach", "break", "if", "elseif", "else",
			"sender", "self", "in", "begin", "end", "read", "write", "not", "<<",
		},
		Comment:    "#",
		Features:   syntax.Lines | syntax.Chars | syntax.Arrays,
		Prefix:     map[string]ir.Op{"-": ir.Neg, "not": ir.Not},
		Infix:      infix,
		Extensions: []string{"assert", "?(", "<=", ">="},
		Hints: map[string]string{
			"!=": "write '<>'", "&&": "write 'and'", "||": "write 'or'", "!": "write 'not'", "%": "write a - a / b * b",
			"+=": "write x = x + y", "-=": "write x = x - y", "++": "write x = x + 1", "//": "a comment starts with '#'",
			";": "a statement ends with its line", ".": "a send is written Actor << message()",
		},
		Tops:    []string{"actor"},
		Members: []string{"receiver"},
		Primary: primary,
	}
}

// Rules returns Atalk's static rules and defaults.
func Rules() *check.Rules {
	return &check.Rules{
		Program: ir.Program{
			Language: Name,
			Words:    ir.Vocabulary{Handler: "receiver", Prints: "writes", Nobody: "nobody", Capacity: "actor %s<%d>"},
			Defaults: ir.Settings{Step: ir.StepSend, Overflow: ir.OverflowDrop, AllowStop: true},
		},
		Class:    "actor",
		Types:    map[string]ir.Kind{"int": ir.Int, "char": ir.Char},
		Builtins: map[string]check.Builtin{"assert": check.Assert},
		Unsupported: map[string]string{
			"true": "Atalk has no 'true'; write 1", "false": "Atalk has no 'false'; write 0",
			"print": "Atalk has no 'print'; use 'write'", "return": "Atalk has no 'return'; use 'quit'",
		},
		Keywords:   []string{"self", "sender", "write", "read", "quit", "break"},
		Printable:  func(t ir.Type) bool { return len(t.Dims) == 0 || t.Kind == ir.Char && len(t.Dims) == 1 },
		PrintsWhat: "an int, a char or an array of chars",
		IntLogic:   true, CharArrays: true, Overloads: true,
	}
}
