package adjacency_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/core/adjacency"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/spec"
)

func TestIndexAgreesWithTheGraphInBothKindsOfRow(t *testing.T) {
	g, err := generate.PowerLaw(generate.PowerLawOptions{Edges: 6000, Degree: 6, Exponent: 2.2})
	if err != nil {
		t.Fatal(err)
	}
	index, bitsets := adjacency.NewIndex(g, pool.New(3)), 0
	for u := range int32(g.Vertices()) {
		row := index.Row(u)
		if row.Bitset() != nil {
			bitsets++
		}
		for v := range int32(g.Vertices()) {
			if row.Has(v) != g.Similar(u, v) {
				t.Fatalf("row %d has %d: %v", u, v, row.Has(v))
			}
		}
	}
	if bitsets == 0 || bitsets == g.Vertices() {
		t.Errorf("%d of %d rows are bitsets; the test needs both kinds", bitsets, g.Vertices())
	}
}

func TestArcsKnowTheirEdgeAndReverse(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 30)
		edgeOf, reverse := adjacency.EdgeNumbers(g), adjacency.ReverseArcs(g)
		for edge, p := range slices.Collect(g.Pairs()) {
			there, back := adjacency.Arc(g, p.U, p.V), adjacency.Arc(g, p.V, p.U)
			if int(edgeOf[there]) != edge || int(edgeOf[back]) != edge || reverse[there] != back || reverse[back] != there {
				t.Fatalf("edge %d, %v, is misnumbered", edge, p)
			}
		}
	})
}

func TestTwinsHaveEqualClosedNeighbourhoods(t *testing.T) {
	closed := func(g *spec.Graph, v int32) []int32 {
		return slices.Sorted(slices.Values(append(g.Neighbors(v), v)))
	}
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 20)
		for v, twin := range adjacency.Twins(g, pool.New(2)) {
			want := int32(0)
			for !slices.Equal(closed(g, want), closed(g, int32(v))) {
				want++
			}
			if twin != want {
				t.Fatalf("the first twin of %d is %d, not %d", v, want, twin)
			}
		}
	})
}
