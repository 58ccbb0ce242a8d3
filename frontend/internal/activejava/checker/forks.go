package checker

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/internal/source"
)

// forks is what one reactor's forks need to be compared with each other.
type forks struct {
	strand  *strand   // the innermost open body, or nil
	strands []*strand // all so far
	arms    map[*ast.If]int
	tails   map[*ast.Fork]bool
	started int // how many bodies run as strands of their own
}

// findTails notes the forks with requests that are the last thing that their strand does. The
// body of such a fork races with nothing that follows it, so it can go on in that same strand.
// That saves a step which nothing can see, but which the order reduction would have to keep.
func (f *forks) findTails(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.Block:
		if len(s.Stmts) > 0 {
			f.findTails(s.Stmts[len(s.Stmts)-1])
		}
	case *ast.If:
		f.findTails(s.Then)
		f.findTails(s.Else)
	case *ast.Fork:
		f.tails[s] = s.Items != nil
	}
}

// runner returns the number of the strand that runs a body. A nil body is the reactor's own, which has 0.
func (s *strand) runner() int {
	if s == nil {
		return 0
	}
	return s.number
}

// strand is the body of a fork.
type strand struct {
	at     source.Span
	outer  *strand
	number int
	uses   map[shared]bool // true for what it assigns
	// concurrent holds the earlier bodies that can run beside it.
	concurrent []*strand
	arms       map[*ast.If]int
}

// shared is what strands can both name: a local, or a field of their actor.
type shared struct {
	local *typed.Var
	field *types.Field
}

func (c *context) inArm(s *ast.If, arm int, check func()) {
	if c.arms == nil {
		c.arms = map[*ast.If]int{}
	}
	c.arms[s] = arm
	check()
	delete(c.arms, s)
}

// use notes that the open fork bodies name something, and reports a conflict with an earlier body.
func (c *context) use(what shared, name string, at source.Span, assigns bool) {
	for s := c.strand; s != nil; s = s.outer {
		assigned, named := s.uses[what]
		if named && (assigned || !assigns) {
			continue
		}
		s.uses[what] = assigns
		for _, other := range s.concurrent {
			if otherAssigns, ok := other.uses[what]; otherAssigns && !named {
				c.log.Errorf(at, "this fork body cannot name '%s', which the fork on line %d assigns: the two can run in either order", name, other.at.Line())
			} else if ok && assigns && !otherAssigns {
				c.log.Errorf(at, "this fork body cannot assign '%s', which the fork on line %d names: the two can run in either order", name, other.at.Line())
			}
		}
	}
}

// mayWait checks that a request or a fork can stand here.
func (c *context) mayWait(at source.Span, what string) {
	if !c.inside {
		c.log.Errorf(at, "%s stands only in the block of a reactor or of a react-when", what)
		return
	}
	c.waits[c.method] = append(c.waits[c.method], at)
}

func (c *context) fork(s *ast.Fork) typed.Stmt {
	fork := &typed.Fork{Statement: typed.Statement{Span: s.Span}}
	c.mayWait(s.Span, "'fork'")
	for _, item := range s.Items {
		x := c.expr(item.Request)
		request, ok := x.(*typed.Send)
		if !ok || request.Type.Kind == types.Void {
			if !isInvalid(x) {
				c.log.Errorf(item.Request.Where(), "an item of 'fork' is a request to an expression actor, as in 'int x = a(m)'")
			}
			x = invalid(item.Request)
		}
		fork.Requests, fork.Replies = append(fork.Requests, request), append(fork.Replies, &typed.Hole{Value: x.Info()})
	}
	if s.Body == nil {
		fork.Then = c.storeReplies(s, fork.Replies)
		return fork
	}
	if c.loops > 0 {
		c.log.Errorf(s.Span, "a fork with a body cannot stand inside a loop")
	}
	if len(c.strands) == maxStrands {
		c.log.Errorf(s.Span, "this reactor has more than the limit of %d forks with a body", maxStrands)
		return fork
	}
	c.openStrand(s.Span)
	if c.strand.number = c.strand.outer.runner(); !c.tails[s] {
		c.started++
		c.strand.number, fork.Strand = c.started, c.started
	}
	c.findTails(s.Body)
	breakable := c.breakable
	c.breakable = min(c.loops, 1) // Inside a loop the fork itself has been reported.
	c.scoped(func() { fork.Then = append(c.storeReplies(s, fork.Replies), c.statements(s.Body.Stmts)...) })
	c.strand, c.breakable = c.strand.outer, breakable
	return fork
}

func (c *context) openStrand(at source.Span) {
	s := &strand{at: at, outer: c.strand, uses: map[shared]bool{}, arms: map[*ast.If]int{}}
	s.concurrent = slices.Clone(c.strands)
	for outer := s.outer; outer != nil; outer = outer.outer {
		s.concurrent = slices.DeleteFunc(s.concurrent, func(other *strand) bool { return other == outer })
	}
	for condition, arm := range c.arms {
		s.arms[condition] = arm
		s.concurrent = slices.DeleteFunc(s.concurrent, func(other *strand) bool {
			otherArm, inside := other.arms[condition]
			return inside && otherArm != arm
		})
	}
	c.strand, c.strands = s, append(c.strands, s)
}

func (c *context) storeReplies(s *ast.Fork, replies []*typed.Hole) (stores []typed.Stmt) {
	for i, item := range s.Items {
		switch {
		case item.Var != nil:
			v := c.declare(item.Var, c.valueType(item.Var.Type, c.class), false)
			stores = append(stores, store(v, c.assigned(replies[i], v.Type)))
		case item.Target != nil:
			target := c.target(item.Target)
			stores = append(stores, evaluate(&typed.Assign{Value: target.Info(), Target: target, X: c.assigned(replies[i], typeOf(target))}))
		}
	}
	return stores
}

// selfCall is a this(m).
type selfCall struct {
	class   *types.Class
	reactor *types.Method
}

// checkSelfCalls reports the requests and forks in reactors that this(m) can run as methods.
func (c *checker) checkSelfCalls() {
	for _, class := range c.Classes {
		for _, reactor := range class.Named[types.ReactorName] {
			if c.waits[reactor] == nil {
				continue
			}
			if call, found := c.callerOf(reactor); found {
				for _, at := range c.waits[reactor] {
					c.log.Errorf(at, "%s cannot make a request or fork, since 'this(...)' on line %d can call it as a method", reactor, call.Line())
				}
			}
		}
	}
}

func (c *checker) callerOf(reactor *types.Method) (first source.Span, found bool) {
	for call, at := range c.selfCalls {
		overrides := reactor.Owner.Extends(call.class) && reactor.SameParams(call.reactor)
		if (reactor == call.reactor || overrides) && (!found || at.Start < first.Start) {
			first, found = at, true
		}
	}
	return first, found
}
