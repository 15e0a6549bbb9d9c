package spec_test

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

func TestMaximalTrianglesTwins(t *testing.T) {
	// A 4-cycle has two triangles on each diagonal; the closed triangle 4-5-6 has none.
	g := testgraph.New(7, 0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 4)
	upper, lower := spec.NewTriangle(1, 0, 2), spec.NewTriangle(3, 0, 2)
	for name, tc := range map[string]struct {
		lengths spec.Lengths
		bad     []spec.Triangle
		want    spec.Violation
	}{
		"not maximal":       {nil, nil, rejection("left over", 0, 0, 1, 2)},
		"shared diagonal":   {nil, []spec.Triangle{upper, lower}, rejection("share a pair", 2, 0, 2)},
		"shared edge":       {nil, []spec.Triangle{upper, spec.NewTriangle(2, 1, 3)}, rejection("share a pair", 2, 1, 2)},
		"closed":            {nil, []spec.Triangle{upper, spec.NewTriangle(5, 4, 6)}, rejection("not an open", 2, 4, 5, 6)},
		"missing edge":      {nil, []spec.Triangle{spec.NewTriangle(1, 0, 4)}, rejection("not an open", 1, 0, 1, 4)},
		"one end twice":     {nil, []spec.Triangle{spec.NewTriangle(1, 0, 0)}, rejection("not an open", 1, 0, 1, 0)},
		"unknown vertex":    {nil, []spec.Triangle{spec.NewTriangle(1, 0, 7)}, rejection("not an open", 1, 0, 1, 7)},
		"at the limit":      {spec.Lengths{entry(0, 2, 2)}, []spec.Triangle{upper}, rejection("not shorter", 1, 0, 1, 2)},
		"length below unit": {spec.Lengths{entry(0, 2, 0.5)}, []spec.Triangle{upper}, rejection("out of range", 1, 0, 2)},
	} {
		t.Run(name, func(t *testing.T) {
			accepted := spec.CheckMaximalTriangles(g, nil, 4, []spec.Triangle{upper})
			wantTwins(t, accepted, spec.CheckMaximalTriangles(g, tc.lengths, 4, tc.bad), tc.want)
		})
	}
}

func TestATriangleAtTheLimitIsNotLeftOver(t *testing.T) {
	g := testgraph.Path(3)
	wantTwins(t, spec.CheckMaximalTriangles(g, spec.Lengths{entry(0, 2, 2)}, 4, nil),
		spec.CheckMaximalTriangles(g, spec.Lengths{entry(0, 2, 1.9)}, 4, nil), rejection("left over", 0, 0, 1, 2))
	// This star has 2·10^10 of them: a checker that walked them would not return.
	if err := spec.CheckMaximalTriangles(testgraph.Star(200_000), nil, 3, nil); err != nil {
		t.Error(err)
	}
}

// The sets are a maximal one, and its twins with one triangle less or more.
func TestMaximalTrianglesCheckerAgreesWithItsNaiveTwin(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 9)
		lengths, limit := fuzz.Lengths(t, g)
		eligible := naive.Eligible(g, lengths, limit)
		maximal := reference.GreedyMIS(eligible, spec.Seed(rapid.Uint64().Draw(t, "seed")).TriangleRank)
		sets := [][]spec.Triangle{maximal}
		for i := range maximal {
			sets = append(sets, slices.Concat(maximal[:i], maximal[i+1:]))
		}
		for _, extra := range naive.OpenTriangles(g) {
			sets = append(sets, append(slices.Clip(maximal), extra))
		}
		for _, set := range sets {
			if err := spec.CheckMaximalTriangles(g, lengths, limit, set); (err == nil) != naive.IsMaximalSet(eligible, set) {
				t.Fatalf("on %v the checker says %v, and brute force the opposite", set, err)
			}
		}
	})
}

func TestTrianglesAreOrderedByCentreThenEnds(t *testing.T) {
	order := []spec.Triangle{spec.NewTriangle(0, 8, 9), spec.NewTriangle(1, 7, 2), spec.NewTriangle(1, 3, 4), spec.NewTriangle(1, 3, 5)}
	for i, s := range order {
		for j, other := range order {
			if got := s.Compare(other); (got < 0) != (i < j) || (got == 0) != (i == j) {
				t.Errorf("%v compared with %v gives %d", s, other, got)
			}
		}
	}
}
