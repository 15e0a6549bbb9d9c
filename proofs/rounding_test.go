package proofs_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// script is a Randomness whose every choice is given. An unlisted coin is 0.
type script struct {
	ranks []int
	coins map[spec.Pair]float64
}

func (s script) Rank(v int32) uint64      { return uint64(s.ranks[v]) }
func (s script) Coin(p spec.Pair) float64 { return s.coins[p] }

// coarse makes ranks tie, and coins fall exactly on their thresholds.
type coarse struct{ spec.Seed }

func (c coarse) Rank(v int32) uint64      { return c.Seed.Rank(v) % 4 }
func (c coarse) Coin(p spec.Pair) float64 { return math.Floor(c.Seed.Coin(p)*10) / 10 }

func round(t failer, g *spec.Graph, z spec.Primal, random spec.Randomness, workers int) parallel.Rounded {
	rounded, err := parallel.Round(context.Background(), g, z, random, parallel.RoundOptions{Workers: workers})
	if err != nil {
		t.Fatal(err)
	}
	return rounded
}

func wantSameRoundings(t failer, g *spec.Graph, z spec.Primal, random spec.Randomness, workers int) {
	t.Helper()
	second, err := reference.Round(g, z, random)
	must(t, err)
	third, err := reference.PreRound(g, z, random)
	must(t, err)
	if fourth := round(t, g, z, random, workers).Clustering; !slices.Equal(second, third) || !slices.Equal(third, fourth) {
		t.Fatal(fmt.Sprintf("Algorithms 2, 3 and 4 give\n%v\n%v\n%v", second, third, fourth))
	}
}

// Section 4.2: with the same permutation and coins, Algorithms 2, 3 and 4 give
// the same clusters with the same pivots. Algorithm 4 is the corrected one.
func TestSection4_2_RoundingsAgree(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 40)
		z, seed := fuzz.Assignment(t, g), drawSeed(t)
		wantSameRoundings(t, g, z, seed, drawWorkers(t))
		wantSameRoundings(t, g, z, coarse{seed}, drawWorkers(t))
	})
	g := largeGraph()
	lp, err := parallel.SolveLP(t.Context(), g, parallel.LPOptions{Gap: 0.5})
	must(t, err)
	want, err := reference.PreRound(g, lp.Primal, spec.Seed(0)) // Algorithm 2 is quadratic
	must(t, err)
	for _, workers := range []int{1, 2, 7} {
		if !slices.Equal(round(t, g, lp.Primal, spec.Seed(0), workers).Clustering, want) {
			t.Errorf("on the large graph, %d workers differ from Algorithm 3", workers)
		}
	}
}

// Section 4.2: the pivots are found in O(log n) rounds, although in a bad order
// a path takes n/2.
func TestSection4_2_FewRounds(t *testing.T) {
	const n = 4096
	path := testgraph.Path(n)
	for seed := range spec.Seed(20) {
		must(t, atMost("the number of rounds", float64(round(t, path, nil, seed, 0).Rounds), math.Log2(n)))
	}
	if got := round(t, path, nil, script{ranks: make([]int, n)}, 0).Rounds; got != n/2 {
		t.Errorf("in order, the path takes %d rounds, want %d", got, n/2)
	}
}
