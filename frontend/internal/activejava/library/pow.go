package library

import (
	"math"
	"math/big"
)

// Go's math.Pow multiplies doubles again and again, and can be wrong in its last digits, which a
// program would print. Java's result is almost always the nearest double. So pow works out
// exp(y * ln x) with far more bits than a double has, and rounds once.

const (
	powBits = 192
	powWork = 1_000 // about how many instructions take as long as one pow
)

func pow(x, y float64) float64 {
	if math.IsNaN(y) || math.Abs(x) == 1 && math.IsInf(y, 0) {
		return math.NaN()
	}
	rough := math.Pow(x, y)
	const beyondRange = 1100 // binary digits
	if math.IsNaN(rough) || x == 0 || y == 0 || math.IsInf(x, 0) || math.IsInf(y, 0) || math.Abs(y*math.Log2(math.Abs(x))) > beyondRange {
		return rough
	}
	var exact *big.Float
	if y == math.Trunc(y) && math.Abs(y) <= math.MaxInt32 {
		exact = wholePower(wide(math.Abs(x)), int(y))
	} else {
		exponent := logarithm(math.Abs(x))
		exact = exponential(exponent.Mul(exponent, wide(y)))
	}
	result, _ := exact.Float64()
	return math.Copysign(result, rough)
}

func wide(f float64) *big.Float { return new(big.Float).SetPrec(powBits).SetFloat64(f) }

func wholePower(base *big.Float, n int) *big.Float {
	result := wide(1)
	for rest := max(n, -n); rest > 0; rest /= 2 {
		if rest%2 == 1 {
			result.Mul(result, base)
		}
		base.Mul(base, base)
	}
	if n < 0 {
		result.Quo(wide(1), result)
	}
	return result
}

// exponential sums the series for a small fraction of x, and then squares the sum back up.
func exponential(x *big.Float) *big.Float {
	const halvings, terms = 24, 12
	small, sum := new(big.Float).SetMantExp(x, -halvings), wide(1)
	for n := terms; n > 0; n-- {
		sum.Add(sum.Quo(sum.Mul(sum, small), wide(float64(n))), wide(1))
	}
	return wholePower(sum, 1<<halvings)
}

// logarithm improves a double's logarithm by Newton's method, each round of which doubles the correct bits.
func logarithm(x float64) *big.Float {
	fraction, exponent := math.Frexp(x)
	guess := wide(math.Log(fraction) + float64(exponent)*math.Ln2)
	for range 2 {
		ratio := wide(x)
		guess.Add(guess, ratio.Sub(ratio.Quo(ratio, exponential(guess)), wide(1)))
	}
	return guess
}
