package proofs_test

import (
	"context"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/proofs"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

const ratio = 2.4

// Lemma 4.1: a ratio that holds on every triple of a graph bounds the expected
// cost. This ties the proof's ALG and LP to what the solver really does, and is
// far tighter than 2.4.
func TestLemma4_1_TriplesBoundTheExpectedCost(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 4)
		z, worst := fuzz.Assignment(t, g), 0.0
		note := func(alg, lp float64) {
			if lp > slack {
				worst = max(worst, alg/lp)
			}
		}
		for _, p := range naive.Pairs(g.Vertices()) {
			note(proofs.Charges(g, z, p))
			for w := range p.U {
				note(proofs.Charges(g, z, p, spec.Pair{U: w, V: p.U}, spec.Pair{U: w, V: p.V}))
			}
		}
		mean, _ := expectedCost(t, g, z).Float64()
		must(t, atMost("the expected cost", mean, worst*z.Value()))
	})
}

// Lemma 4.8 and Lemma 1.4: the expected cost is at most 2.4·LP, for any valid
// assignment. Here it is exact: the solver runs on every order and every coin.
func TestLemma4_8_ExpectedCostExactly(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 5)
		z := fuzz.Assignment(t, g)
		bound := new(big.Rat)
		for _, e := range z {
			bound.Add(bound, new(big.Rat).SetFloat64(e.Value))
		}
		bound.Mul(bound, big.NewRat(24, 10))
		if mean := expectedCost(t, g, z); mean.Cmp(bound) > 0 {
			t.Fatalf("the expected cost is %s, above %s", mean.FloatString(6), bound.FloatString(6))
		}
	})
	// With 1/2 on both edges of a path, the middle pivot costs 0.48 + 2·0.36 + 0.16,
	// and an end pivot 0.4 + 0.6·(1 + 0.6).
	got, _ := expectedCost(t, testgraph.Path(3), halfOnEdges(testgraph.Path(3))).Float64()
	if want := (1.36 + 2*1.36) / 3; math.Abs(got-want) > slack {
		t.Errorf("on the path the expected cost is %v, want %v", got, want)
	}
}

func halfOnEdges(g *spec.Graph) (z spec.Primal) {
	for p := range g.Pairs() {
		z = append(z, spec.PairValue{Pair: p, Value: 0.5})
	}
	return z
}

// expectedCost enumerates the runs of parallel.Round. Each coin falls either on
// its threshold or just short of it, so a wrong threshold changes the sum.
func expectedCost(t failer, g *spec.Graph, z spec.Primal) *big.Rat {
	orders, coins := allOrders(g.Vertices()), map[spec.Pair]float64{}
	var over func(pairs []spec.Pair) *big.Rat
	over = func(pairs []spec.Pair) *big.Rat {
		if len(pairs) == 0 {
			return meanCost(g, orders, func(ranks []int) spec.Clustering { return round(t, g, z, script{ranks, coins}, 1).Clustering })
		}
		p, mean := pairs[0], new(big.Rat)
		separation := spec.Separation(g.Similar(p.U, p.V), z.Distance(g, p))
		apart := new(big.Rat).SetFloat64(separation)
		if separation < 1 {
			coins[p] = separation
			together := new(big.Rat).Sub(big.NewRat(1, 1), apart)
			mean.Mul(together, over(pairs[1:]))
		}
		if separation > 0 {
			coins[p] = math.Nextafter(separation, 0)
			mean.Add(mean, apart.Mul(apart, over(pairs[1:])))
		}
		return mean
	}
	return over(naive.Pairs(g.Vertices()))
}

func allOrders(n int) [][]int { return combin.Permutations(max(n, 1), max(n, 1)) }

func meanCost(g *spec.Graph, orders [][]int, cluster func(ranks []int) spec.Clustering) *big.Rat {
	var total int64
	for _, ranks := range orders {
		total += literal.Cost(g, cluster(ranks))
	}
	return big.NewRat(total, int64(len(orders)))
}

// Lemma 4.8 on larger graphs, by sampling. A drawn assignment often wastes so
// much that any clustering would pass, so a nearly optimal one is tried too.
func TestLemma4_8_ExpectedCostBySampling(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 40)
		lp, err := parallel.SolveLP(context.Background(), g, parallel.LPOptions{Gap: 0.2})
		must(t, err)
		for _, z := range []spec.Primal{fuzz.Assignment(t, g), lp.Primal} {
			wantMeanCostAtMost(t, g, z, ratio*z.Value())
		}
	})
}

// wantMeanCostAtMost samples roundings until a one-sided Student interval puts
// their mean below the bound. Ten looks at 10⁻⁷ each give confidence 1 - 10⁻⁶,
// as far as the sample mean is normal.
func wantMeanCostAtMost(t failer, g *spec.Graph, z spec.Primal, bound float64) {
	t.Helper()
	var costs []float64
	var upper float64
	for look := range 10 {
		for len(costs) < 64<<look {
			cost, err := spec.Cost(g, round(t, g, z, spec.Seed(len(costs)), 1).Clustering)
			must(t, err)
			costs = append(costs, float64(cost))
		}
		n := float64(len(costs))
		mean, deviation := stat.MeanStdDev(costs, nil)
		upper = mean + distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-1e-7)*stat.StdErr(deviation, n)
		if upper <= bound {
			return
		}
	}
	must(t, atMost("the upper confidence limit of the mean cost", upper, bound))
}

// The classic Pivot costs at most 3 times the optimum, in exact expectation.
func TestPivotIsWithinThree(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 6)
		mean := meanCost(g, allOrders(g.Vertices()), func(ranks []int) spec.Clustering { return reference.Pivot(g, script{ranks: ranks}) })
		if best := optimum(t, g); mean.Cmp(big.NewRat(3*best, 1)) > 0 {
			t.Fatalf("the expected cost is %v, and the optimum %d", mean, best)
		}
	})
}
