package library

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"acton/internal/heap"
	"acton/internal/ir"
)

var (
	errDivisionByZero = errors.New("division by zero")
	errNotFinite      = errors.New("the result is too large for a Float")
)

const digitBytes = 8

// integerConstant returns the one form that an Integer has.
func integerConstant(n *big.Int) Constant {
	switch {
	case n.IsInt64() && heap.FitsInt(n.Int64()):
		return Constant{Type: Integer, word: heap.Int(n.Int64())}
	case n.BitLen() > MaxBits:
		return Constant{Type: Integer, limit: errManyBits}
	}
	digits := (n.BitLen() + 63) / 64
	data, items := n.FillBytes(make([]byte, digits*digitBytes)), make([]word, 1, 1+digits)
	items[0] = word(n.Sign())
	for end := len(data); end > 0; end -= digitBytes {
		items = append(items, word(binary.BigEndian.Uint64(data[end-digitBytes:])))
	}
	return Constant{Type: Integer, cell: largeCell, items: items}
}

// largeOf returns an Integer of either form.
func largeOf(h *heap.Heap, v word) *big.Int {
	if heap.IsInt(v) {
		return big.NewInt(heap.Payload(v))
	}
	items := h.At(v).Items
	data := make([]byte, 0, len(items)*digitBytes)
	for i := len(items) - 1; i > 0; i-- {
		data = binary.BigEndian.AppendUint64(data, uint64(items[i]))
	}
	h.Work += len(items)
	n := new(big.Int).SetBytes(data)
	if items[0] < 0 {
		n.Neg(n)
	}
	return n
}

func floatConstant(f float64) Constant {
	if f == 0 {
		f = 0 // This drops the sign of minus zero.
	}
	return Constant{Type: Float, cell: floatCell, items: []word{ir.RealValue(f)}}
}

func newFloat(h *heap.Heap, f float64) (word, error) {
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return 0, errNotFinite
	}
	return floatConstant(f).Make(h)
}

// floatOf returns a number as the nearest double, which is infinite for too large an Integer.
func floatOf(h *heap.Heap, v word) float64 {
	switch cellType(h, v) {
	case floatCell:
		return ir.Real(h.At(v).Items[0])
	case largeCell:
		f, _ := largeOf(h, v).Float64()
		return f
	}
	return float64(heap.Payload(v))
}

func integerToFloat(h *heap.Heap, args []word) (word, error) { return newFloat(h, floatOf(h, args[0])) }

func truncated(f float64) *big.Int {
	n, _ := big.NewFloat(f).Int(nil)
	return n
}

// floats converts the operands of an operator that are not both Integers.
func floats(h *heap.Heap, op ir.Op, a, b word) (x, y float64, err error) {
	if !isNumber(typeOf(h, a)) || !isNumber(typeOf(h, b)) || op == ir.Rem {
		return 0, 0, fmt.Errorf("'%s' takes %s, not %s and %s", Symbol(op), Operands(op), describe(h, a), describe(h, b))
	}
	if x, y = floatOf(h, a), floatOf(h, b); math.IsInf(x, 0) || math.IsInf(y, 0) {
		return 0, 0, errors.New("an Integer is too large to become a Float")
	}
	return x, y, nil
}

// Symbol returns how an arithmetic operator or an ordering is written.
func Symbol(op ir.Op) string {
	return [...]string{ir.Add: "+", ir.Sub: "-", ir.Mul: "*", ir.Div: "/", ir.Rem: "%", ir.Lt: "<", ir.Le: "<=", ir.Gt: ">", ir.Ge: ">="}[op]
}

// Operands says what an arithmetic operator or an ordering takes.
func Operands(op ir.Op) string {
	switch op {
	case ir.Add:
		return "two numbers or two Strings"
	case ir.Rem:
		return "two Integers"
	}
	return "two numbers"
}

