package modelverse

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// binding is what a name stands for.
type binding struct {
	name    string
	typ     library.Type // of a variable, or of a function's result
	first   source.Span  // nowhere for a primitive
	defined source.Span

	place *ir.Load // of a variable
	// assigned says that a variable has a value wherever the code that is being written runs.
	assigned bool

	function bool
	params   []library.Type
	callee   *callee // nil until the function is defined
}

// callee is a function that can be called: one of the program, or a primitive.
type callee struct {
	name      string
	number    int // tells function values apart
	params    []library.Type
	result    library.Type
	index     int           // of Class.Funcs
	primitive *ir.Primitive // if it has no index
	held      bool          // a variable may hold it
}

// compiler checks a tree, and builds the program with its first actor.
type compiler struct {
	Options
	tree    *tree
	log     *source.Log
	program *ir.Program
	class   *ir.Class
	scope   *scope

	primitives   map[string]*callee
	globals      map[string]*binding
	held         map[int][]*callee // the functions that a variable may hold, by their number of parameters
	firstInput   source.Span
	instructions int
	tooLong      bool // that has been reported
	suggestions  int
}

func newCompiler(file *source.File, t *tree, o Options, log *source.Log) *compiler {
	c := &compiler{Options: o, tree: t, log: log, primitives: map[string]*callee{}, globals: map[string]*binding{}, held: map[int][]*callee{}}
	c.scope = &scope{variables: map[string]int{}}
	c.class = &ir.Class{Name: mainName, Span: source.Span{File: file}, Capacity: 1, Vars: historyVars(), Handlers: map[int]int{}}
	c.program = &ir.Program{
		File: file, Language: Name, Notation: library.Notation(), Scope: c.scope, Strings: []string{""},
		Words:    ir.Vocabulary{Handler: "function", Prints: "outputs", Nobody: "nobody", Capacity: "%s(%d)"},
		Defaults: ir.Settings{Step: ir.StepSend, Overflow: ir.OverflowError, AllowStop: true},
		Messages: []ir.Message{mainActor: {Name: mainName}, userActor: {Name: "input"}},
		Classes:  []*ir.Class{c.class},
	}
	for i, p := range library.Primitives() {
		f := &callee{name: p.Code.Name, number: i, params: p.Params, result: p.Result, primitive: p.Code}
		if c.primitives[f.name] = f; t.primitives {
			c.globals[f.name] = &binding{name: f.name, typ: f.result, function: true, params: f.params, callee: f}
		}
	}
	return c
}

func (c *compiler) compile() {
	bodies := make([]*ir.Func, len(c.tree.declarations))
	for i, d := range c.tree.declarations {
		if d.body != nil {
			bodies[i] = &ir.Func{Name: d.name.text, Span: d.name.span, Params: len(d.params)}
		}
		c.declare(d, bodies[i])
	}
	start := c.startFunction()
	for _, name := range slices.Sorted(maps.Keys(c.tree.mentioned)) {
		if b := c.globals[name]; b != nil && b.callee != nil {
			c.mayBeHeld(b.callee)
		}
	}
	for i, d := range c.tree.declarations {
		if d.body != nil {
			c.function(d, bodies[i])
		}
	}
	c.program.Instances = []ir.Instance{{Name: mainName, Span: c.class.Span, Class: mainActor, Start: start}}
}

func (c *compiler) mayBeHeld(f *callee) {
	if !f.held {
		f.held, c.held[len(f.params)] = true, append(c.held[len(f.params)], f)
	}
}

// variableType refuses Void.
func (c *compiler) variableType(d *declaration, what string) library.Type {
	if d.typ == library.Void {
		c.log.Errorf(d.name.span, "the %s '%s' cannot be Void, which is only for a function without a result", what, d.name.text)
		return library.Invalid
	}
	return d.typ
}

