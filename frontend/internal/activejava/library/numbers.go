package library

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

const (
	decimal            = 10
	minRadix, maxRadix = 2, 36
)

// Spell returns the text of a primitive value.
func Spell(k types.Kind, word ir.Value) []uint16 {
	text := strconv.FormatInt(word, decimal)
	switch k {
	case types.Char:
		return []uint16{uint16(word)}
	case types.Boolean:
		text = strconv.FormatBool(word != 0)
	case types.Double:
		text = spellDouble(ir.Real(word))
	}
	return utf16.Encode([]rune(text))
}

// spellDouble follows Double.toString as Java 19 defines it: the fewest digits that identify
// the number, but no fewer than two.
func spellDouble(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0 || size >= 1e-3 && size < 1e7:
		text := strconv.FormatFloat(f, 'f', -1, 64)
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return text
	}
	text := strconv.FormatFloat(f, 'e', -1, 64)
	if !strings.Contains(text, ".") {
		text = strconv.FormatFloat(f, 'e', 1, 64)
	}
	digits, exponent, _ := strings.Cut(text, "e")
	return digits + "E" + strings.TrimSuffix(exponent[:1], "+") + strings.TrimLeft(exponent[1:], "0")
}

func boxMethod(name string, m *types.Method) *ir.Primitive {
	result := m.Result.Word()
	switch m.Name {
	case "toString":
		return total(name, result, func(h *heap.Heap, args []ir.Value) ir.Value {
			if len(args) > 1 && args[1] >= minRadix && args[1] <= maxRadix {
				return newString(h, strconv.FormatInt(args[0], int(args[1])))
			}
			return h.New(stringCell, heap.Raw, widen(Spell(m.Owner.Holds, args[0])))
		})
	case "valueOf":
		return total(name, result, func(h *heap.Heap, args []ir.Value) ir.Value {
			return ir.Boxed(ir.Bool, ir.Truth(!IsNull(args[0]) && strings.EqualFold(decode(h.At(args[0]).Items), "true")))
		})
	case "isDigit":
		return total(name, result, func(_ *heap.Heap, args []ir.Value) ir.Value {
			return ir.Truth(args[0] >= 0 && unicode.IsDigit(rune(args[0])))
		})
	case "isLetter":
		return total(name, result, func(_ *heap.Heap, args []ir.Value) ir.Value {
			return ir.Truth(args[0] >= 0 && unicode.IsLetter(rune(args[0])))
		})
	case "forDigit":
		return total(name, result, func(_ *heap.Heap, args []ir.Value) ir.Value {
			if digit, radix := args[0], args[1]; digit < 0 || digit >= radix || radix < minRadix || radix > maxRadix {
				return 0
			}
			return ir.Value(strconv.FormatInt(args[0], maxRadix)[0])
		})
	}
	return partial(name, result, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if IsNull(args[0]) {
			return 0, fmt.Errorf("the argument of '%s' is null", m.Name)
		}
		text, radix := decode(h.At(args[0]).Items), decimal
		if len(args) > 1 {
			radix = int(args[1])
		}
		word, ok := parse(result, text, radix)
		if !ok {
			return 0, fmt.Errorf("cannot read %.60s as a number of type %s", ir.Quote(text), m.Result)
		}
		return word, nil
	})
}

func parse(k ir.Kind, text string, radix int) (ir.Value, bool) {
	if k == ir.Double {
		f, ok := parseDouble(text)
		return ir.RealValue(f), ok
	}
	bits := 32
	if k == ir.Long {
		bits = 64
	}
	n, err := strconv.ParseInt(strings.Map(plainDigit, text), radix, bits)
	return n, err == nil && radix >= minRadix
}

// plainDigit gives the ASCII for a digit of any script, which Java's parseInt also takes.
// Unicode puts the digits of a script in one run of ten.
func plainDigit(r rune) rune {
	if r <= unicode.MaxASCII || r > 0xFFFF || !unicode.IsDigit(r) {
		return r
	}
	first := r
	for unicode.IsDigit(first - 1) {
		first--
	}
	return '0' + (r-first)%decimal
}

func parseDouble(text string) (float64, bool) {
	text = strings.TrimFunc(text, func(r rune) bool { return r <= ' ' })
	switch text {
	case "NaN", "+NaN", "-NaN":
		return math.NaN(), true
	case "Infinity", "+Infinity":
		return math.Inf(1), true
	case "-Infinity":
		return math.Inf(-1), true
	}
	if strings.ContainsAny(text, "_iInN") { // Go has more ways to write a number.
		return 0, false
	}
	if last := len(text) - 1; last > 0 && strings.ContainsAny(text[last:], "fFdD") {
		text = text[:last]
	}
	f, err := strconv.ParseFloat(text, 64)
	return f, err == nil || errors.Is(err, strconv.ErrRange)
}

func mathMethod(name string, m *types.Method) *ir.Primitive {
	k := m.Result.Word()
	if k == ir.Double {
		apply := map[string]func(x, y float64) float64{
			"abs": func(x, _ float64) float64 { return math.Abs(x) }, "sqrt": func(x, _ float64) float64 { return math.Sqrt(x) },
			"min": func(x, y float64) float64 { return min(x, y) }, "max": func(x, y float64) float64 { return max(x, y) }, "pow": pow,
		}[m.Name]
		return total(name, k, func(h *heap.Heap, args []ir.Value) ir.Value {
			if m.Name == "pow" {
				h.Work += powWork
			}
			return ir.RealValue(apply(ir.Real(args[0]), ir.Real(args[len(args)-1])))
		})
	}
	return total(name, k, func(_ *heap.Heap, args []ir.Value) ir.Value {
		switch m.Name {
		case "min":
			return min(args[0], args[1])
		case "max":
			return max(args[0], args[1])
		}
		return max(args[0], ir.ApplyUnary(ir.Neg, k, args[0]))
	})
}