// arithmetic returns one of + - * / %, for which the values pick the meaning.
func arithmetic(op ir.Op) operation {
	return func(h *heap.Heap, args []word) (word, error) {
		a, b := args[0], args[1]
		if heap.IsInt(a) && heap.IsInt(b) {
			if n, ok := smallArithmetic(op, heap.Payload(a), heap.Payload(b)); ok && heap.FitsInt(n) {
				return heap.Int(n), nil
			}
		}
		switch x, y := typeOf(h, a), typeOf(h, b); {
		case x == Integer && y == Integer:
			return largeArithmetic(h, op, largeOf(h, a), largeOf(h, b))
		case x == String && y == String && op == ir.Add:
			return stringJoin(h, args)
		}
		return floatArithmetic(h, op, a, b)
	}
}

// smallArithmetic takes numbers of 62 bits. It leaves overflow and division by zero to largeArithmetic.
func smallArithmetic(op ir.Op, a, b int64) (n int64, ok bool) {
	switch {
	case op == ir.Add:
		return a + b, true
	case op == ir.Sub:
		return a - b, true
	case op == ir.Mul:
		high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
		return a * b, high == 0 && low <= math.MaxInt64
	case b == 0:
		return 0, false
	}
	quotient, rest := a/b, a%b
	if rest != 0 && rest < 0 != (b < 0) {
		quotient, rest = quotient-1, rest+b
	}
	if op == ir.Div {
		return quotient, true
	}
	return rest, true
}

func largeArithmetic(h *heap.Heap, op ir.Op, a, b *big.Int) (word, error) {
	// Multiplying and dividing touch each pair of digits, and many pairs cost as much as one item.
	const bitPairsPerItem = 64 * 64 * 16
	switch op {
	case ir.Add:
		return integerConstant(a.Add(a, b)).Make(h)
	case ir.Sub:
		return integerConstant(a.Sub(a, b)).Make(h)
	}
	h.Work += int(int64(a.BitLen()) * int64(b.BitLen()) / bitPairsPerItem)
	if op == ir.Mul {
		return integerConstant(a.Mul(a, b)).Make(h)
	}
	if b.Sign() == 0 {
		return 0, errDivisionByZero
	}
	quotient, rest := a.QuoRem(a, b, new(big.Int))
	if rest.Sign() == -b.Sign() {
		quotient.Sub(quotient, big.NewInt(1))
		rest.Add(rest, b)
	}
	if op == ir.Div {
		return integerConstant(quotient).Make(h)
	}
	return integerConstant(rest).Make(h)
}

func floatArithmetic(h *heap.Heap, op ir.Op, a, b word) (word, error) {
	x, y, err := floats(h, op, a, b)
	switch {
	case err != nil:
		return 0, err
	case op == ir.Add:
		return newFloat(h, x+y)
	case op == ir.Sub:
		return newFloat(h, x-y)
	case op == ir.Mul:
		return newFloat(h, x*y)
	case y == 0:
		return 0, errDivisionByZero
	}
	return newFloat(h, x/y)
}

func negate(h *heap.Heap, args []word) (word, error) {
	switch v := args[0]; {
	case heap.IsInt(v) && heap.FitsInt(-heap.Payload(v)):
		return heap.Int(-heap.Payload(v)), nil
	case typeOf(h, v) == Integer:
		n := largeOf(h, v)
		return integerConstant(n.Neg(n)).Make(h)
	case typeOf(h, v) == Float:
		return newFloat(h, -floatOf(h, v))
	}
	return 0, fmt.Errorf("'-' takes a number, not %s", describe(h, args[0]))
}

// ordering returns one of < <= > >=, whose result is an ir.Bool.
func ordering(op ir.Op) operation {
	below, same, above := ir.Truth(op == ir.Lt || op == ir.Le), ir.Truth(op == ir.Le || op == ir.Ge), ir.Truth(op == ir.Gt || op == ir.Ge)
	results := [...]word{below, same, above}
	return func(h *heap.Heap, args []word) (word, error) {
		a, b := args[0], args[1]
		switch {
		case heap.IsInt(a) && heap.IsInt(b):
			return results[1+cmp.Compare(a, b)], nil
		case typeOf(h, a) == Integer && typeOf(h, b) == Integer:
			return results[1+largeOf(h, a).Cmp(largeOf(h, b))], nil
		}
		x, y, err := floats(h, op, a, b)
		return results[1+cmp.Compare(x, y)], err
	}
}
