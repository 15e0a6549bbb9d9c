package spec_test

import (
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/corrclust/corrclust/spec"
)

func TestSeparation(t *testing.T) {
	for x, want := range map[float64]float64{0: 0, 0.25: 0.3, 0.5: 0.6, 0.875: 1, 1: 1} {
		if got := spec.Separation(true, x); got != want {
			t.Errorf("f⁺(%v) = %v, want %v", x, got, want)
		}
		if got := spec.Separation(false, x); got != x {
			t.Errorf("f⁻(%v) = %v", x, got)
		}
	}
}

// Stored results depend on these bits. Seed 0 is mixed to the first output of
// SplitMix64 from state 0, which the key cancels; mixing 0 gives it once more.
func TestSeedsAreMixedBySplitMix64(t *testing.T) {
	const first = 0xe220a8397b1dcdaf
	if got := spec.Seed(0).Derive(first); got != first {
		t.Errorf("got %x, want %x", got, uint64(first))
	}
}

func TestCoinIgnoresTheDirectionOfItsPair(t *testing.T) {
	if s := spec.Seed(1); s.Coin(spec.Pair{U: 2, V: 5}) != s.Coin(spec.Pair{U: 5, V: 2}) {
		t.Error("the pairs 2-5 and 5-2 have different coins")
	}
}

// The expected cost of a rounding is proved for independent uniform choices.
// Keys that differ as little as possible are the likeliest to be correlated.
func TestSeedGivesIndependentUniformChoices(t *testing.T) {
	const samples, bins = 64_000, 8
	type choice func(spec.Seed) uint64
	coin := func(u, v int32) choice {
		return func(s spec.Seed) uint64 { return uint64(s.Coin(spec.Pair{U: u, V: v}) * bins) }
	}
	rank := func(v int32) choice { return func(s spec.Seed) uint64 { return s.Rank(v) >> 61 } }
	triangle := func(centre, u, v int32) choice {
		return func(s spec.Seed) uint64 { return s.TriangleRank(spec.NewTriangle(centre, u, v)) >> 61 }
	}
	for name, choices := range map[string][2]choice{
		"coins with one first vertex": {coin(0, 1), coin(0, 2)},
		"coins with one last vertex":  {coin(0, 2), coin(1, 2)},
		"ranks":                       {rank(0), rank(1)},
		"rank and coin":               {rank(1), coin(0, 1)},
		"triangles on one pair":       {triangle(0, 2, 3), triangle(1, 2, 3)},
		"triangles on one centre":     {triangle(0, 1, 2), triangle(0, 1, 3)},
		"consecutive seeds":           {rank(0), func(s spec.Seed) uint64 { return rank(0)(s + 1) }},
		"derived seeds":               {rank(0), func(s spec.Seed) uint64 { return rank(0)(s.Derive(0)) }},
	} {
		var counts, uniform [bins * bins]float64
		for seed := range spec.Seed(samples) {
			counts[choices[0](2*seed)*bins+choices[1](2*seed)]++
			uniform[seed%(bins*bins)]++
		}
		if p := (distuv.ChiSquared{K: bins*bins - 1}).Survival(stat.ChiSquare(counts[:], uniform[:])); p < 1e-6 {
			t.Errorf("%s: the joint distribution is not uniform (p = %.2g)", name, p)
		}
	}
}