// declare enters a global or a function. The first declaration of a name gives its types.
func (c *compiler) declare(d *declaration, body *ir.Func) {
	own := &binding{name: d.name.text, typ: d.typ, first: d.name.span, function: d.function}
	if !d.function {
		own.typ = c.variableType(d, "variable")
	}
	for _, param := range d.params {
		own.params = append(own.params, c.variableType(param, "parameter"))
	}
	if own.isMain() && len(d.params) > 0 {
		c.log.Errorf(d.params[0].name.span, "main cannot have parameters; input() gives it values")
	}
	b := c.globals[own.name]
	if b == nil {
		if b, c.globals[own.name] = own, own; !d.function {
			own.place = c.stateVariable(d.name)
		}
	}
	switch again := d.defines() && (b.defined.File != nil || b.first.File == nil); {
	case again && b.first.File == nil:
		c.log.Errorf(d.name.span, "'%s' is already defined, by %s", b.name, primitivesHeader)
	case again:
		c.log.Errorf(d.name.span, "'%s' is already defined, %s", b.name, whereIs(b.defined, d.name.span))
	case !b.sameTypes(own):
		c.log.Errorf(d.name.span, "this declares %s, but %s it is %s", own.signature(), whereIs(b.first, d.name.span), b.signature())
	}
	if d.defines() && b.defined.File == nil {
		b.defined = d.name.span
	}
	if f := c.calleeOf(d, own, body); b.function && b.callee == nil {
		b.callee = f
	}
}

func (b *binding) isMain() bool { return b.function && b.name == mainName }

func (b *binding) sameTypes(other *binding) bool {
	same := func(x, y library.Type) bool { return x == y || x == library.Invalid || y == library.Invalid }
	return b.function == other.function && same(b.typ, other.typ) && slices.EqualFunc(b.params, other.params, same)
}

func (b *binding) signature() string {
	if !b.function {
		return b.typ.String() + " " + b.name
	}
	var params []string
	for _, t := range b.params {
		params = append(params, t.String())
	}
	return fmt.Sprintf("%s function %s(%s)", b.typ, b.name, strings.Join(params, ", "))
}

// whereIs words the place of another declaration, for a message at here.
func whereIs(other, here source.Span) string {
	switch other.File {
	case nil:
		return "in " + primitivesHeader
	case here.File:
		return fmt.Sprintf("on line %d", other.Line())
	}
	return fmt.Sprintf("on line %d of %s", other.Line(), other.File.Name)
}

// calleeOf returns the function that a declaration defines, or nil.
func (c *compiler) calleeOf(d *declaration, own *binding, body *ir.Func) *callee {
	switch {
	case body != nil:
		c.class.Funcs = append(c.class.Funcs, body)
		index := len(c.class.Funcs) - 1
		return &callee{name: own.name, number: len(c.primitives) + index, params: own.params, result: own.typ, index: index}
	case !d.function || d.imported == nil:
		return nil
	}
	f, isPrimitive := c.importedPrimitive(d.imported)
	if !isPrimitive {
		c.log.Errorf(d.imported.span, "a function can import only a primitive, as in ?primitives/string_len")
	}
	if f == nil {
		return nil
	}
	if wanted := (&binding{name: f.name, typ: f.result, function: true, params: f.params}); own.isMain() {
		c.log.Errorf(d.imported.span, "main needs a body, and cannot be a primitive")
	} else if !wanted.sameTypes(own) {
		c.log.Errorf(d.imported.span, "this declares %s, but the primitive is %s", own.signature(), wanted.signature())
	}
	return f
}

// importedPrimitive reports whether a path is that of a primitive. If there is none of that name, it logs an error.
func (c *compiler) importedPrimitive(i *importPath) (f *callee, isPrimitive bool) {
	name, found := strings.CutPrefix(i.path, "primitives/")
	if !found || strings.Contains(name, "/") {
		return nil, false
	}
	if c.primitives[name] == nil {
		c.log.Errorf(i.span, "there is no primitive named '%s'%s", name, source.DidYouMean(name, slices.Collect(maps.Keys(c.primitives))))
	}
	return c.primitives[name], true
}

// stateVariable adds a variable that properties can name. A later one takes the name from an earlier one.
func (c *compiler) stateVariable(name token) *ir.Load {
	if hidden, ok := c.scope.variables[name.text]; ok {
		c.class.Vars[hidden].Name += " (global)"
	}
	index := len(c.class.Vars)
	c.scope.variables[name.text] = index
	c.class.Vars = append(c.class.Vars, ir.Var{Name: name.text, Type: objectType(), Span: name.span})
	return &ir.Load{Space: ir.State, Var: index, VarType: objectType(), Span: name.span}
}

func objectType() ir.Type { return ir.Type{Kind: ir.Object} }
