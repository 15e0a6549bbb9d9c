package spec

import (
	"math/big"
	"math/bits"
)

// wide is a signed integer of 128 bits, for the sums that are too many for big.Int.
type wide struct {
	high int64
	low  uint64
}

func widen(x int64) wide { return wide{x >> 63, uint64(x)} }

// product returns a × b, for a that is not negative.
func product(a, b int64) wide {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return wide{int64(high) - a&(b>>63), low}
}

func (a wide) plus(b wide) wide {
	low, carry := bits.Add64(a.low, b.low, 0)
	return wide{a.high + b.high + int64(carry), low}
}

func (a wide) minus(b wide) wide {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return wide{a.high - b.high - int64(borrow), low}
}

func (a wide) negative() bool { return a.high < 0 }

func (a wide) big() *big.Int {
	x := big.NewInt(a.high)
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(a.low))
}
