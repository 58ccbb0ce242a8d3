package ir

import (
	"strconv"
	"strings"

	"acton/internal/heap"
)

// Printed returns the line that printing a value writes, without its end.
func (p *Program) Printed(t Type, words []Value) string {
	switch {
	case t.Kind == String && len(t.Dims) == 0:
		return p.Strings[words[0]]
	case t.Kind == Char && len(t.Dims) <= 1:
		return charText(words)
	}
	return p.Format(t, words)
}

// Format shows the value at the start of words as a literal. It is not for an Object.
func (p *Program) Format(t Type, words []Value) string {
	words = words[:t.Size()]
	if t.Kind == Char && len(t.Dims) == 1 {
		return quote(charText(words), '"')
	}
	if len(t.Dims) > 0 {
		item := t.Indexed(1)
		size := item.Size()
		items := make([]string, t.Dims[0])
		for i := range items {
			items[i] = p.Format(item, words[i*size:(i+1)*size])
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	v := words[0]
	switch t.Kind {
	case Bool:
		return strconv.FormatBool(v != 0)
	case Char:
		return quote(charText(words[:1]), '\'')
	case Float:
		return strconv.FormatFloat(Real(v), 'g', -1, 32)
	case Double:
		return strconv.FormatFloat(Real(v), 'g', -1, 64)
	case String:
		return quote(p.Strings[v], '"')
	case Actor:
		if v == Nobody {
			return p.Words.Nobody
		}
		return p.Name(int(v - 1))
	default:
		if uint64(v) < uint64(len(t.Enum)) {
			return t.Enum[v]
		}
		return strconv.FormatInt(v, 10)
	}
}

// FormatIn is Format for any kind. An Object points into h.
func (p *Program) FormatIn(h *heap.Heap, t Type, words []Value) string {
	if t.Kind != Object {
		return p.Format(t, words)
	}
	if len(t.Dims) > 0 {
		item, items := t.Indexed(1), make([]string, t.Dims[0])
		for i := range items {
			items[i] = p.FormatIn(h, item, words[i*item.Size():])
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return p.Notation.Literal(h, words[0], func(reference Value) string { return p.Format(Type{Kind: Actor}, []Value{reference}) })
}

// FormatVars shows each of a class's variables, given their words and heap, or nil for zeros.
func (p *Program) FormatVars(class *Class, words []Value) []string {
	offsets, texts := Offsets(class.Vars), make([]string, len(class.Vars))
	size := offsets[len(class.Vars)]
	if words == nil {
		words = make([]Value, size)
	}
	h := heap.Decoded(words[size:])
	for v, variable := range class.Vars {
		texts[v] = p.FormatIn(h, variable.Type, words[offsets[v]:])
	}
	return texts
}

// FormatArgs shows each argument of a message, given their words and heap.
func (p *Program) FormatArgs(message int, words []Value) []string {
	if message == ReplyMessage {
		return []string{p.FormatIn(heap.Decoded(words[2:]), Type{Kind: Object}, words[1:])}
	}
	m := &p.Messages[message]
	h := heap.Decoded(words[m.Size():])
	var args []string
	for _, t := range m.Params[:len(m.Params)-m.Hidden] {
		args, words = append(args, p.FormatIn(h, t, words)), words[t.Size():]
	}
	return args
}

// MessageName returns the name of a message, which may be ReplyMessage.
func (p *Program) MessageName(message int) string {
	if message == ReplyMessage {
		return "reply"
	}
	return p.Messages[message].Name
}

func charText(words []Value) string {
	var text strings.Builder
	for _, w := range words {
		text.WriteRune(rune(w))
	}
	return text.String()
}

// quote keeps a value on one line, and leaves every script as it is. So it does
// with a backslash, which ACTon cannot escape.
func quote(text string, mark rune) string {
	escapes := strings.NewReplacer("\n", `\n`, "\t", `\t`, "\x00", `\0`, string(mark), `\`+string(mark))
	return string(mark) + escapeSurrogates(escapes.Replace(text)) + string(mark)
}
