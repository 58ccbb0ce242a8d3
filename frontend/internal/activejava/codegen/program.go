// Package codegen lowers a checked ActiveJava program to the intermediate form.
//
// Code is generated on demand, and for each actor class anew. So every class has just the
// functions that it can reach, which keeps the analyses behind the reductions precise, and a
// call on the running actor needs no dispatch. An actor's fields are state variables, and
// passive objects are cells of its heap.
package codegen

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/limit"
	"acton/internal/ir"
	"acton/internal/source"
)

// maxCalls is about as deep as calls can nest on a JVM with its default stack.
const maxCalls = 10_000

// Result is a program, with what properties need to find their way in it.
type Result struct {
	Program *ir.Program
	Runtime *library.Runtime
	// Classes and Instances give the indexes of the actor classes that have instances, and of the singletons.
	Classes, Instances map[*types.Class]int
	// Slots gives the state variable of an actor's field, which is the same in all subclasses.
	Slots map[*types.Field]int
}

type generator struct {
	*typed.Program
	Result
	out      *ir.Program
	log      *source.Log
	actors   []*actor
	messages map[messageKey]int
	selector *selector
	queue    []func()
	size     int
}

// actor is an actor class that has instances.
type actor struct {
	*ir.Class
	class *types.Class
	funcs map[funcKey]int
	begun int // of a singleton: the variable which says that its construction has begun
}

// messageKey identifies a message: one for the reactors of a type, or one for a constructor or a react-when.
type messageKey struct {
	parameter string
	request   bool
	method    *types.Method
	lane      lane
}

// Generate lowers a program. The entry, which may be nil, is sent the arguments at the start.
func Generate(checked *typed.Program, entry *types.Class, args []string, log *source.Log) Result {
	g := &generator{Program: checked, log: log, messages: map[messageKey]int{}, out: &ir.Program{
		File: checked.File, Strings: []string{""}, MaxCalls: maxCalls,
		Words:    ir.Vocabulary{Handler: "reactor", Prints: "prints", Nobody: "null"},
		Defaults: ir.Settings{Step: ir.StepSend, Overflow: ir.OverflowError, AllowStop: true},
	}}
	out, classes := g.out, checked.Instantiable(checked.Library["Actor"])
	g.Result = Result{
		Program: out, Classes: map[*types.Class]int{}, Instances: map[*types.Class]int{}, Slots: map[*types.Field]int{},
		Runtime: library.NewRuntime(&checked.Universe, func(reference ir.Value) *types.Class { return classes[out.ClassIndex(int(reference-1))] }),
	}
	out.Notation = g.Runtime.Notation()
	shared := map[string]int{}
	for _, class := range classes {
		shared[class.Name]++
	}
	for _, class := range classes {
		g.addClass(class, shared[class.Name] > 1)
	}
	for _, a := range g.actors {
		g.addHandlers(a)
	}
	g.addStarts(entry, args)
	for len(g.queue) > 0 && !log.Failed() {
		next := g.queue[0]
		g.queue = g.queue[1:]
		next()
	}
	return g.Result
}

func (g *generator) addClass(class *types.Class, qualified bool) {
	a := &actor{class: class, funcs: map[funcKey]int{}, Class: &ir.Class{Name: class.Name, Span: g.placeOf(class), Handlers: map[int]int{}}}
	if qualified {
		a.Name = class.Full()
	}
	for _, ancestor := range class.Ancestors[1:] {
		if !ancestor.Library || ancestor.Name == "Event" {
			a.Ancestors = append(a.Ancestors, ancestor.Name)
		}
	}
	a.Funcs = []*ir.Func{{Name: a.Name, Span: a.Span}} // What New runs: the constructor follows as a request.
	for _, f := range class.Layout() {
		g.Slots[f] = len(a.Vars)
		a.Vars = append(a.Vars, ir.Var{Name: f.Name, Type: ir.Type{Kind: f.Type.Word()}, Span: f.Span})
		if f.Owner.Library {
			a.Vars[g.Slots[f]].Span = a.Span
		}
		if hasSetFlag(f) {
			a.hidden(ir.Bool)
		}
	}
	if class.Singleton {
		a.begun, g.Instances[class] = a.hidden(ir.Bool).Var, len(g.out.Instances)
		g.out.Instances = append(g.out.Instances, ir.Instance{Name: a.Name, Span: a.Span, Class: len(g.actors)})
	}
	g.Classes[class] = len(g.actors)
	g.actors, g.out.Classes = append(g.actors, a), append(g.out.Classes, a.Class)
	g.spend(len(a.Vars), a.Span)
}

