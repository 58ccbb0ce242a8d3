package verify

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

type naiveMessage struct {
	Index             int
	Sender            ir.Value
	Args              [][]ir.Value
	Arrival, Deadline int64 // absolute
}

type naiveCall struct {
	Func   *ir.Func
	PC     int
	Locals [][]ir.Value
}

// naiveStrand is a suspended stack of calls.
type naiveStrand struct {
	Calls   []naiveCall
	Tickets []int      // the replies that it waits for
	Debtors []ir.Value // who owes each of them
	Resume  int64      // under global time
}

type naiveReply struct {
	Ticket int
	Value  ir.Value
}

type naiveActor struct {
	Number  int
	Life    ir.Life
	Vars    [][]ir.Value
	Mailbox []naiveMessage
	Clock   int64 // absolute

	// These are set while it is busy.
	Current   naiveMessage
	HoldsSlot bool
	Strands   []naiveStrand
	Replies   []naiveReply

	// These are set only during its step.
	Calls []naiveCall
	Began int64

	// These are set only in the entry for the environment.
	Spent     [4]int // of each budget of faults
	Forgotten []int  // the classes of actors that were collected before they had ended
}

// naiveState lists the instances, then the environment if it holds anything, and then the
// actors that were made at run time.
type naiveState []naiveActor

func (a *naiveActor) idle() bool { return len(a.Strands) == 0 }

func (a *naiveActor) call(f *ir.Func, args [][]ir.Value) {
	locals := zeros(f.Locals)
	copy(locals, copyWords(args))
	a.Calls = append(a.Calls, naiveCall{Func: f, Locals: locals})
}

// find returns the index of an actor, or -1.
func (s naiveState) find(number int) int {
	return slices.IndexFunc(s, func(a naiveActor) bool { return a.Number == number })
}

// environment returns the state with an entry for the environment, and that entry.
func (s naiveState) environment() (naiveState, *naiveActor) {
	if s.find(ir.Environment) < 0 {
		s = append(s, naiveActor{Number: ir.Environment})
	}
	return s, &s[s.find(ir.Environment)]
}

func zeros(vars []ir.Var) [][]ir.Value {
	words := make([][]ir.Value, len(vars))
	for i, v := range vars {
		words[i] = make([]ir.Value, v.Type.Size())
	}
	return words
}

func copyWords(lists [][]ir.Value) [][]ir.Value {
	copied := make([][]ir.Value, len(lists))
	for i, list := range lists {
		copied[i] = slices.Clone(list)
	}
	return copied
}

func copyCalls(calls []naiveCall) []naiveCall {
	calls = slices.Clone(calls)
	for i := range calls {
		calls[i].Locals = copyWords(calls[i].Locals)
	}
	return calls
}

// clone copies all but the arguments of messages, which never change, and the cells.
func (s naiveState) clone() naiveState {
	c := slices.Clone(s)
	for i := range c {
		a := &c[i]
		a.Vars, a.Calls, a.Mailbox = copyWords(a.Vars), copyCalls(a.Calls), slices.Clone(a.Mailbox)
		a.Strands, a.Replies, a.Forgotten = slices.Clone(a.Strands), slices.Clone(a.Replies), slices.Clone(a.Forgotten)
		for k := range a.Strands {
			a.Strands[k].Calls = copyCalls(a.Strands[k].Calls)
		}
	}
	return c
}

type naiveVisitor func(kind ir.Kind, word *ir.Value)

func visitVars(vars []ir.Var, words [][]ir.Value, visit naiveVisitor) {
	for v := range words {
		for i := range words[v] {
			visit(vars[v].Type.Kind, &words[v][i])
		}
	}
}

// visitOwn visits the words of an actor's variables, locals and replies.
func (n *naive) visitOwn(a *naiveActor, visit naiveVisitor) {
	if a.Number == ir.Environment {
		return
	}
	visitVars(n.program.ClassOf(a.Number).Vars, a.Vars, visit)
	calls := a.Calls
	for _, strand := range a.Strands {
		calls = slices.Concat(calls, strand.Calls)
	}
	for _, call := range calls {
		visitVars(call.Func.Locals, call.Locals, visit)
	}
	for i := range a.Replies {
		visit(ir.Object, &a.Replies[i].Value)
	}
}

func (n *naive) visitMessage(m *naiveMessage, visit naiveVisitor) {
	visit(ir.Actor, &m.Sender)
	for v := range m.Args {
		for i := range m.Args[v] {
			visit(n.program.Messages[m.Index].Params[v].Kind, &m.Args[v][i])
		}
	}
}

