package modelverse

import (
	"slices"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// The sequences of --input form a trie, so that the user decides among them only where they
// differ, and each input is picked when it is asked for. The user's state is a node of that
// trie, and after it the number of --values that were sent. Nodes are numbered in the order of
// insertion, so one in the middle of a sequence that does not fork is followed by the next
// number. Only forks and ends need code of their own, however long the sequences are.

const (
	inputTicket = 0
	// pastSequences is the user's node once a sequence is over.
	pastSequences = -1
	closeText     = "end of input"
)

// The user's own state variables.
const (
	nodeVar = historySize + iota
	sentVar
)

type trie struct {
	values   []library.Constant // by which each node is reached; the root has none
	children [][]int
	ends     []bool // a sequence ends at the node
}

func newTrie(sequences [][]library.Constant) *trie {
	t := &trie{values: make([]library.Constant, 1), children: make([][]int, 1), ends: []bool{len(sequences) == 0}}
	for _, sequence := range sequences {
		node := 0
		for _, v := range sequence {
			i := slices.IndexFunc(t.children[node], func(child int) bool { return t.values[child].Same(v) })
			if i < 0 {
				i, t.children[node] = len(t.children[node]), append(t.children[node], len(t.values))
				t.values, t.children, t.ends = append(t.values, v), append(t.children, nil), append(t.ends, false)
			}
			node = t.children[node][i]
		}
		t.ends[node] = true
	}
	return t
}

// userWriter writes the one handler of the user.
type userWriter struct {
	*inputs
	code              *lower.Builder
	value, node, sent *ir.Load
	// reply sends value, and closed ends the handler without a reply.
	reply, closed lower.Label
}

// class returns the user's class. It has no text, so its steps are at no line. firstInput is
// where the program first asks for a value, or nowhere.
func (in *inputs) class(firstInput source.Span) *ir.Class {
	counter := ir.Var{Type: ir.Type{Kind: ir.Int}}
	handler := &ir.Func{Name: "input"}
	w := &userWriter{inputs: in, code: lower.NewBuilder(handler)}
	w.node = &ir.Load{Space: ir.State, Var: nodeVar, VarType: counter.Type}
	w.sent = &ir.Load{Space: ir.State, Var: sentVar, VarType: counter.Type}
	w.value, w.reply, w.closed = w.code.Local("", objectType(), source.Span{}), w.code.Label(), w.code.Label()
	if in.terminal && firstInput.File != nil {
		w.readLine(firstInput)
	} else {
		w.choose(newTrie(in.sequences))
	}
	// Nothing is asked after the end, so forgetting the counters makes more stops one state.
	w.code.Mark(w.closed)
	w.code.Store(w.node, lower.Int(pastSequences))
	w.code.Store(w.sent, lower.Int(0))
	w.code.Emit(ir.Instr{Code: ir.Return})
	w.code.Mark(w.reply)
	remember(w.code, w.value)
	w.code.Store(parity(), &ir.Unary{Op: ir.Not, X: parity()})
	main := &ir.Const{Kind: ir.Actor, Value: ir.ActorValue(mainActor)}
	w.code.Emit(ir.Instr{Code: ir.Reply, X: main, Args: []ir.Expr{lower.Int(inputTicket), w.value}})
	w.code.Finish()
	return &ir.Class{
		Name: "user", Capacity: 1, Vars: append(historyVars(), counter, counter),
		Funcs: []*ir.Func{handler}, Handlers: map[int]int{userActor: 0},
	}
}

func userStart() *ir.Func {
	return &ir.Func{Name: "start", Code: []ir.Instr{{Code: ir.Assign, Dst: history(allValues), X: newNode()}}}
}

func compare(op ir.Op, x, y ir.Expr) ir.Expr { return &ir.Binary{Op: op, X: x, Y: y} }

func increment(code *lower.Builder, counter *ir.Load) {
	code.Store(counter, &ir.Binary{Op: ir.Add, X: counter, Y: lower.Int(1)})
}

// readLine is placed at an input(), because a command that cannot read a terminal points there.
func (w *userWriter) readLine(at source.Span) {
	w.code.Statement(at)
	w.code.Emit(ir.Instr{Code: ir.Read, Dst: w.value, Index: int(library.StringCell)})
	w.code.Unless(compare(ir.Ne, w.value, &ir.Const{Kind: ir.Object}), w.closed)
	w.code.Store(w.value, apply(library.LineValue(), w.code.At, w.value))
	w.code.Jump(w.reply)
}

// menu is the alternatives of a choice.
type menu struct {
	targets []int
	texts   []string
}

func (m *menu) add(target lower.Label, text string) {
	m.targets, m.texts = append(m.targets, int(target)), append(m.texts, text)
}

// offer writes one choice among the alternatives of the menus.
func (w *userWriter) offer(menus ...menu) {
	choose := ir.Instr{Code: ir.Choose}
	for _, m := range menus {
		choose.Targets, choose.Alternatives = append(choose.Targets, m.targets...), append(choose.Alternatives, m.texts...)
	}
	w.code.Emit(choose)
}

func (w *userWriter) choose(t *trie) {
	code := w.code
	var values, closing menu
	for _, v := range w.values {
		values.add(code.Label(), v.String())
	}
	closing.add(w.closed, closeText)
	inSequence, fromSequence, fromValues := code.Label(), code.Label(), code.Label()

	if len(t.values) > 1 {
		code.Unless(compare(ir.Eq, w.node, lower.Int(pastSequences)), inSequence)
	}
	if w.most > 0 && len(w.values) > 0 {
		room := code.Label()
		code.Unless(compare(ir.Eq, w.sent, lower.Int(w.most)), room)
		w.offer(closing)
		code.Mark(room)
	}
	w.offer(values, closing)

	for i, v := range w.values {
		code.Mark(lower.Label(values.targets[i]))
		code.Store(w.value, v.Expr())
		code.Jump(fromValues)
	}
	code.Mark(fromValues)
	if len(t.values) > 1 {
		code.Store(w.node, lower.Int(pastSequences))
	}
	if w.most > 0 {
		increment(code, w.sent)
	}
	code.Jump(w.reply)

	code.Mark(inSequence)
	for node, children := range t.children {
		if len(children) > 0 && t.ends[node] {
			w.fork(t, node, fromSequence, values, closing)
		} else if len(children) > 1 {
			w.fork(t, node, fromSequence)
		}
	}
	increment(code, w.node)
	code.Mark(fromSequence)
	w.sendNode(t)
}

// fork lets the user pick the next node, or one of the other alternatives, if it is at this one.
func (w *userWriter) fork(t *trie, node int, picked lower.Label, others ...menu) {
	elsewhere := w.code.Label()
	w.code.Unless(compare(ir.Eq, w.node, lower.Int(node)), elsewhere)
	var children menu
	for _, child := range t.children[node] {
		children.add(w.code.Label(), t.values[child].String())
	}
	w.offer(append([]menu{children}, others...)...)
	for i, child := range t.children[node] {
		w.code.Mark(lower.Label(children.targets[i]))
		w.code.Store(w.node, lower.Int(child))
		w.code.Jump(picked)
	}
	w.code.Mark(elsewhere)
}

// sendNode replies with the value of the user's node, and leaves the trie at a leaf.
func (w *userWriter) sendNode(t *trie) {
	w.code.Store(w.value, apply(library.Item(t.values), w.code.At, w.node))
	leaf := w.code.Label()
	for node, children := range t.children {
		if len(children) == 0 {
			w.code.Unless(compare(ir.Ne, w.node, lower.Int(node)), leaf)
		}
	}
	w.code.Jump(w.reply)
	w.code.Mark(leaf)
	w.code.Store(w.node, lower.Int(pastSequences))
	w.code.Jump(w.reply)
}
