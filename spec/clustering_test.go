package spec_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

func TestClusteringAgreesWithItsNaiveTwin(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 16)
		n := g.Vertices()
		c := spec.Clustering(rapid.SliceOfN(rapid.Int32Range(0, int32(max(n-1, 0))), n, n).Draw(t, "labels"))
		if got, err := spec.Cost(g, c); err != nil || got != literal.Cost(g, c) {
			t.Fatalf("Cost = %d, %v; want %d", got, err, literal.Cost(g, c))
		}
		for v, label := range c.Canonical() {
			if want := slices.Index(c, c[v]); int(label) != want {
				t.Fatalf("vertex %d has the canonical label %d, want %d", v, label, want)
			}
		}
		if want := len(slices.Compact(slices.Sorted(slices.Values(c)))); c.Count() != want {
			t.Fatalf("Count = %d, want %d", c.Count(), want)
		}
	})
}

func TestClusteringTwins(t *testing.T) {
	g := testgraph.Path(3)
	for name, tc := range map[string]struct {
		bad  spec.Clustering
		want spec.Violation
	}{
		"vertex omitted":  {spec.Clustering{0, 0}, rejection("has 2 vertices and the graph 3", 0)},
		"vertex added":    {spec.Clustering{0, 0, 2, 2}, rejection("has 4 vertices and the graph 3", 0)},
		"label too large": {spec.Clustering{0, 0, 3}, rejection("label 3 is out of range", 0, 2)},
		"label negative":  {spec.Clustering{0, -1, 2}, rejection("label -1 is out of range", 0, 1)},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := spec.Cost(g, tc.bad)
			wantTwins(t, spec.CheckClustering(g, spec.Clustering{0, 0, 2}), err, tc.want)
		})
	}
}

func TestCostPassesThirtyTwoBits(t *testing.T) {
	const n = 100_000
	if got, err := spec.Cost(testgraph.New(n), make(spec.Clustering, n)); err != nil || got != n*(n-1)/2 {
		t.Errorf("one cluster of dissimilar vertices costs %d, %v; want %d", got, err, int64(n*(n-1)/2))
	}
}
