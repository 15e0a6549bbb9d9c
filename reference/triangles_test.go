package reference_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func TestMaximalTrianglesAgainstBruteForce(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 24)
		lengths, limit := fuzz.Lengths(t, g)
		if set := reference.MaximalTriangles(g, lengths, limit); !naive.IsMaximalSet(naive.Eligible(g, lengths, limit), set) {
			t.Fatalf("%v is not a maximal set of eligible triangles", set)
		}
	})
}

// The star has 2·10^10 open triangles: a quadratic search would not return.
func TestMaximalTrianglesOnALargeStar(t *testing.T) {
	const leaves = 200_000
	g := testgraph.Star(leaves)
	for limit, want := range map[float64]int{3: 0, 4: leaves / 2} {
		if got := len(reference.MaximalTriangles(g, nil, limit)); got != want {
			t.Errorf("%d triangles shorter than %v, want %d", got, limit, want)
		}
	}
}

func TestGreedyMISFollowsRanksThenOrder(t *testing.T) {
	// On the 5-path, the middle triangle conflicts with both of the others.
	left, middle, right := spec.NewTriangle(1, 0, 2), spec.NewTriangle(2, 1, 3), spec.NewTriangle(3, 2, 4)
	for _, tc := range []struct {
		ranks map[spec.Triangle]uint64
		want  []spec.Triangle
	}{
		{nil, []spec.Triangle{left, right}},
		{map[spec.Triangle]uint64{left: 1, right: 1}, []spec.Triangle{middle}},
	} {
		got := reference.GreedyMIS([]spec.Triangle{middle, right, left}, func(t spec.Triangle) uint64 { return tc.ranks[t] })
		if !slices.Equal(got, tc.want) {
			t.Errorf("ranks %v give %v, want %v", tc.ranks, got, tc.want)
		}
	}
}
