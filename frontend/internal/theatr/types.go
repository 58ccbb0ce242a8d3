package theatr

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/source"
)

// typ is a type. Equal types are one pointer, and nil is the type of what has an error.
type typ struct {
	word string // as in parse.Type, but "struct" for any struct
	args []*typ // the items, the fields, or the parameters and then the result
	id   int

	kind  ir.Kind
	shape library.Shape
	blank *library.Blank
	zero  *ir.Primitive
	// hidden marks the actors and functions inside it. It is nil if there are none.
	hidden      *library.Hidden
	hasFunc     bool
	size, depth int // with all its parts written out

	structure *parse.Struct
	fields    map[string]int
	resolving bool
}

// mostParts bounds a type with all its parts written out, which a few lines can make huge.
const mostParts = 10_000

// types holds all the types of a file.
type types struct {
	intType, floatType, boolType, charType, stringType, actorType, voidType *typ

	known   map[string]*typ // by word and arguments
	structs map[string]*typ
	count   int
}

func newTypes() types {
	ts := types{known: map[string]*typ{}, structs: map[string]*typ{}}
	simple := func(word string, kind ir.Kind, blank library.Blank) *typ {
		ts.count++
		ts.known[word] = &typ{word: word, id: ts.count, kind: kind, blank: &blank, size: 1}
		return ts.known[word]
	}
	ts.intType = simple("int", ir.Int, library.Blank{Word: heap.Int(0)})
	ts.floatType = simple("float", ir.Double, library.Blank{Cell: true, Shape: library.Float, Parts: []*library.Blank{{}}})
	ts.boolType = simple("bool", ir.Bool, library.Blank{Word: ir.Boxed(ir.Bool, 0)})
	ts.charType = simple("char", ir.Char, library.Blank{Word: ir.Boxed(ir.Char, 0)})
	ts.stringType = simple("string", ir.Object, library.Blank{Cell: true, Shape: library.String})
	ts.actorType = simple("actor", ir.Actor, library.Blank{})
	ts.voidType = simple("void", ir.Int, library.Blank{})
	ts.actorType.hidden = &library.Hidden{Word: "actor"}
	return ts
}

func (t *typ) is(words ...string) bool { return t != nil && slices.Contains(words, t.word) }
func (t *typ) isContainer() bool       { return t.is("List", "Array", "Set", "Dict") }

// arg returns one of the type's arguments, or nil.
func (t *typ) arg(i int) *typ {
	if t == nil || i >= len(t.args) {
		return nil
	}
	return t.args[i]
}

func (t *typ) params() []*typ { return t.args[:len(t.args)-1] }
func (t *typ) result() *typ   { return t.args[len(t.args)-1] }

// irType is an Int after an error, so that code can still be written.
func (t *typ) irType() ir.Type {
	if t == nil {
		return ir.Type{Kind: ir.Int}
	}
	return ir.Type{Kind: t.kind}
}

func (t *typ) String() string {
	switch {
	case t == nil:
		return "?"
	case t.word == "struct":
		return t.structure.Name.Text
	case t.word == "func":
		return "func(" + typeList(t.params()) + ") -> " + t.result().String()
	case t.word == "Tuple":
		return "(" + typeList(t.args) + ")"
	case t.isContainer():
		return t.word + "<" + typeList(t.args) + ">"
	}
	return t.word
}

func typeList(list []*typ) string {
	const longest = 200
	var text strings.Builder
	for i, t := range list {
		if i > 0 {
			text.WriteString(", ")
		}
		if text.Len() > longest {
			return text.String() + "..."
		}
		text.WriteString(t.String())
	}
	return text.String()
}

// a names a type with its article.
func (t *typ) a() string {
	switch {
	case t.is("void"):
		return "no value"
	case t.is("Tuple"):
		return "a tuple " + t.String()
	case t != nil && strings.ContainsAny(t.String()[:1], "aeiouAEIOU"):
		return "an " + t.String()
	}
	return "a " + t.String()
}

func typeKey(word string, args []*typ) string {
	key := []byte(word)
	for _, arg := range args {
		key = fmt.Append(key, " ", arg.id)
	}
	return string(key)
}

