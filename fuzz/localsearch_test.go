package fuzz

import (
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// budget runs from almost nothing to enough for the search to converge.
func (in *input) budget(most int64) budget.Budget { return budget.Budget{Work: most >> in.below(14)} }

// From any start, local search knows its true cost, never ends worse than it
// began, and does not depend on its workers.
func FuzzLocalSearch(f *testing.F) {
	fuzzGraphs(f, 24, func(t *testing.T, g *spec.Graph, in *input) {
		options := localsearch.Options{Budget: in.budget(1 << 16), Regions: in.below(5), Seed: in.seed, CheckInvariants: true}
		start, labels := make(spec.Clustering, g.Vertices()), 1+in.below(max(g.Vertices(), 1))
		for v := range start {
			start[v] = int32(in.below(labels))
		}
		improve := func(workers int) spec.Clustering {
			options.Pool = pool.New(workers)
			given := slices.Clone(start)
			got, cost, err := localsearch.Improve(t.Context(), spec.Unweighted(g), given, options)
			must(t, err)
			must(t, spec.CheckClustering(g, got))
			if cost != literal.Cost(g, got) || cost > literal.Cost(g, start) || !slices.Equal(given, start) {
				t.Fatalf("%v, now %v, became %v, which is said to cost %d and costs %d", start, given, got, cost, literal.Cost(g, got))
			}
			return got
		}
		if alone, shared := improve(1), improve(3); !slices.Equal(alone, shared) {
			t.Fatalf("one worker gives %v, and three give %v", alone, shared)
		}
	})
}

// The same holds with weights and constraints, from a start that may break them.
func FuzzWeightedSearch(f *testing.F) {
	for seed := range uint64(150) {
		f.Add(seed, uint8(seed), uint16(seed*seed), []byte{byte(seed), 1, 0, byte(seed / 3), 2, 2}[:seed%7])
	}
	f.Fuzz(func(t *testing.T, seed uint64, vertices uint8, work uint16, labels []byte) {
		p := testgraph.RandomProblem(spec.Seed(seed), int(vertices%32))
		options := localsearch.Options{Budget: budget.Budget{Work: int64(work)}, Regions: int(work % 5), Seed: spec.Seed(seed), CheckInvariants: true}
		var start spec.Clustering
		for v := 0; v < p.Vertices() && len(labels) > 0; v++ {
			start = append(start, int32(int(labels[v%len(labels)])%p.Vertices()))
		}
		improve := func(workers int) spec.Clustering {
			options.Pool = pool.New(workers)
			got, cost, err := localsearch.Improve(t.Context(), p, start, options)
			must(t, err)
			recount, err := p.Cost(got)
			must(t, err)
			if before, broken := p.Cost(start); recount != cost || broken == nil && cost > before {
				t.Fatalf("%v became %v, which is said to cost %d and costs %d", start, got, cost, recount)
			}
			return got
		}
		if alone, shared := improve(1), improve(3); !slices.Equal(alone, shared) {
			t.Fatalf("one worker gives %v, and three give %v", alone, shared)
		}
	})
}
