package spec

import (
	"math"
	"math/big"
	"testing"
)

func TestWideAgreesWithBigIntegers(t *testing.T) {
	values := []int64{0, 1, -1, 3, -7, 1 << 32, -1 << 32, 1 << 62, math.MaxInt64, math.MinInt64}
	want := func(got wide, exact *big.Int) {
		t.Helper()
		if got.big().Cmp(exact) != 0 || got.negative() != (exact.Sign() < 0) {
			t.Errorf("got %v (negative: %v), want %v", got.big(), got.negative(), exact)
		}
	}
	for _, a := range values {
		want(widen(a), big.NewInt(a))
		for _, b := range values {
			if a < 0 {
				continue
			}
			exact := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
			want(product(a, b), exact)
			for _, c := range values {
				want(product(a, b).plus(widen(c)), new(big.Int).Add(exact, big.NewInt(c)))
				want(widen(c).minus(product(a, b)), new(big.Int).Sub(big.NewInt(c), exact))
			}
		}
	}
}
