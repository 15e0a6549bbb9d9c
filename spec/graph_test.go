package spec_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// Loops, repeats and both directions are all likely among the drawn pairs.
func TestGraphAgreesWithASetOfPairs(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 9).Draw(t, "n")
		ends := rapid.SliceOfN(rapid.Int32Range(0, int32(n)-1), 0, 60).Draw(t, "ends")
		var pairs []spec.Pair
		similar := map[spec.Pair]bool{}
		for i := 1; i < len(ends); i++ {
			pairs = append(pairs, spec.Pair{U: ends[i-1], V: ends[i]})
			similar[spec.NewPair(ends[i-1], ends[i])] = ends[i-1] != ends[i]
		}
		g := testgraph.FromPairs(n, pairs)
		edges := slices.DeleteFunc(naive.Pairs(n), func(p spec.Pair) bool { return !similar[p] })
		if got := slices.Collect(g.Pairs()); !slices.Equal(got, edges) || g.Edges() != len(edges) || g.Vertices() != n {
			t.Fatalf("%d vertices and the %d edges %v; want %d and %v", g.Vertices(), g.Edges(), got, n, edges)
		}
		arcs := 0
		for u := range int32(n) {
			var neighbors []int32
			for v := range int32(n) {
				if g.Similar(u, v) != similar[spec.NewPair(u, v)] {
					t.Fatalf("Similar(%d, %d) = %v", u, v, g.Similar(u, v))
				}
				if g.Similar(u, v) {
					neighbors = append(neighbors, v)
				}
			}
			if !slices.Equal(g.Neighbors(u), neighbors) || g.Degree(u) != len(neighbors) || int(g.FirstArc(u)) != arcs {
				t.Fatalf("vertex %d has %v from arc %d; want %v from %d", u, g.Neighbors(u), g.FirstArc(u), neighbors, arcs)
			}
			arcs += len(neighbors)
		}
	})
}

func TestNewGraphRefusesWhatIsOutOfRange(t *testing.T) {
	for _, tc := range []struct {
		n     int
		pairs []spec.Pair
		want  string
	}{
		{-1, nil, "-1 vertices"},
		{spec.MaxVertices + 1, nil, "1073741825 vertices"},
		{2, []spec.Pair{{U: 0, V: 2}}, "pair (0, 2) is outside"},
		{2, []spec.Pair{{U: 1, V: -1}}, "pair (1, -1) is outside"},
		{2, []spec.Pair{{U: 2, V: 2}}, "pair (2, 2) is outside"},
	} {
		if _, err := spec.NewGraph(tc.n, tc.pairs); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("NewGraph(%d, %v) gives %v, want %q", tc.n, tc.pairs, err, tc.want)
		}
	}
}

func TestZeroGraphIsEmpty(t *testing.T) {
	var g spec.Graph
	bound, err := spec.CheckCertificate(&g, spec.Certificate{Denominator: 1})
	if g.Vertices() != 0 || g.Edges() != 0 || g.Has(0) || bound != 0 || err != nil {
		t.Errorf("%d vertices, %d edges, bound %d, error %v", g.Vertices(), g.Edges(), bound, err)
	}
}

func TestAppendingToNeighborsLeavesTheGraphAlone(t *testing.T) {
	g := testgraph.Path(3)
	_ = append(g.Neighbors(0), 9)
	if got := g.Neighbors(1); !slices.Equal(got, []int32{0, 2}) {
		t.Errorf("the next vertex now has the neighbours %v", got)
	}
}

func TestPairsStopsWhenAsked(t *testing.T) {
	calls := 0
	testgraph.Clique(4).Pairs()(func(spec.Pair) bool { calls++; return calls < 2 })
	if calls != 2 {
		t.Errorf("%d pairs were yielded, want 2", calls)
	}
}