// hasSetFlag reports whether the next variable says that the field has been set. Another actor
// needs that to tell a null from a field that it reads too early. An event is never set to null.
func hasSetFlag(f *types.Field) bool { return f.Shared && f.Listener == nil }

// placeOf gives a class of the library the first place where the program uses it, since the library's source is no file.
func (g *generator) placeOf(class *types.Class) source.Span {
	if class.Library {
		return g.Mentions[class.Top()]
	}
	return class.Span
}

// hidden adds a state variable of the front end's own.
func (a *actor) hidden(k ir.Kind) *ir.Load {
	a.Vars = append(a.Vars, ir.Var{Type: ir.Type{Kind: k}})
	return a.variable(len(a.Vars) - 1)
}

func (a *actor) variable(index int) *ir.Load {
	return &ir.Load{Space: ir.State, Var: index, VarType: a.Vars[index].Type}
}

func (g *generator) actorOf(class *types.Class) *actor { return g.actors[g.Classes[class]] }

func (g *generator) addHandlers(a *actor) {
	for _, m := range append(a.class.Overloads(types.ReactorName), conditions(a.class)...) {
		a.Handlers[g.message(m, mainLane)] = g.function(a, funcKey{method: m, handler: true})
	}
}

// conditions returns the react-whens of a class, inherited ones first.
func conditions(class *types.Class) (list []*types.Method) {
	for _, ancestor := range class.Lineage() {
		list = append(list, ancestor.Named[types.WhenName]...)
	}
	return list
}

// message returns the message that runs a reactor, a react-when or an actor's constructor.
// A request has two hidden parameters: who asks, and the ticket of the reply.
func (g *generator) message(m *types.Method, in lane) int {
	key, message := messageKey{method: m}, ir.Message{Name: handlerName(m)}
	switch m.Role {
	case ast.Reactor:
		key = messageKey{parameter: m.Params[0].Full(), request: m.Result.Kind != types.Void}
	case ast.Constructor:
		key.request, key.lane = true, in.ofNewActor()
	}
	if index, known := g.messages[key]; known {
		return index
	}
	for _, param := range m.Params {
		message.Params = append(message.Params, ir.Type{Kind: param.Word()})
	}
	if key.request {
		message.Params, message.Hidden = append(message.Params, ir.Type{Kind: ir.Actor}, ir.Type{Kind: ir.Int}), 2
	}
	index := len(g.out.Messages)
	g.messages[key], g.out.Messages = index, append(g.out.Messages, message)
	if m.Role == ast.Constructor {
		a := g.actorOf(m.Owner)
		a.Handlers[index] = g.function(a, funcKey{method: m, handler: true, lane: key.lane})
	}
	return index
}

func handlerName(m *types.Method) string {
	switch m.Role {
	case ast.Constructor:
		return m.Owner.Name
	case ast.Reactor:
		return m.Name + "(" + m.Params[0].Erased().String() + ")"
	}
	return m.Name
}

// spend counts toward the limit on the size of a program. Past it, the log has an error, which stops the work.
func (g *generator) spend(size int, at source.Span) {
	if g.size += size; g.size > limit.Instructions && !g.log.Failed() {
		g.log.Errorf(at, "the program has more than the limit of %d instructions", limit.Instructions)
	}
}
