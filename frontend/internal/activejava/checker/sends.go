package checker

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/internal/ir"
)

// arrow checks X <-- Y, which is a send or a move.
func (c *context) arrow(s *ast.Arrow) typed.Expr {
	x, y := c.value(s.X), c.value(s.Y)
	at := value(primitive(types.Void), s)
	switch t := typeOf(x); {
	case isInvalid(x):
		return x
	case t.IsLinear():
		target := c.assignable(x, s.X)
		return &typed.Assign{Value: value(t, s), Target: target, X: c.moved(c.assigned(y, t))}
	case !t.IsActor():
		return c.fail(s.X, "the left side of '<--' is an actor to send to, or a linear variable to move into; %s is neither", t)
	case t.Class.Returns != nil:
		return c.fail(s, "%s is an expression actor, which takes only requests; write '%s(...)'", t, s.X.Where().Text())
	case t.Is("Actor"):
		return &typed.Send{Value: at, To: x, Message: c.moved(c.converted(y, c.Boxed(typeOf(y))))}
	}
	reactor, message := c.reactor(typeOf(x), y)
	if reactor == nil {
		return invalid(s)
	}
	if listener := listenerOf(x); listener != nil && reactor.Params[0].Is("Object") {
		if c.Resolve(listener.Overloads(types.ReactorName), []types.Argument{argument(y)}) == nil {
			return c.fail(s.Y, "the subscribers of this event are of type %s, which has no reactor for %s", listener.Name, typeOf(y))
		}
	}
	return &typed.Send{Value: at, To: x, Message: message, Reactor: reactor}
}

// reactor chooses the reactor of a type for a message, and converts that. After an error it returns nil.
func (c *context) reactor(of types.Type, message typed.Expr) (*types.Method, typed.Expr) {
	at, reactors := ast.Node{Span: message.Info().Span}, of.Class.Overloads(types.ReactorName)
	if reactors == nil {
		if !isInvalid(message) && !c.incomplete[of.Class] {
			c.log.Errorf(at.Span, "%s has no reactor for %s, nor for anything else", of, typeOf(message))
		}
		return nil, nil
	}
	reactor, args := c.choose(reactors, of, at, []typed.Expr{message})
	if reactor == nil {
		return nil, nil
	}
	return reactor, args[0]
}

func (c *context) request(e *ast.Apply, to typed.Expr) typed.Expr {
	args := c.values(e.Args)
	switch t := typeOf(to); {
	case isInvalid(to) || c.incomplete[t.Class]:
		return invalid(e)
	case !t.IsActor():
		return c.fail(e.X, "'%s' is not a method or an actor: it is of type %s", e.X.Where().Text(), t)
	case t.Class.Returns == nil:
		return c.fail(e, "%s has no 'returns', so it takes no requests; send to it with '<--'", t)
	case len(args) != 1:
		return c.fail(e, "a request carries exactly one message; declare a 'message' to carry several values, or none")
	}
	c.mayWait(e.Span, "a request")
	reactor, message := c.reactor(typeOf(to), args[0])
	if reactor == nil {
		return invalid(e)
	}
	return &typed.Send{Value: value(*typeOf(to).Class.Returns, e), To: to, Message: message, Reactor: reactor}
}

// selfCall checks a this(m) that does not start a constructor.
func (c *context) selfCall(e *ast.Apply, callee *ast.This) typed.Expr {
	args := c.values(e.Args)
	switch {
	case callee.Super || !c.class.Active:
		return c.fail(e, "a call of '%s(...)' must be the first statement of a constructor", callee.Span.Text())
	case len(args) != 1:
		return c.fail(e, "'this(...)' passes one message to a reactor, unless it is the first statement of a constructor")
	}
	this := c.this(callee)
	reactor, message := c.reactor(c.class.Type(), args[0])
	if reactor == nil {
		return invalid(e)
	}
	if _, seen := c.selfCalls[selfCall{c.class, reactor}]; !seen {
		c.selfCalls[selfCall{c.class, reactor}] = e.Span
	}
	return c.call(e, this, reactor, []typed.Expr{message})
}

func (c *context) isEvent(t types.Type) bool {
	return t.IsActor() && t.Class.Extends(c.Library["Event"])
}

// listenerOf returns the ainterface that an event was declared with, or nil.
func listenerOf(event typed.Expr) *types.Class {
	if f, ok := event.(*typed.Field); ok && f.Field.Listener != nil && f.Field.Listener.Interface {
		return f.Field.Listener
	}
	return nil
}

// subscription checks e += a and e -= a.
func (c *context) subscription(e *ast.Binary, event typed.Expr) typed.Expr {
	subscriber := c.value(e.Y)
	t := typeOf(subscriber)
	if listener := listenerOf(event); e.Op == ir.Add && listener != nil && !types.Subtype(t, listener.Type()) && !c.isEvent(t) {
		return c.fail(e.Y, "the subscribers of this event are of type %s or Event, and %s is neither", listener.Name, t)
	}
	class := c.Library["Event"].Classes["Subscribe"]
	if e.Op == ir.Sub {
		class = c.Library["Event"].Classes["Unsubscribe"]
	}
	class.Made = true
	message := &typed.New{Value: value(class.Type(), e), Constructor: class.Named[types.ConstructorName][0], Args: []typed.Expr{c.assigned(subscriber, c.Named("Actor"))}}
	reactors := c.Library["Event"].Named[types.ReactorName]
	reactor := reactors[slices.IndexFunc(reactors, func(m *types.Method) bool { return m.Params[0].Class == class })]
	return &typed.Send{Value: value(primitive(types.Void), e), To: event, Message: message, Reactor: reactor}
}
