package spec

import "errors"

// Proof is a certificate of version 2: a lower bound on the cost of every
// clustering that obeys a [Problem]. docs/certificate.md has its rules, and why
// they hold.
type Proof struct {
	// Denominator divides every multiplier.
	Denominator int64
	Step
}

// Step takes its rows' loads off the weights, and may go on with what is left:
// in parts, or by cases, but not both.
type Step struct {
	Rows  []Row
	Parts []Part
	Case  *Case
}

// Row is a multiple of an inequality that every clustering satisfies. With
// x(u, v) = 1 for a joined pair and 0 for a split one, a cycle v₁ … vₖ says
//
//	x(v₁, v₂) + … + x(vₖ₋₁, vₖ) − x(v₁, vₖ) ≤ k − 2
//
// and two sides S and T say
//
//	x(between S and T) − x(inside S) − x(inside T) ≤ min(|S|, |T|)
type Row struct {
	Multiplier int64
	// Vertices are distinct: the cycle in order, or S and then T.
	Vertices []int32
	// Side is the size of S, and 0 for a cycle.
	Side int
}

// Part proves a bound of its own on the pairs among its vertices. The parts of a
// step share no vertex.
type Part struct {
	Vertices []int32
	Step
}

// Case proves a bound with a pair fixed together, and one with it fixed apart.
// The lesser holds.
type Case struct {
	Pair            Pair
	Together, Apart Step
}

// MaxProofDepth limits the nesting of parts and cases.
const MaxProofDepth = 4096

// ErrProofTooLarge means that a proof exceeds [MaxCertificateWork] or
// [MaxProofDepth], and is neither accepted nor rejected.
var ErrProofTooLarge = errors.New("the certificate needs more than 2^35 steps or 4,096 levels, the limits for checking")

// limit is the right-hand side of the row.
func (r *Row) limit() int64 {
	if r.Side == 0 {
		return int64(len(r.Vertices) - 2)
	}
	return int64(min(r.Side, len(r.Vertices)-r.Side))
}

// partners returns the vertices whose pairs with the one at a position have the
// coefficients 1 and −1. The lists may hold that vertex itself too.
func (r *Row) partners(position int) (plus, minus []int32) {
	v, last := r.Vertices, len(r.Vertices)-1
	switch {
	case position < r.Side:
		return v[r.Side:], v[:r.Side]
	case r.Side > 0:
		return v[:r.Side], v[r.Side:]
	case position == 0:
		return v[1:2], v[last:]
	case position == last:
		return v[last-1 : last], v[:1]
	}
	return v[position-1 : position+2], nil
}

// work is the length of the lists that partners returns, over all positions.
func (r *Row) work() int64 {
	k := int64(len(r.Vertices))
	if r.Side == 0 {
		return 3*k - 2
	}
	return k * k
}
