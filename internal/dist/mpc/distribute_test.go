package mpc

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/dist/shard"
)

func TestDistributeKeepsTheGraph(t *testing.T) {
	id := rapid.OneOf(rapid.Int32Range(-5, 20), rapid.SampledFrom([]int32{math.MinInt32, 1 << 30, math.MaxInt32}))
	edge := rapid.Custom(func(t *rapid.T) Edge { return Edge{id.Draw(t, "u"), id.Draw(t, "v")} })
	fuzz.Check(t, func(t *rapid.T) {
		edges := rapid.SliceOfN(edge, 0, 150).Draw(t, "edges")
		neighbours := map[int32][]int32{}
		for _, e := range edges {
			neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
		}
		var want [][]int32 // each id, then its neighbours
		for _, u := range slices.Sorted(maps.Keys(neighbours)) {
			slices.Sort(neighbours[u])
			others := slices.DeleteFunc(slices.Compact(neighbours[u]), func(v int32) bool { return v == u })
			want = append(want, append([]int32{u}, others...))
		}
		got := slices.Concat(run(t, drawJob(t), edges, func(g *Graph) (rows [][]int32) {
			heads := headValues(g, g.ids)
			if !slices.Equal(heads, shard.Lookup(&g.Range, g.ids, g.heads)) {
				panic("the mirrors do not lead to the heads")
			}
			for row := range g.Rows() {
				first, end := g.arcs(row)
				rows = append(rows, append([]int32{g.ids[row]}, heads[first:end]...))
			}
			return rows
		})...)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
	})
}

// Equal ranges of ids would give the first rank nearly all of this graph.
func TestDistributeBalancesArcs(t *testing.T) {
	const ranks = 8
	random := rng.New(1)
	skewed := func() int32 { return int32(1e9 * math.Pow(random.Float64(), 4) * random.Float64()) }
	edges := make([]Edge, 50_000)
	for i := range edges {
		edges[i] = Edge{skewed(), skewed()}
	}
	arcs := run(t, job{ranks, 1 << 16}, edges, func(g *Graph) int { return len(g.heads) })
	if fair := 2 * len(edges) / ranks; slices.Max(arcs) > fair*11/10 {
		t.Errorf("arcs per rank: %v, and a fair share is %d", arcs, fair)
	}
}
