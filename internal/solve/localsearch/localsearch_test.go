package localsearch_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func options(g *spec.Graph, sweeps int64, regions, workers int) localsearch.Options {
	return localsearch.Options{
		Pool: pool.New(workers), Budget: budget.Budget{Work: sweeps * localsearch.SweepWork(g)},
		Regions: regions, CheckInvariants: true,
	}
}

// improve also confirms that the cost summed over moves is the true one.
func improve(ctx context.Context, t rapid.TB, p *spec.Problem, start spec.Clustering, o localsearch.Options) (spec.Clustering, int64) {
	t.Helper()
	clustering, cost, err := localsearch.Improve(ctx, p, start, o)
	if err != nil {
		t.Fatal(err)
	}
	if recount, err := p.Cost(clustering); err != nil || recount != cost {
		t.Fatalf("the cost is given as %d; a recount gives %d, %v", cost, recount, err)
	}
	return clustering, cost
}

func TestNeverWorseThanItsStart(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Connected(t, 40)
		n := g.Vertices()
		start := spec.Clustering(rapid.SliceOfN(rapid.Int32Range(0, int32(n-1)), n, n).Draw(t, "start"))
		for range 2 { // the second start is a good one
			before, _ := spec.Cost(g, start)
			o := options(g, rapid.Int64Range(0, 200).Draw(t, "sweeps"), rapid.IntRange(1, 5).Draw(t, "regions"), 2)
			o.Heat = rapid.Float64Range(0, 5).Draw(t, "heat")
			var cost int64
			if start, cost = improve(t.Context(), t, spec.Unweighted(g), start, o); cost > before {
				t.Fatalf("the cost rose from %d to %d", before, cost)
			}
		}
	})
}

func TestFindsTheOptimumOfTinyGraphs(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 11)
		_, optimum, err := reference.Optimum(g)
		if err != nil {
			t.Fatal(err)
		}
		if _, cost := improve(t.Context(), t, spec.Unweighted(g), make(spec.Clustering, g.Vertices()), options(g, 500, 1, 1)); cost != optimum {
			t.Fatalf("cost %d, optimum %d", cost, optimum)
		}
	})
}

// Two cliques with most edges between them: no vertex gains by changing sides,
// and no two are twins.
func TestGroupMovesMergeWhatNoVertexMoveCan(t *testing.T) {
	const n, missing = 60, 8
	var pairs []spec.Pair
	start := make(spec.Clustering, n)
	for u := range int32(n) {
		start[u] = u / (n / 2)
		for v := range u {
			if start[u] == start[v] || (u+v)%(n/2) >= missing {
				pairs = append(pairs, spec.NewPair(u, v))
			}
		}
	}
	g, err := spec.NewGraph(n, pairs)
	if err != nil {
		t.Fatal(err)
	}
	if clustering, cost := improve(t.Context(), t, spec.Unweighted(g), start, options(g, 100, 1, 1)); clustering.Count() != 1 || cost != missing*n/2 {
		t.Errorf("%d clusters at cost %d, want one at %d", clustering.Count(), cost, missing*n/2)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	g, err := generate.Planted(generate.PlantedOptions{Edges: 30_000, ClusterSize: 5, Noise: 0.4})
	if err != nil {
		t.Fatal(err)
	}
	start := make(spec.Clustering, g.Vertices())
	want, _ := improve(t.Context(), t, spec.Unweighted(g), start, options(g, 30, 6, 1))
	for _, workers := range []int{2, 7} {
		if got, _ := improve(t.Context(), t, spec.Unweighted(g), start, options(g, 30, 6, workers)); !slices.Equal(got, want) {
			t.Errorf("%d workers give another clustering than one", workers)
		}
	}
}
