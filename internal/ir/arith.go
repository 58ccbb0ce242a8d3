package ir

import (
	"math"

	"acton/internal/heap"
)

// Apply gives the meaning of a binary operator on two words of kind k. It
// reports false for a division by zero, of reals too.
func Apply(op Op, k Kind, x, y Value) (Value, bool) {
	if k.IsReal() {
		return applyReal(op, k, Real(x), Real(y))
	}
	if op.Compares() {
		return compare(op, x, y), true
	}
	if k == Long {
		return applyWhole(op, x, y, uint64(x), 63)
	}
	return applyWhole(op, int32(x), int32(y), uint64(uint32(x)), 31)
}

// applyWhole also takes a without its sign, and the bits of a shift's distance that count.
func applyWhole[T int32 | int64](op Op, a, b T, unsigned uint64, distance T) (Value, bool) {
	switch op {
	case Add:
		a += b
	case Sub:
		a -= b
	case Mul:
		a *= b
	case Div, Rem:
		if b == 0 {
			return 0, false
		}
		if op == Div {
			a /= b
		} else {
			a %= b
		}
	case And:
		a &= b
	case Or:
		a |= b
	case Xor:
		a ^= b
	case Shl:
		a <<= b & distance
	case Shr:
		a >>= b & distance
	default:
		a = T(unsigned >> (b & distance))
	}
	return Value(a), true
}

func applyReal(op Op, k Kind, x, y float64) (Value, bool) {
	var r float64
	switch op {
	case Add:
		r = x + y
	case Sub:
		r = x - y
	case Mul:
		r = x * y
	case Div, Rem:
		if y == 0 {
			return 0, false
		}
		if r = x / y; op == Rem {
			r = math.Mod(x, y)
		}
	case Pow:
		r = math.Pow(x, y)
	default:
		return compare(op, x, y), true
	}
	return rounded(k, r), true
}

func compare[T int64 | float64](op Op, x, y T) Value {
	switch op {
	case Eq:
		return Truth(x == y)
	case Ne:
		return Truth(x != y)
	case Lt:
		return Truth(x < y)
	case Le:
		return Truth(x <= y)
	case Gt:
		return Truth(x > y)
	default:
		return Truth(x >= y)
	}
}

// ApplyUnary gives the meaning of a unary operator on a word of kind k.
func ApplyUnary(op Op, k Kind, x Value) Value {
	switch {
	case op == Not:
		return x ^ 1
	case op == Complement:
		return ^x
	case op == Sqrt:
		return rounded(k, math.Sqrt(Real(x)))
	case k.IsReal():
		return RealValue(-Real(x))
	case k == Long:
		return -x
	}
	return Value(-int32(x))
}

// Converted gives the meaning of Convert.
func Converted(from, to Kind, x Value) Value {
	switch {
	case from == to:
		return x
	case to == Object:
		return Boxed(from, x)
	case from == Object:
		return heap.Payload(x)
	}
	if from.IsReal() {
		f := Real(x)
		switch {
		case to.IsReal():
			return rounded(to, f)
		case to == Bool:
			return Truth(f != 0)
		case math.IsNaN(f):
			return 0
		case to == Long && f >= math.MaxInt64:
			return math.MaxInt64
		case to == Long:
			return Value(max(math.MinInt64, f))
		}
		x = Value(max(math.MinInt32, min(math.MaxInt32, f)))
	}
	switch to {
	case Bool:
		return Truth(x != 0)
	case Byte:
		return Value(int8(x))
	case Short:
		return Value(int16(x))
	case Int:
		return Value(int32(x))
	case Char:
		return Value(uint16(x))
	case Float, Double:
		return rounded(to, float64(x))
	default:
		return x
	}
}

func rounded(k Kind, f float64) Value {
	if k == Float {
		f = float64(float32(f))
	}
	return RealValue(f)
}

// Truth returns the word for a Bool.
func Truth(b bool) Value {
	if b {
		return 1
	}
	return 0
}
