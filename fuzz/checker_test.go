package fuzz

import (
	"math"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

func (in *input) weight() int64 {
	weights := []int64{1, 1, 2, 2, 3, 6, 0, -1, math.MaxInt64 / 2, math.MaxInt64 - 1, math.MaxInt64, math.MinInt64}
	return weights[in.below(len(weights))]
}

// The checker accepts exactly what the literal one does, and on graphs small
// enough to solve, no more than the optimum. Rejected stars are dropped, so that
// the packing grows until it is full.
func FuzzCertificateChecker(f *testing.F) {
	const maxSolved = 8
	fuzzGraphs(f, 32, func(t *testing.T, g *spec.Graph, in *input) {
		best, accepted := int64(g.Edges()), spec.Certificate{Denominator: in.weight()}
		if g.Vertices() <= maxSolved {
			best = optimum(t, g)
		}
		for tries := 0; len(in.bytes) > 0 && tries < 100; tries++ {
			s := Star(g, in.below)
			s.Weight = in.weight()
			c := spec.Certificate{Denominator: accepted.Denominator, Stars: append(slices.Clip(accepted.Stars), s)}
			bound, err := spec.CheckCertificate(g, c)
			want, wantErr := literal.Bound(g, c)
			if bound > best || bound != want || (err == nil) != (wantErr == nil) {
				t.Fatalf("%v gives %d, %v; want %d, %v, and at most %d", c, bound, err, want, wantErr, best)
			}
			if err == nil {
				accepted = c
			}
		}
	})
}

// The checker of primal solutions accepts exactly what the definition does.
func FuzzPrimalChecker(f *testing.F) {
	fuzzGraphs(f, 12, func(t *testing.T, g *spec.Graph, in *input) {
		z := spec.Primal(in.values(g, 0, 0.25, 1.0/3, 0.5, 0.5, 0.5, 0.75, 1, math.MaxFloat64))
		least := naive.Shortest(naive.OpenTriangles(g), z.At)
		if err := spec.CheckPrimal(g, z); (err == nil) != (least >= 1-spec.Tolerance) {
			t.Fatalf("on %v the checker says %v, but the least sum is %v", z, err, least)
		}
	})
}
