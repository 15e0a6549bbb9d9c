package mpc

import (
	"context"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// Lemma 1.7: Algorithm 5 returns a maximal set of eligible triangles that share no pair.
func TestSearchIsMaximal(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole, seed := fuzz.Graph(t, 30), drawSeed(t)
		lengths, limit := fuzz.Lengths(t, whole)
		table := []float64{1} // a pair's position in it stands for its hit count
		for _, e := range lengths {
			table = append(table, e.Value)
		}
		slices.Sort(table)
		hitsOf := func(length float64) int32 { return int32(slices.Index(table, length)) }

		set := slices.Concat(run(t, drawJob(t), edgesOf(whole), func(g *Graph) []spec.Triangle {
			d := newDescent(g, seed)
			for arc, p := range arcPairs(g) {
				d.arcHits[arc] = hitsOf(lengths.At(p))
			}
			for p, length := range atHome(g, lengths) {
				d.pairHits[p] = hitsOf(length)
			}
			s := newSearch(d, table, limit)
			s.run(context.Background())
			return g.triangles(s.chosen)
		})...)
		if err := spec.CheckMaximalTriangles(whole, lengths, limit, set); err != nil {
			t.Fatal(err)
		}
	})
}

// Lemma 5.6: the auction finds the sequential greedy set of the same order.
func TestAuctionIsTheGreedySet(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole, seed := fuzz.Graph(t, 20), drawSeed(t)
		n := int32(whole.Vertices())
		var open, got []spec.Triangle
		run(t, drawJob(t), edgesOf(whole), func(g *Graph) bool {
			var wedges []wedge
			var candidates []candidate
			for row := range g.Rows() {
				for left, end := g.arcs(row); left < end; left++ {
					for right := left + 1; right < end; right++ {
						if w := (wedge{g.Vertex(row), left, right}); whole.IsOpen(g.triangle(w)) {
							wedges = append(wedges, w)
							candidates = append(candidates, candidate{w, g.heads[left]*n + g.heads[right]})
						}
					}
				}
			}
			p := newPacking(g, seed)
			p.addIndependentSet(candidates, int(n*n))
			all, chosen := comm.Concat(g.Comm, g.triangles(wedges)), comm.Concat(g.Comm, g.triangles(p.chosen))
			if g.Comm.Rank() == 0 {
				open, got = all, chosen
			}
			return true
		})
		want := reference.GreedyMIS(open, seed.TriangleRank)
		if diff := cmp.Diff(want, got, cmpopts.SortSlices(spec.Triangle.Compare), cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestACliqueIsNotSearched(t *testing.T) {
	for _, lists := range run(t, job{3, 1 << 16}, edgesOf(testgraph.Clique(100)), func(g *Graph) int {
		return len(newSearch(newDescent(g, 0), []float64{1}, 4).lists)
	}) {
		if lists > 0 {
			t.Errorf("a rank would search at %d vertices", lists)
		}
	}
}
