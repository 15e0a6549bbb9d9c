package shard_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/disttest"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

func TestComponentsAreNamedByTheirSmallestVertex(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 3000).Draw(t, "vertices") // enough to share the slots of recent vertices
		g := testgraph.FromPairs(n, rapid.SliceOfN(rapid.Custom(func(t *rapid.T) spec.Pair {
			return spec.NewPair(rapid.Int32Range(0, int32(n-1)).Draw(t, "u"), rapid.Int32Range(0, int32(n-1)).Draw(t, "v"))
		}), min(n/2, 200), 300).Draw(t, "pairs"))
		want := make([]int32, n)
		for v := range want {
			want[v] = int32(v)
		}
		for changed := true; changed; {
			changed = false
			for p := range g.Pairs() {
				changed = changed || want[p.U] != want[p.V]
				want[p.U], want[p.V] = min(want[p.U], want[p.V]), min(want[p.U], want[p.V])
			}
		}
		got := disttest.Run(rapid.IntRange(1, 5).Draw(t, "ranks"), spec.Unweighted(g), (*shard.Problem).Components)
		if !slices.Equal(slices.Concat(got...), want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestALongPathTakesFewRounds(t *testing.T) {
	rounds := disttest.Run(2, spec.Unweighted(testgraph.Path(1<<14)), func(p *shard.Problem) int64 {
		before := comm.TotalTraffic(p.Comm).Rounds
		p.Components()
		return comm.TotalTraffic(p.Comm).Rounds - before
	})
	if rounds[0] > 4*14+10 {
		t.Errorf("%d rounds", rounds[0])
	}
}

func TestRanksOwnEqualShares(t *testing.T) {
	const ranks, n = 4, 20_000
	for _, pairs := range disttest.Run(ranks, spec.Unweighted(testgraph.Cycle(n)), func(p *shard.Problem) (count int) {
		for range p.Pairs() {
			count++
		}
		return count
	}) {
		if pairs > n/ranks*11/10 {
			t.Errorf("one rank has %d of %d pairs", pairs, n)
		}
	}
}

func TestSubsetNumbersInOrder(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		list := rapid.SliceOf(rapid.Int32Range(0, rapid.SampledFrom([]int32{50, 1<<31 - 1}).Draw(t, "last"))).Draw(t, "vertices")
		s, want := shard.NewSubset(list, list), slices.Compact(slices.Sorted(slices.Values(list)))
		for i, v := range want {
			if len(s.Vertices) != len(want) || s.Vertices[i] != v || s.Local(v) != int32(i) {
				t.Fatalf("%v: vertex %d has the number %d", s.Vertices, v, s.Local(v))
			}
		}
	})
}
