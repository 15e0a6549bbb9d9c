package shard

import (
	"iter"
	"math/big"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// Stars is a list of them without a pointer for each. The zero value is empty.
type Stars struct {
	Weights []int64
	// Members has the centre and then the leaves of each star in turn.
	Members []int32
	sizes   []int32
}

// Add appends a copy of a star.
func (s *Stars) Add(star spec.Star) {
	s.Weights, s.sizes = append(s.Weights, star.Weight), append(s.sizes, int32(1+len(star.Leaves)))
	s.Members = append(append(s.Members, star.Centre), star.Leaves...)
}

// All yields the stars in order. Their leaves are those of the list.
func (s *Stars) All() iter.Seq[spec.Star] {
	return func(yield func(spec.Star) bool) {
		rest := s.Members
		for i, size := range s.sizes {
			if !yield(spec.Star{Weight: s.Weights[i], Centre: rest[0], Leaves: slices.Clip(rest[1:size])}) {
				return
			}
			rest = rest[size:]
		}
	}
}

// Weight returns what the stars of all ranks prove, times their denominator.
func Weight(c *comm.Comm, lists ...*Stars) *big.Int {
	var own, weight, forced big.Int
	for _, s := range lists {
		for i, size := range s.sizes {
			own.Add(&own, weight.Mul(weight.SetInt64(s.Weights[i]), forced.SetInt64(int64(size-2))))
		}
	}
	return comm.SumBig(c, &own)
}

// RoundUp returns the least integer that is at least weight / denominator.
func RoundUp(weight *big.Int, denominator int64) int64 {
	sum := new(big.Int).Add(weight, big.NewInt(denominator-1))
	return sum.Div(sum, big.NewInt(denominator)).Int64()
}