// compound returns a container, a tuple or a function type.
func (c *compiler) compound(at parse.Expr, word string, args ...*typ) *typ {
	if slices.Contains(args, nil) {
		return nil
	}
	key := typeKey(word, args)
	if t := c.known[key]; t != nil {
		return t
	}
	if (word == "Set" || word == "Dict") && args[0].hasFunc {
		c.errorf(at, "a %s compares what it holds, and functions cannot be compared", word)
		return nil
	}
	shapes := map[string]library.Shape{"List": library.List, "Array": library.Array, "Set": library.Set, "Dict": library.Dict, "Tuple": library.Tuple}
	t := &typ{word: word, args: slices.Clone(args), shape: shapes[word]}
	if !c.complete(at, t) {
		return nil
	}
	c.known[key] = t
	return t
}

// complete works out what follows from a type's arguments, and checks its size.
func (c *compiler) complete(at parse.Expr, t *typ) bool {
	c.count++
	t.id, t.kind, t.size, t.blank = c.count, ir.Object, 1, &library.Blank{Cell: true, Shape: t.shape}
	hidden := &library.Hidden{}
	for _, arg := range t.args {
		t.size, t.depth, t.hasFunc = t.size+arg.size, max(t.depth, arg.depth+1), t.hasFunc || arg.hasFunc
		if hidden.Parts = append(hidden.Parts, arg.hidden); arg.hidden != nil {
			t.hidden = hidden
		}
		if !t.isContainer() {
			t.blank.Parts = append(t.blank.Parts, arg.blank)
		}
	}
	if t.word == "func" {
		t.blank, t.hidden, t.hasFunc = &library.Blank{}, &library.Hidden{Word: "func"}, true
	}
	if t.size > mostParts || t.depth > limit.Nesting {
		c.errorf(at, "written out, this type passes the limit of %d parts or %d levels", mostParts, limit.Nesting)
		return false
	}
	return true
}

// resolve returns the type of a variable, a field or an item, which cannot be void.
func (c *compiler) resolve(written *parse.Type) *typ {
	t := c.resolveResult(written)
	if t == c.voidType {
		c.errorf(written, "'%s' is only the result of a function that gives no value", written.Span.Text())
		return nil
	}
	return t
}

func (c *compiler) resolveResult(written *parse.Type) *typ {
	word := written.Word
	switch {
	case word == "Tuple":
		c.errorf(written, "only a local variable with a first value can be a 'Tuple'; write out the types, as in (int, string)")
		return nil
	case word == "(":
		word = "Tuple"
	case len(written.Args) > 0:
	case c.known[word] != nil:
		return c.known[word]
	case c.structs[word] != nil:
		return c.resolveStruct(c.structs[word], written)
	case c.classes[word] != nil:
		c.errorf(written, "'%s' is a class, not a type; every actor has the type 'actor'", word)
		return nil
	default:
		words := append(slices.Sorted(maps.Keys(c.structs)), "int", "float", "bool", "char", "string", "actor")
		c.errorf(written, "there is no type named '%s'%s", word, source.DidYouMean(word, words))
		return nil
	}
	args := make([]*typ, len(written.Args))
	for i, arg := range written.Args {
		if word == "func" && i == len(args)-1 {
			args[i] = c.resolveResult(arg)
		} else {
			args[i] = c.resolve(arg)
		}
	}
	return c.compound(written, word, args...)
}

// resolveStruct gives a struct its fields, the first time that it is needed.
func (c *compiler) resolveStruct(t *typ, at parse.Expr) *typ {
	switch {
	case t.resolving:
		c.errorf(at, "the struct '%s' cannot hold itself, even in a container", t)
		return nil
	case t.id != 0:
		return t
	case t.fields != nil:
		return nil
	case c.inferring > limit.Nesting:
		c.errorf(at, "structs are nested deeper than the limit of %d levels", limit.Nesting)
		return nil
	}
	c.inferring++
	t.resolving, t.fields = true, map[string]int{}
	for i, field := range t.structure.Fields {
		if first, ok := t.fields[field.Name.Text]; ok {
			c.repeated("field", field.Name, t.structure.Fields[first].Name)
		} else {
			t.fields[field.Name.Text] = i
		}
		t.args = append(t.args, c.resolve(field.Type))
	}
	c.inferring--
	if t.resolving = false; slices.Contains(t.args, nil) || !c.complete(t.structure.Name, t) {
		t.id = 0
		return nil
	}
	return t
}

// zeroValue returns the value that a variable has without an initialiser.
func (t *typ) zeroValue() ir.Expr {
	if t == nil || t.kind != ir.Object || !t.blank.Cell {
		return &ir.Const{Kind: t.irType().Kind}
	}
	if t.zero == nil {
		t.zero = library.Zero(t.blank)
	}
	return &ir.Builtin{Func: t.zero}
}
