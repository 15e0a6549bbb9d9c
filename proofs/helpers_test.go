package proofs_test

import (
	"fmt"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

var selectorNames = [...]string{parallel.SelectGreedy: "parallel greedy", parallel.SelectDoubling: "Algorithm 5"}

var selectors = []parallel.Selector{parallel.SelectGreedy, parallel.SelectDoubling}

// failer is a *testing.T or a *rapid.T.
type failer interface {
	Helper()
	Fatal(args ...any)
}

func must(t failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// atMost returns an error unless value ≤ bound, up to the slack.
func atMost(name string, value, bound float64) error {
	if value <= bound*(1+slack) {
		return nil
	}
	return fmt.Errorf("%s is %v, above its bound %v", name, value, bound)
}

func drawSeed(t *rapid.T) spec.Seed { return spec.Seed(rapid.Uint64().Draw(t, "seed")) }

func drawWorkers(t *rapid.T) int { return rapid.IntRange(1, 8).Draw(t, "workers") }

func drawSelector(t *rapid.T) parallel.Selector {
	return rapid.SampledFrom(selectors).Draw(t, "selector")
}

// largeGraph has noisy clusters, sparse noise and hubs. It is large enough that
// the parallel code splits every loop and table among its workers.
func largeGraph() *spec.Graph {
	const n, clusterSize, hubs = 2500, 6, 3
	random := rand.New(rand.NewPCG(1, 2))
	var pairs []spec.Pair
	for u := range int32(n) {
		for v := u - u%clusterSize; v < u; v++ {
			if random.IntN(5) != 0 {
				pairs = append(pairs, spec.NewPair(u, v))
			}
		}
		pairs = append(pairs, spec.NewPair(u, random.Int32N(n)), spec.NewPair(random.Int32N(hubs), u-u%2))
	}
	return testgraph.FromPairs(n, pairs)
}
