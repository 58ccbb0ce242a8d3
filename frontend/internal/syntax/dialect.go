package syntax

import "acton/internal/ir"

// Dialect is what the scanner and the expression parser need to know of a language.
type Dialect struct {
	Name     string // as people write it
	Standard string // what a strict parse keeps to, if not "the course's" language
	Keywords []string
	Comment  string // starts a comment that runs to the end of its line
	Features Feature
	Prefix   map[string]ir.Op
	Infix    map[string]Operator
	// Escapes maps the character after a backslash to its meaning in a string.
	Escapes map[rune]rune
	// Extensions are the tokens that a strict parse rejects, and "?(" for a choice.
	Extensions []string
	// Hints say what to write in place of a word or a symbol of other languages.
	Hints map[string]string
	// Tops start the declarations of a file, and Members those of a class.
	// Recovery from an error never runs past one.
	Tops, Members []string

	// Primary, if set, parses the operands that only this language has, or returns nil.
	Primary func(*Parser) Expr
	// AfterCall, if set, parses what may follow a call's arguments.
	AfterCall func(*Parser, *Call)
	// Statement parses what Parser.Statement does not know.
	Statement func(*Parser) Stmt
	// Clause parses the first or the last part of a for header.
	Clause func(*Parser) []Stmt
}

// Feature is a piece of syntax that some languages have.
type Feature uint16

// The features.
const (
	Lines         Feature = 1 << iota // the end of a line is a token
	BlockComments                     // /* */
	JavaLiterals                      // reals, other bases, \u escapes, and any letter in a name
	LongStrings                       // a string may span lines
	Chars                             // 'c'
	Steps                             // ++ and --
	Members                           // x.name
	Casts                             // (type) x
	Arrays                            // {a, b}
	Longs                             // a whole number that does not fit in an int has kind Long
	OwnEscapes                        // the language's parser reports an unknown escape, so the scanner does not warn of it
	Ranges                            // a..b
)

// Has reports whether the dialect has a feature.
func (d *Dialect) Has(f Feature) bool { return d.Features&f != 0 }

// Operator is the meaning of an infix symbol.
type Operator struct {
	Form  Form
	Op    ir.Op
	Level Level
}

// Form says how an operator treats its operands.
type Form uint8

// The forms.
const (
	Plain      Form = iota
	Lazy            // && and ||
	Eager           // logic that evaluates both sides
	Implies         // ->
	Assigns         // =
	Updates         // += and its like
	Selects         // ?:
	Classifies      // instanceof
)

// Level is how tightly an operator binds.
type Level uint8

// The levels, loosest first. Those up to Implication group to the right.
const (
	Assignment Level = iota
	Selection
	Implication
	Disjunction
	Conjunction
	BitOr
	BitXor
	BitAnd
	Equality
	Relation
	Shift
	Sum
	Product
)

// Operators returns the named operators with the meaning that Java gives them.
func Operators(names ...string) map[string]Operator {
	all := JavaOperators()
	chosen := make(map[string]Operator, len(names))
	for _, name := range names {
		chosen[name] = all[name]
	}
	return chosen
}

// JavaOperators returns all of Java's infix operators.
func JavaOperators() map[string]Operator {
	all := map[string]Operator{
		"=": {Form: Assigns, Level: Assignment}, "?": {Form: Selects, Level: Selection},
		"||": {Lazy, ir.Or, Disjunction}, "&&": {Lazy, ir.And, Conjunction},
		"|": {Plain, ir.Or, BitOr}, "^": {Plain, ir.Xor, BitXor}, "&": {Plain, ir.And, BitAnd},
		"==": {Plain, ir.Eq, Equality}, "!=": {Plain, ir.Ne, Equality},
		"<": {Plain, ir.Lt, Relation}, "<=": {Plain, ir.Le, Relation},
		">": {Plain, ir.Gt, Relation}, ">=": {Plain, ir.Ge, Relation},
		"instanceof": {Form: Classifies, Level: Relation},
		"<<":         {Plain, ir.Shl, Shift}, ">>": {Plain, ir.Shr, Shift}, ">>>": {Plain, ir.ShrUnsigned, Shift},
		"+": {Plain, ir.Add, Sum}, "-": {Plain, ir.Sub, Sum},
		"*": {Plain, ir.Mul, Product}, "/": {Plain, ir.Div, Product}, "%": {Plain, ir.Rem, Product},
	}
	for _, name := range []string{"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"} {
		all[name+"="] = Operator{Updates, all[name].Op, Assignment}
	}
	return all
}

// JavaPrefixes returns Java's prefix operators.
func JavaPrefixes() map[string]ir.Op {
	return map[string]ir.Op{"-": ir.Neg, "+": ir.Add, "!": ir.Not, "~": ir.Complement}
}

// JavaEscapes returns Java's one-letter escapes.
func JavaEscapes() map[rune]rune {
	return map[rune]rune{'b': '\b', 't': '\t', 'n': '\n', 'f': '\f', 'r': '\r', '"': '"', '\'': '\'', '\\': '\\'}
}
