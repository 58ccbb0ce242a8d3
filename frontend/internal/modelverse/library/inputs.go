package library

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode"

	"acton/internal/heap"
	"acton/internal/ir"
)

// ErrTooManyValues says that a text has more values than its reader allows.
var ErrTooManyValues = errors.New("too many values")

// ParseValues reads the TEXT of --input, --values or --set, which may have up to most values.
func ParseValues(text string, most int) ([]Constant, error) {
	var values []Constant
	for more, nth := strings.TrimSpace(text) != "", 1; more; nth++ {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
		quoted := 0
		if IsQuoted(text) {
			if _, quoted = Unquote(text); quoted == 0 {
				return nil, fmt.Errorf("the quote of value %d is not closed", nth)
			}
		}
		tail, rest, found := strings.Cut(text[quoted:], ",")
		item := strings.TrimSpace(text[:quoted] + tail)
		switch {
		case item == "":
			return nil, fmt.Errorf(`value %d is empty; write "" for an empty String`, nth)
		case quoted > 0 && len(item) > quoted:
			return nil, fmt.Errorf("value %d goes on after its closing quote; put a comma between values", nth)
		}
		some, err := parseItem(item, most-len(values))
		if err != nil {
			return nil, fmt.Errorf("value %d: %w", nth, err)
		}
		values, text, more = append(values, some...), rest, found
	}
	return values, nil
}

func parseItem(item string, most int) ([]Constant, error) {
	if from, to, ok := parseRange(item); ok {
		return expand(from, to, most)
	}
	c, err := ParseConstant(item)
	if errors.Is(err, ErrNoConstant) {
		c, err = StringConstant(item), nil
	}
	switch {
	case err != nil:
		return nil, err
	case c.limit != "":
		return nil, c.limit
	case most < 1:
		return nil, ErrTooManyValues
	}
	return []Constant{c}, nil
}

func parseRange(item string) (from, to Constant, ok bool) {
	first, last, _ := strings.Cut(item, "..")
	from, _ = parseNumber(strings.TrimSpace(first))
	to, _ = parseNumber(strings.TrimSpace(last))
	return from, to, from.Type == Integer && to.Type == Integer
}

func expand(from, to Constant, most int) ([]Constant, error) {
	h := &heap.Heap{}
	first, err := from.Make(h)
	if err != nil {
		return nil, err
	}
	last, err := to.Make(h)
	if err != nil {
		return nil, err
	}
	n, end := largeOf(h, first), largeOf(h, last)
	// A large Integer counts once for each of its words, so that a short text cannot fill the memory.
	each := max(1, len(from.items), len(to.items))
	switch span := new(big.Int).Sub(end, n); {
	case span.Sign() < 0:
		return nil, fmt.Errorf("the range %s..%s runs backwards; write the smaller number first", brief(h, first), brief(h, last))
	case span.Cmp(big.NewInt(int64((most+each-1)/each))) >= 0:
		return nil, ErrTooManyValues
	}
	var values []Constant
	for one := big.NewInt(1); n.Cmp(end) <= 0; n.Add(n, one) {
		values = append(values, integerConstant(n))
	}
	return values, nil
}

// LineValue returns the primitive that reads a line of standard input as a constant, or else as a String.
func LineValue() *ir.Primitive {
	return &ir.Primitive{Name: "line value", Result: ir.Object, Fails: true, Run: func(h *heap.Heap, args []word) (word, error) {
		line := h.Text(args[0])
		c, err := ParseConstant(strings.TrimSpace(line))
		if errors.Is(err, ErrNoConstant) {
			c, err = StringConstant(line), nil
		}
		if err != nil {
			return 0, err
		}
		return c.Make(h)
	}}
}
