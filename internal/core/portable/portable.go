// Package portable has elementary functions that return the same bits on every
// architecture. Those of package math do not: some are written in assembly for
// each processor, and the compiler fuses the multiplications and additions of
// the rest where the processor can.
//
// Everything here is made of +, −, × and ÷, which IEEE 754 defines exactly, and
// each product is rounded by a conversion before it is added. Special values
// give what package math gives. Results are within 2 units in the last place,
// except as [Pow] says.
package portable

import "math"

// ln2High has 32 significant bits, so its product with any exponent is exact.
const (
	ln2High = 2977044471.0 / (1 << 32)
	ln2Low  = math.Ln2 - ln2High
)

// Exp returns e to the power x.
func Exp(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	}
	k, rest := reduce(x)
	return math.Ldexp(1+smallExpm1(rest), k)
}

// Exp2 returns 2 to the power x, exactly if x is whole.
func Exp2(x float64) float64 {
	if !(math.Abs(x) < 1100) {
		return Exp(x)
	}
	k := math.Round(x)
	return math.Ldexp(1+smallExpm1(float64((x-k)*math.Ln2)), int(k))
}

// Expm1 returns Exp(x) − 1, and stays accurate near 0.
func Expm1(x float64) float64 {
	switch {
	case x == 0:
		return x
	case math.Abs(x) < 1:
		return smallExpm1(x)
	}
	return Exp(x) - 1
}

// reduce writes x as k·ln 2 + rest, with |rest| at most about ½ ln 2.
func reduce(x float64) (k int, rest float64) {
	whole := math.Round(float64(x * math.Log2E))
	return int(whole), x - float64(whole*ln2High) - float64(whole*ln2Low)
}

// expSeries holds 1/n! for n from 2 to 19, enough for arguments below 1.
var expSeries = func() (terms [18]float64) {
	factorial := 1.0
	for i := range terms {
		factorial *= float64(i + 2)
		terms[i] = 1 / factorial
	}
	return terms
}()

func smallExpm1(x float64) float64 { return x + float64(x*x*polynomial(expSeries[:], x)) }

// polynomial evaluates coefficients[0] + coefficients[1]·x + ….
func polynomial(coefficients []float64, x float64) float64 {
	sum := 0.0
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = float64(sum*x) + coefficients[i]
	}
	return sum
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if special, ok := specialLog(x); ok {
		return special
	}
	k, rest := splitLog(x)
	return float64(k*ln2High) + (rest + float64(k*ln2Low))
}

// Log2 returns the binary logarithm of x, exactly if x is a power of 2.
func Log2(x float64) float64 {
	if special, ok := specialLog(x); ok {
		return special
	}
	k, rest := splitLog(x)
	return k + float64(rest*math.Log2E)
}

// Log1p returns Log(1 + x), and stays accurate near 0.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum == 1 {
		return x
	}
	if special, ok := specialLog(sum); ok {
		return special
	}
	// The second term restores what rounding took from the sum.
	return Log(sum) + (x-(sum-1))/sum
}

func specialLog(x float64) (result float64, special bool) {
	switch {
	case x == 0:
		return math.Inf(-1), true
	case math.IsInf(x, 1):
		return x, true
	case x > 0:
		return 0, false
	}
	return math.NaN(), true
}

// logSeries holds the coefficients of (2·atanh(s) − 2s)/s³, in powers of s².
var logSeries = [...]float64{2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19, 2. / 21, 2. / 23}

// splitLog writes the logarithm of a positive, finite x as k·ln 2 + rest.
func splitLog(x float64) (k, rest float64) {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = fraction+fraction, exponent-1
	}
	// log(1+f) = 2·atanh(s), and 2s = f − s·f leaves the exact f as the leading term.
	f := fraction - 1
	s := f / (2 + f)
	square := float64(s * s)
	return float64(exponent), f - float64(s*(f-float64(square*polynomial(logSeries[:], square))))
}

// largestSquaredPower is the largest whole exponent that Pow takes by repeated squaring.
const largestSquaredPower = 64

// Pow returns x to the power y, for x ≥ 0 or a whole y from 0 to 64; otherwise
// NaN. Such a whole power is exact if it can be represented. The error of any
// other grows with the logarithm of the result: it is within 2 + 3·|y·ln x|
// units in the last place.
func Pow(x, y float64) float64 {
	switch {
	case x == 1:
		return 1
	case y >= 0 && y <= largestSquaredPower && y == math.Trunc(y):
		result := 1.0
		for n := int(y); n > 0; n >>= 1 {
			if n&1 == 1 {
				result *= x
			}
			x *= x
		}
		return float64(result) // The conversion forbids fusing with a caller's addition.
	}
	return Exp(float64(y * Log(x)))
}
