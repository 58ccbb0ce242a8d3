package order

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Summary is the static analysis behind General. It is read-only once made.
//
// The actors of a general model are not known beforehand, so it speaks of classes: a send is taken to
// start the handler of its message in every class that has one. That is enough to break the cycles for
// the cycle proviso, and to tell which work can lead to a New.
type Summary struct {
	program  *ir.Program
	classes  []classSummary
	proviso  []bool // by message: taking it is a proviso step
	creating []bool // by message: it can lead to a New
	watched  []bool // by instance: a property sees when it is made or ends

	stopsMatter            bool // a stop can be a violation, or test a condition
	creates, ends, flushes bool // the program has such an instruction
}

type classSummary struct {
	funcs          []funcSummary
	peeked         []int // the variables that other actors read
	named          []int // the instances that its code names, or the code of the actors that it makes
	followed       bool  // a property reads it through references in every state
	timeoutCreates bool
}

type funcSummary struct {
	effects []*ir.Instr // its calls, forks, sends and News
	loops   bool        // it can stay on a call stack for ever
	creates bool        // it can lead to a New
	proviso bool        // a New that runs it is a proviso step
}

// Summarise analyses a model, given the conditions that are checked in every state, and whether any
// are checked at stops.
func Summarise(store *local.Store, everywhere []ir.Expr, atStops bool) *Summary {
	p := store.Program
	s := &Summary{
		program: p, classes: make([]classSummary, len(p.Classes)), watched: make([]bool, len(p.Instances)),
		proviso: make([]bool, len(p.Messages)), creating: make([]bool, len(p.Messages)),
		stopsMatter: atStops || !store.Settings.AllowStop || p.Uses(ir.Await, ir.Fork),
		creates:     p.Uses(ir.New), ends: p.Uses(ir.End), flushes: p.Uses(ir.Flush),
	}
	constructors := p.Constructors()
	for c := range p.Classes {
		s.classes[c].followed = store.VisibleFollowed != nil && slices.Contains(store.VisibleFollowed[c], true)
		s.readClass(c, constructors[c])
	}
	for i := range store.Visible {
		s.watched[i] = slices.Contains(store.Visible[i], true)
	}
	for _, condition := range everywhere {
		ir.Walk(condition, func(e ir.Expr) {
			if lives, ok := e.(*ir.Lives); ok {
				s.watched[lives.Instance] = true
			}
		})
	}
	for s.propagate() {
	}
	s.markProviso(constructors)
	return s
}

func (s *Summary) readClass(c int, constructors []int) {
	code, class := s.program.Classes[c], &s.classes[c]
	class.funcs = make([]funcSummary, len(code.Funcs))
	for _, f := range code.Running(constructors...) {
		fn := &class.funcs[f]
		for pc := range code.Funcs[f].Code {
			in := &code.Funcs[f].Code[pc]
			fn.loops = fn.loops || len(in.Targets) > 0 && slices.Min(in.Targets) <= pc
			if in.Code == ir.Call || in.Code == ir.Fork || in.Code == ir.Send || in.Code == ir.New {
				fn.effects = append(fn.effects, in)
			}
			for i := 0; in.Code == ir.Peek && i < len(in.Classes); i++ {
				addNew(&s.classes[in.Classes[i]].peeked, in.Index)
			}
			for _, e := range in.Reads() {
				ir.Walk(e, class.noteName)
			}
		}
	}
	class.markForkCycles()
}

// markForkCycles finds the strands that can fork their own successors. That is a loop too, and then
// every function of the class is taken to be part of it.
func (c *classSummary) markForkCycles() {
	entered := func(f int32) (funcs []int32) {
		for _, in := range c.funcs[f].effects {
			if in.Code == ir.Call || in.Code == ir.Fork {
				funcs = append(funcs, int32(in.Index))
			}
		}
		return funcs
	}
	for f := range c.funcs {
		for _, in := range c.funcs[f].effects {
			if in.Code == ir.Fork && reaches(int32(in.Index), int32(f), entered) {
				for i := range c.funcs {
					c.funcs[i].loops = true
				}
				return
			}
		}
	}
}