// copier returns a visitor that replaces Objects by deep copies, and keeps the aliasing among them.
func (n *naive) copier() naiveVisitor {
	copies := map[ir.Value]ir.Value{}
	var duplicate func(v ir.Value) ir.Value
	duplicate = func(v ir.Value) ir.Value {
		if !heap.IsCell(v) || n.heap.At(v).Form == heap.Raw {
			return v
		}
		if known, ok := copies[v]; ok {
			return known
		}
		cell := n.heap.At(v)
		items := slices.Clone(cell.Items)
		if cell.Form == heap.Mutable { // Only through such a cell can a cycle lead.
			copies[v] = n.heap.New(cell.Type, cell.Form, items)
		}
		for i := range items {
			items[i] = duplicate(items[i])
		}
		if cell.Form == heap.Frozen {
			if copies[v] = v; !slices.Equal(items, cell.Items) {
				copies[v] = n.heap.New(cell.Type, cell.Form, items)
			}
		}
		return copies[v]
	}
	return func(kind ir.Kind, word *ir.Value) {
		if kind == ir.Object {
			*word = duplicate(*word)
		}
	}
}

// ownCells gives an actor cells that no other state has, so that it may change them.
func (n *naive) ownCells(a *naiveActor) { n.visitOwn(a, n.copier()) }

// naiveKey spells out a state. A cell that cannot change is written in full wherever it
// occurs. One that can is written where it is first met, and is a number after that.
type naiveKey struct {
	*naive
	words  []ir.Value
	met    map[ir.Value]int
	origin int64 // the time that counts as 0
}

func (k *naiveKey) add(numbers ...int) {
	for _, number := range numbers {
		k.words = append(k.words, ir.Value(number))
	}
}

func (k *naiveKey) word(kind ir.Kind, word *ir.Value) {
	const plain, again, first = 0, 1, 2
	switch v := *word; {
	case kind != ir.Object:
		k.words = append(k.words, v)
	case !heap.IsCell(v):
		k.words = append(k.words, plain, v)
	case k.met[v] > 0:
		k.add(again, k.met[v])
	default:
		cell, itemKind := k.heap.At(v), ir.Object
		if cell.Form == heap.Mutable {
			k.met[v] = len(k.met) + 1
		}
		if cell.Form == heap.Raw {
			itemKind = ir.Long
		}
		k.add(first, int(cell.Type), int(cell.Form), len(cell.Items))
		for i := range cell.Items {
			k.word(itemKind, &cell.Items[i])
		}
	}
}

func (k *naiveKey) time(t int64) {
	if k.settings.Time != "" && t != ir.NoDeadline {
		t -= k.origin
	}
	k.words = append(k.words, t)
}

func (k *naiveKey) message(m *naiveMessage) {
	clear(k.met)
	k.add(m.Index)
	k.visitMessage(m, k.word)
	k.time(m.Arrival)
	k.time(m.Deadline)
}

func (k *naiveKey) actor(a *naiveActor) {
	if k.add(a.Number); a.Number == ir.Environment {
		k.add(slices.Concat(a.Spent[:], []int{len(a.Forgotten)}, a.Forgotten)...)
		return
	}
	k.add(int(a.Life), len(a.Mailbox), len(a.Strands), len(a.Replies), int(ir.Truth(a.HoldsSlot)))
	k.time(a.Clock)
	for _, strand := range a.Strands {
		k.add(len(strand.Calls), len(strand.Tickets))
		k.add(strand.Tickets...)
		k.words = append(k.words, strand.Debtors...)
		k.time(strand.Resume)
		for _, call := range strand.Calls {
			k.add(slices.Index(k.program.ClassOf(a.Number).Funcs, call.Func), call.PC)
		}
	}
	for _, reply := range a.Replies {
		k.add(reply.Ticket)
	}
	clear(k.met)
	k.visitOwn(a, k.word)
	if !a.idle() && k.settings.Time != "" {
		k.message(&a.Current)
	} else {
		k.words = append(k.words, a.Current.Sender)
	}
	for i := range a.Mailbox {
		k.message(&a.Mailbox[i])
	}
}

// key is equal for two states exactly if they count as one.
func (n *naive) key(s naiveState) string {
	k := &naiveKey{naive: n, met: map[ir.Value]int{}, origin: n.origin(s), words: make([]ir.Value, 0, 128)}
	for i := range s {
		k.actor(&s[i])
	}
	return string(ir.AppendWords(nil, k.words))
}

func (n *naive) messageKey(m naiveMessage) []ir.Value {
	k := &naiveKey{naive: n, met: map[ir.Value]int{}}
	k.message(&m)
	return k.words
}
