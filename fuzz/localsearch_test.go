package fuzz

import (
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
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
			got, cost, err := localsearch.Improve(t.Context(), g, given, options)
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
