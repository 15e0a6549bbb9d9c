package fuzz

import (
	"math"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/spec"
)

func (in *input) weight() int64 {
	weights := []int64{1, 1, 2, 2, 3, 6, 0, -1, math.MaxInt64 / 2, math.MaxInt64 - 1, math.MaxInt64, math.MinInt64}
	return weights[in.below(len(weights))]
}

// star takes most leaves from the centre's neighbours, so that many stars are
// valid. Any vertex may also be one step out of range.
func (in *input) star(g *spec.Graph) spec.Star {
	vertex := func() int32 { return int32(in.below(g.Vertices()+2)) - 1 }
	s := spec.Star{Weight: in.weight(), Centre: vertex()}
	for range 1 + in.below(4) {
		if g.Has(s.Centre) && g.Degree(s.Centre) > 0 && in.below(8) > 0 {
			s.Leaves = append(s.Leaves, g.Neighbors(s.Centre)[in.below(g.Degree(s.Centre))])
		} else {
			s.Leaves = append(s.Leaves, vertex())
		}
	}
	return s
}

// The checker is sound: whatever it accepts is at most the true optimum. It
// also accepts exactly what the definition does. Rejected stars are dropped, so
// that the packing grows until it is full.
func FuzzCertificateChecker(f *testing.F) {
	fuzzGraphs(f, 8, func(t *testing.T, g *spec.Graph, in *input) {
		best, accepted := optimum(t, g), spec.Certificate{Denominator: in.weight()}
		for tries := 0; len(in.bytes) > 0 && tries < 100; tries++ {
			c := spec.Certificate{Denominator: accepted.Denominator, Stars: append(slices.Clip(accepted.Stars), in.star(g))}
			bound, err := spec.CheckCertificate(g, c)
			want, valid := naive.Bound(g, c)
			if bound > best || bound != want || (err == nil) != valid {
				t.Fatalf("%v gives %d, %v; want %d, valid %v, and at most the optimum %d", c, bound, err, want, valid, best)
			}
			if valid {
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
