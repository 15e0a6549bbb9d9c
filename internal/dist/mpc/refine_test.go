package mpc

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// The graphs are dense and hot enough for many visitors of a batch to want the same pairs.
func TestEverySweepLeavesAValidPacking(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		seed := drawSeed(t)
		whole := testgraph.Random(rapid.IntRange(2, 90).Draw(t, "vertices"), rapid.Float64Range(0.02, 0.6).Draw(t, "density"), seed)
		const sweeps = 3
		shares := run(t, job{rapid.IntRange(1, 3).Draw(t, "ranks"), 1 << 13}, edgesOf(whole), func(g *Graph) (after [sweeps][]spec.Star) {
			p := newPacker(g)
			for sweep := range uint64(sweeps) {
				p.sweep(0.3, sweep > 0, seed.Derive(sweep))
				after[sweep] = slices.Collect(p.list().All())
			}
			return after
		})
		for sweep := range sweeps {
			c := spec.Certificate{Denominator: 1}
			for _, share := range shares {
				c.Stars = append(c.Stars, share[sweep]...)
			}
			if _, err := spec.CheckCertificate(whole, c); err != nil {
				t.Fatalf("sweep %d: %v", sweep, err)
			}
		}
	})
}

func TestPendantsJoinOneStar(t *testing.T) {
	if got := solveOn(t.Context(), t, job{2, 1 << 13}, testgraph.Star(10*maxLeaves), Options{}); got.Bound != 10*maxLeaves-1 {
		t.Errorf("the bound is %d", got.Bound)
	}
}

func TestRegionsLowerTheCostAlikeOnAnyRanks(t *testing.T) {
	whole := must(generate.Planted(generate.PlantedOptions{Edges: 5000, ClusterSize: 10, Noise: 0.2}))
	const cuts, volume = 6, 600
	search := func(j job) (spec.Clustering, []int64) {
		var costs []int64
		pivots := run(t, j, edgesOf(whole), func(g *Graph) []int32 {
			labels := labelsOf(g.Identity())
			for cut := range spec.Seed(cuts) {
				labels = must(searchRegions(t.Context(), g, labels, volume, 10, time.Time{}, cut))
				if cost, _ := measure(g, labels); g.Comm.Rank() == 0 {
					costs = append(costs, cost)
				}
			}
			return smallestMembers(g, labels)
		})
		return slices.Concat(pivots...), costs
	}
	want, costs := search(job{1, 1 << 13})
	if slices.Reverse(costs); !slices.IsSorted(costs) || costs[0] > int64(whole.Edges())/2 || costs[0] == costs[cuts-1] {
		t.Errorf("from the last cut to the first, the costs are %v", costs)
	}
	if got, _ := search(job{5, 0}); !slices.Equal(got, want) {
		t.Error("five ranks find another clustering than one")
	}
}
