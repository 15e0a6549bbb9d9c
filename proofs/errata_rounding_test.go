package proofs_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// printedAlgorithm4 is the loop of Algorithm 4 as the paper has it, on G′.
// A vertex with no pivot beside it waits for a later round.
func printedAlgorithm4(kept *spec.Graph, ranks []int) spec.Clustering {
	const waiting = -1
	clustering := slices.Repeat(spec.Clustering{waiting}, kept.Vertices())
	for slices.Contains(clustering, waiting) {
		var pivots []int32
		for u := range int32(len(clustering)) {
			blocks := func(v int32) bool { return clustering[v] == waiting && ranks[v] < ranks[u] }
			if clustering[u] == waiting && !slices.ContainsFunc(kept.Neighbors(u), blocks) {
				pivots = append(pivots, u)
			}
		}
		slices.SortFunc(pivots, func(u, v int32) int { return ranks[u] - ranks[v] })
		for _, pivot := range pivots {
			clustering[pivot] = pivot
			for _, v := range kept.Neighbors(pivot) {
				if clustering[v] == waiting {
					clustering[v] = pivot
				}
			}
		}
	}
	return clustering
}

// Section 4.2 says that Algorithms 3 and 4 agree. They do on up to 4 vertices.
func TestErratum_PrintedAlgorithm4DiffersFromAlgorithm3(t *testing.T) {
	path, order := testgraph.Path(5), script{ranks: []int{1, 2, 3, 5, 4}}
	third := reference.Pivot(path, order)
	if printed := printedAlgorithm4(path, order.ranks); !slices.Equal(printed, spec.Clustering{0, 0, 2, 4, 4}) || !slices.Equal(third, spec.Clustering{0, 0, 2, 2, 4}) {
		t.Errorf("the printed Algorithm 4 gives %v, and Algorithm 3 %v", printed, third)
	}
	if corrected := round(t, path, nil, order, 1).Clustering; !slices.Equal(corrected, third) {
		t.Errorf("the corrected Algorithm 4 gives %v, want %v", corrected, third)
	}
	order.ranks = []int{0, 1, 2, 3}
	for g := range fuzz.AllGraphs(4) {
		if !slices.Equal(printedAlgorithm4(g, order.ranks), reference.Pivot(g, order)) {
			t.Errorf("they differ already on %v", slices.Collect(g.Pairs()))
		}
	}
}

// pendants is a clique of k vertices, each of which has d private pendants:
// dissimilar vertices at distance 0. No coin matters, and kept is G′.
func pendants(k, d int) (g, kept *spec.Graph, z spec.Primal) {
	pairs := naive.Pairs(k)
	g = testgraph.FromPairs(k+k*d, pairs)
	for i := range k * d {
		p := spec.Pair{U: int32(i / d), V: int32(k + i)}
		pairs, z = append(pairs, p), append(z, spec.PairValue{Pair: p, Value: 1})
	}
	return g, testgraph.FromPairs(k+k*d, pairs), z
}

// printedCostOnPendants is the exact expected cost of the printed Algorithm 4.
//
// Some s clique vertices share a cluster with the d pendants of their pivot,
// and each of the others pairs off with a pendant. Draw ranks from [0, 1], and
// let y be the chance that d given pendants all follow the first clique vertex;
// then E[y^j] = k/(k+dj). With probability y that vertex is a pivot at once,
// and each other one stays with probability y. If not, each other one stays
// only if it precedes its own pendants, with probability y/(d+1).
func printedCostOnPendants(k, d int64) *big.Rat {
	cost := func(s int64) int64 { return k*(k-1)/2 - s*(s-1)/2 + k - s + d*s + min(s, 1)*d*(d-1)/2 }
	// The mean of f(Binomial(k-1, q)) is Σ C(k-1, j)·Δʲf(0)·q^j, with Δ the forward difference.
	difference := func(j, from int64) *big.Int {
		sum := new(big.Int)
		for i := range j + 1 {
			term := new(big.Int).Binomial(j, i)
			sum.Sub(term.Mul(term, big.NewInt(cost(from+i))), sum)
		}
		return sum.Mul(sum, new(big.Int).Binomial(k-1, j))
	}
	moment := func(j int64) *big.Rat { return big.NewRat(k, k+d*j) }
	mean := new(big.Rat)
	for j := range k {
		atOnce := new(big.Rat).SetInt(difference(j, 1))
		later := new(big.Rat).SetFrac(difference(j, 0), new(big.Int).Exp(big.NewInt(d+1), big.NewInt(j), nil))
		mean.Add(mean, atOnce.Mul(atOnce, moment(j+1)))
		mean.Add(mean, later.Mul(later, new(big.Rat).Sub(moment(j), moment(j+1))))
	}
	return mean
}

// Lemma 4.8 is false of the printed Algorithm 4, and true of the corrected one.
func TestErratum_PrintedAlgorithm4ExceedsTheRatio(t *testing.T) {
	for _, size := range [][2]int{{2, 2}, {3, 1}, {4, 1}, {2, 3}} {
		g, kept, _ := pendants(size[0], size[1])
		enumerated := meanCost(g, allOrders(g.Vertices()), func(ranks []int) spec.Clustering { return printedAlgorithm4(kept, ranks) })
		if formula := printedCostOnPendants(int64(size[0]), int64(size[1])); formula.Cmp(enumerated) != 0 {
			t.Fatalf("k, d = %v: the formula gives %v, and enumeration %v", size, formula, enumerated)
		}
	}
	const k, d = 263, 2
	g, _, z := pendants(k, d)
	must(t, spec.CheckAssignment(g, z))
	printed := new(big.Rat).Quo(printedCostOnPendants(k, d), new(big.Rat).SetFloat64(z.Value()))
	if printed.Cmp(big.NewRat(24, 10)) <= 0 || printed.FloatString(5) != "2.40008" {
		t.Errorf("the printed algorithm has the ratio %s, want 2.40008", printed.FloatString(5))
	}
	if !testing.Short() {
		wantMeanCostAtMost(t, g, z, ratio*z.Value())
	}
}

// Theorem 1.1 and Lemma 4.8 bound the cost, but only its mean is bounded.
func TestErratum_RatioHoldsOnlyInExpectation(t *testing.T) {
	star, unlucky := testgraph.Star(5), script{ranks: []int{1, 1, 1, 1, 1, 0}, coins: map[spec.Pair]float64{}}
	z := halfOnEdges(star)
	must(t, spec.CheckAssignment(star, z))
	for p := range star.Pairs() {
		unlucky.coins[p] = 0.9
	}
	if cost := literal.Cost(star, round(t, star, z, unlucky, 1).Clustering); cost != 10 || z.Value() != 2.5 || optimum(t, star) != 4 {
		t.Errorf("the cost is %d and the LP %v, want 10 and 2.5", cost, z.Value())
	}
}
