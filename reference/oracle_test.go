package reference_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

func TestOraclesOnKnownGraphs(t *testing.T) {
	for _, tc := range []struct {
		name         string
		g            *spec.Graph
		twoHop, full float64
		optimum      int64
	}{
		{"empty", testgraph.New(0), 0, 0, 0},
		{"clique", testgraph.Clique(5), 0, 0, 0},
		{"3-path", testgraph.Path(3), 1, 1, 1},
		{"4-path", testgraph.Path(4), 1, 1, 1},
		{"5-cycle", testgraph.Cycle(5), 2.5, 2.5, 3},
		{"star", testgraph.Star(5), 2.5, 2.5, 4},
		{"fan", testgraph.New(5, 0, 1, 0, 4, 1, 2, 1, 3, 1, 4, 2, 3, 3, 4), 2.5, 3, 3},
	} {
		t.Run(tc.name, func(t *testing.T) {
			if got, err := reference.LPOptimum(tc.g); err != nil || math.Abs(got-tc.twoHop) > 1e-6 {
				t.Errorf("LPOptimum = %v, %v; want %v", got, err, tc.twoHop)
			}
			if got, err := reference.FullLPOptimum(tc.g); err != nil || math.Abs(got-tc.full) > 1e-6 {
				t.Errorf("FullLPOptimum = %v, %v; want %v", got, err, tc.full)
			}
			if _, got, err := reference.Optimum(tc.g); err != nil || got != tc.optimum {
				t.Errorf("Optimum = %v, %v; want %v", got, err, tc.optimum)
			}
		})
	}
}

func TestOptimumIsTheBestOfAllPartitions(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 7)
		clustering, cost, err := reference.Optimum(g)
		if err != nil {
			t.Fatal(err)
		}
		if want := cheapestCompletion(g, nil, 0); cost != want || literal.Cost(g, clustering) != want {
			t.Fatalf("%v is said to cost %d and costs %d; the best costs %d", clustering, cost, literal.Cost(g, clustering), want)
		}
		if !slices.Equal(clustering, clustering.Canonical()) {
			t.Fatalf("%v is not labelled by smallest vertices", clustering)
		}
	})
}

// cheapestCompletion tries every way to place the vertices after the prefix.
func cheapestCompletion(g *spec.Graph, prefix spec.Clustering, clusters int32) int64 {
	if len(prefix) == g.Vertices() {
		return literal.Cost(g, prefix)
	}
	best := int64(math.MaxInt64)
	for label := range clusters + 1 {
		best = min(best, cheapestCompletion(g, append(prefix, label), max(clusters, label+1)))
	}
	return best
}

func TestOraclesRefuseWhatTheyCannotFinish(t *testing.T) {
	_, _, err := reference.Optimum(testgraph.Path(19))
	wantError(t, err, "limited to 18")
	_, err = reference.LPOptimum(testgraph.Path(10))
	wantError(t, err, "limited to 9")
	_, err = reference.FullLPOptimum(testgraph.Path(8))
	wantError(t, err, "limited to 7")
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one that says %q", err, text)
	}
}
