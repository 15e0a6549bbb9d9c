package objective

import (
	"math/big"

	"github.com/corrclust/corrclust/internal/files/resultfile"
)

// Unit is what 1 in a problem's integers is worth in the units of the weights.
// The zero value is 1.
type Unit struct {
	worth *big.Rat
	// Rounded means that the integers only approximate the weights.
	Rounded bool
}

func (u Unit) times(count int64) *big.Rat {
	amount := new(big.Rat).SetInt64(count)
	if u.worth != nil {
		amount.Mul(amount, u.worth)
	}
	return amount
}

// Value returns the nearest float to count units.
func (u Unit) Value(count int64) float64 {
	value, _ := u.times(count).Float64()
	return value
}

// Format writes count units for people.
func (u Unit) Format(count int64) string { return resultfile.Amount(u.Value(count)) }

// String writes the unit exactly, as a decimal or else as a fraction.
func (u Unit) String() string {
	one := u.times(1)
	if places, decimal := one.FloatPrec(); decimal {
		return one.FloatString(places)
	}
	return one.String()
}
