// Package lpmath is the arithmetic of Algorithm 1, apart from where the graph
// is kept: lengths from hit counts, and solutions from lengths.
package lpmath

import "github.com/corrclust/corrclust/internal/core/portable"

// Denominator is the common denominator of duals and certificates. Every number
// up to 16 divides it, so that simple fractions are exact.
const Denominator = 720720 * 64

// Share returns a triangle's dual weight: its count over the largest count
// among its pairs. The shares on any one pair sum to at most [Denominator].
func Share(count, largest int64) int64 { return count * Denominator / largest }

// Scale turns hit counts into lengths, and holds the threshold α.
//
// A pair with h hits has length exp(step × h), which overflows long before the
// paper's schedule ends. Whenever α grows too large, every length is therefore
// divided by a constant and raised to at least 1, a change far below the
// precision of any sum near α.
type Scale struct {
	step, alpha float64
	logDivisor  float64
	lengths     []float64
}

const (
	rescaleAbove = 1e200
	rescaleBy    = 1e100
)

// NewScale starts at α = 3, the length of every triangle.
func NewScale(step float64) *Scale {
	s := &Scale{step: step, alpha: 3}
	s.extend()
	return s
}

// Step returns the ε of Algorithm 1.
func (s *Scale) Step() float64 { return s.step }

// Alpha returns α, in the units of Lengths.
func (s *Scale) Alpha() float64 { return s.alpha }

// Limit returns (1+ε)α: a shorter open triangle is eligible.
func (s *Scale) Limit() float64 { return float64((1 + s.step) * s.alpha) }

// Lengths returns the length for each hit count that can occur at this α.
func (s *Scale) Lengths() []float64 { return s.lengths }

// Log returns the logarithm of a length in the paper's units.
func (s *Scale) Log(length float64) float64 { return portable.Log(length) + s.logDivisor }

// Raise moves α to the limit, and returns the factor by which the units of
// length changed, which is nearly always 1.
func (s *Scale) Raise() (factor float64) {
	s.alpha, factor = s.Limit(), 1
	if s.alpha > rescaleAbove {
		factor = 1 / rescaleBy
		s.alpha *= factor
		s.logDivisor += portable.Log(rescaleBy)
		s.lengths = nil
	}
	s.extend()
	return factor
}

// Halve halves the step. The caller doubles every hit count, so that the
// lengths stay as they are.
func (s *Scale) Halve() {
	s.step /= 2
	s.lengths = nil
	s.extend()
}

// extend tabulates lengths past the limit: a pair that long is not hit again.
func (s *Scale) extend() {
	for len(s.lengths) == 0 || s.lengths[len(s.lengths)-1] < 2*s.Limit() {
		s.lengths = append(s.lengths, max(1, portable.Exp(float64(s.step*float64(len(s.lengths)))-s.logDivisor)))
	}
}

// SimilarValue and OtherValue give a feasible primal when no open triangle is
// shorter than alpha. It is length/alpha, with the initial length 1 moved from
// each dissimilar pair to the two edges beside it, which keeps it sparse.
func SimilarValue(length, alpha float64) float64 { return min((length+0.5)/alpha, 1) }

// OtherValue is the primal value of a dissimilar pair; see [SimilarValue].
func OtherValue(length, alpha float64) float64 { return min((length-1)/alpha, 1) }
