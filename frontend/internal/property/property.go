// Package property defines the property language, which is the same for every
// model: Java's expressions without side effects, with -> and the operators of LTL.
package property

import (
	"maps"

	"acton/frontend/internal/check"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// Dialect returns the words and operators of properties.
func Dialect() *syntax.Dialect {
	infix := syntax.JavaOperators()
	maps.DeleteFunc(infix, func(_ string, op syntax.Operator) bool { return op.Level == syntax.Assignment })
	infix["->"] = syntax.Operator{Form: syntax.Implies, Op: ir.Or, Level: syntax.Implication}
	const pure = "a property cannot change anything"
	return &syntax.Dialect{
		Name: "the property language", Standard: "Rebeca's property language",
		Keywords: []string{"true", "false", "null"},
		Comment:  "//",
		Features: syntax.BlockComments | syntax.JavaLiterals | syntax.Chars | syntax.Members | syntax.Casts | syntax.Arrays | syntax.Ranges,
		Prefix:   syntax.JavaPrefixes(),
		Infix:    infix,
		Escapes:  syntax.JavaEscapes(),
		Hints: map[string]string{
			"=": "to compare, write '=='", "++": pure, "+=": pure, "-=": pure, "=>": "write '->'",
			"and": "write '&&'", "or": "write '||'", "<>": "write '!=' for unequal, or F(p) for eventually",
			"[]": "write G(p) for always", "<->": "write (p -> q) && (q -> p)",
			"U": "write U(p, q)", "W": "write W(p, q)", "R": "write R(p, q)",
		},
		Primary: primary,
	}
}

// primary reads a quantifier, and catches the prefix form that other tools give the temporal operators.
func primary(p *syntax.Parser) syntax.Expr {
	if atQuantifier(p) {
		return quantifier(p)
	}
	if p.At("G", "F", "X", "not") && (p.Peek(1).Kind == syntax.Word || p.Peek(1).Is("!")) {
		if p.At("not") {
			p.Failf(p.Tok.Span, "write '!' for 'not'")
		}
		p.Failf(p.Tok.Span, "'%s' needs parentheses, as in %[1]s(p)", p.Tok.Text)
	}
	return nil
}

// Rules returns the static rules of properties.
func Rules() *check.Rules {
	unsupported := map[string]string{}
	for _, word := range []string{"AG", "AF", "AX", "AU", "EG", "EF", "EX", "EU"} {
		unsupported[word] = "'" + word + "' belongs to CTL and TCTL, which are not supported; write the property in LTL"
	}
	return &check.Rules{
		Types: map[string]ir.Kind{
			"boolean": ir.Bool, "byte": ir.Byte, "short": ir.Short, "int": ir.Int, "char": ir.Char,
			"float": ir.Float, "double": ir.Double, "string": ir.String,
		},
		Builtins: map[string]check.Builtin{
			"pow": check.Pow, "sqrt": check.Sqrt, "min": check.Min, "max": check.Max, "abs": check.Abs,
			"crashed": check.Crashed, "getTimerValue": check.ReadTimer,
		},
		Unsupported: unsupported,
		Keywords:    []string{"true", "false"},
		Class:       "class", AnyActor: "ReactiveClass",
		Promotes: true,
	}
}