func reaches(from, to int32, edges func(int32) []int32) bool {
	seen := map[int32]bool{}
	for todo := []int32{from}; len(todo) > 0 && !seen[to]; todo = todo[1:] {
		if !seen[todo[0]] {
			seen[todo[0]], todo = true, append(todo, edges(todo[0])...)
		}
	}
	return seen[to]
}

func (c *classSummary) noteName(e ir.Expr) {
	switch k, ok := e.(*ir.Const); {
	case ok && k.Kind == ir.Actor && k.Value != ir.Nobody:
		addNew(&c.named, int(k.Value)-1)
	case ok && k.Kind == ir.Object && heap.IsActor(k.Value):
		addNew(&c.named, int(heap.Payload(k.Value))-1)
	}
}

// addNew appends an item that a list lacks, and reports whether it did.
func addNew(list *[]int, item int) bool {
	if slices.Contains(*list, item) {
		return false
	}
	*list = append(*list, item)
	return true
}

// propagate makes one pass towards the least fixed point of creates, creating and named, and reports
// whether any of them grew.
func (s *Summary) propagate() (grew bool) {
	raise := func(flag *bool, to bool) { grew, *flag = grew || to && !*flag, *flag || to }
	for c := range s.classes {
		class := &s.classes[c]
		for f := range class.funcs {
			for _, in := range class.funcs[f].effects {
				raise(&class.funcs[f].creates, s.leadsToNew(c, in))
				for i := 0; in.Code == ir.New && i < len(s.classes[in.Index].named); i++ {
					grew = addNew(&class.named, s.classes[in.Index].named[i]) || grew
				}
			}
		}
		for message, f := range s.program.Classes[c].Handlers {
			raise(&s.creating[message], class.funcs[f].creates)
			raise(&class.timeoutCreates, class.funcs[f].creates && s.program.Messages[message].Timeout)
		}
	}
	return grew
}

func (s *Summary) leadsToNew(class int, in *ir.Instr) bool {
	switch in.Code {
	case ir.Call, ir.Fork:
		return s.classes[class].funcs[in.Index].creates
	case ir.Send:
		return s.creating[in.Index]
	default:
		return in.Code == ir.New
	}
}

// createsFrom reports whether the rest of a function, from a site on, can lead to a New.
func (s *Summary) createsFrom(class int, site vm.Site) bool {
	if !s.classes[class].funcs[site.Func].creates {
		return false
	}
	fn := s.program.Classes[class].Funcs[site.Func]
	seen := make([]bool, len(fn.Code)+1)
	for todo := []int{int(site.PC)}; len(todo) > 0; todo = todo[1:] {
		if pc := todo[0]; pc < len(fn.Code) && !seen[pc] {
			if s.leadsToNew(class, &fn.Code[pc]) {
				return true
			}
			seen[pc], todo = true, append(todo, fn.Next(pc)...)
		}
	}
	return false
}

// markProviso breaks every cycle in the graph of what starts what. Its nodes are the messages, and
// after them the constructors.
func (s *Summary) markProviso(constructors [][]int) {
	type function struct{ class, index int }
	bodies, nodes := make([][]function, len(s.proviso)), map[function]int32{}
	for c, class := range s.program.Classes {
		for message, f := range class.Handlers {
			bodies[message] = append(bodies[message], function{c, f})
		}
		for _, f := range constructors[c] {
			nodes[function{c, f}], bodies = int32(len(bodies)), append(bodies, []function{{c, f}})
		}
	}
	starts := func(node int32) (started []int32) {
		seen := map[function]bool{}
		for todo := slices.Clone(bodies[node]); len(todo) > 0; todo = todo[1:] {
			for i := 0; !seen[todo[0]] && i < len(s.classes[todo[0].class].funcs[todo[0].index].effects); i++ {
				switch in := s.classes[todo[0].class].funcs[todo[0].index].effects[i]; in.Code {
				case ir.Send:
					started = append(started, int32(in.Index))
				case ir.New:
					started = append(started, nodes[function{in.Index, in.Func}])
				default:
					todo = append(todo, function{todo[0].class, in.Index})
				}
			}
			seen[todo[0]] = true
		}
		return started
	}
	depthFirst(len(bodies), len(bodies), starts, func(node int32) {
		if int(node) < len(s.proviso) {
			s.proviso[node] = true
		} else {
			s.classes[bodies[node][0].class].funcs[bodies[node][0].index].proviso = true
		}
	})
}
