package mpc

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func roundOn(t rapid.TB, j job, whole *spec.Graph, z spec.Primal, random spec.Randomness) spec.Clustering {
	return slices.Concat(run(t, j, edgesOf(whole), func(g *Graph) []int32 {
		pairs := arcPairs(g)
		return round(g, primal{func(arc int32) float64 { return z.At(pairs[arc]) }, atHome(g, z)}, random)
	})...)
}

// Section 4.2: Algorithm 4, corrected, agrees with Algorithm 2 under shared randomness.
func TestRoundAgreesWithReference(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole, seed := fuzz.Graph(t, 30), drawSeed(t)
		z := fuzz.Assignment(t, whole)
		want := must(reference.Round(whole, z, seed))
		if diff := cmp.Diff(want, roundOn(t, drawJob(t), whole, z, seed), cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

type fixedOrder []uint64

func (o fixedOrder) Rank(v int32) uint64  { return o[v] }
func (fixedOrder) Coin(spec.Pair) float64 { return 0.5 }

// As printed, Algorithm 4 gives vertex 3 to the pivot 4, which appears a round before 2.
func TestRoundWaitsForTheEarliestPivot(t *testing.T) {
	got := roundOn(t, job{2, 0}, testgraph.Path(5), nil, fixedOrder{1, 2, 3, 5, 4})
	if want := (spec.Clustering{0, 0, 2, 2, 4}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
