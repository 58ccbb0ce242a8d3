// Package acton defines ACTon: its words, its grammar and its static rules.
//
// The grammar is as narrow as the course's. Where a student is likely to write
// Java instead, it reads the Java, says what ACTon wants, and goes on.
package acton

import (
	"acton/frontend/internal/check"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// Name is what --lang calls the language.
const Name = "acton"

// Dialect returns ACTon's words and operators.
func Dialect() *syntax.Dialect {
	const useIf, useFor = "use 'if' and 'else'", "a loop is written for (; condition;) { ... }"
	return &syntax.Dialect{
		Name: "ACTon",
		Keywords: []string{
			"actor", "extends", "knownactors", "actorvars", "msghandler", "initial", "main",
			"int", "boolean", "string", "true", "false", "self", "sender",
			"if", "else", "for", "break", "continue", "print",
		},
		Comment:    "//",
		Features:   syntax.BlockComments | syntax.LongStrings | syntax.Steps | syntax.Members | syntax.Ranges,
		Prefix:     map[string]ir.Op{"-": ir.Neg, "!": ir.Not},
		Infix:      syntax.Operators("=", "?", "||", "&&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%"),
		Escapes:    map[rune]rune{'n': '\n', 't': '\t'},
		Extensions: []string{"assert", "?(", "<=", ">=", "/*"},
		Hints: map[string]string{
			"+=": "write x = x + y", "-=": "write x = x - y", "*=": "write x = x * y", "/=": "write x = x / y",
			"&": "write '&&'", "|": "write '||'", "and": "write '&&'", "or": "write '||'", "<>": "write '!='",
			"#": "a comment starts with '//'", "while": useFor, "do": useFor, "switch": useIf, "return": useIf,
		},
		Tops:      []string{"actor", "main"},
		Members:   []string{"msghandler", "knownactors", "actorvars"},
		Primary:   primary,
		Statement: statement,
		Clause:    func(p *syntax.Parser) []syntax.Stmt { return []syntax.Stmt{action(p, false)} },
	}
}

// Rules returns ACTon's static rules and defaults.
func Rules() *check.Rules {
	return &check.Rules{
		Program: ir.Program{
			Language: Name,
			Words:    ir.Vocabulary{Handler: "msghandler", Prints: "prints", Nobody: "nobody", Capacity: "actor %s(%d)"},
			Defaults: ir.Settings{Step: ir.StepSend, Overflow: ir.OverflowError},
		},
		Class: "actor type", Known: "knownactor", Constructor: "'initial'",
		Types:       map[string]ir.Kind{"int": ir.Int, "boolean": ir.Bool, "string": ir.String},
		Builtins:    map[string]check.Builtin{"assert": check.Assert, "min": check.Min, "max": check.Max, "abs": check.Abs},
		Unsupported: map[string]string{"this": "ACTon has no 'this'; write 'self'"},
		Keywords:    []string{"true", "false", "self", "sender", "print"},
		Printable:   func(t ir.Type) bool { return t.Kind != ir.Actor },
		PrintsWhat:  "an int, a boolean, a string or an array",
		OwnBindings: true,
	}
}
