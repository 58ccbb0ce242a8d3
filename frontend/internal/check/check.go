// Package check resolves names and types, and makes the intermediate form.
//
// One checker serves every language and the properties; Rules holds what
// differs. Declarations are read first, so that order in the file does not
// matter. Each body is then checked and handed to a lower.Builder in one walk.
// Whatever is wrong gets the invalid type, which fits everywhere, so an error is
// reported once and causes no others.
package check

import (
	"iter"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

type checker struct {
	rules   *Rules
	log     *source.Log
	program *ir.Program

	classes    map[string]*class
	instances  map[string]*instance
	constants  map[string]operand
	strings    map[string]ir.Value
	messages   map[string]int              // by signature
	handlers   map[string][]*function      // by name, one for each signature
	replies    map[string]map[string][]int // what receivers found
	population int
	unread     map[string]bool
	everyone   ir.Expr

	instructions int
	oversized    bool // too many instructions have been reported, and no more code is checked
	visited      int  // nodes of expressions, to measure a property
	guesses      int

	*body          // the function being checked
	claims *claims // set while properties are checked
}

func newChecker(program *ir.Program, rules *Rules, log *source.Log) *checker {
	return &checker{
		rules: rules, log: log, program: program,
		classes:   map[string]*class{},
		instances: map[string]*instance{},
		constants: map[string]operand{},
		strings:   map[string]ir.Value{},
		messages:  map[string]int{},
		handlers:  map[string][]*function{},
		replies:   map[string]map[string][]int{},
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
	c.population, c.unread = len(m.Instances), m.Unread
	classes := c.nameClasses(m.Classes)
	c.declareConstants(m.Constants, settings)
	for _, k := range classes {
		c.declareClass(k, nil)
	}
	instances := c.declareInstances(m.Instances)
	for _, k := range classes {
		for _, f := range k.declared {
			c.define(f)
		}
	}
	for _, in := range instances {
		c.start(in)
	}
	return &program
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

// fail reports an error, and returns the operand that causes no more.
func (c *checker) fail(at syntax.Expr, format string, args ...any) operand {
	c.log.Errorf(at.Where(), format, args...)
	return operand{}
}

func (c *checker) redefined(what string, name, first *syntax.Name) {
	c.fail(name, "the %s '%s' is already declared on line %d", what, name.Text, first.Span.Line())
}

// suggest gives up on a file with many wrong names, where it would take quadratic time.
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

// intern gives a string its word. A property's new strings stay out of the
// program: they are only compared, and no variable can hold one.
func (c *checker) intern(text string) ir.Value {
	value, ok := c.strings[text]
	if !ok {
		value = ir.Value(len(c.strings))
		c.strings[text] = value
		if c.claims == nil {
			c.program.Strings = append(c.program.Strings, text)
		}
	}
	return value
}
