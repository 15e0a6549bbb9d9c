// Package disttest shares out whole problems for tests.
package disttest

import (
	"fmt"
	"slices"

	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// IDs names n vertices in their order: with numbers, and then with texts that need escapes and quotes.
func IDs(n int) *ids.Table {
	var set ids.Set
	for v := range n {
		if v < n/2 {
			set.AddNumber(int64(3 * v))
		} else {
			set.Add(fmt.Appendf(nil, "=r\t,%06d", v))
		}
	}
	return set.Table()
}

// Run shares a problem, with [IDs], among goroutines, and returns what each makes of
// its share. It panics if the job fails.
func Run[T any](ranks int, whole *spec.Problem, work func(*shard.Problem) T) []T {
	results := make([]T, ranks)
	if err := comm.RunInProcess(ranks, 1<<11, func(c *comm.Comm) { results[c.Rank()] = work(share(c, whole)) }); err != nil {
		panic(err)
	}
	return results
}

func share(c *comm.Comm, whole *spec.Problem) *shard.Problem {
	names, _, err := shard.Number(c, IDs(whole.Vertices()), nil)
	if err != nil {
		panic(err)
	}
	t := shard.Terms{Lambda: whole.Lambda(), Together: whole.Together(), Apart: whole.Apart()}
	for _, v := range names.Identity() {
		t.Sizes, t.Sources = append(t.Sizes, whole.Size(v)), append(t.Sources, whole.Source(v))
	}
	t.Pairs = func(yield func(shard.Pair, int64) bool) {
		for p := range whole.Graph().Pairs() {
			if pair := shard.NewPair(p.U, p.V); names.Owner(pair.Home) == c.Rank() && !yield(pair, whole.Weight(p.U, p.V)+whole.Repulsion(p.U, p.V)) {
				return
			}
		}
	}
	return shard.NewProblem(names, t)
}

// Islands joins random problems of up to so many vertices, which are shuffled among each other.
func Islands(seed spec.Seed, count, size int) *spec.Problem {
	random := rng.New(seed)
	place := random.Permutation(count * size)
	whole := spec.Terms{Vertices: len(place), Sizes: slices.Repeat([]int64{1}, len(place)), Sources: slices.Repeat([]int32{-1}, len(place))}
	for island := range count {
		t, at := testgraph.RandomTerms(seed.Derive(uint64(island)), 1+random.Below(size)), place[island*size:]
		whole.Lambda = t.Lambda
		for _, p := range t.Listed {
			whole.Listed = append(whole.Listed, spec.WeightedPair{U: at[p.U], V: at[p.V], Weight: p.Weight})
		}
		for _, p := range t.Together {
			whole.Together = append(whole.Together, spec.Pair{U: at[p.U], V: at[p.V]})
		}
		for _, p := range t.Apart {
			whole.Apart = append(whole.Apart, spec.Pair{U: at[p.U], V: at[p.V]})
		}
		for v, size := range t.Sizes {
			whole.Sizes[at[v]] = size
		}
		for v, source := range t.Sources {
			whole.Sources[at[v]] = source
		}
	}
	return testgraph.Problem(whole)
}
