// Package check resolves names and types, and makes the intermediate form.
//
// One checker serves ACTon, Atalk, Rebeca and the property language; Rules holds what differs
// between them. Declarations are read first, so that their order in the file does not matter.
// Each body is then type-checked and handed to a lower.Builder in the same walk.
//
// An expression that has an error gets the invalid type, which is compatible with every other.
// So an error is reported once, and does not cause more in the expressions around it.
package check

import (
	"iter"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// declarations are the names of a model with their types. They are the Scope of its program,
// since the intermediate form has lost the classes of variables and what is inherited.
type declarations struct {
	language  string
	classes   map[string]*class
	laidOut   []*class // by index of Program.Classes
	enums     map[string]*enum
	instances map[string]*instance
	constants map[string]operand

	strict      bool // extensions are errors
	spawns      bool // the model has a 'new'
	heapStrings bool // its strings are Objects
}

// Language returns the name of the model's language.
func (d *declarations) Language() string { return d.language }

type checker struct {
	rules   *Rules
	log     *source.Log
	program *ir.Program
	declarations

	messages      map[string]int              // by signature
	handlers      map[string][]*function      // by name, one for each signature
	replies       map[string]map[string][]int // a cache for receivers
	instanceCount int                         // the number of instances
	unread        map[string]bool             // classes that are wrongly declared after main
	allInstances  ir.Expr                     // the constant list of all instances, made on demand
	wideCasts     map[syntax.Expr]wideCast    // by the expression that RMC would cast

	strings         map[string]ir.Value
	texts           []string // the inverse of strings
	joins           bool     // some string is made at run time
	joinedBytes     int
	comparedStrings int
	longComparison  syntax.Expr // where comparedStrings passed its limit

	firstPriority *syntax.Priority
	clockLine     int // the last line with a warning about absolute time

	// These count toward the limits.
	instructions int
	data         int  // values in all actors
	oversized    bool // a limit has been reported, and no more code is checked
	visited      int  // the size of the property being checked, once it is written out
	work         int  // nodes checked; quantifiers and instance arrays check theirs many times
	guesses      int  // names compared for suggestions

	*body                // the function being checked
	props *propertyState // set while properties are checked
}

func newChecker(program *ir.Program, rules *Rules, log *source.Log) *checker {
	return &checker{
		rules: rules, log: log, program: program,
		declarations: declarations{
			language:  program.Language,
			classes:   map[string]*class{},
			enums:     map[string]*enum{},
			instances: map[string]*instance{},
			constants: map[string]operand{},
		},
		strings:   map[string]ir.Value{},
		messages:  map[string]int{},
		handlers:  map[string][]*function{},
		replies:   map[string]map[string][]int{},
		wideCasts: map[syntax.Expr]wideCast{},
		body:      &body{},
	}
}

// Model checks a model. The program is usable only if the log has no error.
func Model(m *syntax.Model, rules *Rules, settings []Setting, log *source.Log) *ir.Program {
	program := rules.Program
	program.File = m.File
	c := newChecker(&program, rules, log)
	c.intern("")
	if !c.withinCounts(m) {
		return nil
	}
	c.instanceCount, c.unread, c.strict, c.spawns = len(m.Instances), m.Unread, m.Strict, len(m.Made) > 0
	classes := c.nameClasses(m.Classes)
	c.declareConstants(m, settings)
	instances := c.countInstances(m.Instances)
	if len(instances) < len(m.Instances) {
		return nil
	}
	for _, k := range classes {
		c.declareClass(k, nil)
	}
	for _, in := range instances {
		c.declareInstance(in)
	}
	for _, made := range m.Made {
		c.declareMade(made)
	}
	for _, k := range classes {
		for _, f := range k.declared {
			c.define(f)
		}
	}
	for _, in := range instances {
		c.start(in)
	}
	c.finish()
	return &program
}

func (c *checker) finish() {
	p := c.program
	if p.Defaults.Time != "" {
		for _, k := range c.laidOut {
			c.checkConstructorDelays(k)
		}
	}
	if c.heapStrings = c.joins; c.joins && c.canMoveStrings() {
		lower.NewHeapStrings(c.texts, false).Program(p)
	}
	if c.joins || c.spawns {
		p.Notation = lower.Notation()
	}
	scope := c.declarations
	p.Strings, p.Scope = c.texts, &scope
}

func (c *checker) withinCounts(m *syntax.Model) bool {
	switch {
	case len(m.Classes) > limit.Classes:
		c.fail(m.Classes[limit.Classes].Name, "the model has more than the limit of %d actor types", limit.Classes)
	case len(m.Instances) > limit.Instances:
		c.fail(m.Instances[limit.Instances].Name, "the model has more than the limit of %d instances", limit.Instances)
	default:
		return true
	}
	return false
}

// fail reports an error, and returns an operand of the invalid type.
func (c *checker) fail(at syntax.Expr, format string, args ...any) operand {
	c.log.Errorf(at.Where(), format, args...)
	return operand{}
}

func (c *checker) redefined(what string, name, first *syntax.Name) {
	c.fail(name, "the %s '%s' is already declared on line %d", what, name.Text, first.Span.Line())
}

// suggest returns "; did you mean ...?" if a name in the groups is close to this one. It gives
// up on a file with many wrong names, where it would take quadratic time.
func (c *checker) suggest(name *syntax.Name, groups ...iter.Seq[string]) string {
	const mostGuesses = 2_000_000
	if c.guesses > mostGuesses || c.log.Full() {
		return ""
	}
	var candidates []string
	for _, group := range groups {
		candidates = slices.AppendSeq(candidates, group)
	}
	c.guesses += len(candidates) * (1 + len(name.Text)/8)
	return source.DidYouMean(name.Text, candidates)
}

// extension refuses something under --strict.
func (c *checker) extension(at syntax.Expr, what string) {
	if c.strict {
		c.fail(at, "%s is an extension, which --strict does not allow", what)
	}
}

// withinWork bounds the time that checking the same text again and again can take.
func (c *checker) withinWork(at syntax.Expr) bool {
	if c.work > limit.Work && !c.oversized {
		c.oversized = true
		c.fail(at, "once arrays of instances, quantifiers and definitions are written out, this file has more than the limit of %d operators and operands", limit.Work)
	}
	return c.work <= limit.Work
}
