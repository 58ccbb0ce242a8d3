package modelverse

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// setting is one --set.
type setting struct {
	value library.Constant
	span  source.Span
}

// starter writes the code that gives the globals their first values and starts main().
type starter struct {
	*compiler
	code     *lower.Builder
	settings map[string]setting
	paths    map[string]*ir.Load // each path that is imported, and a variable that holds its node, if any
}

func (c *compiler) startFunction() *ir.Func {
	start := &ir.Func{Name: "start", Span: c.class.Span}
	s := &starter{compiler: c, code: lower.NewBuilder(start), settings: map[string]setting{}, paths: map[string]*ir.Load{}}
	s.readSettings()
	s.code.Store(history(allValues), newNode())
	for _, d := range c.tree.declarations {
		if !d.function && d.defines() {
			s.initialise(d)
		}
	}
	for path, given := range s.settings {
		if _, imported := s.paths[path]; !imported {
			c.log.Errorf(given.span, "the program has no import ?%s%s", path, source.DidYouMean(path, slices.Collect(maps.Keys(s.paths))))
		}
	}
	if main := c.globals[mainName]; main == nil || !main.function || main.defined.File == nil {
		s.incomplete(c.class.Span, "this is a module, which has no function main to run; name a program that has one, and add this file with --link")
	} else if s.requireDefinitions(); main.callee != nil {
		c.class.Handlers[mainActor] = main.callee.index
		s.code.Emit(ir.Instr{Code: ir.Send, Span: main.defined, X: &ir.Self{}, Index: mainActor})
	}
	s.code.Finish()
	return start
}

// incomplete refuses to run a program that is well formed, but lacks something.
func (s *starter) incomplete(at source.Span, why string) {
	if !s.CheckOnly {
		s.log.Errorf(at, "%s", why)
	}
	s.code.Emit(ir.Instr{Code: ir.Fail, Span: at, Text: why})
}

func (s *starter) requireDefinitions() {
	for _, d := range s.tree.declarations {
		if b := s.globals[d.name.text]; b.first == d.name.span && b.defined.File == nil && b.typ != library.Invalid {
			how := "a value or '= ?'"
			if b.function {
				how = "a body"
			}
			s.log.Errorf(b.first, "'%s' is declared, but never defined; give it %s, or add the file that defines it with --link", b.name, how)
		}
	}
}

func (s *starter) readSettings() {
	for _, text := range s.Set {
		at := flagSpan("--set", text)
		path, value, found := strings.Cut(text, "=")
		switch values, err := library.ParseValues(value, 1); {
		case !found:
			s.log.Errorf(at, "expected PATH=VALUE, found %s", excerpt(text))
		case errors.Is(err, library.ErrTooManyValues), err == nil && len(values) == 0:
			s.log.Errorf(at, "--set takes exactly one value; a String that is empty or holds a comma needs quotes")
		case err != nil:
			s.log.Errorf(at, "%v", err)
		default:
			s.settings[strings.TrimPrefix(strings.TrimSpace(path), "?")] = setting{values[0], at}
		}
	}
}

func (s *starter) initialise(d *declaration) {
	s.code.Statement(d.name.span)
	wanted := d.typ
	if wanted == library.Void {
		wanted = library.Invalid
	}
	var value ir.Expr
	switch {
	case d.imported != nil:
		value = s.imported(d, wanted)
	case d.value.kind != constantExpression:
		s.log.Errorf(d.value.span, "a global starts as a constant or an import; assign anything else in a function")
	default:
		value = s.fitted(d.value.token.value, d.value.span, wanted, d.name.text)
	}
	if b := s.globals[d.name.text]; value != nil && b.place != nil {
		s.code.Store(b.place, value)
		b.assigned = true
	}
}

func (s *starter) fitted(value library.Constant, at source.Span, wanted library.Type, name string) ir.Expr {
	value, err := value.As(wanted)
	if err != nil {
		s.log.Errorf(at, "the variable %s %v", name, err)
	}
	return value.Expr()
}

// imported returns the value of an import, or nil for none.
func (s *starter) imported(d *declaration, wanted library.Type) ir.Expr {
	path := d.imported.path
	if f, isPrimitive := s.importedPrimitive(d.imported); isPrimitive {
		if f == nil {
			return nil
		}
		if wanted != library.Element && wanted != library.Invalid {
			s.log.Errorf(d.imported.span, "the variable %s must be %s, but this is a function, which only an Element can hold", d.name.text, wanted.Indefinite())
		}
		s.mayBeHeld(f)
		return library.FunctionValue(f.number, f.name).Expr()
	}
	shared := s.paths[path]
	if path != "" {
		s.paths[path] = shared
	}
	switch given, isSet := s.settings[path]; {
	case path != "" && isSet:
		return s.fitted(given.value, given.span, wanted, d.name.text)
	case wanted != library.Element && path != "":
		s.incomplete(d.imported.span, fmt.Sprintf("?%s has no value; give it %s with --set %[1]s=VALUE", path, wanted.Indefinite()))
		return nil
	case wanted != library.Element:
		return nil
	case path == "":
		return newNode()
	case shared == nil:
		s.paths[path] = s.code.Save(newNode())
	}
	return s.paths[path]
}
