package library

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"acton/internal/heap"
	"acton/internal/ir"
)

// ErrNoConstant says that a text does not have the form of a constant.
var ErrNoConstant = errors.New("this is not a constant")

// Constant is a value that is known before the program runs, and so lies in no heap.
type Constant struct {
	Type  Type
	word  word // if it needs no cell
	cell  int32
	items []word
	// limit is set for a constant that may be written, but is too large to compute with.
	limit heap.Limit
}

// Actions returns the names of the values of type Action, as they print.
func Actions() []string {
	return []string{
		"If", "While", "Assign", "Call", "Break", "Continue", "Return", "Resolve", "Access", "Constant", "Input", "Output", "Declare", "Global",
	}
}

// StringConstant returns a String.
func StringConstant(text string) Constant {
	c := Constant{Type: String, cell: StringCell, items: codePoints(text)}
	if len(c.items) > MaxItems {
		return Constant{Type: String, limit: errManyCharacters}
	}
	return c
}

// IntegerConstant returns an Integer.
func IntegerConstant(n int64) Constant { return integerConstant(big.NewInt(n)) }

// FloatConstant returns a Float, which must be finite.
func FloatConstant(f float64) Constant { return floatConstant(f) }

// ParseConstant reads a text that is exactly one constant.
func ParseConstant(text string) (Constant, error) {
	switch {
	case text == "True", text == "False":
		return Constant{Type: Boolean, word: boolean(text == "True")}, nil
	case strings.HasPrefix(text, "!"):
		named := func(name string) bool { return len(name) == len(text)-1 && strings.EqualFold(name, text[1:]) }
		if i := slices.IndexFunc(Actions(), named); i >= 0 {
			return Constant{Type: Action, word: heap.Atom(actionAtom, int64(i))}, nil
		}
	case IsQuoted(text):
		if content, length := Unquote(text); length == len(text) {
			return StringConstant(content), nil
		}
	default:
		return parseNumber(text)
	}
	return Constant{}, ErrNoConstant
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func parseNumber(text string) (Constant, error) {
	// More digits than this are past MaxBits, and would be slow to convert.
	const mostDigits = MaxBits / 3
	whole, fraction, pointed := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	switch {
	case !isDigits(whole) || pointed && !isDigits(fraction):
		return Constant{}, ErrNoConstant
	case pointed:
		f, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return Constant{}, errors.New("this number is too large for a Float")
		}
		return floatConstant(f), nil
	case len(strings.TrimLeft(whole, "0")) > mostDigits:
		return Constant{Type: Integer, limit: errManyBits}, nil
	}
	n, _ := new(big.Int).SetString(text, 10)
	return integerConstant(n), nil
}

// IsQuoted reports whether a text starts as a String does.
func IsQuoted(text string) bool { return text != "" && (text[0] == '"' || text[0] == '\'') }

// Unquote reads the String at the start of a text, and returns its length there, with the
// quotes. That is 0 if it is not closed on its line.
func Unquote(text string) (content string, length int) {
	const escapes, meanings = `nt\"'`, "\n\t\\\"'"
	var b strings.Builder
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		c := text[i]
		if c == text[0] {
			return b.String(), i + 1
		}
		if c == '\\' && i+1 < len(text) {
			if escape := strings.IndexByte(escapes, text[i+1]); escape >= 0 {
				c, i = meanings[escape], i+1
			}
		}
		b.WriteByte(c)
	}
	return "", 0
}

// Make puts the constant into a heap. Its cell shares the constant's items, which never change.
func (c Constant) Make(h *heap.Heap) (word, error) {
	switch {
	case c.limit != "":
		return 0, c.limit
	case c.cell == noCell:
		return c.word, nil
	}
	return h.New(c.cell, heap.Raw, c.items), nil
}

// As returns the constant as a value of the wanted type, or says why it does not fit.
func (c Constant) As(wanted Type) (Constant, error) {
	switch {
	case c.Type == wanted || wanted == Element || wanted == Invalid:
		return c, nil
	case c.Type != Integer || wanted != Float:
		return c, fmt.Errorf("must be %s, but this is %s", wanted.Indefinite(), c.Type.Indefinite())
	}
	h := &heap.Heap{}
	if v, err := c.Make(h); err == nil && !math.IsInf(floatOf(h, v), 0) {
		return floatConstant(floatOf(h, v)), nil
	}
	return c, errors.New("must be a Float, but this Integer is too large for one")
}

// String writes the constant so that ParseConstant reads it back, unless it is past a limit.
func (c Constant) String() string {
	h := &heap.Heap{}
	v, err := c.Make(h)
	if err != nil {
		return "(" + err.Error() + ")"
	}
	text, _ := format(h, v, true, longestLiteral)
	return text
}

// Text returns the characters of a String.
func (c Constant) Text() string { return textOf(c.items) }

// Expr returns an expression of kind ir.Object with the constant's value.
func (c Constant) Expr() ir.Expr {
	if c.cell == noCell && c.limit == "" {
		return &ir.Const{Kind: ir.Object, Value: c.word}
	}
	name := fmt.Sprint("constant ", c.cell, " ", c.String())
	if c.cell == functionCell {
		name = fmt.Sprint(name, " ", c.items[0])
	}
	return &ir.Builtin{Func: &ir.Primitive{Name: name, Result: ir.Object, Fails: c.limit != "", Run: func(h *heap.Heap, _ []word) (word, error) { return c.Make(h) }}}
}

// Follows reports whether both constants are small Integers, and c is one more than previous.
func (c Constant) Follows(previous Constant) bool {
	return heap.IsInt(c.word) && heap.IsInt(previous.word) && heap.Payload(c.word) == heap.Payload(previous.word)+1
}

// Same reports whether two constants have one type and one value.
func (c Constant) Same(other Constant) bool {
	return c.word == other.word && c.cell == other.cell && slices.Equal(c.items, other.items)
}
