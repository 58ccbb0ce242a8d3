package library

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"acton/internal/heap"
	"acton/internal/ir"
)

// SetPop is the primitive that takes a second argument, which no program writes: see LastMember.
const SetPop = "set_pop"

// Primitive is a function that primitives.alh declares.
type Primitive struct {
	Params []Type
	Result Type
	// Code takes Objects that fit Params. It gives an ir.Bool for a Boolean, and otherwise an Object.
	Code *ir.Primitive
}

type table struct{ primitives []Primitive }

// effect says what a primitive can do besides giving its result.
type effect uint8

const (
	pure   effect = iota
	fails         // or it passes a limit, which must not go unseen where nothing reads the result
	writes        // and it can fail
)

// add takes a signature as letters: those of the parameters, a colon, and that of the result.
func (t *table) add(name, signature string, e effect, run operation) {
	typeFor := func(letter byte) Type { return Integer + Type(strings.IndexByte("IFBSAE", letter)) }
	params, result, _ := strings.Cut(signature, ":")
	p := Primitive{Result: typeFor(result[0]), Code: &ir.Primitive{Name: name, Result: ir.Object, Fails: e >= fails, Writes: e == writes, Run: run}}
	for i := range len(params) {
		p.Params = append(p.Params, typeFor(params[i]))
	}
	if p.Result == Boolean {
		p.Code.Result = ir.Bool
	}
	t.primitives = append(t.primitives, p)
}

// Primitives returns all that primitives.alh declares, always in the same order.
func Primitives() []Primitive {
	t := &table{}
	t.numbers("integer_", "I")
	t.add("integer_modulo", "II:I", fails, arithmetic(ir.Rem))
	t.numbers("float_", "F")
	t.logic()
	t.strings()
	t.casts()
	t.nodes()
	return t.primitives
}

func (t *table) numbers(prefix, letter string) {
	pair := letter + letter + ":"
	for i, name := range []string{"addition", "subtraction", "multiplication", "division"} {
		t.add(prefix+name, pair+letter, fails, arithmetic(ir.Add+ir.Op(i)))
	}
	for i, name := range []string{"lt", "lte", "gt", "gte"} {
		t.add(prefix+name, pair+"B", pure, ordering(ir.Lt+ir.Op(i)))
	}
	t.add(prefix+"neg", letter+":"+letter, pure, negate)
}

func equality(wanted bool) operation {
	return func(h *heap.Heap, args []word) (word, error) {
		if heap.IsCell(args[0]) && h.At(args[0]).Form == heap.Raw {
			h.Work += len(h.At(args[0]).Items)
		}
		return ir.Truth(equal(h, args[0], args[1]) == wanted), nil
	}
}

func (t *table) logic() {
	t.add("bool_and", "BB:B", pure, func(_ *heap.Heap, args []word) (word, error) {
		return heap.Payload(args[0]) & heap.Payload(args[1]), nil
	})
	t.add("bool_or", "BB:B", pure, func(_ *heap.Heap, args []word) (word, error) {
		return heap.Payload(args[0]) | heap.Payload(args[1]), nil
	})
	t.add("bool_not", "B:B", pure, func(_ *heap.Heap, args []word) (word, error) { return heap.Payload(args[0]) ^ 1, nil })
	for _, prefix := range []string{"value_", "element_"} {
		t.add(prefix+"eq", "EE:B", pure, equality(true))
		t.add(prefix+"neq", "EE:B", pure, equality(false))
	}
	for i, name := range []string{"int", "float", "boolean", "string", "action"} {
		t.add("is_physical_"+name, "E:B", pure, func(h *heap.Heap, args []word) (word, error) {
			return ir.Truth(typeOf(h, args[0]) == Integer+Type(i)), nil
		})
	}
}

func (t *table) strings() {
	t.add("string_len", "S:I", pure, stringLen)
	t.add("string_get", "SI:S", fails, stringGet)
	t.add("string_join", "SS:S", fails, stringJoin)
	t.add("string_substr", "SII:S", fails, stringSubstr)
	t.add("string_startswith", "SS:B", pure, stringStartsWith)
	t.add("string_split", "SS:E", fails, stringSplit)
	t.add("log", "S:S", pure, func(_ *heap.Heap, args []word) (word, error) { return args[0], nil })
}

