// Package checker applies ActiveJava's static rules to a syntax tree, and gives a typed one.
//
// It works in phases over the library and the program together: it enters the classes, links
// them to their supertypes, enters their members, works out which are linear, compares members
// with those they override, and then checks each body. An expression with an error gets the
// Invalid type, which fits everywhere, so that one mistake gives one message.
package checker

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/internal/source"
)

// The limits that only this language needs. docs/limits.md lists them.
const (
	maxMembers = 5_000 // of one class
	maxStrands = 100   // forks with a body in one reactor
	maxText    = 65_535
)

type checker struct {
	*typed.Program
	log    *source.Log
	strict bool

	top     map[string]*types.Class
	classes map[*types.Class]*ast.Class
	fields  map[*types.Field]*ast.Var
	methods map[*types.Method]*ast.Method

	linking    map[*types.Class]bool
	incomplete map[*types.Class]bool // a supertype has an error, so members may be missing
	evaluated  map[*types.Field]bool
	evaluating int
	arguments  []typeArgument

	delegates map[*types.Method]*typed.Call // the this(...) that starts a constructor
	selfCalls map[selfCall]source.Span
	waits     map[*types.Method][]source.Span // the requests and forks of each reactor
}

// typeArgument is checked last, when it is known which types are linear.
type typeArgument struct {
	types.Type
	at source.Span
}

// Check checks a program. The result is usable only if the log has no error.
func Check(file *source.File, library, program []*ast.Class, strict bool, log *source.Log) *typed.Program {
	c := &checker{
		Program: &typed.Program{
			Universe: types.Universe{Library: map[string]*types.Class{}}, File: file,
			Bodies: map[*types.Method]*typed.Body{}, Constants: map[*types.Field]*typed.Const{}, Mentions: map[*types.Class]source.Span{},
		},
		log: log, strict: strict, top: map[string]*types.Class{},
		classes: map[*types.Class]*ast.Class{}, fields: map[*types.Field]*ast.Var{}, methods: map[*types.Method]*ast.Method{},
		linking: map[*types.Class]bool{}, incomplete: map[*types.Class]bool{}, evaluated: map[*types.Field]bool{},
		delegates: map[*types.Method]*typed.Call{}, waits: map[*types.Method][]source.Span{}, selfCalls: map[selfCall]source.Span{},
	}
	c.enter(library, c.Library, nil, true)
	c.enter(program, c.top, nil, false)
	c.eachClass(c.link)
	c.eachClass(c.enterMembers)
	c.spreadLinearity()
	c.eachClass(c.checkInheritance)
	c.eachClass(c.checkBodies)
	c.checkSelfCalls()
	c.checkDelegation()
	for _, argument := range c.arguments {
		if argument.IsLinear() {
			c.log.Errorf(argument.at, "the linear type %s cannot be a type argument; keep such values in an array", argument.Type)
		}
	}
	if len(c.Instantiable(c.Library["Event"])) > 0 {
		c.Library["ArrayList"].Made = true // It holds the subscribers.
	}
	return c.Program
}

func (c *checker) eachClass(phase func(*types.Class)) {
	for _, class := range c.Classes {
		phase(class)
	}
}

// fail reports an error, and returns an expression that causes no further one.
func (c *checker) fail(at ast.Expr, format string, args ...any) typed.Expr {
	c.log.Errorf(at.Where(), format, args...)
	return invalid(at)
}

func invalid(at ast.Expr) typed.Expr { return typed.Value{Span: at.Where()} }

func typeOf(e typed.Expr) types.Type { return e.Info().Type }

func isInvalid(list ...typed.Expr) bool {
	for _, e := range list {
		if typeOf(e).Kind == types.Invalid {
			return true
		}
	}
	return false
}

func value(t types.Type, at ast.Expr) typed.Value { return typed.Value{Type: t, Span: at.Where()} }

func primitive(k types.Kind) types.Type { return types.Type{Kind: k} }

// allow reports the modifiers that something cannot have.
func (c *checker) allow(modifiers, allowed ast.Modifiers, name *ast.Name, what string) {
	for i, word := range ast.ModifierWords() {
		if (modifiers &^ allowed).Has(1 << i) {
			c.log.Errorf(name.Span, "the modifier '%s' is not allowed on %s", word, what)
		}
	}
}

// visible reports whether code in a class may use a member. All of a program is one package.
func visible(modifiers ast.Modifiers, owner, from *types.Class) bool {
	return !modifiers.Has(ast.Private) || from != nil && owner.Top() == from.Top()
}
