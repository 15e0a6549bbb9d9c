// Package rng is the random stream of the solvers' inner loops, where the
// interface call inside math/rand/v2 costs as much as the move it decides.
package rng

import (
	"math/bits"

	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/spec"
)

// Stream is Wang Yi's wyrand generator.
type Stream uint64

// New starts a stream at a seed.
func New(seed spec.Seed) Stream { return Stream(seed.Derive(0)) }

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	*s += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*s), uint64(*s)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below returns a number in [0, n), for n below 2^32.
func (s *Stream) Below(n int) int { return int(s.Uint64() >> 32 * uint64(n) >> 32) }

// Float64 returns a number in [0, 1).
func (s *Stream) Float64() float64 { return float64(s.Uint64()>>11) / (1 << 53) }

// GumbelRange is more than the difference of any two values of [Stream.Gumbel].
const GumbelRange = 12

// gumbels are evenly spaced quantiles of the standard Gumbel distribution.
var gumbels = func() (table [4096]float32) {
	for i := range table {
		table[i] = float32(-portable.Log(-portable.Log((float64(i) + 0.5) / float64(len(table)))))
	}
	return table
}()

// Gumbel returns noise for annealing: of scores that each get T times this
// noise, one is the highest with probability proportional to exp(score/T).
func (s *Stream) Gumbel() float32 { return gumbels[s.Uint64()%uint64(len(gumbels))] }

// exponentials are evenly spaced quantiles of the exponential distribution.
var exponentials = func() (table [4096]float32) {
	for i := range table {
		table[i] = float32(-portable.Log((float64(i) + 0.5) / float64(len(table))))
	}
	return table
}()

// Exponential returns a number that exceeds x with probability exp(−x).
func (s *Stream) Exponential() float32 { return exponentials[s.Uint64()%uint64(len(exponentials))] }

// Shuffle puts values in random order.
func (s *Stream) Shuffle(values []int32) {
	for i := len(values) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		values[i], values[j] = values[j], values[i]
	}
}

// Permutation returns the numbers below n in random order.
func (s *Stream) Permutation(n int) []int32 {
	values := make([]int32, n)
	for i := range values {
		values[i] = int32(i)
	}
	s.Shuffle(values)
	return values
}
