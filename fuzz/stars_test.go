package fuzz

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// packing returns some valid stars, of whole and of fractional weights.
func (in *input) packing(g *spec.Graph) (packed []spec.Star) {
	for range in.below(24) {
		s := Star(g, in.below)
		s.Weight = lpmath.Denominator / int64(1+in.below(4)/2*in.below(4))
		if _, invalid := literal.Bound(g, certificate(append(packed, s))); invalid == nil {
			packed = append(packed, s)
		}
	}
	return packed
}

func certificate(packed []spec.Star) spec.Certificate {
	return spec.Certificate{Denominator: lpmath.Denominator, Stars: packed}
}

// From any valid packing, the search for stars gives a valid one that is no
// worse, proves at most the optimum, and does not depend on their workers.
func FuzzStarPacking(f *testing.F) {
	fuzzGraphs(f, 11, func(t *testing.T, g *spec.Graph, in *input) {
		if g.Edges() == 0 {
			t.Skip("the pipeline searches only graphs that have an edge")
		}
		options := stars.Options{Seed: in.seed, CheckInvariants: true}
		start, best := in.packing(g), optimum(t, g)
		for _, work := range []budget.Budget{in.budget(1 << 14), in.budget(1 << 10)} {
			improve := func(workers int) []spec.Star {
				options.Pool, options.Budget = pool.New(workers), work
				got, err := stars.Pack(t.Context(), g, start, options)
				must(t, err)
				return got
			}
			got := improve(1)
			if bound, invalid := literal.Bound(g, certificate(got)); invalid != nil || bound > best || stars.Weight(got) < stars.Weight(start) {
				t.Fatalf("%v became %v, which proves %d (error: %v); the optimum is %d", start, got, bound, invalid, best)
			}
			if diff := cmp.Diff(got, improve(3)); diff != "" {
				t.Fatalf("(-one worker +three):\n%s", diff)
			}
			start = got
		}
	})
}