func (t *table) casts() {
	const letters = "IFBS"
	for i, from := range letters {
		for j, to := range letters {
			if i != j {
				name := strings.ToLower("cast_" + string(from) + "2" + string(to))
				t.add(name, string(from)+":"+string(to), fails, cast(Integer+Type(i), Integer+Type(j)))
			}
		}
	}
	t.add("cast_a2s", "A:S", pure, cast(Action, String))
	t.add("cast_v2s", "E:S", fails, cast(Element, String))
}

func (t *table) nodes() {
	method := func(s shape, name, signature string, e effect, body func(node, []word) (word, error)) {
		t.add(name, signature, e, s.method(name, body))
	}
	t.add("create_node", ":E", pure, createNode)
	method(list, "list_len", "E:I", fails, node.length)
	method(list, "list_read", "EI:E", fails, node.read)
	method(list, "list_append", "EE:E", writes, node.push)
	method(list, "list_insert", "EEI:E", writes, node.insert)
	method(list, "list_delete", "EI:E", writes, node.remove)
	method(dictionary, "dict_len", "E:I", fails, node.length)
	method(dictionary, "dict_in", "EE:B", fails, node.has)
	method(dictionary, "dict_read", "EE:E", fails, node.read)
	method(dictionary, "dict_add", "EEE:E", writes, node.add)
	method(dictionary, "dict_delete", "EE:E", writes, node.remove)
	method(dictionary, "dict_keys", "E:E", fails, node.keys)
	method(set, "set_len", "E:I", fails, node.length)
	method(set, "set_in", "EE:B", fails, node.has)
	method(set, "set_add", "EE:E", writes, node.add)
	method(set, "set_remove", "EE:E", writes, node.remove)
	method(set, SetPop, "E:E", writes, node.pop)
}

// Operator returns the primitive behind an arithmetic operator, ir.Neg or a comparison. It
// takes any Objects, and their values pick its meaning. A comparison gives an ir.Bool.
func Operator(op ir.Op) *ir.Primitive {
	switch {
	case op == ir.Neg:
		return &ir.Primitive{Name: "negate", Result: ir.Object, Fails: true, Run: negate}
	case op == ir.Eq:
		return &ir.Primitive{Name: "==", Result: ir.Bool, Run: equality(true)}
	case op == ir.Ne:
		return &ir.Primitive{Name: "!=", Result: ir.Bool, Run: equality(false)}
	case op.Compares():
		return &ir.Primitive{Name: Symbol(op), Result: ir.Bool, Fails: true, Run: ordering(op)}
	}
	return &ir.Primitive{Name: Symbol(op), Result: ir.Object, Fails: true, Run: arithmetic(op)}
}

// Index returns the primitive behind a[b].
func Index() *ir.Primitive {
	return &ir.Primitive{Name: "index", Result: ir.Object, Fails: true, Run: index}
}

// NewNode returns a primitive that does what create_node does.
func NewNode() *ir.Primitive {
	return &ir.Primitive{Name: "new node", Result: ir.Object, Run: createNode}
}

// Append returns a primitive that does what list_append does, to what is known to be a list.
func Append() *ir.Primitive {
	return &ir.Primitive{Name: "append", Result: ir.Object, Writes: true, Run: list.method("append", node.push)}
}

// Item returns a primitive that gives the constant at an index, which is an ir.Int.
func Item(constants []Constant) *ir.Primitive {
	digest := sha256.New()
	for _, c := range constants {
		digest.Write(ir.AppendWords(ir.AppendWords(nil, []word{c.word, word(c.cell)}), c.items))
	}
	return &ir.Primitive{Name: fmt.Sprintf("item of %x", digest.Sum(nil)), Result: ir.Object, Run: func(h *heap.Heap, args []word) (word, error) {
		return constants[args[0]].Make(h)
	}}
}
